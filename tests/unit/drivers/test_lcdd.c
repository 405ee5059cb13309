/* The LCDd driver's timeouts, in simulated time. The replies are as LCDd 0.5.9 words them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/driver.h"
#include "tests/unit/unit.h"

#define GREETING "connect LCDproc 0.5.9 protocol 0.3 lcd wid 4 hgt 1 cellwid 5 cellhgt 8\n"
#define NOOP     "noop complete\n"

static struct lcdd_rig {
    struct device *device;
    usec now, deadline;
    struct buffer sent;
    bool answers; /* every `noop` */
    const char *health;
    char detail[128];
    uint64_t done;
} rig;

static void on_event(void *context, const struct device_event *event)
{
    (void)context;
    if (event->kind == DEVICE_FOUND)
        rig.health = "up";
    if (event->kind == DEVICE_DONE)
        rig.done = event->id;
    if (event->kind == DEVICE_LOST) {
        rig.health = event->cause;
        snprintf(rig.detail, sizeof rig.detail, "%s", event->detail);
    }
}

/* A byte at a time, since TCP may cut a line anywhere. */
static void hear(const char *text)
{
    for (; *text; text++)
        rig.device->driver->receive(rig.device, rig.now, (const uint8_t *)text, 1);
    rig.deadline = rig.now;
}

static void run_for(usec duration)
{
    usec end = rig.now + duration;
    while (rig.deadline <= end) {
        struct buffer out = {0};
        rig.now = usec_max(rig.now, rig.deadline);
        rig.deadline = rig.device->driver->run(rig.device, rig.now, &out);
        buffer_add_text(&rig.sent, buffer_text(&out));
        if (rig.answers && strstr(buffer_text(&out), "noop\n"))
            hear(NOOP);
        buffer_finish(&out);
    }
    rig.now = end;
}

static void submit(uint64_t id, char ch)
{
    struct frame *frame = frame_create(4, 1);
    frame->cells[0].ch = (uint32_t)ch;
    rig.device->driver->submit(rig.device, 0, &(struct job){id, frame});
    free(frame);
    rig.deadline = rig.now;
    run_for(0);
}

static void start(const char *priority)
{
    struct device_sign sign = {"main", json_pack("{ss}", "priority", priority)};
    struct device_setup setup = {.signs = &sign, .sign_count = 1, .listener = on_event};
    struct problem problem;
    size_t unit;
    rig = (struct lcdd_rig){driver_find("lcdd")->create(&setup, &unit, &problem), HOUR,
                            .answers = true, .health = "starting"};
    json_decref(sign.options);
    rig.device->driver->open(rig.device, rig.now);
    run_for(0);
}

static void start_showing(const char *priority)
{
    start(priority);
    hear(GREETING);
    run_for(0);
    submit(1, 'A');
    hear("listen ledsignd\n");
    assert_int_equal(rig.done, 1);
    buffer_clear(&rig.sent);
}

static int finish(void **state)
{
    (void)state;
    rig.device->driver->destroy(rig.device);
    buffer_finish(&rig.sent);
    return 0;
}

TEST(a_job_is_done_only_when_lcdd_has_read_it_and_a_waiting_one_is_replaced)
{
    start_showing("foreground");
    rig.answers = false;
    submit(2, 'B');
    submit(3, 'C');
    submit(4, 'D');
    hear("success\n");
    run_for(SECOND);
    assert_int_equal(rig.done, 1);
    hear(NOOP);
    run_for(0);
    assert_int_equal(rig.done, 2);
    assert_string_equal(buffer_text(&rig.sent), "widget_set ledsignd 1 1 1 \"B   \"\nnoop\n"
                                                "widget_set ledsignd 1 1 1 \"D   \"\nnoop\n");
}

