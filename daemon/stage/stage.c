/* Keeps the pages and messages, and chooses among them and the queue. */
#include "daemon/stage/stage.h"

#include <assert.h>
#include <sys/param.h>

#include "daemon/base/memory.h"

/* Pictures that are always the same. new_generation counts on from these. */
enum {
    GENERATION_BLANK = 1,
    GENERATION_DARK,
    GENERATION_FOREIGN,
};

void stage_init(struct stage *stage, stage_listener *listener, void *context)
{
    *stage = (struct stage){.listener = listener,
                            .context = context,
                            .last_generation = GENERATION_FOREIGN,
                            .arrivals = 1};
    rotation_init(&stage->rotation);
    item_list_init(&stage->messages);
    queue_init(&stage->queue);
}

static uint64_t new_generation(struct stage *stage)
{
    return ++stage->last_generation;
}

static void free_item(void *item)
{
    item_destroy(item);
}

static void free_sequence(void *sequence)
{
    sequence_release(sequence);
}

/* Gives up an item that is on no list any more, and tells the listener. */
static void release_item(struct stage *stage, struct item *item, enum delivery_state end)
{
    enum departure_kind kind = item->priority == PRIORITY_PAGE ? DEPARTED_PAGE
                               : item->hold                    ? DEPARTED_HELD_MESSAGE
                                                               : DEPARTED_MESSAGE;
    assert(stage->rotation.page != item && stage->rotation.displaced != item);
    if (stage->on_show == item)
        stage->on_show = NULL;
    stage->listener(stage->context, kind, item->id, end);
    chores_add(&stage->departed, free_item, item);
}

/* Content has been removed. If it may still be visible, the player must take it off quickly. */
static void withdraw(struct stage *stage, uint64_t *selected_at)
{
    stage->withdrawals += *selected_at == stage->arrivals;
    *selected_at = 0;
}

void stage_remove(struct stage *stage, struct item *item, enum delivery_state end)
{
    if (end != DELIVERY_SUPERSEDED)
        withdraw(stage, &item->selected_at);
    if (item->priority == PRIORITY_PAGE)
        rotation_remove(&stage->rotation, item, end == DELIVERY_EXPIRED);
    else
        item_list_remove(&stage->messages, item);
    release_item(stage, item, end);
}

void stage_set_expiry(struct stage *stage, struct item *item, struct expiry expiry)
{
    item->expiry = expiry;
    stage->next_expiry = usec_min(stage->next_expiry, expiry.at);
}

void stage_follow_clock(struct stage *stage, struct moment now)
{
    struct item_list *lists[] = {&stage->rotation.pages, &stage->messages};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        struct item *item;
        TAILQ_FOREACH (item, &lists[i]->items, entry) {
            content_follow_clock(item->content, &item->source, now);
            expiry_follow_clock(&item->expiry, now);
            stage->next_expiry = usec_min(stage->next_expiry, item->expiry.at);
        }
    }
    queue_follow_clock(&stage->queue, now);
}

/* A rewrite keeps the place and the turn, so that a busy sender cannot crowd the others out. */
static void put(struct stage *stage, struct item *item)
{
    bool is_page = item->priority == PRIORITY_PAGE;
    struct item *old =
        item_list_find_name(is_page ? &stage->rotation.pages : &stage->messages, item->name);
    item->generation = item->lineage = new_generation(stage);
    stage->next_expiry = usec_min(stage->next_expiry, item->expiry.at);
    item->selected_at = old ? old->selected_at : 0;
    if (old && old->priority != item->priority) {
        stage_remove(stage, old, DELIVERY_SUPERSEDED);
        old = NULL;
    }
    if (!old) {
        if (is_page)
            rotation_add(&stage->rotation, item);
        else
            item_list_add(&stage->messages, item);
        return;
    }

    if (is_page)
        rotation_replace(&stage->rotation, old, item);
    else
        item_list_replace(&stage->messages, old, item);
    item->turn = old->turn;
    item->lineage = old->lineage;
    if (json_equal(item->source, old->source))
        item->generation = old->generation; /* a repeat does not start over */
    else if (stage->on_show == old)
        item->turn.rewritten = true;
    if (stage->on_show == old)
        stage->on_show = item;
    release_item(stage, old, DELIVERY_SUPERSEDED);
}

