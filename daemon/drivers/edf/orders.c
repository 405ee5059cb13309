/* Carries out the owner's commands, with the bus where each needs it. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/state.h"

/* Without the bus no reboot is noticed, so a request that is never followed up runs out. */
#define BUS_LOAN MINUTE

static void free_first(struct orders *orders)
{
    struct order_list *list = orders->first;
    orders->first = list->next;
    json_decref(list->answers);
    free(list);
}

void orders_finish(struct orders *orders)
{
    while (orders->first)
        free_first(orders);
}

bool orders_add(struct orders *orders, uint64_t id, uint64_t ticket, json_t *commands,
                bool allow_unsafe, struct problem *problem)
{
    size_t count = json_array_size(commands);
    if (count == 0 || count > MAX_ORDERS_IN_LIST)
        return problem_in_field(problem, "commands", "must be a list of 1 to %d commands",
                                MAX_ORDERS_IN_LIST);
    struct order_list **end = &orders->first;
    for (int lists = 1; *end; end = &(*end)->next) {
        if (lists++ == MAX_ORDER_LISTS)
            return problem_set(problem, PROBLEM_FULL,
                               "%d lists of commands are waiting already: try again later",
                               MAX_ORDER_LISTS);
    }

    struct order_list *list = must_alloc(sizeof *list + count * sizeof(struct order));
    *list = (struct order_list){.id = id, .ticket = ticket, .count = count};
    for (size_t i = 0; i < count; i++) {
        struct field_path path = field_path_index("commands", i);
        if (!order_read(json_array_get(commands, i), count > 1 ? path.text : "", allow_unsafe,
                        &list->orders[i], problem)) {
            free(list);
            return false;
        }
    }
    *end = list;
    return true;
}

bool orders_want_cut(const struct orders *orders)
{
    const struct order_list *list = orders->first;
    if (list && list->answers)
        list = list->next;
    return list && list->orders[0].command.opcode == EDF_FLUSH_EFFECT &&
           edf_read_last(&list->orders[0].command) & EDF_FLUSH_RUNNING;
}

static void answer_first(struct edf *edf, const struct problem *problem)
{
    const struct order_list *list = edf->orders.first;
    edf_report(edf, (struct device_event){.kind = DEVICE_ANSWERED,
                                          .id = list->id,
                                          .drew = list->drew,
                                          .answer = problem ? NULL : list->answers,
                                          .problem = problem});
    free_first(&edf->orders);
    edf->refresh.last_work = edf->session.now;
}

static void fail_first(struct edf *edf, enum problem_kind kind, const char *why)
{
    const struct order_list *list = edf->orders.first;
    struct problem problem;
    problem_set(&problem, kind, "%s, with %zu of the %zu commands sent", why,
                list->done + list->in_flight, list->count);
    answer_first(edf, &problem);
}

void orders_fail_started(struct edf *edf, enum problem_kind kind, const char *why)
{
    if (edf->orders.first && edf->orders.first->answers)
        fail_first(edf, kind, why);
}

void orders_fail_all(struct edf *edf, enum problem_kind kind, const char *why)
{
    while (edf->orders.first)
        fail_first(edf, kind, why);
}

/* Handing the bus over hides a reboot, so nothing is certain afterwards. */
static void give_bus_blindly(struct edf *edf)
{
    edf->orders.loan_ends = 0;
    session_give_bus(&edf->session);
    edf_doubt_all(edf);
}

void orders_end_bus_loan(struct edf *edf)
{
    if (edf->orders.loan_ends)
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

static void start_effect(struct edf *edf, struct order_list *list,
                         const struct edf_command *command)
{
    struct effect_call call;
    uint8_t correlator;
    edf_read_effect(command, &call, &correlator);
    if (command->opcode == EDF_TRANSFER_EFFECT) {
        edf_disown_picture(edf);
        list->drew = true;
    }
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

static void start(struct edf *edf, struct order_list *list, const struct order *order)
{
    const struct edf_command *command = &order->command;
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
        start_effect(edf, list, command);
        break;
    case EDF_FLUSH_EFFECT:
        session_flush(session, edf_read_last(command));
        break;
    case EDF_DUMP_CHARACTERS:
        session_dump(session, edf_read_last(command));
        break;
    case EDF_REQUEST_BUS:
        edf->orders.loan_ends = session->now + BUS_LOAN;
        break;
    case EDF_RELINQUISH_BUS:
        give_bus_blindly(edf);
        break;
    case EDF_PERIPHERAL:
        session_send(session, *command);
        session_listen(session, order->listen);
        break;
    default:
        send_and_follow(edf, command);
        break;
    }
}

static void collect(struct edf *edf, struct order_list *list)
{
    const struct edf_command *command = &list->orders[list->done].command;
    json_t *answer = json_pack("{ss}", "command", edf_syntax(command->opcode)->name);
    json_object_update_new(answer, order_describe_reply(&edf->session, list));
    json_array_append_new(list->answers, answer);
    if (command->opcode == EDF_DUMP_CHARACTERS && edf_read_last(command) & EDF_SET_ROM)
        refresh_keep_font(edf);
    list->done++;
    list->in_flight = list->cut = false;
}

/* The list ends with an acknowledgement, so that its answer means that the sign has taken it. */
static void conclude(struct edf *edf)
{
    struct session *session = &edf->session;
    if (session->host_has_bus && !edf->orders.loan_ends)
        session_give_bus(session);
    if (session->unconfirmed && !session->host_has_bus)
        session_confirm(session);
    else
        answer_first(edf, NULL);
}

bool orders_advance(struct edf *edf)
{
    struct order_list *list = edf->orders.first;
    if (!list)
        return false;
    if (!list->answers)
        list->answers = json_array();
    if (list->in_flight)
        collect(edf, list);
    if (list->done == list->count) {
        conclude(edf);
        return true;
    }

    const struct order *order = &list->orders[list->done];
    if (needs_bus_with_host(order->command.opcode) && !edf->session.host_has_bus) {
        session_take_bus(&edf->session);
        return true;
    }
    if (needs_bus_with_panels(&order->command))
        orders_end_bus_loan(edf);
    jobs_send_settings(edf);
    list->in_flight = true;
    start(edf, list, order);
    return true;
}
