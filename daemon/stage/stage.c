#include "daemon/stage/stage.h"

/* The generations that need no number from the serial, which starts above them. */
enum {
    GENERATION_BLANK = 1,
    GENERATION_DARK,
    GENERATION_FOREIGN,
};

static struct item_list *item_list_of(struct stage *stage, const struct item *item)
{
    return item->priority == PRIORITY_PAGE ? &stage->pages : &stage->messages;
}

static uint64_t new_generation(struct stage *stage)
{
    stage->serial = usec_max((int64_t)stage->serial, GENERATION_FOREIGN) + 1;
    return stage->serial;
}

bool stage_page_is_active(const struct stage *stage, const struct item *page)
{
    return !page->has_schedule || schedule_includes(&page->schedule, stage->minute);
}

/* The first active page after one, going round; that one itself comes last. */
static struct item *page_after(const struct stage *stage, const struct item *page)
{
    struct item *next = page ? page->next : NULL;
    for (size_t i = 0; i < stage->pages.count; i++, next = next->next) {
        next = next ? next : stage->pages.first;
        if (stage_page_is_active(stage, next))
            return next;
    }
    return NULL;
}

static void turn_to(struct stage *stage, struct item *page)
{
    stage->page = page;
    if (page)
        page->turn = (struct turn){0};
}

/* The rotation goes on from where a write turned it away, or its far end might never come up. */
static void turn_on(struct stage *stage)
{
    struct item *displaced = stage->displaced;
    stage->displaced = NULL;
    if (displaced && stage_page_is_active(stage, displaced))
        stage->page = displaced;
    else
        turn_to(stage, page_after(stage, displaced ? displaced : stage->page));
}

static void see_off(struct stage *stage, struct item *item, enum delivery_state end)
{
    enum departure_kind kind = item->priority == PRIORITY_PAGE ? DEPARTED_PAGE
                               : item->hold                    ? DEPARTED_HELD_MESSAGE
                                                               : DEPARTED_MESSAGE;
    if (stage->on_show == item)
        stage->on_show = NULL;
    stage->scheduled_pages -= item->has_schedule;
    stage->listener(stage->context, kind, item->id, end);
    item_destroy(item);
}

void stage_remove(struct stage *stage, struct item *item, enum delivery_state end)
{
    if (stage->displaced == item) {
        struct item *next = page_after(stage, item);
        stage->displaced = next == item || next == stage->page ? NULL : next;
        if (stage->displaced)
            next->turn = (struct turn){0};
    }
    if (stage->page == item)
        turn_on(stage);
    if (stage->page == item)
        stage->page = NULL;
    item_list_take_out(item_list_of(stage, item), item);
    see_off(stage, item, end);
}

void stage_set_expiry(struct stage *stage, struct item *item, usec expires)
{
    item->expires = expires;
    stage->next_expiry = usec_min(stage->next_expiry, expires);
}

/* A rewrite keeps the place and the turn, so that a busy sender cannot crowd the others out. */
static void put(struct stage *stage, struct item *item)
{
    struct item_list *item_list = item_list_of(stage, item);
    struct item *old = item_list_find_name(item_list, item->name);
    item->generation = new_generation(stage);
    stage->scheduled_pages += item->has_schedule;
    stage->next_expiry = usec_min(stage->next_expiry, item->expires);
    if (old && old->priority != item->priority) {
        stage_remove(stage, old, DELIVERY_SUPERSEDED);
        old = NULL;
    }
    if (!old) {
        item_list_add(item_list, item);
        return;
    }

    item_list_replace(item_list, old, item);
    item->turn = old->turn;
    if (item->priority != PRIORITY_PAGE && json_equal(item->source, old->source)) {
        item->generation = old->generation; /* a repeat does not start over */
    } else if (stage->on_show == old) {
        item->turn.rewritten = true;
        item->turn.disturbances++;
    }
    if (stage->page == old)
        stage->page = item;
    if (stage->displaced == old)
        stage->displaced = item;
    if (stage->on_show == old)
        stage->on_show = item;
    see_off(stage, old, DELIVERY_SUPERSEDED);
}

void stage_uncover(struct stage *stage)
{
    stage->foreign = false;
    stage->overwritten = true;
}

void stage_put_page(struct stage *stage, struct item *page, bool turn_to_it)
{
    put(stage, page);
    if (turn_to_it) {
        struct item *displaced = stage->displaced ? stage->displaced : stage->page;
        stage->displaced = displaced == page ? NULL : displaced;
        turn_to(stage, page);
    }
    stage_uncover(stage);
}

