/* Runs the commands of POST /commands, and requests or returns the bus as each one needs. */
#include <assert.h>

#include "daemon/drivers/edf/state.h"

/* Without the bus no reboot is noticed, so a request that is never followed up runs out. */
#define BUS_LOAN MINUTE

bool commands_have_started(const struct edf *edf)
{
    const struct command_list *list = command_queue_first(&edf->commands.queue);
    return list && list->arrival == edf->commands.started;
}

bool commands_want_cut(const struct edf *edf)
{
    const struct command_list *list = command_queue_first(&edf->commands.queue);
    if (commands_have_started(edf))
        list = TAILQ_NEXT(list, entry);
    if (!list)
        return false;
    const struct edf_command first = commands_decode(list->commands);
    return first.opcode == EDF_FLUSH_EFFECT && edf_read_last(&first) & EDF_FLUSH_RUNNING;
}

void commands_fail_started(struct edf *edf, enum problem_kind kind, const char *why)
{
    if (commands_have_started(edf))
        command_queue_fail_first(&edf->commands.queue, edf->session.now, kind, why);
}

/* Handing the bus over hides a reboot, so nothing is certain afterwards. */
static void give_bus_blindly(struct edf *edf)
{
    edf->commands.loan_ends = 0;
    session_give_bus(&edf->session);
    edf_doubt_all(edf);
}

void commands_end_bus_loan(struct edf *edf)
{
    if (edf->commands.loan_ends)
        give_bus_blindly(edf);
    else if (edf->session.host_has_bus)
        session_give_bus(&edf->session);
}

static bool needs_bus_with_host(uint8_t opcode)
{
    return opcode == EDF_POLL || opcode == EDF_REQUEST_BUS || opcode >= EDF_PERIPHERAL;
}

static bool needs_bus_with_panels(const struct edf_command *command)
{
    uint8_t opcode = command->opcode;
    return opcode == EDF_REQUEST_ID || opcode == EDF_DUMP_CHARACTERS ||
           opcode == EDF_TRANSFER_EFFECT || opcode == EDF_NON_TRANSFER_EFFECT ||
           (opcode == EDF_FLUSH_EFFECT && edf_read_last(command) & EDF_FLUSH_ACKNOWLEDGE);
}

static void start_effect(struct edf *edf, const struct edf_command *command)
{
    struct effect_call call;
    uint8_t correlator;
    edf_read_effect(command, &call, &correlator);
    if (command->opcode == EDF_TRANSFER_EFFECT)
        edf_disown_picture(edf);
    jobs_play(edf, &call);
}

static void pin_character(struct edf *edf, const struct edf_command *command)
{
    struct slots *slots = &edf->canvas.slots;
    int slot = edf_read_character(command);
    int source = edf_read_last(command);
    /* Keeping our picture up would mean taking the slot back, or another of the owner's. */
    if (canvas_slots_on_show(&edf->canvas) & SLOT_BIT(slot))
        edf_disown_picture(edf);

    if (command->opcode == EDF_COPY_CHARACTER) {
        bool known = source < EDF_USER_CHARACTERS && slots->sent & SLOT_BIT(source);
        slots_pin(slots, slot, known ? slots->dots[source] : NULL);
        return;
    }
    uint8_t dots[CELL_MAX_HEIGHT] = {0};
    for (int row = 0; row < EDF_DOT_ROWS; row++)
        dots[row] = edf_unpack_dots(command->parameters[1 + row]);
    slots_pin(slots, slot, dots);
}

/* For a command that has no reply. */
static void send_and_follow(struct edf *edf, const struct edf_command *command)
{
    uint8_t opcode = command->opcode;
    session_send(&edf->session, *command);
    settings_follow(&edf->wanted, command);
    settings_follow(&edf->held, command);
    edf->scan_was_stopped |= opcode == EDF_SCAN_CONTROL;
    if (opcode == EDF_DEFINE_CHARACTER || opcode == EDF_COPY_CHARACTER)
        pin_character(edf, command);
    /* The refresh would overwrite an entry buffer that the owner has yet to transfer. */
    if (opcode == EDF_CONFIGURE || (opcode >= EDF_LOAD_TEXT && opcode <= EDF_FLUSH_ENTRY))
        edf_disown_picture(edf);
}

static void start(struct edf *edf, const struct edf_command *command, usec listen)
{
    struct session *session = &edf->session;
    switch (edf_syntax(command->opcode)->opcode) {
    case EDF_REQUEST_ID:
        session_identify(session);
        break;
    case EDF_REBOOT:
        session_reboot(session);
        break;
    case EDF_POLL:
        session_poll(session, edf_read_last(command));
        break;
    case EDF_TRANSFER_EFFECT:
    case EDF_NON_TRANSFER_EFFECT:
        start_effect(edf, command);
        break;
    case EDF_FLUSH_EFFECT:
        session_flush(session, edf_read_last(command));
        break;
    case EDF_DUMP_CHARACTERS:
        session_dump(session, edf_read_last(command));
        break;
    case EDF_REQUEST_BUS:
        edf->commands.loan_ends = session->now + BUS_LOAN;
        break;
    case EDF_RELINQUISH_BUS:
        give_bus_blindly(edf);
        break;
    case EDF_PERIPHERAL:
        session_send(session, *command);
        session_listen(session, listen);
        break;
    default:
        send_and_follow(edf, command);
        break;
    }
}

static void collect_reply(struct edf *edf, struct edf_command command)
{
    command_queue_end(&edf->commands.queue, commands_describe_reply(edf, &command));
    if (command.opcode == EDF_DUMP_CHARACTERS && edf_read_last(&command) & EDF_SET_ROM)
        refresh_keep_font(edf);
}

/* The list ends with an acknowledgement, so that its answer means that the sign has taken it. */
static void conclude(struct edf *edf)
{
    struct session *session = &edf->session;
    if (session->host_has_bus && !edf->commands.loan_ends)
        session_give_bus(session);
    if (session->unconfirmed && !session->host_has_bus)
        session_confirm(session);
    else
        command_queue_answer_first(&edf->commands.queue, session->now);
}

bool commands_advance(struct edf *edf)
{
    struct command_queue *queue = &edf->commands.queue;
    const struct command_list *list = command_queue_first(queue);
    assert(list && session_is_ready(&edf->session));
    edf->commands.started = list->arrival;
    edf->refresh.last_work = edf->session.now;
    if (command_queue_in_flight(queue))
        collect_reply(edf, commands_decode(command_queue_in_flight(queue)));
    if (list->begun == list->count) {
        conclude(edf);
        return true;
    }

    const struct edf_command next = commands_decode(&list->commands[list->begun]);
    if (needs_bus_with_host(next.opcode) && !edf->session.host_has_bus) {
        session_take_bus(&edf->session);
        return true;
    }
    if (needs_bus_with_panels(&next))
        commands_end_bus_loan(edf);
    jobs_send_settings(edf);
    edf->commands.cut = false;
    start(edf, &next, command_queue_begin(queue)->listen);
    return true;
}
