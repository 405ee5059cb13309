/* Keeps the records of topics, and saves those that the broker retains. */
#include "api/mqtt/records.h"

#include <assert.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

/* An age is kept as an expiry this far on, which carries it over restarts and steps of the clock.
 */
#define OLDEST (400 * DAY)

/* The broker is asked after each of a few quick publications, and then once in an interval. */
#define ASK_INTERVAL SECOND
#define ASK_BURST    4

#define LATEST_ANSWER (10 * MINUTE)

uint64_t digest_of(struct slice bytes)
{
    uint64_t digest = slice_hash(SLICE_HASH_START, bytes);
    return digest ? digest : 1;
}

struct heard heard_make(struct slice payload, usec now)
{
    return (struct heard){digest_of(payload), {now + OLDEST}};
}

usec heard_at(const struct heard *heard)
{
    return heard->aged.at - OLDEST;
}

void records_init(struct records *records)
{
    *records = (struct records){0};
    TAILQ_INIT(&records->list);
}

void records_remove(struct records *records, struct record *record)
{
    TAILQ_REMOVE(&records->list, record, others);
    records->count--;
    free(record->sign);
    free(record->topic);
    free(record->follower);
    free(record);
}

void records_finish(struct records *records)
{
    struct record *record, *next;
    TAILQ_FOREACH_SAFE (record, &records->list, others, next)
        records_remove(records, record);
    assert(records->count == 0);
}

struct record *records_find(const struct records *records, struct record_key key)
{
    uint64_t digest = digest_of(slice_of_text(key.topic));
    struct record *record;
    TAILQ_FOREACH (record, &records->list, others) {
        if (record->topic_digest == digest && strcmp(record->sign, key.sign) == 0 &&
            strcmp(record->follower, key.follower) == 0)
            return record;
    }
    return NULL;
}

static struct record *least_needed(const struct records *records)
{
    struct record *record;
    TAILQ_FOREACH (record, &records->list, others) {
        if (!record->retained)
            return record;
    }
    return TAILQ_FIRST(&records->list);
}

struct record *records_open(struct records *records, struct record_key key)
{
    struct record *record = records_find(records, key);
    if (record)
        return record;
    if (records->count == RECORDS_MAX)
        records_remove(records, least_needed(records));

    record = must_alloc(sizeof *record);
    record->sign = must_strdup(key.sign);
    record->topic = must_strdup(key.topic);
    record->follower = must_strdup(key.follower);
    record->topic_digest = digest_of(slice_of_text(key.topic));
    record->ask_at = record->save_by = NEVER;
    TAILQ_INSERT_TAIL(&records->list, record, others);
    records->count++;
    return record;
}

void records_prune(struct records *records, usec now)
{
    struct record *record, *next;
    TAILQ_FOREACH_SAFE (record, &records->list, others, next) {
        if (!record->retained && now > record->asks_paid_at + LATEST_ANSWER)
            records_remove(records, record);
    }
}

void records_note_present(struct records *records, const char *topic)
{
    uint64_t digest = digest_of(slice_of_text(topic));
    struct record *record;
    TAILQ_FOREACH (record, &records->list, others)
        record->present |= record->topic_digest == digest;
}

/* A sender that retained one payload is taken to have retained the next, until the broker says. */
static const struct heard *presumed_kept(const struct record *record)
{
    return record->overtaken ? &record->obeyed : &record->kept;
}

const struct heard *record_recall(const struct record *record, uint64_t digest)
{
    if (record->live && digest == record->obeyed.digest)
        return &record->obeyed;
    if (record->live)
        return digest == record->kept.digest ? &record->kept : NULL;
    return record->retained && digest == presumed_kept(record)->digest ? presumed_kept(record)
                                                                       : NULL;
}

void record_release(struct record *record)
{
    record->retained = false;
    record->stamp = (struct stamp){0};
}

void record_note_live(struct record *record, const struct heard *heard, bool empty)
{
    if (record->ask_at == NEVER) {
        usec now = heard_at(heard);
        record->asks_paid_at = usec_max(record->asks_paid_at, now) + ASK_INTERVAL;
        record->ask_at = usec_max(now, record->asks_paid_at - ASK_BURST * ASK_INTERVAL);
    }
    record->obeyed = *heard;
    record->live = record->overtaken = true;
    if (empty)
        record_release(record);
}

bool record_note_kept(struct record *record, const struct heard *heard)
{
    bool is_new = !record->retained || record->kept.digest != heard->digest;
    record->kept = *heard;
    record->retained = record->present = true;
    record->overtaken = false;
    return is_new;
}

const struct field stamp_fields[] = {
    {FIELD(struct stamp, store, FIELD_INT), .max = INT_MAX},
    {FIELD(struct stamp, serial, FIELD_INT), .max = INT_MAX - 1},
    {0},
};