TEST(an_idle_lcdd_that_hangs_is_noticed_and_its_late_answers_do_no_harm)
{
    start_showing("foreground");
    rig.answers = false;
    run_for(16 * SECOND);
    assert_string_equal(rig.health, "no-answer");
    run_for(6 * SECOND);
    assert_string_equal(buffer_text(&rig.sent), "noop\nhello\nhello\n");
    rig.answers = true;
    hear(NOOP GREETING GREETING);
    run_for(0);
    assert_string_equal(rig.health, "up");
}

TEST(a_screen_that_stays_hidden_takes_the_link_down_until_it_is_shown)
{
    start_showing("foreground");
    for (int turn = 0; turn < 10; turn++) {
        hear("ignore ledsignd\n");
        run_for(29 * SECOND);
        assert_string_equal(rig.health, "up");
        hear("listen ledsignd\n");
    }
    hear("ignore ledsignd\n");
    run_for(31 * SECOND);
    assert_string_equal(rig.health, "hidden");
    run_for(HOUR);
    assert_string_equal(rig.health, "hidden");
    hear("listen ledsignd\n");
    assert_string_equal(rig.health, "up");
}

TEST(a_screen_that_is_never_shown_counts_as_hidden)
{
    start("foreground");
    hear(GREETING);
    run_for(HOUR);
    submit(1, 'A');
    run_for(29 * SECOND);
    assert_string_equal(rig.health, "up");
    run_for(2 * SECOND);
    assert_string_equal(rig.health, "hidden");
}

TEST(a_screen_of_low_priority_may_stay_hidden)
{
    start_showing("info");
    hear("ignore ledsignd\n");
    run_for(HOUR);
    assert_string_equal(rig.health, "up");
}

TEST(a_frame_that_is_rejected_twice_is_never_done)
{
    start_showing("foreground");
    rig.answers = false;
    submit(2, 'B');
    static const char *const answers[] = {"huh? No\n" NOOP, NOOP, NOOP, "huh? Still no\n" NOOP};
    for (size_t i = 0; i < 4; i++) {
        assert_string_equal(rig.health, "up");
        hear(answers[i]);
        run_for(0);
    }
    assert_string_equal(rig.health, "rejected");
    assert_non_null(strstr(rig.detail, "Still no"));
    assert_int_equal(rig.done, 1);
}

TEST(a_silent_peer_and_then_a_prompt_with_no_line_end_are_named)
{
    start("foreground");
    run_for(6 * SECOND);
    assert_string_equal(rig.health, "no-answer");
    hear("\xFF\x01login: ");
    run_for(6 * SECOND);
    assert_string_equal(rig.health, "not-lcdd");
    assert_non_null(strstr(rig.detail, "\"??login: \""));
    buffer_clear(&rig.sent);
    run_for(HOUR);
    assert_int_equal(rig.sent.length, 0);
}

TEST(a_greeting_with_an_impossible_size_is_not_lcdds)
{
    start("foreground");
    hear("connect LCDproc 0.5.9 protocol 0.3 lcd wid 4294967316 hgt 4\n");
    assert_string_equal(rig.health, "not-lcdd");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(
            a_job_is_done_only_when_lcdd_has_read_it_and_a_waiting_one_is_replaced, finish),
        cmocka_unit_test_teardown(
            an_idle_lcdd_that_hangs_is_noticed_and_its_late_answers_do_no_harm, finish),
        cmocka_unit_test_teardown(a_screen_that_stays_hidden_takes_the_link_down_until_it_is_shown,
                                  finish),
        cmocka_unit_test_teardown(a_screen_that_is_never_shown_counts_as_hidden, finish),
        cmocka_unit_test_teardown(a_screen_of_low_priority_may_stay_hidden, finish),
        cmocka_unit_test_teardown(a_frame_that_is_rejected_twice_is_never_done, finish),
        cmocka_unit_test_teardown(a_silent_peer_and_then_a_prompt_with_no_line_end_are_named,
                                  finish),
        cmocka_unit_test_teardown(a_greeting_with_an_impossible_size_is_not_lcdds, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