void stage_put_message(struct stage *stage, struct item *message)
{
    put(stage, message);
}

void stage_enqueue(struct stage *stage, struct sequence *sequence)
{
    new_generation(stage);
    queue_add(&stage->queue, sequence);
    stage->overwritten = false;
}

void stage_dequeue(struct stage *stage, struct sequence *sequence)
{
    uint64_t id = sequence->id;
    queue_cancel(&stage->queue, sequence);
    stage->listener(stage->context, DEPARTED_SEQUENCE, id, DELIVERY_CANCELLED);
}

void stage_clear_queue(struct stage *stage)
{
    while (stage->queue.first)
        stage_dequeue(stage, stage->queue.first);
    queue_clear_leftovers(&stage->queue);
}

void stage_reset_light(struct stage *stage)
{
    if (!stage->queue.first)
        queue_clear_light(&stage->queue);
}

void stage_yield(struct stage *stage, usec until)
{
    stage->foreign = true;
    stage->foreign_until = until;
}

void stage_lend(struct stage *stage)
{
    stage->was_foreign = stage->foreign;
    stage_yield(stage, NEVER);
}

void stage_reclaim(struct stage *stage, bool drew, usec until)
{
    stage->foreign = stage->foreign && (drew || stage->was_foreign);
    stage->foreign_until = until;
}

void stage_forget_foreign(struct stage *stage)
{
    stage->foreign = false;
}

/* Returns when the next of them expires. */
static usec expire(struct stage *stage, struct item_list *item_list, usec now)
{
    usec deadline = NEVER;
    for (struct item *item = item_list->first, *next; item; item = next) {
        next = item->next;
        if (item->expires <= now)
            stage_remove(stage, item, DELIVERY_EXPIRED);
        else
            deadline = usec_min(deadline, item->expires);
    }
    return deadline;
}

static usec follow_calendar(struct stage *stage, const struct circumstances *c)
{
    bool needed = c->settings->has_night || stage->scheduled_pages > 0;
    if (needed)
        stage->minute = minute_of_week(c->now.wall);

    stage->night = c->settings->has_night && schedule_includes(&c->settings->night, stage->minute);
    if (!stage->page || !stage_page_is_active(stage, stage->page))
        turn_on(stage);
    return needed ? schedule_next_check(c->now) : NEVER;
}

static bool has_equal(const struct stage *stage, const struct item *item)
{
    if (item->priority == PRIORITY_PAGE)
        return item == stage->page && page_after(stage, item) != item;
    return item->next && item->next->priority == item->priority;
}

usec stage_next_move(const struct stage *stage, const struct circumstances *c)
{
    const struct item *item = stage->on_show;
    if (!c->live)
        return NEVER;
    if (stage->layer == LAYER_QUEUE)
        return queue_step_end(&stage->queue, c->progress, stage->messages.first != NULL);
    if (!item)
        return NEVER;
    usec turn_end = has_equal(stage, item) ? item_turn_end(item, c->progress, c->now.mono) : NEVER;
    return usec_min(turn_end, item_end(item, c->progress, c->now.mono));
}

static void move_on(struct stage *stage, const struct circumstances *c)
{
    struct item *item = stage->on_show;
    stage->on_show = NULL;
    if (!item) {
        uint64_t finished = queue_end_step(&stage->queue);
        if (finished)
            stage->listener(stage->context, DEPARTED_SEQUENCE, finished, DELIVERY_SUPERSEDED);
    } else if (item->priority == PRIORITY_PAGE) {
        turn_on(stage);
    } else if (item_end(item, c->progress, c->now.mono) <= c->now.mono) {
        stage_remove(stage, item, DELIVERY_EXPIRED);
    } else {
        item_list_take_out(&stage->messages, item);
        item_list_add(&stage->messages, item);
        item->turn = (struct turn){0};
    }
}

/* When a page is due over what the queue left. One that stands alone and still never is. */
static usec leftover_end(const struct stage *stage)
{
    const struct item *page = stage->page;
    if (stage->overwritten || (page && page->id != stage->covered_page))
        return 0;
    if (!page || !(has_equal(stage, page) || page->has_duration || content_is_live(page->content)))
        return NEVER;
    return stage->covered_since + page->duration;
}

