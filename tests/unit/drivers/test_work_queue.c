/* What the three drivers that are built on the work queue must all do. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/drivers/family.h"

struct family {
    const char *driver, *options;
    const char *draw; /* commands that put "raw" at the top left of a blank sign */
    const char *raw;  /* bytes that do the same */
    size_t raw_size;
};

static const struct family families[] = {
    {"qedd9008", "{}", "[{\"command\": \"write-text\", \"text\": \"raw\"}]",
     BYTES("\x04\x50\x02\x80\x41\x01\x80raw")},
    {"walldisplay", "{}",
     "[{\"command\": \"load-text\", \"text\": \"raw\"}, {\"command\": \"show\"}]",
     BYTES("\rAO0001raw                                             48\n\rZD0013C\n")},
    {"edc", "{}",
     "[{\"command\": \"reset-control\"}, {\"command\": \"write-display\", \"text\": \"raw\"}]",
     BYTES("\xFF\xFE\0\0\0\1\0\x81\x12\x34\0\x83\0\0\0\1\0\2\0\1\0\0\0\3\0r\0\3\0a\0\3\0w")},
    {"edc", "{'framing': '32bit', 'byte_order': 'low-first'}",
     "[{\"command\": \"reset-control\"}, {\"command\": \"write-display\", \"text\": \"raw\"}]",
     BYTES("\xFE\xFF\0\0\x80\0\0\0\2\0\3\0\3\0r\0\3\0a\0\3\0w\0")},
};

static void for_each_family(void (*check)(struct rig *rig, const struct family *family))
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        struct rig rig;
        family_start(&rig,
                     &(struct rig_setup){driver_find(families[i].driver), families[i].options});
        family_show(&rig, 0, "");
        check(&rig, &families[i]);
        rig_finish(&rig);
    }
}

