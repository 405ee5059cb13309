/*
 * Finds out what the broker retains, and what it has stopped retaining.
 *
 * Subscribing to a topic makes the broker send its retained payload. Nothing says that there is
 * none, so the daemon then publishes a marker to its `sync` topic: whatever has not come before the
 * marker is not there. The first round of a connection only waits for what the subscriptions
 * bring. Later rounds ask again for each topic that is missing, as a broker drops from a long
 * queue.
 *
 * A missing payload was either cleared, or lost with the broker's store. To tell which, the daemon
 * retains a stamp on `sync` after it learns of a retained topic. A broker that still has the stamp
 * had the topic too.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define ECHO_TIMEOUT SECOND /* it doubles with each marker that is lost */
#define BATCH_PAUSE  (100 * MILLISECOND)

enum {
    TOPICS_AT_ONCE = 64,
    LOSSES_TO_WARN = 3,
    MAX_DOUBLINGS = 6,
};

void sync_note_unsaved(struct mqtt *mqtt)
{
    struct store *store = service_store(mqtt->api->service);
    if (store)
        store_changed(store);
}

/* The records of a sign that is not configured wait for it, as its state does. */
static bool has_sign(const struct mqtt *mqtt, const struct record *record)
{
    return service_find_sign(mqtt->api->service, record->sign);
}

static bool is_missing(const struct mqtt *mqtt, const struct record *record)
{
    return record->retained && !record->present && has_sign(mqtt, record);
}

/* Takes over `topics`, an object whose keys are those to ask for. */
static void begin_round(struct mqtt *mqtt, json_t *topics)
{
    struct sync *sync = &mqtt->sync;
    json_decref(sync->asked);
    sync->asked = topics;
    snprintf(sync->marker, sizeof sync->marker, "{\"round\":%u}", ++sync->round);
    sync->round_ends =
        clock_monotonic() + (ECHO_TIMEOUT << usec_min(sync->markers_lost, MAX_DOUBLINGS));
    timer_advance(sync->timer, sync->round_ends);
    broker_ask(mqtt->broker, topics, sync->marker);
}

static json_t *list_missing(const struct mqtt *mqtt)
{
    json_t *topics = json_object();
    const struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (is_missing(mqtt, record) && json_object_size(topics) < TOPICS_AT_ONCE)
            json_object_set_new(topics, record->topic, json_true());
    }
    return topics;
}

static void settle_missing(struct mqtt *mqtt, struct record *record)
{
    if (!record->live && stamp_covers(mqtt->sync.stamp, record->stamp)) {
        log_info("The retained payload of %s was cleared while MQTT was down", record->topic);
        record->cleared = true;
        inbox_hear(mqtt, &(struct publication){record->topic, {"", 0}, .missed = true});
        record->cleared = false;
    }
    record_release(record);
    sync_note_unsaved(mqtt);
}

static void end_round(struct mqtt *mqtt)
{
    struct sync *sync = &mqtt->sync;
    sync->markers_lost = 0;
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (is_missing(mqtt, record) && json_object_get(sync->asked, record->topic))
            settle_missing(mqtt, record);
    }
    json_t *missing = list_missing(mqtt);
    if (json_object_size(missing) > 0) {
        /* The stamp may have been dropped with them. */
        char *topic = topic_of_daemon(mqtt->setup.config, LEAF_SYNC);
        json_object_set_new(missing, topic, json_true());
        free(topic);
        begin_round(mqtt, missing);
        return;
    }
    json_decref(missing);
    json_decref(sync->asked);
    sync->asked = NULL;
    sync->may_stamp = true;
    inbox_retry(mqtt);
}

static void read_stamp(struct sync *sync, struct slice payload)
{
    json_t *document = json_loadb(payload.data, payload.length, 0, NULL);
    struct stamp stamp = {0};
    struct problem unused;
    if (document &&
        fields_read(document, "", &(struct field_target){stamp_fields, &stamp}, &unused))
        sync->stamp = stamp;
    json_decref(document);
}

void sync_hear(struct mqtt *mqtt, const struct publication *publication)
{
    struct sync *sync = &mqtt->sync;
    struct slice payload = publication->payload;
    if (publication->retained && !sync->may_stamp)
        read_stamp(sync, payload);
    else if (sync->asked && payload.length == strlen(sync->marker) &&
             slice_starts_with(payload, sync->marker))
        end_round(mqtt);
    else
        sync->quiet_until = 0; /* the stamp has come back */
    timer_advance(sync->timer, 0);
}

