/* The entry points of the EDF driver. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/edf.h"
#include "daemon/drivers/edf/explain.h"
#include "daemon/drivers/edf/state.h"
#include "firmware/panel/panel.h"

enum {
    FONT_TRIES = 3
};

struct options {
    int panels;
};

static const struct field option_fields[] = {
    {FIELD(struct options, panels, FIELD_INT), .min = 1, .max = EDF_MAX_PANELS},
    {0},
};

static const struct capabilities full_size = {
    .columns = EDF_COLUMNS,
    .rows = EDF_ROWS,
    .cell_height = EDF_DOT_ROWS,
    .charset = &charset_dos,
    .user_glyphs = EDF_USER_CHARACTERS - 1,
    .colors = (1 << COLOR_COUNT) - 1,
    .features = CAN_ACKNOWLEDGE | CAN_EFFECTS | CAN_BLINK | CAN_SECOND_CLOCK | CAN_FLASH_COLOR |
                CAN_TOGGLE | CAN_DIM | CAN_PALETTE | CAN_AUTO_FLASH | CAN_SET_FLASH_CLOCK,
    .min_contrast = EFFECT_MIN_SAFE_CONTRAST,
};

static struct edf *edf_of(const struct device *device)
{
    return CONTAINER_OF(device, struct edf, device);
}

static bool read_options(const struct device_setup *setup, struct options *options, size_t *unit,
                         struct problem *problem)
{
    *unit = setup->sign_count > 1;
    if (setup->sign_count != 1)
        return problem_set(problem, PROBLEM_INVALID, "An EDF sign needs a port to itself");
    return driver_read_options(setup->signs, option_fields, options, problem);
}

static struct device *edf_create(const struct device_setup *setup, size_t *unit,
                                 struct problem *problem)
{
    struct options options = {0};
    if (!read_options(setup, &options, unit, problem))
        return NULL;

    struct edf *edf = must_alloc(sizeof *edf);
    edf->device.driver = &edf_driver;
    edf->listener = setup->listener;
    edf->context = setup->context;
    edf->capabilities = full_size;
    if (setup->allow_unsafe)
        edf->capabilities.min_contrast = 1;
    edf->appearance = appearance_default();
    session_init(&edf->session, setup, options.panels, edf_hear_session, edf);
    command_queue_init(&edf->commands.queue, &edf->device, setup);
    canvas_init(&edf->canvas);
    edf_start_afresh(edf);
    edf->held.scanning = edf->wanted.scanning;
    return &edf->device;
}

static void edf_destroy(struct device *device)
{
    struct edf *edf = edf_of(device);
    session_finish(&edf->session);
    command_queue_finish(&edf->commands.queue);
    buffer_finish(&edf->scratch);
    free(edf->frame);
    free(edf->next_frame);
    free(edf);
}

static const struct capabilities *edf_capabilities(const struct device *device, size_t unit)
{
    (void)unit;
    return &edf_of(device)->capabilities;
}

static void edf_describe_panel(const struct device *device, struct panel_options *options)
{
    options->family = "edf";
    options->panels = edf_of(device)->session.panels;
}

static void edf_describe(const struct device *device, size_t unit, json_t *details)
{
    (void)unit;
    const struct edf *edf = edf_of(device);
    const struct session *session = &edf->session;
    json_t *versions = json_array();
    for (int panel = 0; panel < session->panels; panel++) {
        bool answers = session->found && session->known.panels >> panel & 1;
        json_array_append_new(versions,
                              answers ? json_integer(session->known.versions[panel]) : json_null());
    }
    json_object_update_new(details,
                           json_pack("{sisosIsI}", "panels", session->panels, "panel_versions",
                                     versions, "overspeeds", (json_int_t)session->overspeeds,
                                     "refreshes", (json_int_t)edf->refresh.rounds));
}

static void edf_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                        struct buffer *words)
{
    (void)device;
    explain_traffic(sent, bytes, count, words);
}

static void edf_open(struct device *device, usec now)
{
    struct edf *edf = edf_of(device);
    edf->scan_was_stopped |= edf->lease.stopped_scan;
    edf->lease = (struct edf_lease){0};
    session_open(&edf->session, now);
    edf_start_afresh(edf);
}

static void edf_close(struct device *device, usec now)
{
    struct edf *edf = edf_of(device);
    session_halt(&edf->session);
    edf->session.now = now;
    edf->session.found = false;
    jobs_drop(edf);
    command_queue_fail_all(&edf->commands.queue, edf->session.now, PROBLEM_UNAVAILABLE,
                           "The port has closed");
}

static void edf_receive(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    session_receive(&edf_of(device)->session, now, bytes, count);
}

static usec edf_run(struct device *device, usec now, struct buffer *out)
{
    return edf_dispatch(edf_of(device), now, out);
}

static void edf_submit(struct device *device, size_t unit, const struct job *job)
{
    (void)unit;
    jobs_submit(edf_of(device), job);
}

static void edf_abort(struct device *device, size_t unit)
{
    (void)unit;
    struct edf *edf = edf_of(device);
    /* The light may have been left by an earlier job of what is being cancelled. */
    if (edf->current.present || edf->waiting.present || edf->lighting)
        edf_want_appearance_light(edf);
    jobs_drop(edf);
    edf->cut_wanted = true;
}