/* Defines a test that runs once for each family, on a blank sign. */
#define FAMILY_TEST(name)                                                                          \
    static void name##_check(struct rig *rig, const struct family *family);                        \
    TEST(name)                                                                                     \
    {                                                                                              \
        for_each_family(name##_check);                                                             \
    }                                                                                              \
    static void name##_check(struct rig *rig, const struct family *family __attribute__((unused)))

static bool queue_commands(struct rig *rig, const char *commands, struct problem *problem)
{
    json_t *list = json_loads(commands, 0, NULL);
    bool taken = rig->driver->command(rig->device, 0, ++rig->last_id, list, problem);
    json_decref(list);
    rig_poke(rig);
    return taken;
}

FAMILY_TEST(a_job_that_changes_nothing_takes_no_bytes)
{
    family_show(rig, 0, "same");
    assert_true(family_reads(rig, 0, "same"));
    family_show(rig, 0, "same");
    assert_int_equal(rig->sent.length, 0);
    rig_do(rig, 0, (struct job){0}, SECOND);
    assert_int_equal(rig->sent.length, 0);
    assert_true(family_reads(rig, 0, "same"));
}

FAMILY_TEST(a_newer_job_replaces_the_waiting_one_but_not_the_one_under_way)
{
    uint64_t first = family_submit(rig, 0, "first");
    assert_int_equal(rig_await(rig, DEVICE_STARTED, SECOND)->id, first);
    family_submit(rig, 0, "second");
    uint64_t third = family_submit(rig, 0, "third");
    assert_int_equal(rig_await(rig, DEVICE_DONE, SECOND)->id, first);
    assert_int_equal(rig_await(rig, DEVICE_DONE, SECOND)->id, third);
    assert_true(family_reads(rig, 0, "third"));
}

FAMILY_TEST(an_aborted_job_is_never_done_and_the_next_one_is)
{
    size_t done = rig_count(rig, DEVICE_DONE, NULL);
    family_submit(rig, 0, "aborted");
    rig_await(rig, DEVICE_STARTED, SECOND);
    family_submit(rig, 0, "dropped");
    rig->driver->abort(rig->device, 0);
    family_show(rig, 0, "next");
    assert_int_equal(rig_count(rig, DEVICE_DONE, NULL), done + 1);
    assert_true(family_reads(rig, 0, "next"));
}

FAMILY_TEST(jobs_and_commands_keep_the_order_in_which_they_came)
{
    struct problem problem;
    family_submit(rig, 0, "job");
    assert_true(queue_commands(rig, family->draw, &problem));
    assert_true(rig_await(rig, DEVICE_ANSWERED, SECOND)->drew);
    rig_run_for(rig, 5 * MINUTE);
    assert_true(family_reads(rig, 0, "raw"));

    assert_true(queue_commands(rig, family->draw, &problem));
    family_show(rig, 0, "job");
    assert_int_equal(rig_count(rig, DEVICE_ANSWERED, NULL), 2);
    assert_true(family_reads(rig, 0, "job"));
}

FAMILY_TEST(a_list_with_one_bad_command_sends_nothing)
{
    char commands[256];
    snprintf(commands, sizeof commands, "%.*s, 7]", (int)strlen(family->draw) - 1, family->draw);
    family_assert_refused(rig, commands, strstr(family->draw, "},") ? "commands[2]" : "commands[1]",
                          "must be an object");
    family_assert_refused(rig, "[]", "commands", "1 to 256");
    family_assert_refused(rig, "[{}]", "commands[0].command", "must be one of");
}

FAMILY_TEST(the_queue_of_commands_is_bounded_and_fails_when_the_port_goes)
{
    struct problem problem;
    size_t taken = 0;
    while (taken < 1000 && queue_commands(rig, family->draw, &problem))
        taken++;
    assert_int_equal(problem.kind, PROBLEM_FULL);

    rig->driver->close(rig->device, rig->now);
    assert_int_equal(rig_count(rig, DEVICE_ANSWERED, NULL), taken);
    assert_int_equal(rig_await(rig, DEVICE_ANSWERED, 0)->problem->kind, PROBLEM_UNAVAILABLE);
}

FAMILY_TEST(a_reopened_port_gets_everything_again)
{
    family_show(rig, 0, "kept");
    rig->driver->close(rig->device, rig->now);
    rig_inject(rig, PANEL_FAULT_REBOOT, 0);
    rig->driver->open(rig->device, rig->now);
    rig_poke(rig);
    rig_await(rig, DEVICE_FOUND, SECOND);
    family_show(rig, 0, "kept");
    assert_true(family_reads(rig, 0, "kept"));
}

FAMILY_TEST(a_raw_client_waits_for_the_commands_under_way_and_not_for_the_rest)
{
    struct problem problem;
    assert_true(queue_commands(rig, family->draw, &problem));
    assert_true(queue_commands(rig, family->draw, &problem));
    rig_step(rig, rig->now);
    rig->driver->release(rig->device);
    assert_non_null(rig_await(rig, DEVICE_ANSWERED, SECOND)->answer);
    assert_int_equal(rig_await(rig, DEVICE_ANSWERED, SECOND)->problem->kind, PROBLEM_CONFLICT);
    rig_await(rig, DEVICE_RELEASED, SECOND);
    assert_true(family_reads(rig, 0, "raw"));
}

FAMILY_TEST(a_raw_clients_picture_stays_until_the_next_job)
{
    rig_lend(rig);
    rig_run_for(rig, 2 * MINUTE);
    rig_raw_write(rig, family->raw, family->raw_size);
    rig_run_for(rig, SECOND);
    rig_reclaim(rig);
    rig_run_for(rig, 5 * MINUTE);
    assert_true(family_reads(rig, 0, "raw"));
    assert_int_equal(rig_count(rig, DEVICE_FOUND, NULL), 1);
    family_show(rig, 0, "");
    assert_true(family_reads(rig, 0, ""));
}

FAMILY_TEST(a_raw_client_may_leave_at_any_byte)
{
    for (size_t cut = 0; cut <= family->raw_size; cut++) {
        rig_lend(rig);
        rig_raw_write(rig, family->raw, cut);
        rig_run_for(rig, SECOND);
        rig_reclaim(rig);
        rig_run_for(rig, 200 * MILLISECOND);
        family_pardon(rig);
        family_show(rig, 0, "ours");
        assert_true(family_reads(rig, 0, "ours"));
        rig_assert_no_breach(rig);
    }
    assert_int_equal(rig_count(rig, DEVICE_FOUND, NULL), 1);
}

FAMILY_TEST(a_client_that_sent_nothing_leaves_an_unfinished_picture_to_be_finished)
{
    family_submit(rig, 0, "one line that is long\nand then another");
    rig_await(rig, DEVICE_STARTED, SECOND);
    rig_lend(rig);
    rig_reclaim(rig);
    rig_run_for(rig, SECOND);
    assert_int_equal(rig_cell(rig, 0, rig->driver->capabilities(rig->device, 0)->columns).ch, 'a');
}

FAMILY_TEST(a_sign_that_rebooted_unseen_is_mended_by_the_refresh)
{
    family_show(rig, 0, "still here");
    rig_run_for(rig, 10 * SECOND);
    rig_inject(rig, PANEL_FAULT_REBOOT, 0);
    assert_false(family_reads(rig, 0, "still here"));
    rig_run_for(rig, MINUTE);
    assert_true(family_reads(rig, 0, "still here"));
}

FAMILY_TEST(a_stream_of_jobs_does_not_put_the_refresh_off)
{
    family_show(rig, 0, "0\nsteady");
    rig_inject(rig, PANEL_FAULT_REBOOT, 0);
    for (usec end = rig->now + 35 * SECOND; rig->now < end;) {
        family_submit(rig, 0, rig->last_id % 2 ? "1\nsteady" : "2\nsteady");
        rig_await(rig, DEVICE_STARTED, SECOND);
    }
    family_show(rig, 0, "0\nsteady");
    assert_true(family_reads(rig, 0, "0\nsteady"));
}

FAMILY_TEST(a_write_waits_for_only_a_small_piece_of_a_refresh)
{
    family_show(rig, 0, "0\nthe rest of the sign\nthe rest of the sign\nthe rest of the sign");
    for (usec end = rig->now + 2 * MINUTE; rig->now < end; rig_step(rig, end)) {
        if (rig->wire_free > rig->now)
            assert_in_range(rig->wire_free - rig->now, 1, 70 * MILLISECOND);
    }
    assert_true(rig->sent.length > 0);
}

FAMILY_TEST(any_bytes_can_be_explained)
{
    for (size_t first = 0; first < family->raw_size; first++) {
        for (size_t count = 1; first + count <= family->raw_size; count++) {
            struct buffer words = {0};
            uint8_t *bytes = memcpy(must_alloc(count), family->raw + first, count);
            rig->driver->explain(rig->device, count % 4, bytes, count, &words);
            assert_int_equal(strlen(buffer_text(&words)), words.length);
            assert_true(words.length > 0);
            buffer_finish(&words);
            free(bytes);
        }
    }
}

static void scribble(struct frame *frame, const struct capabilities *can, unsigned *seed)
{
    for (int changes = rand_r(seed) % 40; changes > 0; changes--) {
        struct cell *cell = &frame->cells[(size_t)rand_r(seed) % frame_cell_count(frame)];
        *cell = (struct cell){.ch = rand_r(seed) % 3 ? ' ' + rand_r(seed) % 95 : ' '};
        if (can->colors)
            cell->color = rand_r(seed) % 3;
        if (can->user_glyphs && rand_r(seed) % 2)
            *cell = (struct cell){'?', {rand_r(seed) % 32, rand_r(seed) % 32}, .flags = CELL_DRAWN};
    }
}

FAMILY_TEST(random_frames_arrive_whatever_came_between_them)
{
    unsigned seed = 9008;
    struct frame *frame = rig_frame(rig, 0, "");
    for (int round = 0; round < 300; round++) {
        scribble(frame, rig->driver->capabilities(rig->device, 0), &seed);
        rig_submit(rig, 0, (struct job){.frame = frame});
        rig_run_for(rig, rand_r(&seed) % 150 * MILLISECOND);
        if (rand_r(&seed) % 4 == 0)
            rig->driver->abort(rig->device, 0);
        if (rand_r(&seed) % 8 == 0)
            family_command(rig, 0, family->draw);
        if (rand_r(&seed) % 2 == 0)
            continue;
        rig_do(rig, 0, (struct job){.frame = frame}, 5 * SECOND);
        assert_true(rig_shows(rig, 0, frame));
    }
    free(frame);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_job_that_changes_nothing_takes_no_bytes),
        cmocka_unit_test(a_newer_job_replaces_the_waiting_one_but_not_the_one_under_way),
        cmocka_unit_test(an_aborted_job_is_never_done_and_the_next_one_is),
        cmocka_unit_test(jobs_and_commands_keep_the_order_in_which_they_came),
        cmocka_unit_test(a_list_with_one_bad_command_sends_nothing),
        cmocka_unit_test(the_queue_of_commands_is_bounded_and_fails_when_the_port_goes),
        cmocka_unit_test(a_reopened_port_gets_everything_again),
        cmocka_unit_test(a_raw_client_waits_for_the_commands_under_way_and_not_for_the_rest),
        cmocka_unit_test(a_raw_clients_picture_stays_until_the_next_job),
        cmocka_unit_test(a_raw_client_may_leave_at_any_byte),
        cmocka_unit_test(a_client_that_sent_nothing_leaves_an_unfinished_picture_to_be_finished),
        cmocka_unit_test(a_sign_that_rebooted_unseen_is_mended_by_the_refresh),
        cmocka_unit_test(a_stream_of_jobs_does_not_put_the_refresh_off),
        cmocka_unit_test(a_write_waits_for_only_a_small_piece_of_a_refresh),
        cmocka_unit_test(any_bytes_can_be_explained),
        cmocka_unit_test(random_frames_arrive_whatever_came_between_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