void stage_end_leftovers(struct stage *stage)
{
    stage->foreign = false;
    stage->overwritten = true;
}

void stage_put_page(struct stage *stage, struct item *page, bool turn_to_it)
{
    assert(page->priority == PRIORITY_PAGE && page->name);
    put(stage, page);
    if (turn_to_it)
        rotation_insert_turn(&stage->rotation, page);
    stage_end_leftovers(stage);
}

void stage_change_page(struct stage *stage, struct item *page, struct item *changed)
{
    stage_set_expiry(stage, page, changed->expiry);
    rotation_change_options(&stage->rotation, page, changed);
    item_destroy(changed);
}

void stage_change_rotation(struct stage *stage, json_t *order, struct item *page, int paused)
{
    if (order)
        rotation_set_order(&stage->rotation, order);
    if (page) {
        rotation_turn_to(&stage->rotation, page);
        stage_end_leftovers(stage);
    }
    if (paused >= 0)
        rotation_set_paused(&stage->rotation, paused);
}

bool stage_restore_rotation(struct stage *stage, json_t *saved, struct problem *problem)
{
    return rotation_restore(&stage->rotation, saved, problem);
}

void stage_put_message(struct stage *stage, struct item *message)
{
    assert(message->priority > PRIORITY_PAGE);
    put(stage, message);
}

void stage_take_items(struct stage *stage, struct stage *from)
{
    assert(!from->on_show && !from->rotation.page);
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &from->rotation.pages.items, entry, next) {
        rotation_remove(&from->rotation, item, false);
        stage_put_page(stage, item, false);
    }
    TAILQ_FOREACH_SAFE (item, &from->messages.items, entry, next) {
        if (item->origin != ORIGIN_SENDER)
            continue;
        item_list_remove(&from->messages, item);
        stage_put_message(stage, item);
    }
}

void stage_enqueue(struct stage *stage, struct sequence *sequence)
{
    queue_add(&stage->queue, sequence);
    stage->overwritten = false;
}

void stage_dequeue(struct stage *stage, struct sequence *sequence)
{
    uint64_t id = sequence->id;
    if (sequence == stage->queue.picture_owner)
        withdraw(stage, &stage->queue_selected_at);
    sequence->references++;
    chores_add(&stage->departed, free_sequence, sequence);
    queue_cancel(&stage->queue, sequence);
    stage->listener(stage->context, DEPARTED_SEQUENCE, id, DELIVERY_CANCELLED);
}

void stage_clear_queue(struct stage *stage)
{
    withdraw(stage, &stage->queue_selected_at);
    while (queue_first(&stage->queue))
        stage_dequeue(stage, queue_first(&stage->queue));
    queue_clear_leftovers(&stage->queue);
}

void stage_reset_light(struct stage *stage)
{
    if (!queue_first(&stage->queue))
        queue_clear_light(&stage->queue);
}

void stage_keep_foreign(struct stage *stage, usec until)
{
    stage->foreign = true;
    stage->foreign_until = until;
}

void stage_lend(struct stage *stage)
{
    stage->was_foreign = stage->foreign;
    stage_keep_foreign(stage, NEVER);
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
static usec expire(struct stage *stage, struct item_list *list, usec now)
{
    usec deadline = NEVER;
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &list->items, entry, next) {
        if (item->expiry.at <= now)
            stage_remove(stage, item, DELIVERY_EXPIRED);
        else
            deadline = usec_min(deadline, item->expiry.at);
    }
    return deadline;
}

/* Returns when to look at the clock again. */
static usec apply_schedules(struct stage *stage, const struct stage_input *input)
{
    const struct schedule *night = &input->settings->night;
    bool needed = night->count > 0 || stage->rotation.scheduled_pages > 0;
    if (needed)
        stage->rotation.minute = local_minute(input->now.wall);
    stage->night = schedule_includes(night, stage->rotation.minute);
    rotation_settle(&stage->rotation);
    return needed ? schedule_next_check(input->now) : NEVER;
}

/* Whether another of its priority is waiting for a turn. */
static bool has_rival(const struct stage *stage, const struct item *item)
{
    if (item->priority == PRIORITY_PAGE)
        return item == stage->rotation.page && rotation_has_next(&stage->rotation);
    const struct item *next = TAILQ_NEXT(item, entry);
    return next && next->priority == item->priority;
}

