/* Drives one EDC: decides what to send it next. */
#include "daemon/drivers/edc/edc.h"

#include <string.h>

#include "daemon/drivers/edc/state.h"

/* The manual does not say whether the device listens while it restarts. */
#define RESTART_TIME (200 * MILLISECOND)

static const struct capabilities *edc_capabilities(const struct device *device, size_t unit)
{
    (void)unit;
    return &((const struct edc_device *)device)->capabilities;
}

static uint16_t control_of(const struct edc_model *model, const struct appearance *appearance)
{
    uint16_t control = model->advanced ? EDC_KEYPAD : 0;
    for (int line = 0; model->advanced && line < ACCESSORY_LINES; line++)
        control |= appearance->accessories[line] ? EDC_ACCESSORY_1 << line : 0;
    if (!appearance->power)
        return control;

    control |= EDC_POWER | (model->backlight && appearance->backlight ? EDC_BACKLIGHT : 0);
    if (appearance->cursor.style == CURSOR_OFF)
        return control;
    return control | EDC_CURSOR | (appearance->cursor.blink ? EDC_CURSOR_BLINK : 0) |
           (appearance->cursor.style == CURSOR_UNDERSCORE ? EDC_CURSOR_UNDERSCORE : 0);
}

uint16_t edc_wanted_control(const struct edc_device *edc)
{
    if (edc->control_override != EDC_UNKNOWN)
        return edc->control_override;
    return control_of(&edc->model, &edc->appearance) ^ edc->flipped_accessories;
}

static void forget_settings(struct edc_device *edc)
{
    edc->control = edc->notify = edc->screen.address = EDC_UNKNOWN;
    edc->keys_known = false;
}

void edc_forget(struct edc_device *edc)
{
    forget_settings(edc);
    edc_screen_forget(&edc->screen);
}

/* Keeps track of what a typed command or a raw client's does. */
static void note_command(struct edc_device *edc, const struct edc_command *command)
{
    switch (command->code) {
    case EDC_DISPLAY_CONTROL:
        edc->control = edc->control_override = command->parameters[0];
        break;
    case EDC_SET_KEYPAD_NOTIFY:
        edc->notify = edc->notify_override = command->parameters[0];
        break;
    case EDC_RESTART_DISPLAY:
        edc_forget(edc);
        edc->control_override = edc->notify_override = EDC_UNKNOWN;
        break;
    case EDC_CURSOR_ADDRESS:
    case EDC_RESET_CONTROL:
    case EDC_WRITE_DISPLAY:
        edc_screen_forget(&edc->screen);
        break;
    default:
        break;
    }
}

static bool send_command(struct edc_device *edc, usec now, struct buffer *out)
{
    const struct device_command *command = work_queue_begin_command(&edc->work_queue, out);
    if (!command)
        return false;
    struct edc_command sent = {.code = EDC_QUERY_DISPLAY};
    edc_decode(edc->format, command->bytes.data, command->bytes.length, &sent);
    note_command(edc, &sent);
    if (sent.code == EDC_DISPLAY_CONTROL && edc->model.advanced)
        edc->flipped_accessories =
            (sent.parameters[0] ^ control_of(&edc->model, &edc->appearance)) & EDC_ACCESSORIES;
    if (sent.code == EDC_RESTART_DISPLAY) {
        edc->quiet_until = now + wire_time(edc->work_queue.baud, out->length) + RESTART_TIME;
        edc->restarting = true;
        edc->flipped_accessories = 0;
    } else {
        edc_fence(edc, now, sent.code, out);
    }
    return true;
}

static void send_settings(struct edc_device *edc, bool hide_cursor, struct buffer *out)
{
    int control = edc_wanted_control(edc) & ~(hide_cursor ? EDC_CURSOR : 0);
    if (edc->control != control)
        edc_add(edc->format, EDC_DISPLAY_CONTROL, control, out);
    edc->control = control;

    int notify = edc->notify_override == EDC_UNKNOWN ? EDC_NOTIFY_WORD : edc->notify_override;
    if (edc->model.advanced && edc->notify != notify)
        edc_add(edc->format, EDC_SET_KEYPAD_NOTIFY, notify, out);
    edc->notify = notify;
}

static int clamp(int value, int count)
{
    return value < 0 ? 0 : value < count ? value : count - 1;
}

