/* The saving schedule, in simulated time. */
#include "daemon/store/schedule.h"

#include <stdlib.h>

#include "tests/unit/unit.h"

static struct save_schedule just_written(usec now, bool saved)
{
    struct save_schedule schedule;
    save_schedule_init(&schedule);
    save_schedule_begin(&schedule, now);
    save_schedule_end(&schedule, saved);
    return schedule;
}

TEST(nothing_is_due_without_a_change)
{
    struct save_schedule schedule = just_written(0, true);
    assert_true(save_schedule_deadline(&schedule) == NEVER);
    assert_false(save_schedule_unsaved(&schedule));
}

TEST(the_first_change_is_due_within_a_second_even_just_after_boot)
{
    struct save_schedule schedule;
    save_schedule_init(&schedule);
    save_schedule_changed(&schedule, 0);
    assert_in_range(save_schedule_deadline(&schedule), 0, SECOND - 1);
    assert_true(save_schedule_unsaved(&schedule));
}

TEST(further_changes_do_not_put_the_write_off)
{
    struct save_schedule schedule = just_written(0, true);
    save_schedule_changed(&schedule, HOUR);
    usec deadline = save_schedule_deadline(&schedule);
    save_schedule_changed(&schedule, deadline - 1);
    assert_int_equal(save_schedule_deadline(&schedule), deadline);
}

TEST(a_change_soon_after_a_write_waits_until_thirty_seconds_after_it)
{
    struct save_schedule schedule = just_written(100 * SECOND, true);
    save_schedule_changed(&schedule, 102 * SECOND);
    assert_int_equal(save_schedule_deadline(&schedule), 130 * SECOND);
}

TEST(a_waiter_does_not_wait_for_the_interval)
{
    struct save_schedule schedule = just_written(100 * SECOND, true);
    save_schedule_hurry(&schedule, 101 * SECOND);
    save_schedule_changed(&schedule, 101 * SECOND);
    assert_int_equal(save_schedule_deadline(&schedule), 101 * SECOND);
}

TEST(a_second_write_never_starts_during_the_first)
{
    struct save_schedule schedule;
    save_schedule_init(&schedule);
    save_schedule_begin(&schedule, 0);
    assert_true(save_schedule_unsaved(&schedule));
    save_schedule_hurry(&schedule, SECOND);
    assert_true(save_schedule_deadline(&schedule) == NEVER);
    save_schedule_end(&schedule, true);
    assert_int_equal(save_schedule_deadline(&schedule), SECOND);
}

TEST(a_failed_write_is_tried_again_after_thirty_seconds)
{
    struct save_schedule schedule = just_written(100 * SECOND, false);
    assert_int_equal(save_schedule_deadline(&schedule), 130 * SECOND);
    assert_true(save_schedule_unsaved(&schedule));
}

/* Bursts, steady trickles and long silences. */
static usec random_gap(unsigned *seed)
{
    static const usec longest[] = {50 * MILLISECOND, 2 * SECOND, 45 * SECOND, 10 * MINUTE};
    usec scale = longest[rand_r(seed) % 4];
    return scale * (rand_r(seed) % 1000) / 1000;
}

TEST(over_a_month_writes_are_thirty_seconds_apart_and_no_change_waits_longer)
{
    unsigned seed = 9008;
    struct save_schedule schedule;
    save_schedule_init(&schedule);
    usec last_write = -HOUR;
    usec oldest_change = NEVER;
    int writes = 0;

    for (usec now = 0; now < 30 * DAY; now += random_gap(&seed)) {
        usec due = save_schedule_deadline(&schedule);
        assert_true((due == NEVER) == (oldest_change == NEVER));
        if (due <= now) {
            bool was_quiet = oldest_change - last_write >= 30 * SECOND;
            assert_true(due - last_write >= 30 * SECOND);
            assert_in_range(due - oldest_change, 0, was_quiet ? SECOND : 30 * SECOND);
            save_schedule_begin(&schedule, due);
            save_schedule_end(&schedule, true);
            last_write = due;
            oldest_change = NEVER;
            writes++;
        }
        save_schedule_changed(&schedule, now);
        oldest_change = usec_min(oldest_change, now);
    }
    assert_true(writes > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_due_without_a_change),
        cmocka_unit_test(the_first_change_is_due_within_a_second_even_just_after_boot),
        cmocka_unit_test(further_changes_do_not_put_the_write_off),
        cmocka_unit_test(a_change_soon_after_a_write_waits_until_thirty_seconds_after_it),
        cmocka_unit_test(a_waiter_does_not_wait_for_the_interval),
        cmocka_unit_test(a_second_write_never_starts_during_the_first),
        cmocka_unit_test(a_failed_write_is_tried_again_after_thirty_seconds),
        cmocka_unit_test(over_a_month_writes_are_thirty_seconds_apart_and_no_change_waits_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
