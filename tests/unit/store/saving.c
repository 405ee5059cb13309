/* The store on a disk that works. */
#include <stdio.h>
#include <string.h>

#include "tests/unit/store/rig.h"

RIG_TEST(a_first_start_is_healthy_and_writes_nothing)
{
    assert_null(rig_open(rig));
    assert_status(rig, "ok", "true");
    assert_status(rig, "unsaved", "false");
    assert_status(rig, "set_aside", "null");
    assert_false(uv_loop_alive(&rig->loop));
    rig_close(rig);
    assert_file(rig, "state.json", NULL);
}

RIG_TEST(missing_folders_are_created_and_synced)
{
    snprintf(rig->folder, sizeof rig->folder, "%s/a//b/c/", rig->top);
    rig_open(rig);
    assert_string_equal(disk.calls, "DDD");
    assert_true(rig_save(rig, "deep"));
    assert_saved_word(rig, "deep");
}

RIG_TEST(what_was_saved_is_loaded_even_with_a_nul_in_a_string)
{
    rig_open(rig);
    json_t *saved = json_pack("{s:s%,s:f}", "text", "a\0b", (size_t)3, "real", 0.1);
    rig->state = json_incref(saved);
    store_changed(rig->store);
    rig_close(rig);
    assert_true(json_equal(rig_open(rig), saved));
    json_decref(saved);
}

RIG_TEST(the_file_is_synced_then_renamed_then_its_folder_synced)
{
    rig_open(rig);
    disk.calls[0] = 0;
    assert_true(rig_save(rig, "one"));
    assert_string_equal(disk.calls, "FRD");
    assert_file(rig, "state.json.new", NULL);
}

RIG_TEST(a_change_is_saved_unasked_and_then_the_loop_is_left_idle)
{
    rig_open(rig);
    rig_set(rig, "one");
    store_changed(rig->store);
    assert_status(rig, "unsaved", "true");
    uv_run(&rig->loop, UV_RUN_DEFAULT);
    assert_saved_word(rig, "one");
    assert_status(rig, "unsaved", "false");
}

RIG_TEST(a_change_held_back_by_the_interval_is_written_on_closing)
{
    rig_open(rig);
    assert_true(rig_save(rig, "one"));
    rig_set(rig, "two");
    store_changed(rig->store);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
    assert_saved_word(rig, "one");
    rig_close(rig);
    assert_saved_word(rig, "two");
}

/* Calls `act` once, on the loop, after a write of "one" has begun and before it has ended. */
static void during_a_write(struct rig *rig, struct answer *answer, uv_timer_cb act)
{
    rig_set(rig, "one");
    rig_flush(rig, answer);
    /* Timers that are due together run in the order they were started, before any I/O. */
    uv_timer_t timer = {.data = rig};
    uv_timer_init(&rig->loop, &timer);
    uv_timer_start(&timer, act, 0, 0);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
    uv_close((uv_handle_t *)&timer, NULL);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
}

static struct answer later;

static void flush_two(uv_timer_t *timer)
{
    rig_set(timer->data, "two");
    rig_flush(timer->data, &later);
}

RIG_TEST(a_flush_during_a_write_waits_for_a_write_of_its_own)
{
    struct answer first;
    rig_open(rig);
    disk.calls[0] = 0;
    during_a_write(rig, &first, flush_two);
    rig_await(rig, &later);
    assert_true(first.saved && later.saved);
    assert_string_equal(disk.calls, "FRDFRD");
    assert_saved_word(rig, "two");
}

static void change_and_close(uv_timer_t *timer)
{
    struct rig *rig = timer->data;
    rig_set(rig, "two");
    store_changed(rig->store);
    store_close(rig->store);
    rig->store = NULL;
}

RIG_TEST(closing_during_a_write_still_saves_the_last_change)
{
    struct answer first;
    rig_open(rig);
    during_a_write(rig, &first, change_and_close);
    rig_close(rig);
    assert_true(first.saved);
    assert_saved_word(rig, "two");
}

RIG_TEST(waiters_share_one_write_and_a_cancelled_one_is_not_called)
{
    struct answer answers[3];
    rig_open(rig);
    rig_set(rig, "one");
    disk.calls[0] = 0;
    for (size_t i = 0; i < 3; i++)
        rig_flush(rig, &answers[i]);
    store_cancel(rig->store, &answers[1].waiter);
    uv_run(&rig->loop, UV_RUN_DEFAULT);
    assert_true(answers[0].saved && answers[2].saved);
    assert_int_equal(answers[1].calls, 0);
    assert_string_equal(disk.calls, "FRD");
}

RIG_TEST(a_half_written_file_from_a_crash_is_ignored)
{
    rig_put_file(rig, "state.json", "{\"format\": 1, \"word\": \"old\"}");
    rig_put_file(rig, "state.json.new", "{\"format\": 1, \"wo");
    assert_string_equal(json_string_value(json_object_get(rig_open(rig), "word")), "old");
    assert_true(rig_save(rig, "new"));
    assert_saved_word(rig, "new");
    assert_status(rig, "set_aside", "null");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(a_first_start_is_healthy_and_writes_nothing),
        rig_unit_test(missing_folders_are_created_and_synced),
        rig_unit_test(what_was_saved_is_loaded_even_with_a_nul_in_a_string),
        rig_unit_test(the_file_is_synced_then_renamed_then_its_folder_synced),
        rig_unit_test(a_change_is_saved_unasked_and_then_the_loop_is_left_idle),
        rig_unit_test(a_change_held_back_by_the_interval_is_written_on_closing),
        rig_unit_test(a_flush_during_a_write_waits_for_a_write_of_its_own),
        rig_unit_test(closing_during_a_write_still_saves_the_last_change),
        rig_unit_test(waiters_share_one_write_and_a_cancelled_one_is_not_called),
        rig_unit_test(a_half_written_file_from_a_crash_is_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
