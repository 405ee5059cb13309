/*
 * The driver's background work: the heartbeat, the refresh, reading the font and looking for
 * missing panels.
 *
 * No acknowledgement reveals a damaged byte, or a panel 2 or 3 that has rebooted alone. So the
 * refresh cycles through the sign's state and marks one slice at a time as doubted, which makes
 * jobs_advance send it again. A slice replaces a heartbeat, and so costs no extra wake-up.
 */
#include <string.h>

#include "daemon/drivers/edf/state.h"

#define HEARTBEAT (3500 * MILLISECOND)
/* From the start of one round to the next, unless it has more slices than fit. */
#define ROUND_TIME (3 * HEARTBEAT)
/* A slice waits for this much quiet, in case the last job was one of several. */
#define SLICE_QUIET (50 * MILLISECOND)
/* After this long without a whole round, a job carries what is left of it. */
#define STARVED_AFTER (30 * SECOND)
#define FONT_QUIET    (30 * SECOND)
/* With the wait for a heartbeat, a missing panel is found within 30 s. */
#define LOOK_INTERVAL (20 * SECOND)

enum part {
    PART_SETTINGS,
    PART_FIRST_SLOT,
    PART_FIRST_ROW = PART_FIRST_SLOT + EDF_USER_CHARACTERS,
    PARTS = PART_FIRST_ROW + EDF_ROWS,
};

/* Rough sizes in bytes. */
enum {
    SLICE_SIZE = 64,
    SETTINGS_SIZE = 3,
    LIGHT_ROW_SIZE = 7,
    GLYPH_SIZE = 10,
    ROW_SIZE = 6,
};

void refresh_restart(struct edf *edf)
{
    struct refresh *refresh = &edf->refresh;
    refresh->part = 0;
    refresh->all_due = false;
    refresh->round_ended = refresh->sliced_at = edf->session.now;
    refresh->look_at = edf->session.now + LOOK_INTERVAL;
    refresh->slice_at = edf->session.now + ROUND_TIME;
}

static int row_size(const struct frame *frame, int row)
{
    if (!frame || row >= frame->rows)
        return 0;
    int size = ROW_SIZE;
    const struct cell *cells = &frame->cells[row * frame->columns];
    for (int column = 0; column < frame->columns; column++) {
        if (!cell_is_blank(&cells[column]))
            size += column > 0 && cells[column].color != cells[column - 1].color ? 2 : 1;
    }
    return size;
}

static int settings_size(const struct light *light)
{
    int size = SETTINGS_SIZE;
    for (int row = 0; row < EDF_DOT_ROWS; row++) {
        if (row == 0 || memcmp(light->rows[row], light->rows[row - 1], EDF_PLANES) != 0)
            size += LIGHT_ROW_SIZE;
    }
    return size;
}

/* The buffered palette is left out: it is loaded before each use in any case. */
static void doubt_live_settings(struct edf *edf)
{
    const struct light buffered = edf->held.buffered;
    edf_doubt_settings(edf);
    edf->held.buffered = buffered;
}

static int part_size(const struct edf *edf, int part)
{
    if (part == PART_SETTINGS)
        return settings_size(&edf->wanted.live);
    if (part >= PART_FIRST_ROW)
        return row_size(edf->frame, part - PART_FIRST_ROW);
    uint32_t in_use = canvas_slots_on_show(&edf->canvas) | edf->canvas.slots.pinned;
    return in_use & SLOT_BIT(part - PART_FIRST_SLOT) ? GLYPH_SIZE : 0;
}

/* The rows come after the shapes, because a cell shows a new shape only when it is transferred. */
static void doubt_part(struct edf *edf, int part)
{
    if (part == PART_SETTINGS)
        doubt_live_settings(edf);
    else if (part >= PART_FIRST_ROW)
        canvas_doubt_row(&edf->canvas, part - PART_FIRST_ROW);
    else
        slots_doubt(&edf->canvas.slots, SLOT_BIT(part - PART_FIRST_SLOT));
}

static void doubt_slice(struct edf *edf, int room)
{
    struct refresh *refresh = &edf->refresh;
    usec now = edf->session.now;
    if (refresh->part == 0)
        refresh->round_began = now;
    /* A panel that has rebooted takes no text until it has been told the size. */
    edf->held.panels = 0;
    do {
        room -= part_size(edf, refresh->part);
        doubt_part(edf, refresh->part++);
    } while (refresh->part < PARTS && part_size(edf, refresh->part) <= room);

    refresh->sliced_at = now;
    refresh->slice_at = now + HEARTBEAT;
    if (refresh->part < PARTS)
        return;
    refresh->part = 0;
    refresh->all_due = false;
    refresh->rounds++;
    refresh->round_ended = now;
    refresh->slice_at = usec_max(refresh->slice_at, refresh->round_began + ROUND_TIME);
}

