/* Reports what the stage is showing, and why other content is waiting. */
#include "daemon/stage/query.h"

#include "daemon/base/memory.h"

const char wait_raw_client[] = "raw client";
static const char power_off[] = "power off";
static const char higher_priority[] = "higher priority";
static const char rotation_turn[] = "its turn in the rotation";
static const char queue_turn[] = "its turn in the queue";
static const char queue_on_show[] = "effect queue";
static const char rotation_paused[] = "rotation paused";
static const char disabled[] = "disabled";
static const char off_schedule[] = "outside its schedule";

const struct item_list *stage_pages(const struct stage *stage)
{
    return &stage->rotation.pages;
}

const struct rotation *stage_rotation(const struct stage *stage)
{
    return &stage->rotation;
}

const struct item_list *stage_messages(const struct stage *stage)
{
    return &stage->messages;
}

const struct queue *stage_queue(const struct stage *stage)
{
    return &stage->queue;
}

const struct selection *stage_selection(const struct stage *stage)
{
    return &stage->selection;
}

const struct appearance *stage_appearance(const struct stage *stage)
{
    return &stage->appearance;
}

static bool is_active(const struct stage *stage, struct content_user user)
{
    return user.id && (!user.item || rotation_is_active(&stage->rotation, user.item));
}

static struct content_user find_user(const struct stage *stage, content_names *names_in,
                                     const struct name_sieve *sieve)
{
    const struct item_list *lists[] = {&stage->messages, &stage->rotation.pages};
    struct content_user user = {0};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const struct item *item;
        TAILQ_FOREACH (item, &lists[i]->items, entry) {
            if (name_sieve_finds_any(sieve, names_in(item->content)))
                user = (struct content_user){item->id, item};
            if (is_active(stage, user))
                return user;
        }
    }
    const struct sequence *s;
    TAILQ_FOREACH (s, &stage->queue.sequences, entry) {
        for (size_t i = 0; i < s->step_count; i++) {
            if (s->steps[i].content && name_sieve_finds_any(sieve, names_in(s->steps[i].content)))
                return (struct content_user){s->id};
        }
    }
    return user;
}

struct content_user stage_find_user(const struct stage *stage, content_names *names_in,
                                    json_t *names)
{
    struct name_sieve *sieve = name_sieve_create(names);
    struct content_user user = find_user(stage, names_in, sieve);
    name_sieve_destroy(sieve);
    return user;
}

void stage_visit_contents(const struct stage *stage, content_visitor *visit, void *context)
{
    const struct item *item;
    TAILQ_FOREACH (item, &stage->messages.items, entry)
        visit(item->content, context);
    TAILQ_FOREACH (item, &stage->rotation.pages.items, entry)
        visit(item->content, context);
    const struct sequence *s;
    TAILQ_FOREACH (s, &stage->queue.sequences, entry) {
        for (size_t i = 0; i < s->step_count; i++) {
            if (s->steps[i].content)
                visit(s->steps[i].content, context);
        }
    }
    const struct content *left = queue_leftover_content(&stage->queue);
    if (left)
        visit(left, context);
}

/* Why something of this priority is not what the stage has chosen. */
static const char *layer_wait_reason(const struct stage *stage, enum priority priority)
{
    switch (stage->layer) {
    case LAYER_DARK:
        return power_off;
    case LAYER_MESSAGE:
        return stage->on_show->priority > priority ? higher_priority : rotation_turn;
    case LAYER_QUEUE:
    case LAYER_LEFTOVER:
        return queue_on_show;
    case LAYER_FOREIGN:
        return wait_raw_client;
    default:
        return stage->rotation.paused ? rotation_paused : rotation_turn;
    }
}

const char *stage_item_wait_reason(const struct stage *stage, const struct item *item)
{
    if (stage->selection.generation_owner == item->id)
        return NULL;
    if (item->disabled)
        return disabled;
    return rotation_is_due(&stage->rotation, item) ? layer_wait_reason(stage, item->priority)
                                                   : off_schedule;
}

const char *stage_sequence_wait_reason(const struct stage *stage, uint64_t id)
{
    if (stage->layer != LAYER_QUEUE)
        return layer_wait_reason(stage, PRIORITY_PAGE);
    return queue_first(&stage->queue)->id == id ? NULL : queue_turn;
}

/* It waits for what its user waits for or, if that is a running sequence, for a later step. */
const char *stage_user_wait_reason(const struct stage *stage, struct content_user user)
{
    const char *reason = user.item ? stage_item_wait_reason(stage, user.item)
                                   : stage_sequence_wait_reason(stage, user.id);
    return reason ? reason : queue_on_show;
}

bool stage_has_changed(const struct stage *stage, struct stage_summary *seen)
{
    const struct stage_summary was = *seen;
    const struct sequence *first = queue_first(&stage->queue);
    *seen = (struct stage_summary){
        .layer = stage->layer,
        .generation = stage->selection.generation,
        .generation_owner = stage->selection.generation_owner,
        .first_sequence = first ? first->id : 0,
        .page = stage->rotation.page ? stage->rotation.page->lineage : 0,
        .minute = stage->rotation.minute,
        .paused = stage->rotation.paused,
    };
    return seen->layer != was.layer || seen->generation != was.generation ||
           seen->generation_owner != was.generation_owner ||
           seen->first_sequence != was.first_sequence || seen->page != was.page ||
           seen->minute != was.minute || seen->paused != was.paused;
}

static json_t *describe_showing(const struct stage *stage)
{
    static const char *const layer_names[] = {
        [LAYER_BLANK] = "nothing", [LAYER_PAGE] = "page",   [LAYER_LEFTOVER] = "queue",
        [LAYER_FOREIGN] = "raw",   [LAYER_QUEUE] = "queue", [LAYER_MESSAGE] = "message",
        [LAYER_DARK] = "off",
    };
    json_t *showing = json_pack("{s:s}", "kind", layer_names[stage->layer]);
    const struct item *item = stage->on_show;
    uint64_t id =
        stage->selection.play ? stage->selection.play_owner : stage->selection.generation_owner;
    if (id)
        json_object_set_new(showing, "id", json_integer((json_int_t)id));
    if (item && item->name)
        json_object_set_new(showing, item->priority == PRIORITY_PAGE ? "name" : "key",
                            json_string(item->name));
    return showing;
}

void stage_describe(const struct stage *stage, json_t *status)
{
    json_object_set_new(status, "showing", describe_showing(stage));
    json_object_set_new(status, "night", json_boolean(stage->night));
}
