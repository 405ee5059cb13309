/* Decides from a topic's record whether to apply a publication, and updates the record. */
#include <string.h>

#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

/* A span may have a ttl of its own, so even a value without one is saved once it falls silent. */
#define LONGEST_UNSAVED HOUR

static json_t *describe_thing(const struct sign *sign, const struct command *command)
{
    if (command->holds == HOLDS_PAGE)
        return sign_describe_page(sign, command->name, clock_now());
    if (command->holds == HOLDS_MESSAGE)
        return sign_describe_message(sign, command->name, clock_now());
    return command->holds == HOLDS_GLYPH ? glyphs_describe(sign_glyphs(sign), command->name) : NULL;
}

/* The id outlasts a countdown's correction, and the content outlasts a backup's restoration. */
static struct made identify(const struct sign *sign, const struct command *command)
{
    static const char *const members[] = {"title", "text", "message", "lines", "rows"};
    json_t *thing = describe_thing(sign, command);
    if (!thing)
        return (struct made){0};
    struct buffer content = {0};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        const json_t *member = json_object_get(thing, members[i]);
        if (member)
            buffer_add_json(&content, member);
    }
    struct made made = {(uint64_t)json_integer_value(json_object_get(thing, "id")),
                        digest_of(slice_of(&content))};
    buffer_finish(&content);
    json_decref(thing);
    return made;
}

/* Whether the sign still has what the topic gave it, and not something written by other means. */
static bool is_untouched(const struct sign *sign, const struct record *record,
                         const struct command *command)
{
    struct value value;
    if (command->holds == HOLDS_VALUES)
        return command->name && values_find(sign_values(sign), command->name, &value) &&
               value.set_at == heard_at(&record->obeyed);
    struct made now = identify(sign, command);
    return (now.id && now.id == record->made.id) ||
           (now.content && now.content == record->made.content);
}

/* A topic's record, and what is to be done about one publication there. */
struct hearing {
    struct mqtt *mqtt;
    const struct sign *sign;
    struct record *record;
    const struct command *command;
};

static json_t *obey(const struct hearing *h, const struct heard *heard)
{
    json_t *refusal = command_run(h->command, h->mqtt->api, h->record->sign, heard_at(heard));
    if (refusal)
        return refusal;
    h->record->obeyed = *heard;
    h->record->made = identify(h->sign, h->command);
    h->record->in_force = true;
    return NULL;
}

/* Values change too often for an SD card, so only their first and last payloads are saved. */
static void note_kept(const struct hearing *h, struct heard heard)
{
    struct record *record = h->record;
    bool was_retained = record->retained, was_overtaken = record->overtaken;
    bool is_new = record_note_kept(record, &heard);
    if (is_new && (!was_retained || !record->holds_values))
        sync_note_unsaved(h->mqtt);
    else if (record->holds_values && (is_new || was_overtaken))
        record->save_by = usec_min(values_first_stale(sign_values(h->sign), heard_at(&heard)),
                                   heard_at(&heard) + LONGEST_UNSAVED);
    timer_advance(h->mqtt->sync.timer, 0);
}

static json_t *hear_live(const struct hearing *h, struct slice payload)
{
    struct heard heard = heard_make(payload, clock_monotonic());
    json_t *refusal = obey(h, &heard);
    /* A topic is cleared even if there was nothing left to delete. */
    if (refusal && payload.length > 0)
        return refusal;
    if (h->record->retained && payload.length == 0)
        sync_note_unsaved(h->mqtt);
    else if (h->record->retained && h->record->holds_values)
        h->record->save_by = heard_at(&heard) + LONGEST_UNSAVED;
    record_note_live(h->record, &heard, payload.length == 0);
    timer_advance(h->mqtt->sync.timer, h->record->ask_at);
    return refusal;
}

static json_t *hear_retained(const struct hearing *h, struct slice payload)
{
    const struct record *record = h->record;
    struct heard heard = heard_make(payload, clock_monotonic());
    const struct heard *known = record_recall(record, heard.digest);
    heard = known ? *known : heard;
    /* It cannot be newer than what was published on this connection. */
    bool is_due = !record->live && (!known || (record->holds_values && !record->in_force));
    json_t *refusal = is_due ? obey(h, &heard) : NULL;
    if (!refusal)
        note_kept(h, heard);
    return refusal;
}

/* A timed message is not replayed, but it has replaced any held one that the topic retained. */
static json_t *hear_retained_one_off(const struct hearing *h)
{
    struct record *record = h->record;
    if (!record->live)
        log_info("Ignored the retained message on %s: add \"hold\": true if it should last",
                 record->topic);
    if (!record->retained)
        return NULL;
    record_release(record);
    sync_note_unsaved(h->mqtt);
    if (record->live || !is_untouched(h->sign, record, h->command))
        return NULL;
    struct command deletion = command_deletion(h->command);
    return command_run(&deletion, h->mqtt->api, record->sign, 0);
}

json_t *reconcile(struct mqtt *mqtt, const struct sign *sign, const char *follower,
                  const struct command *command, const struct publication *publication)
{
    struct record_key key = {sign_name(sign), publication->topic, follower};
    if (publication->missed) {
        const struct record *record = records_find(&mqtt->records, key);
        bool is_due = record && record->cleared && is_untouched(sign, record, command);
        return is_due ? command_run(command, mqtt->api, key.sign, 0) : NULL;
    }

    const struct hearing hearing = {mqtt, sign, records_open(&mqtt->records, key), command};
    hearing.record->holds_values = command->holds == HOLDS_VALUES;
    if (!publication->retained)
        return hear_live(&hearing, publication->payload);
    if (command->holds == HOLDS_MESSAGE && command_is_timed(command))
        return hear_retained_one_off(&hearing);
    return hear_retained(&hearing, publication->payload);
}

void reconcile_forget_values(struct mqtt *mqtt, const struct sign *sign)
{
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others)
        record->in_force &= strcmp(record->sign, sign_name(sign)) != 0;
}

void reconcile_follow_clock(struct mqtt *mqtt, struct moment now)
{
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        usec before = heard_at(&record->obeyed);
        expiry_follow_clock(&record->obeyed.aged, now);
        expiry_follow_clock(&record->kept.aged, now);
        struct sign *sign = service_find_sign(mqtt->api->service, record->sign);
        if (sign && record->in_force && heard_at(&record->obeyed) != before)
            sign_redate_values(sign, before, heard_at(&record->obeyed));
    }
}
