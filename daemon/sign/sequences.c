/* Writes and reads a sign's effect queue. */
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/queue/catalogue.h"
#include "daemon/queue/selftest.h"
#include "daemon/sign/internal.h"

/*
 * Lays out every step for its warnings and its time, and tells the write how the last will look.
 * Returns the first step's layout, or NULL if that has no content.
 */
static struct layout *preview(const struct sign *sign, struct sequence *sequence,
                              struct write *write)
{
    struct layout *first = NULL;
    const struct layout_context context = sign_layout_context(sign, write->now);
    const struct appearance *appearance = &sign->settings.appearance;
    struct palette_pair palettes = queue_final_palettes(
        stage_queue(&sign->stage),
        (struct palette_pair){appearance->palette, appearance->buffered_palette});
    for (size_t i = 0; i < sequence->step_count; i++) {
        struct step *step = &sequence->steps[i];
        const struct effect *effect = step->call.effect;
        palettes = step->palettes ? *step->palettes : palettes;
        if (effect && !(effect->traits & EFFECT_FADES) && palette_pair_is_flat(&palettes) &&
            capable(context.capabilities, CAN_PALETTE))
            warnings_add(write->warnings,
                         "\"%s\" will have no visible effect, because the palette's colours are "
                         "all alike: add a \"palette\" such as \"sunset\"",
                         effect->name);
        if (!step->content)
            continue;
        struct layout *layout = layout_create(step->content, &context, write->warnings);
        json_decref(write->lines);
        write->lines = layout_lines(layout);
        for (size_t screen = 0; screen < layout->screen_count; screen++)
            step->reading +=
                frame_used_rows(layout->screens[screen]) * context.capabilities->row_time;
        if (i == 0)
            first = layout;
        else
            layout_destroy(layout);
    }
    usec waking = usec_max(0, link_awake_at(sign->link) - write->now.mono);
    write->length = waking + sequence_length(sequence, context.capabilities);
    return first;
}

/* Takes the sequence, which is NULL if its body was refused. */
static bool enqueue(struct sign *sign, struct sequence *sequence, struct write *write)
{
    if (!sequence)
        return false;
    size_t room = QUEUE_MAX_STEPS - stage_queue(&sign->stage)->step_count;
    bool fits = sequence->step_count <= room ||
                problem_set(&write->problem, PROBLEM_FULL,
                            "The queue holds %d steps and has room for %zu, not %zu: wait, or "
                            "clear it with DELETE",
                            QUEUE_MAX_STEPS, room, sequence->step_count);
    struct layout *first = fits ? preview(sign, sequence, write) : NULL;
    if (!fits || write->dry_run) {
        layout_destroy(first);
        sequence_release(sequence);
        return fits;
    }

    sequence->id = sign_accept(sign, write, ENTRY_SEQUENCE, NULL)->delivery.id;
    stage_enqueue(&sign->stage, sequence);
    if (first)
        player_offer_layout(&sign->player, sequence->steps[0].content, first);
    return sign_commit(sign, write, PART_QUEUE);
}

bool sign_enqueue(struct sign *sign, json_t *body, struct write *write)
{
    const struct layout_context context = sign_layout_context(sign, write->now);
    return enqueue(sign, sequence_read(body, &context, write->warnings, &write->problem), write);
}

bool sign_selftest(struct sign *sign, struct write *write)
{
    return enqueue(sign, selftest_create(sign_capabilities(sign)), write);
}

bool sign_dequeue(struct sign *sign, const char *id, struct write *write)
{
    struct sequence *sequence = id ? queue_find(stage_queue(&sign->stage), parse_id(id)) : NULL;
    if (id && !sequence)
        return problem_set(&write->problem, PROBLEM_NOT_FOUND,
                           "Nothing in the queue has the id \"%.64s\": it may have ended", id);
    if (write->dry_run)
        return true;

    sign_accept(sign, write, ENTRY_STATE, must_format("dequeue %s", id ? id : "all"));
    if (sequence)
        stage_dequeue(&sign->stage, sequence);
    else
        stage_clear_queue(&sign->stage);
    return sign_commit(sign, write, PART_QUEUE);
}

static json_t *describe(const struct sign *sign, const struct sequence *sequence)
{
    if (!sequence)
        return NULL;
    bool running = sign_takes_jobs(sign) && !stage_sequence_wait_reason(&sign->stage, sequence->id);
    json_t *description =
        json_pack("{s:I, s:b, s:i, s:i, s:I}", "id", (json_int_t)sequence->id, "running", running,
                  "pass", sequence->pass + 1, "step", (int)sequence->position + 1, "length_ms",
                  (json_int_t)(sequence_length(sequence, sign_capabilities(sign)) / MILLISECOND));
    json_object_update(description, sequence->source);

    const struct ledger_entry *entry = ledger_find(&sign->ledger, sequence->id);
    enum delivery_state state = entry ? entry->delivery.state : sign_success_state(sign);
    json_object_set_new(description, "state", json_string(delivery_state_names[state]));
    if (entry && entry->delivery.reason)
        json_object_set_new(description, "reason", json_string(entry->delivery.reason));
    return description;
}

json_t *sign_describe_sequence(const struct sign *sign, const char *id)
{
    return describe(sign, queue_find(stage_queue(&sign->stage), parse_id(id)));
}

json_t *sign_list_queue(const struct sign *sign)
{
    json_t *list = json_array();
    const struct sequence *s;
    TAILQ_FOREACH (s, &stage_queue(&sign->stage)->sequences, entry)
        json_array_append_new(list, describe(sign, s));
    return list;
}

json_t *sign_list_effects(const struct sign *sign)
{
    return catalogue_list(sign_capabilities(sign));
}