static bool is_woken(const struct stage *stage, const struct settings *settings)
{
    const struct item *message = stage->messages.first;
    return settings->night_wakes && message && message->priority == PRIORITY_CRITICAL;
}

static void choose_appearance(struct stage *stage, const struct settings *settings)
{
    int brightness = settings->power ? settings->brightness : 0;
    if (stage->night && !is_woken(stage, settings) && settings->night_brightness < brightness)
        brightness = settings->night_brightness;
    stage->appearance = settings->appearance;
    stage->appearance.power = brightness > 0;
    stage->appearance.brightness = (int)usec_max(1, brightness ? brightness : settings->brightness);
}

static enum layer choose_layer(struct stage *stage, usec now)
{
    const struct item *message = stage->messages.first;
    if (!stage->appearance.power)
        return LAYER_DARK;
    if (message && (message->priority == PRIORITY_CRITICAL || !stage->queue.in_pass))
        return LAYER_MESSAGE;
    if (stage->queue.first)
        return LAYER_QUEUE;
    if (stage->foreign && !(stage->page && now >= stage->foreign_until))
        return LAYER_FOREIGN;

    if (stage->layer == LAYER_QUEUE) {
        stage->covered_since = now;
        stage->covered_page = stage->page ? stage->page->id : 0;
    }
    if (queue_has_leftovers(&stage->queue) && now < leftover_end(stage))
        return LAYER_LEFTOVER;
    return stage->page ? LAYER_PAGE : LAYER_BLANK;
}

static void enter_layer(struct stage *stage, enum layer layer, usec now)
{
    struct item *item = layer == LAYER_MESSAGE ? stage->messages.first
                        : layer == LAYER_PAGE  ? stage->page
                                               : NULL;
    if (stage->on_show && stage->on_show != item) {
        stage->on_show->turn.disturbances++;
        stage->on_show->turn.rewritten = false;
    }
    stage->on_show = item;
    stage->layer = layer;

    if (layer == LAYER_QUEUE)
        queue_begin_step(&stage->queue, &stage->serial, now);
    else
        queue_interrupt(&stage->queue);
    if (layer != LAYER_LEFTOVER && !stage->queue.first)
        queue_clear_leftovers(&stage->queue);
    /* An effect may play over a foreign picture. Anything else paints it out. */
    if (layer != LAYER_FOREIGN && (layer != LAYER_QUEUE || stage->queue.picture))
        stage->foreign = false;
}

static void write_selection(struct stage *stage)
{
    const struct item *item = stage->on_show ? stage->on_show : stage->page;
    if (stage->layer == LAYER_DARK)
        stage->selection = (struct selection){.generation = GENERATION_DARK, .urgent = true};
    else if (stage->foreign)
        stage->selection = (struct selection){.generation = GENERATION_FOREIGN, .foreign = true};
    else if (item)
        stage->selection = (struct selection){item->generation, item->id, item->content,
                                              .urgent = item->priority == PRIORITY_CRITICAL};
    else
        stage->selection = (struct selection){.generation = GENERATION_BLANK};

    if (stage->layer == LAYER_QUEUE || stage->layer == LAYER_LEFTOVER)
        queue_apply(&stage->queue, &stage->selection, &stage->appearance);
}

usec stage_run(struct stage *stage, const struct circumstances *c)
{
    usec now = c->now.mono;
    if (stage->on_show && stage->live)
        item_account(stage->on_show, c->progress, stage->last_run, now);
    stage->last_run = now;
    stage->live = c->live;

    if (now >= stage->next_expiry)
        stage->next_expiry =
            usec_min(expire(stage, &stage->pages, now), expire(stage, &stage->messages, now));
    usec deadline = usec_min(stage->next_expiry, follow_calendar(stage, c));
    if (stage_next_move(stage, c) <= now)
        move_on(stage, c);

    choose_appearance(stage, c->settings);
    enter_layer(stage, choose_layer(stage, now), now);
    write_selection(stage);

    if (stage->layer == LAYER_LEFTOVER)
        deadline = usec_min(deadline, leftover_end(stage));
    if (stage->layer == LAYER_FOREIGN && stage->page)
        deadline = usec_min(deadline, stage->foreign_until);
    return usec_min(deadline, stage_next_move(stage, c));
}

void stage_finish(struct stage *stage)
{
    item_list_finish(&stage->pages);
    item_list_finish(&stage->messages);
    queue_finish(&stage->queue);
}
