/* The store of live values. */
#include "tests/unit/content/rig.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool patch(struct rig *rig, json_t *changes, bool dry_run)
{
    bool done = values_patch(rig->values, changes, rig->now.mono, dry_run, &rig->problem);
    json_decref(changes);
    return done;
}

RIG_TEST(values_are_listed_by_name_with_their_age)
{
    rig_set(rig, "{'b': {'value': '21.10', 'ttl': '2s'}, 'a': true, 'gone': 1}");
    rig_set(rig, "{'gone': null, 'never there': null}");
    assert_json(values_list(rig->values, rig->now.mono + 2500 * MILLISECOND),
                "[{'name': 'a', 'value': true, 'age': 2.5, 'ttl': null, 'stale': false},"
                " {'name': 'b', 'value': '21.10', 'age': 2.5, 'ttl': 2, 'stale': true}]");
    assert_null(values_describe(rig->values, "gone", 0));
}

RIG_TEST(setting_a_value_again_replaces_its_time_to_live)
{
    rig_set(rig, "{'a': {'value': 1, 'ttl': 1}}");
    rig->now.mono += HOUR;
    rig_set(rig, "{'a': 2}");
    assert_json(values_describe(rig->values, "a", rig->now.mono),
                "{'name': 'a', 'value': 2, 'age': 0, 'ttl': null, 'stale': false}");
}

RIG_TEST(a_backdated_value_is_old_and_does_not_replace_a_newer_one)
{
    rig_set(rig, "{'newer': 1}");
    usec now = rig->now.mono, then = now - MINUTE;
    rig->now.mono = then;
    rig_set(rig, "{'newer': 0, 'old': {'value': 2, 'ttl': '1h'}}");
    assert_int_equal(values_first_stale(rig->values, then), then + HOUR);
    values_redate(rig->values, then, then - HOUR);
    assert_json(values_list(rig->values, now),
                "[{'name': 'newer', 'value': 1, 'age': 0, 'ttl': null, 'stale': false},"
                " {'name': 'old', 'value': 2, 'age': 3660, 'ttl': 3600, 'stale': true}]");
}

RIG_TEST(a_backdated_removal_of_a_newer_value_makes_no_room)
{
    for (int i = 0; i < VALUES_MAX; i++) {
        char json[32];
        snprintf(json, sizeof json, "{'v%d': 1}", i);
        rig_set(rig, json);
    }
    rig->now.mono -= MINUTE;
    assert_false(patch(rig, json_of("{'v0': null, 'another': 1}"), false));
    assert_int_equal(rig->problem.kind, PROBLEM_FULL);
}