/* Only what has changed in the appearance overrides an effect's work or the owner's commands. */
static void edf_set_appearance(struct device *device, size_t unit,
                               const struct appearance *appearance)
{
    (void)unit;
    struct edf *edf = edf_of(device);
    struct edf_settings before = settings_of_appearance(&edf->appearance, edf->session.panels);
    struct edf_settings after = settings_of_appearance(appearance, edf->session.panels);
    edf->appearance = *appearance;
    if (before.auto_flash != after.auto_flash)
        edf->wanted.auto_flash = after.auto_flash;
    if (memcmp(&before.live, &after.live, sizeof after.live) != 0)
        edf->wanted.live = after.live;
    if (memcmp(&before.buffered, &after.buffered, sizeof after.buffered) != 0)
        edf->wanted.buffered = after.buffered;
}

static void edf_fetch_font(struct device *device)
{
    edf_of(device)->refresh.font_tries = FONT_TRIES;
}

static bool edf_command(struct device *device, size_t unit, uint64_t id, json_t *commands,
                        struct problem *problem)
{
    struct edf *edf = edf_of(device);
    if (!edf->session.found || edf->lease.state != LEASE_NONE)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "The sign cannot take commands now: %s",
                           edf->session.found ? "a raw client has it" : "it has not answered");
    return command_queue_add(&edf->commands.queue, edf_command_types, unit, id, ++edf->arrivals,
                             commands, problem);
}

static void edf_release(struct device *device)
{
    struct edf_lease *lease = &edf_of(device)->lease;
    if (lease->state == LEASE_NONE)
        lease->state = LEASE_ASKED;
}

static void edf_overhear(struct device *device, usec now, bool sent, const uint8_t *bytes,
                         size_t count)
{
    struct edf *edf = edf_of(device);
    lease_overhear(&edf->lease, &edf->session, now, sent, bytes, count);
}

static usec edf_busy_until(const struct device *device)
{
    return lease_busy_until(&edf_of(device)->lease);
}

static void edf_reclaim(struct device *device, usec now)
{
    struct edf *edf = edf_of(device);
    const struct edf_lease lease = edf->lease;
    edf->lease = (struct edf_lease){0};
    if (lease.state != LEASE_GRANTED)
        return;
    edf->scan_was_stopped |= lease.stopped_scan;
    slots_unpin(&edf->canvas.slots, lease.defined);
    session_resume(&edf->session, now, usec_max(now, lease_quiet_at(&lease)));
    edf_start_afresh(edf);
}

const struct driver edf_driver = {
    .name = "edf",
    .baud = EDF_BAUD,
    .flash_on_dtr = true,
    .options = option_fields,
    .create = edf_create,
    .destroy = edf_destroy,
    .capabilities = edf_capabilities,
    .describe_panel = edf_describe_panel,
    .describe = edf_describe,
    .explain = edf_explain,
    .open = edf_open,
    .close = edf_close,
    .receive = edf_receive,
    .run = edf_run,
    .submit = edf_submit,
    .abort = edf_abort,
    .set_appearance = edf_set_appearance,
    .fetch_font = edf_fetch_font,
    .command = edf_command,
    .release = edf_release,
    .overhear = edf_overhear,
    .busy_until = edf_busy_until,
    .reclaim = edf_reclaim,
};
