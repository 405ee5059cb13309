/* The records of retained topics: which payloads count as new, and what survives a restart. */
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/records.h"
#include "daemon/base/memory.h"
#include "tests/unit/unit.h"

#define SAVED_AT (1800000000 * SECOND)

/* The digests are FNV-1a's published ones for "a" and "foobar". */
static const char saved_text[] =
    "{\"saved_at\": 1800000000, \"retained\": ["
    "{\"sign\": \"main\", \"topic\": \"door\", \"payload\": \"af63dc4c8601ec8c\", \"store\": 9,"
    " \"serial\": 2, \"id\": 7, \"content\": \"00000000000000ff\"},"
    "{\"sign\": \"main\", \"topic\": \"lab\", \"follower\": \"temp/t\","
    " \"payload\": \"85944171f73967e8\", \"store\": 9, \"serial\": 1, \"expires_in\": 34556400}]}";

static struct heard hear(const char *payload, usec now)
{
    return heard_make(slice_of_text(payload), now);
}

static bool is_news(const struct record *record, const char *payload)
{
    return !record_recall(record, digest_of(slice_of_text(payload)));
}

static struct record *open_topic(struct records *records, const char *topic)
{
    return records_open(records, (struct record_key){"main", topic, ""});
}

static json_t *restore(struct records *records, struct moment now)
{
    json_t *saved = json_loads(saved_text, 0, NULL), *copy = json_deep_copy(saved);
    struct problem problem;
    records_init(records);
    assert_true(records_restore(records, copy, now, &problem));
    json_decref(copy);
    return saved;
}

TEST(saved_records_are_read_and_written_alike)
{
    struct records records;
    const struct moment now = {SECOND, SAVED_AT};
    json_t *saved = restore(&records, now);
    assert_false(is_news(open_topic(&records, "door"), "a"));
    assert_true(is_news(open_topic(&records, "door"), "b"));
    assert_true(is_news(open_topic(&records, "unretained"), "a"));

    json_t *again = records_save(&records, now);
    assert_true(json_equal(saved, again));
    json_decref(again);
    json_decref(saved);
    records_finish(&records);
}

TEST(an_age_grows_by_the_time_down_and_never_shrinks_by_a_wrong_clock)
{
    /* It was saved an hour old: 400 days less 34556400 seconds. */
    static const usec cases[][2] = {{0, HOUR}, {60 * HOUR, 61 * HOUR}, {-DAY, HOUR}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct records records;
        json_decref(restore(&records, (struct moment){SECOND, SAVED_AT + cases[i][0]}));
        const struct record *record =
            records_find(&records, (struct record_key){"main", "lab", "temp/t"});
        const struct heard *known = record_recall(record, digest_of(slice_of_text("foobar")));
        assert_int_equal(SECOND - heard_at(known), cases[i][1]);
        records_finish(&records);
    }
}

TEST(a_payload_is_news_again_once_a_later_one_may_have_replaced_it)
{
    struct records records;
    json_decref(restore(&records, (struct moment){SECOND, SAVED_AT}));
    struct record *record = open_topic(&records, "door");
    const struct heard later = hear("b", SECOND);
    record_note_live(record, &later, false);
    record->live = false; /* the connection ends before the broker can answer */
    assert_true(is_news(record, "a"));
    assert_false(is_news(record, "b"));
    records_finish(&records);
}

TEST(a_busy_topic_is_asked_for_once_a_second_and_after_its_last_publication)
{
    struct records records;
    records_init(&records);
    struct record *record = open_topic(&records, "busy");
    int asks = 0;
    for (usec now = HOUR; now < HOUR + MINUTE; now += 10 * MILLISECOND) {
        const struct heard heard = hear("a", now);
        record_note_live(record, &heard, false);
        assert_true(record->ask_at <= now + SECOND);
        if (record->ask_at <= now) {
            record->ask_at = NEVER;
            asks++;
        }
    }
    assert_in_range(asks, 60, 64);
    records_finish(&records);
}

TEST(a_flood_of_topics_pushes_no_retained_one_out)
{
    struct records records;
    json_decref(restore(&records, (struct moment){SECOND, SAVED_AT}));
    for (int i = 0; i < RECORDS_MAX; i++) {
        char *topic = must_format("messages/%d", i);
        open_topic(&records, topic);
        free(topic);
    }
    assert_int_equal(records.count, RECORDS_MAX);
    assert_false(is_news(open_topic(&records, "door"), "a"));
    records_prune(&records, HOUR);
    assert_int_equal(records.count, 2);
    records_finish(&records);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saved_records_are_read_and_written_alike),
        cmocka_unit_test(an_age_grows_by_the_time_down_and_never_shrinks_by_a_wrong_clock),
        cmocka_unit_test(a_payload_is_news_again_once_a_later_one_may_have_replaced_it),
        cmocka_unit_test(a_busy_topic_is_asked_for_once_a_second_and_after_its_last_publication),
        cmocka_unit_test(a_flood_of_topics_pushes_no_retained_one_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