bool stamp_covers(struct stamp found, struct stamp stamp)
{
    return stamp.store && stamp.store == found.store && stamp.serial <= found.serial;
}

json_t *stamp_describe(struct stamp stamp)
{
    return json_pack("{s:i, s:i}", "store", stamp.store, "serial", stamp.serial);
}

/* As text, since many readers of JSON keep only 53 bits of a number. */
static json_t *describe_digest(uint64_t digest)
{
    return json_sprintf("%016" PRIx64, digest);
}

static json_t *save_record(const struct record *record, struct moment now)
{
    const struct heard *kept = presumed_kept(record);
    json_t *saved = json_pack("{s:s, s:s, s:s*, s:o}", "sign", record->sign, "topic", record->topic,
                              "follower", *record->follower ? record->follower : NULL, "payload",
                              describe_digest(kept->digest));
    json_object_update_new(saved, stamp_describe(record->stamp));
    if (record->holds_values)
        expiry_save(&kept->aged, now, saved);
    if (record->made.content)
        json_object_update_new(saved, json_pack("{s:I, s:o}", "id", (json_int_t)record->made.id,
                                                "content", describe_digest(record->made.content)));
    return saved;
}

json_t *records_save(const struct records *records, struct moment now)
{
    json_t *list = json_array();
    const struct record *record;
    TAILQ_FOREACH (record, &records->list, others) {
        if (record->retained)
            json_array_append_new(list, save_record(record, now));
    }
    if (json_array_size(list) > 0)
        return json_pack("{s:o, s:o}", "saved_at", scalar_seconds(now.wall), "retained", list);
    json_decref(list);
    return NULL;
}

struct saved_records {
    double saved_at;
    json_t *retained;
};

struct saved_record {
    json_t *sign, *topic, *follower, *payload, *content;
    double id;
};

static const struct field records_fields[] = {
    {FIELD(struct saved_records, saved_at, FIELD_NUMBER), .required = true, .min = -1e12,
     .max = 1e12},
    {FIELD(struct saved_records, retained, FIELD_JSON), .required = true},
    {0},
};

static const struct field record_fields[] = {
    {FIELD(struct saved_record, sign, FIELD_TEXT), .required = true},
    {FIELD(struct saved_record, topic, FIELD_TEXT), .required = true},
    {FIELD(struct saved_record, follower, FIELD_TEXT)},
    {FIELD(struct saved_record, payload, FIELD_TEXT), .required = true},
    {FIELD(struct saved_record, content, FIELD_TEXT)},
    {FIELD(struct saved_record, id, FIELD_NUMBER), .max = 0x1p53},
    {0},
};

static const char *text_of(const json_t *string)
{
    return string ? json_string_value(string) : "";
}

static bool restore_record(struct records *records, json_t *saved, usec saved_at, struct moment now,
                           struct problem *problem)
{
    struct saved_record fields = {0};
    struct saved_expiry expiry = SAVED_EXPIRY_NONE;
    struct stamp stamp = {0};
    const struct field_target aged = {saved_expiry_fields, &expiry};
    const struct field_target stamped = {stamp_fields, &stamp, &aged};
    if (!fields_read(saved, "retained", &(struct field_target){record_fields, &fields, &stamped},
                     problem))
        return false;
    const char *topic = text_of(fields.topic);
    if (!*topic || strpbrk(topic, "+#"))
        return problem_in_field(problem, "retained.topic", "must be one topic, with no + or #");

    struct record *record = records_open(
        records, (struct record_key){text_of(fields.sign), topic, text_of(fields.follower)});
    record->holds_values = expiry.expires_in >= 0;
    record->obeyed = record->kept = (struct heard){
        strtoull(text_of(fields.payload), NULL, 16),
        record->holds_values ? expiry_restore(&expiry, saved_at, now) : (struct expiry){now.mono}};
    record->retained = true;
    record->stamp = stamp;
    record->made = (struct made){(uint64_t)fields.id, strtoull(text_of(fields.content), NULL, 16)};
    return true;
}

bool records_restore(struct records *records, json_t *saved, struct moment now,
                     struct problem *problem)
{
    struct saved_records fields = {0};
    if (!fields_read(saved, "", &(struct field_target){records_fields, &fields}, problem))
        return false;
    if (!json_is_array(fields.retained))
        return problem_in_field(problem, "retained", "must be a list");
    bool whole = true;
    for (size_t i = 0; i < json_array_size(fields.retained); i++)
        whole &= restore_record(records, json_array_get(fields.retained, i),
                                llround(fields.saved_at * SECOND), now, problem);
    return whole;
}
