/* Drives one or two walls of QEDD9008 tiles, which never answer. */
#include "daemon/drivers/qedd9008/qedd9008.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/qedd9008/characters.h"
#include "daemon/drivers/qedd9008/state.h"
#include "firmware/panel/panel.h"

#define DEFAULT_REFRESH (30 * SECOND)
/* For panels that were switched on together with this machine, or with its adapter. */
#define FIRST_REFRESH  (5 * SECOND)
#define WAKING_REFRESH SECOND

enum {
    /* Text and attributes, with a command and a position for each row. */
    TILE_BYTES = QEDD9008_PLANE_COUNT * QEDD9008_TILE_ROWS * (2 + QEDD9008_TILE_COLUMNS)
};

struct options {
    int tiles;
    bool alternative;
    int min_contrast;
    usec refresh;
    json_t *characters;
};

static const struct field option_fields[] = {
    {FIELD(struct options, tiles, FIELD_INT), .min = 1, .max = QEDD9008_MAX_TILES},
    {FIELD(struct options, alternative, FIELD_BOOL)},
    {FIELD(struct options, min_contrast, FIELD_INT), .min = QEDD9008_CONTRAST_MIN,
     .max = QEDD9008_CONTRAST_MAX},
    {FIELD(struct options, refresh, FIELD_DURATION), .max = 86400},
    {FIELD(struct options, characters, FIELD_TEXT)},
    {0},
};

static bool check_options(const struct qedd_device *qedd, const struct device_setup *setup,
                          size_t unit, const struct options *options, struct problem *problem)
{
    if (options->min_contrast < QEDD9008_CONTRAST_SAFE && !setup->allow_unsafe)
        return problem_in_field(problem, "min_contrast",
                                "below %d can trip the power supply: raise it, or set "
                                "allow_unsafe = yes",
                                QEDD9008_CONTRAST_SAFE);
    for (size_t other = 0; other < unit; other++) {
        if (qedd->signs[other].wall.alternative == options->alternative)
            return problem_in_field(
                problem, "alternative",
                "is the same for the signs \"%s\" and \"%s\". A port has room for two walls: one "
                "with alternative = no, and one with alternative = yes and a jumper on pins 3 and "
                "4 of JP4",
                setup->signs[other].name, setup->signs[unit].name);
    }
    return true;
}

static bool add_sign(struct qedd_device *qedd, const struct device_setup *setup, size_t unit,
                     struct problem *problem)
{
    struct options options = {
        .tiles = QEDD9008_TILES_ACROSS,
        .min_contrast = QEDD9008_CONTRAST_SAFE,
        .refresh = DEFAULT_REFRESH,
    };
    if (!driver_read_options(&setup->signs[unit], option_fields, &options, problem) ||
        !check_options(qedd, setup, unit, &options, problem))
        return false;
    if (options.characters &&
        !qedd_read_characters(json_string_value(options.characters), qedd->upper_half, problem))
        return false;

    struct qedd_sign *sign = &qedd->signs[unit];
    *sign = (struct qedd_sign){
        .wall = {options.tiles, options.alternative, &qedd->charset},
        .power = true,
        .brightness = appearance_default().brightness,
        .refresh = options.refresh,
    };
    int columns = qedd_wall_columns(&sign->wall), rows = qedd_wall_rows(&sign->wall);
    int missing_tiles = columns / QEDD9008_TILE_COLUMNS * rows / QEDD9008_TILE_ROWS - options.tiles;
    sign->capabilities = (struct capabilities){
        .columns = columns,
        .rows = rows,
        .missing_columns = missing_tiles * QEDD9008_TILE_COLUMNS,
        .missing_rows = missing_tiles ? QEDD9008_TILE_ROWS : 0,
        .cell_height = 7,
        .charset = &qedd->charset,
        .has_unknown_codes = true,
        .frame_time = wire_time(qedd->work_queue.baud, (size_t)options.tiles * TILE_BYTES),
        .colors = 1 << COLOR_YELLOW | 1 << COLOR_RED | 1 << COLOR_GREEN,
        .features = CAN_BLINK | CAN_SECOND_CLOCK | CAN_REVEAL | CAN_DIM | CAN_SET_FLASH_CLOCK,
    };
    if (options.min_contrast > qedd->min_contrast)
        qedd->min_contrast = options.min_contrast;
    return true;
}