usec stage_turn_end(const struct stage *stage, const struct stage_input *input)
{
    const struct item *item = stage->on_show;
    if (!input->live)
        return NEVER;
    if (stage->layer == LAYER_QUEUE)
        return queue_step_end(&stage->queue, input->progress,
                              TAILQ_FIRST(&stage->messages.items) != NULL);
    if (!item)
        return NEVER;
    usec turn_end =
        has_rival(stage, item) ? item_turn_end(item, input->progress, input->now.mono) : NEVER;
    return usec_min(turn_end, item_end(item, input->progress, input->now.mono));
}

static void end_turn(struct stage *stage, const struct stage_input *input)
{
    struct item *item = stage->on_show;
    stage->on_show = NULL;
    if (!item) {
        uint64_t finished = queue_end_step(&stage->queue);
        if (finished)
            stage->listener(stage->context, DEPARTED_SEQUENCE, finished, DELIVERY_SUPERSEDED);
    } else if (item->priority == PRIORITY_PAGE) {
        rotation_end_turn(&stage->rotation);
    } else if (item_end(item, input->progress, input->now.mono) <= input->now.mono) {
        item->selected_at = 0; /* its text is not out of date, so it may leave by a slow effect */
        stage_remove(stage, item, DELIVERY_EXPIRED);
    } else {
        item_list_remove(&stage->messages, item);
        item_list_add(&stage->messages, item);
        item->turn = (struct turn){0};
    }
}

/* When a page replaces the queue's leftovers. An only page that never changes does not. */
static usec leftover_end(const struct stage *stage)
{
    const struct item *page = stage->rotation.page;
    if (stage->overwritten || (page && page->id != stage->covered_page))
        return 0;
    if (!page || !(stage->rotation.paused || has_rival(stage, page) || page->has_duration ||
                   content_is_live(page->content)))
        return NEVER;
    return stage->covered_since + page->duration;
}

static bool has_critical_message(const struct stage *stage)
{
    const struct item *message = TAILQ_FIRST(&stage->messages.items);
    return message && message->priority == PRIORITY_CRITICAL;
}

static void choose_appearance(struct stage *stage, const struct settings *settings)
{
    int brightness = settings->power ? settings->brightness : 0;
    bool wakes = settings->night_wakes && has_critical_message(stage);
    if (stage->night && !wakes && settings->night_brightness < brightness)
        brightness = settings->night_brightness;
    stage->appearance = settings->appearance;
    stage->appearance.power = brightness > 0;
    stage->appearance.alarm = brightness > 0 && has_critical_message(stage);
    stage->appearance.brightness = brightness ? brightness : MAX(1, settings->brightness);
}

static enum layer choose_layer(struct stage *stage, usec now)
{
    const struct item *message = TAILQ_FIRST(&stage->messages.items);
    if (!stage->appearance.power)
        return LAYER_DARK;
    if (message && (message->priority == PRIORITY_CRITICAL || !stage->queue.in_pass))
        return LAYER_MESSAGE;
    if (queue_first(&stage->queue))
        return LAYER_QUEUE;
    if (stage->foreign && !(stage->rotation.page && now >= stage->foreign_until))
        return LAYER_FOREIGN;

    if (stage->layer == LAYER_QUEUE) {
        stage->covered_since = now;
        stage->covered_page = stage->rotation.page ? stage->rotation.page->id : 0;
    }
    if (queue_has_leftovers(&stage->queue) && now < leftover_end(stage))
        return LAYER_LEFTOVER;
    return stage->rotation.page ? LAYER_PAGE : LAYER_BLANK;
}

static struct item *item_of_layer(const struct stage *stage, enum layer layer)
{
    if (layer == LAYER_MESSAGE)
        return TAILQ_FIRST(&stage->messages.items);
    return layer == LAYER_PAGE ? stage->rotation.page : NULL;
}

static void enter_layer(struct stage *stage, enum layer layer, usec now)
{
    struct item *item = item_of_layer(stage, layer);
    if (stage->on_show && stage->on_show != item) {
        stage->on_show->turn.interruptions++;
        stage->on_show->turn.rewritten = false;
    }
    stage->on_show = item;
    stage->layer = layer;

    if (layer == LAYER_QUEUE)
        queue_begin_step(&stage->queue, &stage->last_generation, now);
    else
        queue_interrupt(&stage->queue);
    if (layer != LAYER_LEFTOVER && !queue_first(&stage->queue))
        queue_clear_leftovers(&stage->queue);
    /* An effect may play over a foreign picture. Anything else paints it out. */
    if (layer != LAYER_FOREIGN && (layer != LAYER_QUEUE || stage->queue.picture))
        stage->foreign = false;
}

