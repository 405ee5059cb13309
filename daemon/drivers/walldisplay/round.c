/*
 * Updates the displays of one port in rounds: a text for each display that needs one, and then one
 * show frame for all. A round takes at most one job from each sign, and stays open to the signs
 * that have had none, so a busy sign cannot starve the others.
 */
#include "daemon/drivers/walldisplay/state.h"

/* How long a refresh gives way to jobs. */
#define REFRESH_GRACE (5 * SECOND)

static usec resend_at(const struct wall_device *wall, size_t unit)
{
    const struct wall_sign *sign = &wall->signs[unit];
    if (!wall->work_queue.signs[unit].picture)
        return NEVER;
    if (sign->stale)
        return sign->sent_at;

    usec at = sign->refresh ? sign->sent_at + usec_max(sign->refresh, SECOND) : NEVER;
    const struct wall_colors *stored = &sign->scheme.stored;
    if (stored->known && stored->value.blank_minutes)
        at = usec_min(at, sign->sent_at + stored->value.blank_minutes * MINUTE / 2);
    return at;
}

usec wall_round_deadline(const struct wall_device *wall)
{
    usec deadline = NEVER;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++)
        deadline = usec_min(deadline, resend_at(wall, unit));
    return deadline;
}

static void load_next(struct wall_sign *sign, struct buffer *out)
{
    const struct walldisplay_frame frame = {
        .kind = WALLDISPLAY_TEXT,
        .address = sign->address,
        .text = sign->texts.items[(sign->first + sign->loaded++) % sign->texts.count],
    };
    wall_add_frame(&frame, out);
}

/*
 * A list that is sent again begins at the row whose turn it is. Begun at the top each time, one
 * that shares its port with a clock would never get any further.
 */
static void load_first(struct wall_device *wall, struct wall_sign *sign, usec now,
                       struct buffer *out)
{
    usec age = sign->list_since == NEVER ? 0 : now - sign->list_since;
    sign->first = (size_t)(age / WALL_LIST_TIME % (usec)sign->texts.count);
    sign->loaded = 0;
    wall->round.active = true;
    load_next(sign, out);
}

/* Takes the picture as the sign's texts, and returns whether that changes them. */
static bool set_texts(struct wall_sign *sign, const struct frame *picture, bool keep_place)
{
    struct wall_texts texts;
    wall_texts_compose(&texts, picture, &sign->capabilities);
    if (wall_texts_equal(&texts, &sign->texts))
        return false;
    if (!keep_place)
        sign->list_since = NEVER;
    sign->texts = texts;
    return true;
}

static bool load_job(struct wall_device *wall, usec now, struct buffer *out)
{
    struct work_queue *work_queue = &wall->work_queue;
    for (size_t unit = 0; unit < work_queue->sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        if (sign->served || !work_queue_can_start(work_queue, unit))
            continue;
        work_queue_start(work_queue, unit, now);

        const struct frame *picture = work_queue->signs[unit].picture;
        bool keep_place = work_queue->signs[unit].under_way.keep_place;
        bool to_send = picture && (set_texts(sign, picture, keep_place) || sign->stale);
        if (!to_send && !sign->loaded) {
            work_queue_done(work_queue, unit, now);
            continue;
        }
        sign->served = true;
        wall->round.has_job = true;
        if (to_send) {
            load_first(wall, sign, now, out);
            return true;
        }
    }
    return false;
}

/* A round that someone is waiting for takes on one refresh at most, and only an overdue one. */
static bool load_refresh(struct wall_device *wall, usec now, struct buffer *out)
{
    struct wall_round *round = &wall->round;
    bool hurried = round->has_job || wall->work_queue.commands.count > 0;
    if (hurried && (round->refreshed || !round->active))
        return false;

    size_t chosen = 0;
    usec due = NEVER;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        if (!wall->signs[unit].loaded && resend_at(wall, unit) < due) {
            chosen = unit;
            due = resend_at(wall, unit);
        }
    }
    if (due > (hurried ? now - REFRESH_GRACE : now))
        return false;
    round->refreshed = hurried;
    load_first(wall, &wall->signs[chosen], now, out);
    return true;
}

/* The show frame goes to all and may empty every list, so each is sent anew with every round. */
static bool load_list(struct wall_device *wall, usec now, struct buffer *out)
{
    size_t step = wall->round.step;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        if (!sign->lists || !wall->work_queue.signs[unit].picture || sign->loaded != step ||
            step >= sign->texts.count)
            continue;
        if (step == 0)
            load_first(wall, sign, now, out);
        else
            load_next(sign, out);
        return true;
    }
    return false;
}

bool wall_round_continue(struct wall_device *wall, usec now, struct buffer *out)
{
    struct wall_round *round = &wall->round;
    /* A job does not wait for lists that are only being refreshed: its round sends them again. */
    if (round->step > 0 && !round->has_job && work_queue_can_start_any(&wall->work_queue))
        wall_round_abandon(wall);
    if (round->step == 0 && (load_job(wall, now, out) || load_refresh(wall, now, out)))
        return true;
    if (!round->active)
        return false;
    if (load_list(wall, now, out))
        return true;

    enum walldisplay_kind kind = round->step == 0 ? WALLDISPLAY_SHOW : WALLDISPLAY_APPEND;
    wall_add_frame(&(struct walldisplay_frame){.kind = kind}, out);
    round->closing = true;
    return true;
}

void wall_round_settle(struct wall_device *wall, usec now)
{
    struct wall_round *round = &wall->round;
    if (!round->closing)
        return;
    round->closing = false;
    round->step++;

    bool more = false;
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        if (!sign->loaded)
            continue;
        sign->list_since = usec_min(sign->list_since, now);
        if (sign->loaded < sign->texts.count) {
            more = true;
            continue;
        }
        sign->loaded = 0;
        sign->served = sign->stale = false;
        sign->sent_at = now;
        work_queue_done(&wall->work_queue, unit, now);
    }
    if (!more)
        *round = (struct wall_round){0};
}

void wall_round_abandon(struct wall_device *wall)
{
    for (size_t unit = 0; unit < wall->work_queue.sign_count; unit++) {
        struct wall_sign *sign = &wall->signs[unit];
        sign->stale |= sign->loaded > 0;
        sign->loaded = 0;
        sign->served = false;
    }
    wall->round = (struct wall_round){0};
}