/*
 * A reboot while we hold the bus leaves no trace, and a ticker that moves by cells holds it after
 * every character, to poll the further panels.
 */
static bool holds_bus_often(const struct edf *edf, const struct job *job)
{
    const struct effect *effect = job->call.effect;
    return edf->session.panels > 1 && effect && effect == effect_by_name("cell-scroll-left");
}

bool refresh_insist(struct edf *edf, const struct job *job)
{
    usec now = edf->session.now, since_slice = now - edf->refresh.sliced_at;
    if (holds_bus_often(edf, job) && since_slice >= SECOND) {
        doubt_slice(edf, SLICE_SIZE * (int)(usec_min(since_slice, HEARTBEAT) / SECOND));
        return true;
    }
    bool starved =
        now - edf->refresh.round_ended >= STARVED_AFTER && now > edf->refresh.slice_at + SECOND;
    if (!starved && !edf->refresh.all_due)
        return false;
    doubt_slice(edf, INT32_MAX);
    return true;
}

static usec slice_due(const struct edf *edf)
{
    return usec_max(edf->refresh.slice_at, edf->session.heard_at + SLICE_QUIET);
}

usec refresh_deadline(const struct edf *edf)
{
    usec deadline = usec_min(slice_due(edf), edf->session.heard_at + HEARTBEAT);
    if (!session_may_lack_panels(&edf->session))
        return deadline;
    /* The look follows a heartbeat. If writes leave no room for one, it gets its own. */
    return usec_min(
        deadline, usec_max(edf->refresh.look_at + HEARTBEAT, edf->session.heard_at + SLICE_QUIET));
}

static bool should_look_for_panels(const struct edf *edf)
{
    usec now = edf->session.now;
    return session_may_lack_panels(&edf->session) && now >= edf->refresh.look_at &&
           now - edf->refresh.last_work >= SLICE_QUIET;
}

static void look_for_panels(struct edf *edf)
{
    edf->refresh.look_at = edf->session.now + LOOK_INTERVAL;
    session_look_for_panels(&edf->session);
}

bool refresh_insist_on_looking(struct edf *edf)
{
    /* A job for which an effect was cut short is urgent, and a look takes three round trips. */
    if (!session_may_lack_panels(&edf->session) || edf->session.host_has_bus ||
        edf->session.play.cut || edf->session.now < edf->refresh.look_at + HEARTBEAT + SECOND)
        return false;
    look_for_panels(edf);
    /* This holds the bus, which hides a reboot. On one panel nothing else would show it. */
    if (edf->session.panels == 1) {
        edf->refresh.all_due = true;
        edf->refresh.part = 0;
    }
    return true;
}

bool refresh_advance(struct edf *edf)
{
    struct refresh *refresh = &edf->refresh;
    usec now = edf->session.now;
    /* A dump is slow to miss a sign that has rebooted, so it never stands in for a heartbeat. */
    bool just_heard = now - edf->session.heard_at < SLICE_QUIET;
    if (refresh->font_tries > 0 && just_heard && now - refresh->last_work >= FONT_QUIET) {
        refresh->font_tries--;
        refresh->font_under_way = true;
        refresh->last_work = now;
        session_dump(&edf->session, EDF_SET_ROM);
    } else if (just_heard && should_look_for_panels(edf)) {
        look_for_panels(edf);
    } else if (now < refresh_deadline(edf)) {
        return false;
    } else if (now >= slice_due(edf)) {
        doubt_slice(edf, SLICE_SIZE);
    } else {
        session_confirm(&edf->session);
    }
    return true;
}

void refresh_keep_font(struct edf *edf)
{
    struct device_font *font = edf->session.font;
    memset(font->known, 0, EDF_USER_CHARACTERS * sizeof *font->known);
    edf->refresh.font_tries = 0;
    edf_report(edf, (struct device_event){.kind = DEVICE_FONT, .font = font});
}

void refresh_collect(struct edf *edf, enum outcome outcome)
{
    if (edf->refresh.font_under_way && outcome == OUTCOME_DONE)
        refresh_keep_font(edf);
    edf->refresh.font_under_way = false;
}