static struct stamp next_stamp(struct stamp last)
{
    if (last.store && last.serial < INT_MAX - 1)
        return (struct stamp){last.store, last.serial + 1};
    struct moment now = clock_now();
    uint64_t random = digest_of((struct slice){(const char *)&now, sizeof now});
    return (struct stamp){(int)(random % INT_MAX) + 1, 1};
}

static void stamp_records(struct mqtt *mqtt, usec now)
{
    const struct stamp last = mqtt->sync.stamp, next = next_stamp(last);
    bool stamped = false;
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (record->retained && record->present && !stamp_covers(last, record->stamp)) {
            record->stamp = next;
            stamped = true;
        }
    }
    if (!stamped)
        return;
    mqtt->sync.stamp = next;
    mqtt->sync.quiet_until = now + ECHO_TIMEOUT;
    json_t *document = stamp_describe(next);
    char *topic = topic_of_daemon(mqtt->setup.config, LEAF_SYNC),
         *payload = json_dumps(document, 0);
    outbox_put_state(&mqtt->outbox, topic, payload);
    broker_wake(mqtt->broker);
    sync_note_unsaved(mqtt);
    free(topic);
    free(payload);
    json_decref(document);
}

static void repeat_round(struct mqtt *mqtt)
{
    if (++mqtt->sync.markers_lost == LOSSES_TO_WARN) {
        log_warning("The MQTT broker does not pass on %s/%s/" LEAF_SYNC ", so what was cleared "
                    "while MQTT was down stays on the sign: check its access list",
                    mqtt->setup.config->prefix, mqtt->setup.config->name);
        inbox_retry(mqtt);
    }
    begin_round(mqtt, json_incref(mqtt->sync.asked));
}

/* These two act for the records that are due, and return when the next one is. */

static usec ask_for_records(struct mqtt *mqtt, usec now)
{
    json_t *topics = json_object();
    usec deadline = NEVER;
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (record->ask_at <= now && json_object_size(topics) < TOPICS_AT_ONCE) {
            json_object_set_new(topics, record->topic, json_true());
            record->ask_at = NEVER;
        }
        deadline = usec_min(deadline, record->ask_at);
    }
    if (json_object_size(topics) == TOPICS_AT_ONCE)
        mqtt->sync.quiet_until = now + BATCH_PAUSE;
    broker_ask(mqtt->broker, topics, NULL);
    json_decref(topics);
    return deadline;
}

static usec save_records(struct mqtt *mqtt, usec now)
{
    usec deadline = NEVER;
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (record->save_by <= now) {
            record->save_by = NEVER;
            sync_note_unsaved(mqtt);
        }
        deadline = usec_min(deadline, record->save_by);
    }
    return deadline;
}

/* Returns when to call again. */
static usec talk_to_broker(struct mqtt *mqtt, usec now)
{
    struct sync *sync = &mqtt->sync;
    if (sync->asked && now >= sync->round_ends)
        repeat_round(mqtt);
    usec deadline = sync->quiet_until;
    if (now >= sync->quiet_until) {
        deadline = ask_for_records(mqtt, now);
        if (sync->may_stamp)
            stamp_records(mqtt, now);
    }
    return usec_min(deadline, sync->asked ? sync->round_ends : NEVER);
}

static void on_timer(void *context)
{
    struct mqtt *mqtt = context;
    usec now = clock_monotonic();
    records_prune(&mqtt->records, now);
    usec deadline = save_records(mqtt, now);
    if (mqtt_is_up(mqtt))
        deadline = usec_min(deadline, talk_to_broker(mqtt, now));
    timer_advance(mqtt->sync.timer, deadline);
}

void sync_begin(struct mqtt *mqtt)
{
    /* A new stamp would hide the broker's own, on which the missing topics are judged. */
    mqtt->sync.may_stamp = true;
    const struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others)
        mqtt->sync.may_stamp &= !record->stamp.store;
    begin_round(mqtt, json_object());
    timer_advance(mqtt->sync.timer, 0);
}

void sync_end(struct mqtt *mqtt)
{
    struct sync *sync = &mqtt->sync;
    json_decref(sync->asked);
    *sync = (struct sync){.timer = sync->timer};
    struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others)
        record->live = record->present = false;
}

void sync_init(struct mqtt *mqtt)
{
    mqtt->sync = (struct sync){.timer = timer_new(mqtt->loop, on_timer, mqtt)};
}

void sync_finish(struct mqtt *mqtt)
{
    const struct record *record;
    TAILQ_FOREACH (record, &mqtt->records.list, others) {
        if (record->save_by != NEVER)
            sync_note_unsaved(mqtt);
    }
    timer_free(mqtt->sync.timer);
}