static void place_cursor(struct edc_device *edc, struct buffer *out)
{
    const struct cursor *cursor = &edc->appearance.cursor;
    int row = clamp(cursor->row, edc->model.rows);
    if (cursor->style != CURSOR_OFF)
        edc_screen_seek(&edc->screen,
                        row * EDC_ROW_STRIDE + clamp(cursor->column, edc->model.columns), out);
}

/* Adds the next piece of whatever differs, and returns whether more may follow. */
static bool paint(struct edc_device *edc, struct buffer *out)
{
    const struct work_queue_sign *sign = edc->work_queue.signs;
    struct buffer writes = {0};
    bool more = sign->picture && edc_screen_paint(&edc->screen, &writes);
    bool refreshing = edc->refresh_next != 0 && !sign->under_way.present;
    /* Writing moves the cursor, which would be seen running across the screen. */
    send_settings(edc, writes.length > 0 || refreshing, out);
    buffer_add(out, writes.data, writes.length);
    buffer_finish(&writes);
    if (!more && !refreshing && (sign->picture || sign->under_way.present))
        place_cursor(edc, out);
    send_settings(edc, more || refreshing, out);
    edc->unfenced |= out->length > 0;
    return more;
}

/* A device that lost power between two heartbeats cannot be told from one that did not. */
static bool refresh_part(struct edc_device *edc, usec now)
{
    if (now < edc->refresh_at)
        return false;
    if (edc->refresh_next == 0)
        forget_settings(edc);
    if (!edc->work_queue.signs->picture ||
        !edc_screen_forget_part(&edc->screen, &edc->refresh_next)) {
        edc->refresh_at = now + edc->refresh;
        edc->refresh_next = 0;
    }
    return true;
}

/* Each job carries a part of a refresh along, so that a ticker cannot put it off for ever. */
static void start_job(struct edc_device *edc, usec now)
{
    work_queue_start(&edc->work_queue, 0, now);
    edc->control_override = edc->notify_override = EDC_UNKNOWN;
    if (edc->work_queue.signs->picture)
        edc_screen_aim(&edc->screen, edc->work_queue.signs->picture);
    refresh_part(edc, now);
}

/* The keys are read along with a fence, in case they changed while nobody was told. */
static void confirm(struct edc_device *edc, usec now, struct buffer *out)
{
    bool read_keys = capable(&edc->capabilities, CAN_KEYPAD) && !edc->keys_known;
    if (read_keys)
        edc_add(edc->format, EDC_READ_KEYPAD, 0, out);
    edc->keys_known = true;
    edc_fence(edc, now, read_keys ? EDC_READ_KEYPAD : EDC_QUERY_DISPLAY, out);
}

static void send_next(struct edc_device *edc, usec now, struct buffer *out)
{
    struct work_queue *work_queue = &edc->work_queue;
    if (work_queue_is_commanding(work_queue)) {
        send_command(edc, now, out);
        return;
    }
    if (work_queue_can_start(work_queue, 0))
        start_job(edc, now);
    if (paint(edc, out))
        return;

    if (!edc->unfenced)
        work_queue_done(work_queue, 0, now);
    if (!work_queue->signs->under_way.present) {
        if (send_command(edc, now, out))
            return;
        while (refresh_part(edc, now)) {
            if (paint(edc, out) || out->length > 0)
                return;
        }
    }
    if (edc->unfenced || now >= edc->heartbeat_at)
        confirm(edc, now, out);
}

/* A parameter with which a command that was cut short does least. */
static uint16_t idle_parameter(const struct edc_device *edc, uint16_t code)
{
    if (code == EDC_DISPLAY_CONTROL)
        return edc_wanted_control(edc);
    if (code == EDC_WRITE_DISPLAY)
        return EDC_WRITE_IN_PLACE | ' ';
    return code == EDC_CURSOR_ADDRESS ? EDC_PAD << 8 | EDC_PAD : 0;
}

static void overhear_byte(struct edc_device *edc, uint8_t byte)
{
    struct edc_command command;
    edc->overheard[edc->overheard_length++] = byte;
    if (edc_decode(edc->format, edc->overheard, edc->overheard_length, &command)) {
        edc->overheard_length = 0;
        note_command(edc, &command);
    }
}