RIG_TEST(a_refused_patch_or_a_dry_run_changes_nothing)
{
    static const char *const cases[][3] = {
        {"{'a': 1, 'b': [1]}", "b", "a number, a string or a boolean"},
        {"{'a': 1, 'b': {'value': {}}}", "b", "a number, a string or a boolean"},
        {"{'a': 1, 'b': {'ttl': 5}}", "b.value", "is missing"},
        {"{'a': 1, 'b': {'value': 1, 'tll': 5}}", "b.tll", "mean 'ttl'"},
        {"{'a': 1, 'b/c': 1}", "b/c", "cannot name a value"},
        {"[1]", "", "an object"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_false(patch(rig, json_of(cases[i][0]), false));
        assert_problem(&rig->problem, cases[i][1], cases[i][2]);
    }
    assert_true(patch(rig, json_of("{'a': 1}"), true));
    assert_json(values_list(rig->values, 0), "[]");
}

RIG_TEST(strings_are_bounded)
{
    char text[258] = {0};
    memset(text, 'x', 256);
    assert_true(patch(rig, json_pack("{ss}", "a", text), false));
    text[256] = 'x';
    assert_false(patch(rig, json_pack("{ss}", "a", text), false));
    assert_int_equal(rig->problem.kind, PROBLEM_TOO_LARGE);
}

RIG_TEST(a_full_store_takes_changes_but_no_more_names)
{
    for (int i = 0; i < 1024; i++) {
        char json[32];
        snprintf(json, sizeof json, "{'v%d': 0}", i);
        rig_set(rig, json);
    }
    assert_false(patch(rig, json_of("{'new': 1}"), false));
    assert_int_equal(rig->problem.kind, PROBLEM_FULL);
    assert_true(patch(rig, json_of("{'new': 1, 'v0': 1, 'v1': null}"), false));
}

static void keep_histories(struct rig *rig, const char *names)
{
    json_t *object = json_of(names);
    values_keep_histories(rig->values, object);
    json_decref(object);
}

RIG_TEST(a_history_is_bounded_and_kept_only_while_it_is_wanted)
{
    rig_set(rig, "{'a': 0, 'b': 0}");
    keep_histories(rig, "{'a': null, 'absent': null}");
    for (int i = 1; i <= 300; i++) {
        char json[40];
        snprintf(json, sizeof json, "{'a': %d, 'b': 1}", i);
        rig_set(rig, json);
    }
    struct history history = values_history(rig->values, "a", 1000);
    assert_int_equal(history.count, 256);
    assert_true(history.numbers[0] == 45 && history.numbers[255] == 300);
    assert_int_equal(values_history(rig->values, "b", 1000).count, 0);

    rig_set(rig, "{'a': 'unknown'}");
    history = values_history(rig->values, "a", 2);
    assert_true(history.numbers[0] == 300 && isnan(history.numbers[1]));

    keep_histories(rig, "{'b': null}");
    assert_int_equal(values_history(rig->values, "a", 1000).count, 0);
    assert_int_equal(values_history(rig->values, "b", 1000).count, 1);
    rig_set(rig, "{'b': null}");
    assert_int_equal(values_history(rig->values, "b", 1000).count, 0);
}

RIG_TEST(dropping_a_history_leaves_the_others_under_their_names)
{
    rig_set(rig, "{'a': 1, 'b': 2, 'c': 3}");
    keep_histories(rig, "{'a': null, 'b': null, 'c': null}");
    rig_set(rig, "{'a': null, 'd': 4}");
    keep_histories(rig, "{'b': null, 'c': null, 'd': null}");
    assert_int_equal(values_history(rig->values, "a", 1).count, 0);
    assert_true(values_history(rig->values, "b", 1).numbers[0] == 2);
    assert_true(values_history(rig->values, "c", 1).numbers[0] == 3);
    assert_true(values_history(rig->values, "d", 1).numbers[0] == 4);
}

static json_t *numbered_names(int first, int end)
{
    json_t *names = json_object();
    for (int i = first; i < end; i++) {
        char name[16];
        snprintf(name, sizeof name, "v%d", i);
        json_object_set_new(names, name, json_null());
    }
    return names;
}

/* There are more names than hashes, so some must share one. */
static void a_sieve_finds_exactly_the_names_in_common(void **state)
{
    (void)state;
    json_t *wanted = numbered_names(0, 40000), *found = json_object();
    json_t *overlapping = numbered_names(30000, 50000), *apart = numbered_names(40000, 50000);
    json_t *common = numbered_names(30000, 40000);
    struct name_list some = name_list_of(overlapping), none = name_list_of(apart);
    struct name_sieve *sieve = name_sieve_create(wanted);
    assert_true(name_sieve_finds_any(sieve, &some));
    assert_false(name_sieve_finds_any(sieve, &none));
    name_sieve_collect(sieve, &some, found);
    name_sieve_collect(sieve, &some, found);
    assert_true(json_equal(found, common));

    name_list_finish(&some);
    some = name_list_of(wanted);
    name_sieve_collect(sieve, &some, found);
    assert_true(json_equal(found, wanted));

    name_sieve_destroy(sieve);
    name_list_finish(&some);
    name_list_finish(&none);
    json_decref(json_pack("[ooooo]", wanted, found, overlapping, apart, common));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(values_are_listed_by_name_with_their_age),
        WITH_RIG(setting_a_value_again_replaces_its_time_to_live),
        WITH_RIG(a_backdated_value_is_old_and_does_not_replace_a_newer_one),
        WITH_RIG(a_backdated_removal_of_a_newer_value_makes_no_room),
        WITH_RIG(a_refused_patch_or_a_dry_run_changes_nothing),
        WITH_RIG(strings_are_bounded),
        WITH_RIG(a_full_store_takes_changes_but_no_more_names),
        WITH_RIG(a_history_is_bounded_and_kept_only_while_it_is_wanted),
        WITH_RIG(dropping_a_history_leaves_the_others_under_their_names),
        cmocka_unit_test(a_sieve_finds_exactly_the_names_in_common),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
