/* Drives up to 25 wall displays on one port. They never answer. */
#include "daemon/drivers/walldisplay/walldisplay.h"

#include "daemon/drivers/walldisplay/state.h"

/* The manual does not say whether a display listens while it writes its EEPROM. */
#define EEPROM_TIME (100 * MILLISECOND)

static const struct capabilities *wall_capabilities(const struct device *device, size_t unit)
{
    return &((const struct wall_device *)device)->signs[unit].capabilities;
}

static void wall_set_appearance(struct device *device, size_t unit,
                                const struct appearance *appearance)
{
    struct wall_sign *sign = &((struct wall_device *)device)->signs[unit];
    if (capable(&sign->capabilities, CAN_COLOR_SCHEME))
        wall_scheme_choose(&sign->scheme, &appearance->color_scheme);
}

/* By address. */
static json_t *wall_save(const struct device *device)
{
    const struct wall_device *wall = (const struct wall_device *)device;
    json_t *all = NULL;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        const struct wall_sign *sign = &wall->signs[unit];
        json_t *saved = wall_scheme_save(&sign->scheme, wall->work_queue.baud);
        if (saved) {
            all = all ? all : json_object();
            json_object_setn_new(all, &sign->address, 1, saved);
        }
    }
    return all;
}

static void wall_restore(struct device *device, json_t *saved)
{
    struct wall_device *wall = (struct wall_device *)device;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        wall_scheme_restore(&sign->scheme, json_object_getn(saved, &sign->address, 1),
                            wall->work_queue.baud);
    }
}

/* Keeps track of what a frame does that no round sent. */
static void note_frame(struct wall_device *wall, const struct walldisplay_frame *frame)
{
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        bool addressed = sign->address == frame->address;
        if (addressed && frame->kind == WALLDISPLAY_COLORS) {
            sign->scheme.stored = (struct wall_colors){true, frame->colors};
            wall->unsaved = true;
        }
        if ((addressed && frame->kind == WALLDISPLAY_TEXT) ||
            (sign->lists && (frame->kind == WALLDISPLAY_SHOW || frame->kind == WALLDISPLAY_APPEND)))
            sign->stale = true;
    }
}

static void note_sent(struct wall_device *wall, usec now, const uint8_t *bytes, size_t count)
{
    struct walldisplay_frame frame;
    walldisplay_decode(bytes, count, &frame);
    note_frame(wall, &frame);
    if (frame.kind == WALLDISPLAY_COLORS)
        wall->quiet_until = now + wire_time(wall->work_queue.baud, count) + EEPROM_TIME;
}

static bool send_colors(struct wall_device *wall, usec now, struct buffer *out)
{
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        if (now < wall_scheme_due_at(&sign->scheme))
            continue;
        wall_scheme_begin(&sign->scheme, now);
        const struct walldisplay_frame frame = {.kind = WALLDISPLAY_COLORS,
                                                .address = sign->address,
                                                .colors = sign->scheme.chosen.value};
        size_t start = out->length;
        wall_add_frame(&frame, out);
        note_sent(wall, now, out->data + start, out->length - start);
        return true;
    }
    return false;
}

static void settle_colors(struct wall_device *wall, usec now)
{
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++)
        wall->unsaved |= wall_scheme_settle(&wall->signs[unit].scheme);
    if (wall->unsaved)
        work_queue_report(&wall->work_queue, &(struct device_event){DEVICE_UNSAVED, now});
    wall->unsaved = false;
}

static usec next_deadline(const struct wall_device *wall)
{
    usec deadline = wall_round_deadline(wall);
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++)
        deadline = usec_min(deadline, wall_scheme_due_at(&wall->signs[unit].scheme));
    return deadline;
}

static bool send_command(struct wall_device *wall, usec now, struct buffer *out)
{
    const struct device_command *command = work_queue_begin_command(&wall->work_queue, out);
    if (command)
        note_sent(wall, now, command->bytes.data, command->bytes.length);
    return command;
}

static void overhear_byte(struct wall_device *wall, usec now, uint8_t byte)
{
    if (byte == WALLDISPLAY_START)
        wall->overheard_length = 0;
    if (wall->overheard_length < sizeof wall->overheard)
        wall->overheard[wall->overheard_length++] = byte;
    if (byte == WALLDISPLAY_END) {
        note_sent(wall, now, wall->overheard, wall->overheard_length);
        wall->overheard_length = 0;
    }
}

static usec wall_run(struct device *device, usec now, struct buffer *out)
{
    struct wall_device *wall = (struct wall_device *)device;
    struct work_queue *work_queue = &wall->work_queue;
    if (work_queue->wire == WORK_QUEUE_CLOSED)
        return NEVER;
    if (!work_queue->found)
        work_queue_found(work_queue, now);
    if (wall->repair) {
        wall->repair = false;
        overhear_byte(wall, now, WALLDISPLAY_END);
        buffer_add_byte(out, WALLDISPLAY_END);
        return now;
    }

    settle_colors(wall, now);
    wall_round_settle(wall, now);
    work_queue_end_command(work_queue, now, NULL);
    if (now < wall->quiet_until)
        return wall->quiet_until;
    if (!work_queue_keep_wire(work_queue, now)) {
        wall_round_abandon(wall);
        return NEVER;
    }
    bool sent = send_colors(wall, now, out) || wall_round_continue(wall, now, out) ||
                send_command(wall, now, out);
    return sent ? now : next_deadline(wall);
}

static void forget_texts(struct wall_device *wall)
{
    wall_round_abandon(wall);
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++)
        wall->signs[unit].texts.count = 0;
}

static void wall_open(struct device *device, usec now)
{
    struct wall_device *wall = (struct wall_device *)device;
    work_queue_open(&wall->work_queue);
    forget_texts(wall);
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++)
        wall->signs[unit].scheme.leaving.known = false;
    wall->quiet_until = now;
    wall->overheard_length = 0;
    wall->repair = false;
}

static bool wall_command(struct device *device, size_t unit, uint64_t id, json_t *commands,
                         struct problem *problem)
{
    return work_queue_queue_commands((struct work_queue *)device, wall_command_types, unit, id,
                                     commands, problem);
}

static void wall_overhear(struct device *device, usec now, bool sent, const uint8_t *bytes,
                          size_t count)
{
    struct wall_device *wall = (struct wall_device *)device;
    for (size_t i = 0; sent && i < count; i++) {
        work_queue_note_client(&wall->work_queue);
        overhear_byte(wall, now, bytes[i]);
    }
}

static void wall_reclaim(struct device *device, usec now)
{
    (void)now;
    struct wall_device *wall = (struct wall_device *)device;
    if (!work_queue_reclaim(&wall->work_queue))
        return;
    forget_texts(wall);
    wall->repair = wall->overheard_length > 0 && wall->overheard[0] == WALLDISPLAY_START;
}

const struct driver walldisplay_driver = {
    .name = "walldisplay",
    .baud = 9600,
    .baud_doubt = "All known wall displays run at 2400 baud: if yours stays blank, set baud = 2400",
    .options = wall_option_fields,
    .create = wall_create,
    .destroy = wall_destroy,
    .capabilities = wall_capabilities,
    .describe_panel = wall_describe_panel,
    .describe = wall_describe,
    .explain = wall_explain,
    .save = wall_save,
    .restore = wall_restore,
    .open = wall_open,
    .close = work_queue_close,
    .run = wall_run,
    .submit = work_queue_submit,
    .abort = work_queue_abort,
    .set_appearance = wall_set_appearance,
    .command = wall_command,
    .release = work_queue_release,
    .overhear = wall_overhear,
    .reclaim = wall_reclaim,
};