static void qedd_destroy(struct device *device)
{
    struct qedd_device *qedd = (struct qedd_device *)device;
    work_queue_finish(&qedd->work_queue);
    free(qedd);
}

static struct device *qedd_create(const struct device_setup *setup, size_t *unit,
                                  struct problem *problem)
{
    struct qedd_device *qedd = must_alloc(sizeof *qedd);
    work_queue_init(&qedd->work_queue, &qedd9008_driver, setup);
    memcpy(qedd->upper_half, charset_qedd9008.upper_half, sizeof qedd->upper_half);
    qedd->charset = (struct charset){charset_qedd9008.name, qedd->upper_half};
    for (*unit = 0; *unit < setup->sign_count; ++*unit) {
        if (!add_sign(qedd, setup, *unit, problem)) {
            qedd_destroy(&qedd->work_queue.device);
            return NULL;
        }
    }
    return &qedd->work_queue.device;
}

static const struct capabilities *qedd_capabilities(const struct device *device, size_t unit)
{
    return &((const struct qedd_device *)device)->signs[unit].capabilities;
}

static void qedd_describe_panel(const struct device *device, struct panel_options *options)
{
    const struct qedd_device *qedd = (const struct qedd_device *)device;
    options->family = qedd9008_driver.name;
    memcpy(options->characters, qedd->upper_half, sizeof options->characters);
    options->sign_count = qedd->work_queue.sign_count;
    for (size_t unit = 0; unit < options->sign_count; unit++) {
        const struct qedd_wall *wall = &qedd->signs[unit].wall;
        options->signs[unit] =
            (struct panel_sign_options){.tiles = wall->tiles, .alternative = wall->alternative};
    }
}

static void qedd_describe(const struct device *device, size_t unit, json_t *details)
{
    const struct qedd_device *qedd = (const struct qedd_device *)device;
    const struct qedd_wall *wall = &qedd->signs[unit].wall;
    json_object_set_new(details, "tiles", json_integer(wall->tiles));
    json_object_set_new(details, "alternative", json_boolean(wall->alternative));
    json_object_set_new(details, "contrast",
                        qedd->contrast ? json_integer(qedd->contrast) : json_null());
}

/* A fade runs between the lowest contrast and that of the brightness. */
static int contrast_of(const struct qedd_device *qedd, const struct qedd_sign *sign, bool fades)
{
    const int fade_span = EFFECT_MAX_CONTRAST - EFFECT_MIN_SAFE_CONTRAST;
    int span = QEDD9008_CONTRAST_MAX - qedd->min_contrast;
    int above = ((sign->brightness > 1 ? sign->brightness - 1 : 0) * span + 49) / 99;
    if (fades && sign->fade) {
        int level =
            sign->fade > EFFECT_MIN_SAFE_CONTRAST ? sign->fade - EFFECT_MIN_SAFE_CONTRAST : 0;
        above = (above * level + fade_span / 2) / fade_span;
    }
    return qedd->min_contrast + above;
}

/*
 * The dimmer of the walls that are on decides, so that either one's night schedule works. But a
 * fade on one does not put out a critical message on the other.
 */
static int wanted_contrast(const struct qedd_device *qedd)
{
    bool alarm = qedd->signs[0].alarm || qedd->signs[1].alarm;
    int contrast = QEDD9008_CONTRAST_MAX;
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++) {
        const struct qedd_sign *sign = &qedd->signs[unit];
        int own = contrast_of(qedd, sign, !alarm);
        if ((sign->power || qedd->work_queue.sign_count == 1) && own < contrast)
            contrast = own;
    }
    return contrast;
}