/* Completes the command that a raw client left open, and takes the keypad back. */
static void repair(struct edc_device *edc, struct buffer *out)
{
    while (edc->overheard_length > 0) {
        uint8_t whole[EDC_MAX_COMMAND];
        memset(whole, EDC_PAD, sizeof whole);
        if (edc->overheard_length >= EDC_WORD_SIZE) {
            uint16_t code = edc_read_word(edc->format, edc->overheard);
            edc_encode(edc->format, &(struct edc_command){code, {idle_parameter(edc, code)}},
                       whole);
        }
        uint8_t byte = whole[edc->overheard_length];
        buffer_add_byte(out, byte);
        overhear_byte(edc, byte);
    }
    edc->notify_override = EDC_UNKNOWN;
    if (edc->control_override != EDC_UNKNOWN && edc->model.advanced)
        edc->control_override |= EDC_KEYPAD;
}

static usec edc_run(struct device *device, usec now, struct buffer *out)
{
    struct edc_device *edc = (struct edc_device *)device;
    struct edc_exchange *exchange = &edc->exchange;
    if (edc->work_queue.wire == WORK_QUEUE_CLOSED || edc->work_queue.wire == WORK_QUEUE_LENT)
        return NEVER;
    if (edc->restarting) {
        if (now < edc->quiet_until)
            return edc->quiet_until;
        edc->restarting = false;
        edc_fence(edc, now, EDC_RESTART_DISPLAY, out);
        return now;
    }
    if (exchange->after_client && exchange->tries == 0) {
        repair(edc, out);
        exchange->after_client = !edc->one_way;
    }

    /* A raw client is handed a quiet line that is in step, unless there is no device to ask. */
    if (exchange->lost && out->length == 0 && !work_queue_keep_wire(&edc->work_queue, now))
        return NEVER;
    if (edc_await(edc, now, out))
        return exchange->deadline;
    if (!work_queue_keep_wire(&edc->work_queue, now))
        return NEVER;

    send_next(edc, now, out);
    return out->length > 0 ? now : usec_min(edc->heartbeat_at, edc->refresh_at);
}

static void edc_open(struct device *device, usec now)
{
    struct edc_device *edc = (struct edc_device *)device;
    work_queue_open(&edc->work_queue);
    edc->restarting = edc->ever_answered = edc->one_way = false;
    edc->overheard_length = 0;
    edc->exchange.lost = false;
    edc_search(edc, now);
}

static void edc_set_appearance(struct device *device, size_t unit,
                               const struct appearance *appearance)
{
    (void)unit;
    struct edc_device *edc = (struct edc_device *)device;
    uint16_t changed =
        control_of(&edc->model, appearance) ^ control_of(&edc->model, &edc->appearance);
    if (changed)
        edc->control_override = EDC_UNKNOWN;
    edc->flipped_accessories &= ~changed;
    edc->appearance = *appearance;
}

static bool edc_command(struct device *device, size_t unit, uint64_t id, json_t *commands,
                        struct problem *problem)
{
    return work_queue_queue_commands((struct work_queue *)device, edc_command_types, unit, id,
                                     commands, problem);
}

static void edc_overhear(struct device *device, usec now, bool sent, const uint8_t *bytes,
                         size_t count)
{
    (void)now;
    struct edc_device *edc = (struct edc_device *)device;
    for (size_t i = 0; sent && i < count; i++) {
        work_queue_note_client(&edc->work_queue);
        overhear_byte(edc, bytes[i]);
    }
}

static void edc_reclaim(struct device *device, usec now)
{
    struct edc_device *edc = (struct edc_device *)device;
    bool was_lent = edc->work_queue.wire == WORK_QUEUE_LENT;
    if (work_queue_reclaim(&edc->work_queue))
        edc_forget(edc);
    if (!was_lent)
        return;
    forget_settings(edc);
    if (!edc->one_way)
        edc_search(edc, now);
    edc->exchange.after_client = true;
}

const struct driver edc_driver = {
    .name = "edc",
    .baud = 9600,
    .options = edc_option_fields,
    .create = edc_create,
    .destroy = edc_destroy,
    .capabilities = edc_capabilities,
    .describe_panel = edc_describe_panel,
    .describe = edc_describe,
    .explain = edc_explain,
    .open = edc_open,
    .close = work_queue_close,
    .receive = edc_receive,
    .run = edc_run,
    .submit = work_queue_submit,
    .abort = work_queue_abort,
    .set_appearance = edc_set_appearance,
    .command = edc_command,
    .release = work_queue_release,
    .overhear = edc_overhear,
    .reclaim = edc_reclaim,
};