static void write_selection(struct stage *stage)
{
    const struct item *item = stage->on_show ? stage->on_show : stage->rotation.page;
    if (stage->layer == LAYER_DARK)
        stage->selection = (struct selection){.generation = GENERATION_DARK, .urgent = true};
    else if (stage->foreign)
        stage->selection = (struct selection){.generation = GENERATION_FOREIGN, .foreign = true};
    else if (item)
        stage->selection = (struct selection){item->generation, item->id, item->content,
                                              .urgent = item->priority == PRIORITY_CRITICAL,
                                              .lineage = item->lineage};
    else
        stage->selection = (struct selection){.generation = GENERATION_BLANK};

    if (stage->layer == LAYER_QUEUE || stage->layer == LAYER_LEFTOVER)
        queue_apply(&stage->queue, &stage->selection, &stage->appearance);
}

/* Until a new picture has arrived, a part of each that was selected since the last may be seen. */
static void follow_arrivals(struct stage *stage, const struct progress *progress)
{
    struct selection *selection = &stage->selection;
    struct item *item;
    if (progress->generation == selection->generation && progress->shown != NEVER) {
        stage->arrivals++;
    } else {
        TAILQ_FOREACH (item, &stage->rotation.pages.items, entry) {
            if (item->selected_at == stage->arrivals && !rotation_is_active(&stage->rotation, item))
                withdraw(stage, &item->selected_at);
        }
    }
    if (selection->lineage)
        (stage->on_show ? stage->on_show : stage->rotation.page)->selected_at = stage->arrivals;
    else if (selection->generation_owner)
        stage->queue_selected_at = stage->arrivals;
    selection->withdrawals = stage->withdrawals;
}

static void assert_invariants(const struct stage *stage, usec now)
{
    assert(stage->on_show == item_of_layer(stage, stage->layer));
    assert(stage->queue.in_step == (stage->layer == LAYER_QUEUE));
    assert(stage->next_expiry > now);
}

/* Only the player can tell whether a rewrite was a refresh, which interrupts nothing. */
static void count_restarts(struct stage *stage, const struct progress *progress)
{
    if (stage->on_show && stage->on_show->turn.rewritten)
        stage->on_show->turn.restarts += (int)(progress->restarts - stage->restarts);
    stage->restarts = progress->restarts;
}

usec stage_run(struct stage *stage, const struct stage_input *input)
{
    usec now = input->now.mono;
    if (stage->on_show && stage->live)
        item_count_time(stage->on_show, input->progress, stage->last_run, now);
    count_restarts(stage, input->progress);
    stage->last_run = now;
    stage->live = input->live;

    if (now >= stage->next_expiry)
        stage->next_expiry = usec_min(expire(stage, &stage->rotation.pages, now),
                                      expire(stage, &stage->messages, now));
    usec deadline = usec_min(stage->next_expiry, apply_schedules(stage, input));
    if (stage_turn_end(stage, input) <= now)
        end_turn(stage, input);

    choose_appearance(stage, input->settings);
    enter_layer(stage, choose_layer(stage, now), now);
    write_selection(stage);
    follow_arrivals(stage, input->progress);
    assert_invariants(stage, now);

    /* Freeing one of the largest items takes about a millisecond. */
    if (chores_do_some(&stage->departed, 1))
        deadline = usec_min(deadline, now + MILLISECOND);
    if (stage->layer == LAYER_LEFTOVER)
        deadline = usec_min(deadline, leftover_end(stage));
    if (stage->layer == LAYER_FOREIGN && stage->rotation.page)
        deadline = usec_min(deadline, stage->foreign_until);
    return usec_min(deadline, stage_turn_end(stage, input));
}

void stage_hand_over_departed(struct stage *stage, struct chores *to)
{
    chores_move(to, &stage->departed);
}

void stage_finish(struct stage *stage)
{
    rotation_finish(&stage->rotation);
    item_list_finish(&stage->messages);
    queue_finish(&stage->queue);
    chores_do_all(&stage->departed);
}