static bool send_contrast(struct qedd_device *qedd, struct buffer *out)
{
    int contrast = wanted_contrast(qedd);
    if (qedd->contrast_overridden || (contrast == qedd->contrast && !qedd->contrast_due))
        return false;
    qedd->contrast = contrast;
    qedd->contrast_due = false;

    const struct qedd9008_command command = {.kind = QEDD9008_SET_CONTRAST, .contrast = contrast};
    uint8_t bytes[QEDD9008_HEADER_SIZE];
    buffer_add(out, bytes, qedd9008_encode(&command, bytes));
    return true;
}

/* Someone else has sent a contrast. */
static void override_contrast(struct qedd_device *qedd, int contrast)
{
    if (contrast < QEDD9008_CONTRAST_MIN || contrast > QEDD9008_CONTRAST_MAX)
        return;
    qedd->contrast = contrast;
    qedd->contrast_overridden = true;
}

static bool send_command(struct qedd_device *qedd, struct buffer *out)
{
    const struct device_command *command = work_queue_begin_command(&qedd->work_queue, out);
    if (!command)
        return false;
    struct qedd9008_command sent;
    qedd9008_decode(command->bytes.data, command->bytes.length, &sent);
    if (sent.kind == QEDD9008_SET_CONTRAST)
        override_contrast(qedd, sent.contrast);
    else
        qedd_wall_forget(&qedd->signs[command_queue_first(&qedd->work_queue.commands)->unit].wall);
    return true;
}

/* Sends the next write of whatever is unfinished. The walls take turns. */
static bool paint(struct qedd_device *qedd, usec now, struct buffer *out)
{
    struct work_queue *work_queue = &qedd->work_queue;
    if (send_contrast(qedd, out))
        return true;
    for (size_t i = 0; i < work_queue->sign_count; i++) {
        size_t unit = qedd->turn = (qedd->turn + 1) % work_queue->sign_count;
        const struct frame *picture = work_queue->signs[unit].picture;
        if (picture && qedd_wall_paint(&qedd->signs[unit].wall, picture, out))
            return true;
        work_queue_done(work_queue, unit, now);
    }
    return false;
}

/* The last of those through a wake begins when the panels are sure to have power. */
static usec next_refresh(const struct qedd_device *qedd, const struct qedd_sign *sign, usec now)
{
    if (sign->refresh_at < qedd->awake_at)
        return usec_min(now + WAKING_REFRESH, qedd->awake_at);
    return sign->refresh ? now + usec_max(sign->refresh, SECOND) : NEVER;
}

/* Forgets the next row of a refresh that is due, so that it is painted again. */
static bool refresh_row(struct qedd_device *qedd, usec now)
{
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++) {
        struct qedd_sign *sign = &qedd->signs[unit];
        if (sign->refresh_at > now)
            continue;
        qedd_wall_forget_row(&sign->wall, sign->refresh_row++);
        if (sign->refresh_row == sign->capabilities.rows) {
            sign->refresh_row = 0;
            sign->refresh_at = next_refresh(qedd, sign, now);
            qedd->contrast_due = true;
        }
        return true;
    }
    return false;
}

/* Jobs carry a refresh along a row at a time, so that a ticker cannot put it off for ever. */
static bool start_jobs(struct qedd_device *qedd, usec now)
{
    bool started = false;
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++) {
        if (work_queue_can_start(&qedd->work_queue, unit)) {
            work_queue_start(&qedd->work_queue, unit, now);
            const struct work_queue_job *job = &qedd->work_queue.signs[unit].under_way;
            if (job->fade || !job->keep_light)
                qedd->signs[unit].fade = job->fade;
            started = true;
        }
    }
    if (started) {
        qedd->contrast_overridden = false;
        refresh_row(qedd, now);
    }
    return started;
}

static usec refresh_deadline(const struct qedd_device *qedd)
{
    usec deadline = NEVER;
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++)
        deadline = usec_min(deadline, qedd->signs[unit].refresh_at);
    return deadline;
}

static usec qedd_run(struct device *device, usec now, struct buffer *out)
{
    struct qedd_device *qedd = (struct qedd_device *)device;
    struct work_queue *work_queue = &qedd->work_queue;
    if (work_queue->wire == WORK_QUEUE_CLOSED)
        return NEVER;
    if (!work_queue->found)
        work_queue_found(work_queue, now);
    if (qedd->repair >= 0) {
        buffer_add_byte(out, qedd->repair);
        qedd->repair = -1;
        return now;
    }

    work_queue_end_command(work_queue, now, NULL);
    if (!work_queue_keep_wire(work_queue, now))
        return NEVER;
    start_jobs(qedd, now);
    do {
        if (paint(qedd, now, out) || send_command(qedd, out))
            return now;
    } while (start_jobs(qedd, now) || refresh_row(qedd, now));
    return refresh_deadline(qedd);
}

static void forget_walls(struct qedd_device *qedd)
{
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++)
        qedd_wall_forget(&qedd->signs[unit].wall);
    qedd->contrast_due = true;
}

static void qedd_open(struct device *device, usec now)
{
    struct qedd_device *qedd = (struct qedd_device *)device;
    work_queue_open(&qedd->work_queue);
    forget_walls(qedd);
    qedd->contrast_overridden = false;
    qedd->client_last = QEDD9008_FIRST_DATA;
    qedd->repair = -1;
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++) {
        struct qedd_sign *sign = &qedd->signs[unit];
        sign->refresh_at = sign->refresh ? now + usec_min(sign->refresh, FIRST_REFRESH) : NEVER;
        sign->refresh_row = sign->fade = 0;
    }
}

static void qedd_wake(struct device *device, usec now, usec until)
{
    struct qedd_device *qedd = (struct qedd_device *)device;
    qedd->awake_at = until;
    for (size_t unit = 0; unit < qedd->work_queue.sign_count; unit++) {
        qedd->signs[unit].refresh_at = now + WAKING_REFRESH;
        qedd->signs[unit].refresh_row = 0;
    }
}

static void qedd_set_appearance(struct device *device, size_t unit,
                                const struct appearance *appearance)
{
    struct qedd_device *qedd = (struct qedd_device *)device;
    struct qedd_sign *sign = &qedd->signs[unit];
    if (appearance->brightness != sign->brightness)
        qedd->contrast_overridden = false;
    sign->alarm = appearance->alarm;
    sign->power = appearance->power;
    sign->brightness = appearance->brightness;
}

static bool qedd_command(struct device *device, size_t unit, uint64_t id, json_t *commands,
                         struct problem *problem)
{
    return work_queue_queue_commands((struct work_queue *)device, qedd_command_types, unit, id,
                                     commands, problem);
}

static void qedd_overhear(struct device *device, usec now, bool sent, const uint8_t *bytes,
                          size_t count)
{
    (void)now;
    struct qedd_device *qedd = (struct qedd_device *)device;
    for (size_t i = 0; sent && i < count; i++) {
        work_queue_note_client(&qedd->work_queue);
        if (qedd->client_last == QEDD9008_CONTRAST)
            override_contrast(qedd, bytes[i]);
        qedd->client_last = bytes[i];
    }
}

static void qedd_reclaim(struct device *device, usec now)
{
    (void)now;
    struct qedd_device *qedd = (struct qedd_device *)device;
    if (!work_queue_reclaim(&qedd->work_queue))
        return;
    forget_walls(qedd);
    qedd->repair = qedd9008_idle_parameter(qedd->client_last);
    qedd->client_last = QEDD9008_FIRST_DATA;
}

const struct driver qedd9008_driver = {
    .name = "qedd9008",
    .baud = QEDD9008_BAUD,
    .flash_on_dtr = true,
    .options = option_fields,
    .create = qedd_create,
    .destroy = qedd_destroy,
    .capabilities = qedd_capabilities,
    .describe_panel = qedd_describe_panel,
    .describe = qedd_describe,
    .explain = qedd_explain,
    .open = qedd_open,
    .wake = qedd_wake,
    .close = work_queue_close,
    .run = qedd_run,
    .submit = work_queue_submit,
    .abort = work_queue_abort,
    .set_appearance = qedd_set_appearance,
    .command = qedd_command,
    .release = work_queue_release,
    .overhear = qedd_overhear,
    .reclaim = qedd_reclaim,
};
