/* The whole daemon on an EDF sign that is old, far away or unsteady, with a ticker running. */
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define LONG    "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJ"
#define ADAPTER (16 * MILLISECOND)

/* By whole rows and by cells, each at the usual pace and slowly, and beside what blinks. */
static const char *const tickers[] = {
    "{'lines': ['Head', '" LONG "'], 'overflow': 'scroll'}",
    "{'lines': ['Head', '" LONG "'], 'overflow': 'scroll', 'step_ms': 500}",
    "{'lines': [[{'value': 'v'}], '" LONG "'], 'overflow': 'scroll'}",
    "{'lines': [[{'value': 'v'}], '" LONG "'], 'overflow': 'scroll', 'step_ms': 10}",
    "{'lines': [[{'value': 'v'}], '" LONG "'], 'overflow': 'scroll', 'step_ms': 500}",
    "{'lines': ['Head', '" LONG "', [{'text': 'x', 'blink': true}]], 'overflow': 'scroll'}",
};

enum {
    SLOW_ROW = 1 /* of those */
};

static struct world w;

/* The software sign is unlike what the daemon is told, so `panel` is not from the keys. */
static void start(struct panel_options panel, usec latency, usec delay)
{
    struct config *config = world_configure("");
    panel.family = "edf";
    panel.flash_hz = 2;
    panel.slow_ppm[2] = 30000;
    config->links->panel = panel;
    world_start(&w, config);
    panel_set_adapter(world_panel(&w), latency, delay);
    world_values(&w, world_json("{'v': 'Head'}"));
}

static void start_ticker(size_t which)
{
    uint64_t id = world_text(&w, world_json("%s", tickers[which]));
    assert_int_equal(world_await_end(&w, id, 30 * SECOND), DELIVERY_SHOWN);
    world_run_for(&w, 2 * SECOND);
}

static void inject(enum panel_fault fault, int argument)
{
    assert_true(panel_inject(world_panel(&w), w.now.mono, fault, argument));
}

static uint64_t recoveries(void)
{
    json_t *status = json_object(), *count;
    const char *cause;
    uint64_t total = 0;
    link_describe(sign_link(w.sign), 0, w.now.mono, status);
    json_t *causes = json_object_get(json_object_get(status, "counters"), "recoveries");
    assert_true(json_is_object(causes));
    json_object_foreach (causes, cause, count)
        total += (uint64_t)json_integer_value(count);
    json_decref(status);
    return total;
}

TEST(a_reboot_under_any_ticker_is_mended_in_about_5_seconds)
{
    for (size_t i = 0; i < 4 * COUNT_OF(tickers); i++) {
        start((struct panel_options){.panels = i & 1 ? 3 : 1}, i & 2 ? ADAPTER : 0, 0);
        start_ticker(i / 4);
        for (usec pause = 0; pause < 4 * SECOND; pause += 370 * MILLISECOND) {
            world_run_for(&w, 2 * SECOND + pause);
            inject(PANEL_FAULT_REBOOT, 0);
            assert_string_not_equal(world_row(&w, 0), "Head");
            usec took = world_await_text(&w, "Head", MINUTE);
            if (took > 5500 * MILLISECOND) /* of which the repaint may take half a second */
                fail_msg("case %zu took %d ms", i, (int)(took / MILLISECOND));
        }
        world_finish(&w);
    }
}

/* Runs until the daemon, which then holds the bus, has sent its poll of panel 3. */
static void await_last_poll(void)
{
    struct link *link = sign_link(w.sign);
    usec limit = w.now.mono + MINUTE;
    for (bool polled = false; !polled;) {
        uint64_t before = link_counters(link)->bytes_sent;
        world_step(&w, limit);
        assert_true(w.now.mono < limit);
        if (link_counters(link)->bytes_sent != before + 3)
            continue;
        json_t *trace = link_trace(link, w.now.mono);
        json_t *hex = json_object_get(json_array_get(trace, json_array_size(trace) - 1), "hex");
        polled = strcmp(json_string_value(hex), "15 03 00") == 0;
        json_decref(trace);
    }
}

/* Relinquish Bus follows the poll, and a sign that has just rebooted then answers as ever. */
TEST(a_reboot_while_the_daemon_holds_the_bus_is_mended_under_a_whole_row_ticker)
{
    for (int panels = 1; panels <= 3; panels++) {
        start((struct panel_options){.panels = panels}, ADAPTER, 0);
        start_ticker(0);
        for (usec after = 0; after <= 30 * MILLISECOND; after += 10 * MILLISECOND) {
            world_run_for(&w, 4 * SECOND);
            await_last_poll();
            world_run_for(&w, after);
            inject(PANEL_FAULT_REBOOT, 0);
            assert_string_not_equal(world_row(&w, 0), "Head");
            usec took = world_await_text(&w, "Head", MINUTE);
            if (took > 5500 * MILLISECOND)
                fail_msg("%d panels took %d ms", panels, (int)(took / MILLISECOND));
        }
        world_finish(&w);
    }
}

TEST(a_critical_message_cuts_into_any_ticker_under_both_readings_of_a_flush)
{
    for (size_t i = 0; i < 4 * COUNT_OF(tickers); i++) {
        start((struct panel_options){.panels = 3, .flush_keeps_bus = i & 1}, i & 2 ? ADAPTER : 0,
              0);
        start_ticker(i / 4);
        for (usec pause = 0; pause < 200 * MILLISECOND; pause += 37 * MILLISECOND) {
            world_run_for(&w, 2 * SECOND + pause);
            world_message(&w,
                          world_json("{'text': 'FIRE', 'priority': 'critical', 'duration': 1}"));
            world_await_text(&w, "FIRE", 500 * MILLISECOND);
            world_await_text(&w, "Head", 5 * SECOND);
        }
        assert_int_equal(recoveries(), 0);
        world_finish(&w);
    }
}

TEST(any_ticker_runs_behind_600_ms_of_delay_and_writes_are_shown)
{
    for (size_t i = 0; i < 2 * COUNT_OF(tickers); i++) {
        start((struct panel_options){.panels = i & 1 ? 3 : 1}, ADAPTER, 600 * MILLISECOND);
        world_run_for(&w, 20 * SECOND);
        start_ticker(i / 2);
        uint64_t learning = recoveries();
        world_run_for(&w, 30 * SECOND);
        assert_true(strncmp(world_row(&w, 1), LONG, 8) != 0);
        uint64_t id = world_message(&w, world_json("{'text': 'news'}"));
        assert_int_equal(world_await_end(&w, id, 10 * SECOND), DELIVERY_SHOWN);
        assert_string_equal(world_row(&w, 0), "news");
        assert_int_equal(recoveries(), learning);
        world_finish(&w);
    }
}

TEST(a_panel_that_fell_silent_is_picked_up_under_any_ticker)
{
    for (size_t i = 0; i < COUNT_OF(tickers); i++) {
        start((struct panel_options){.panels = 3}, ADAPTER, 0);
        inject(PANEL_FAULT_DEAD_TRANSMITTER, 3);
        inject(PANEL_FAULT_REBOOT, 0);
        world_run_for(&w, 10 * SECOND);
        start_ticker(i);
        assert_int_equal(link_capabilities(sign_link(w.sign), 0)->columns, 16);
        inject(PANEL_FAULT_DEAD_TRANSMITTER, 0);
        /* The bus cannot be had during an effect, and the slow row takes 16 times 2.5 s. */
        world_run_for(&w, i == SLOW_ROW ? 40 * SECOND : 30 * SECOND);
        assert_int_equal(link_capabilities(sign_link(w.sign), 0)->columns, 24);
        world_finish(&w);
    }
}

TEST(a_sequence_with_an_effect_that_the_sign_ignores_fails_and_is_not_repeated)
{
    static const char *const bodies[] = {
        "{'effect': 'cross-fade-green-red'}",
        "{'steps': [{'effect': 'cross-fade-green-red'}], 'repeat': 'forever'}",
        "{'steps': [{'text': 'a'}, {'effect': 'cross-fade-green-red'}, {'text': 'b'}]}",
        "{'steps':[{'text':'a'}, {'effect':'cross-fade-green-red'}, {'text':'b'}], 'repeat':3}",
    };
    for (size_t i = 0; i < 2 * COUNT_OF(bodies); i++) {
        start((struct panel_options){.panels = i & 1 ? 3 : 1, .firmware = 105}, 0, 0);
        uint64_t id = world_enqueue(&w, world_json("%s", bodies[i / 2]));
        uint64_t next = world_enqueue(&w, world_json("{'text': 'next'}"));
        assert_int_equal(world_await_end(&w, id, 5 * SECOND), DELIVERY_FAILED);
        assert_int_equal(world_await_end(&w, next, 5 * SECOND), DELIVERY_SHOWN);
        world_run_for(&w, MINUTE);
        assert_string_equal(world_row(&w, 0), "next");
        assert_in_range(recoveries(), 1, 2);
        world_finish(&w);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reboot_under_any_ticker_is_mended_in_about_5_seconds),
        cmocka_unit_test(
            a_reboot_while_the_daemon_holds_the_bus_is_mended_under_a_whole_row_ticker),
        cmocka_unit_test(a_critical_message_cuts_into_any_ticker_under_both_readings_of_a_flush),
        cmocka_unit_test(any_ticker_runs_behind_600_ms_of_delay_and_writes_are_shown),
        cmocka_unit_test(a_panel_that_fell_silent_is_picked_up_under_any_ticker),
        cmocka_unit_test(a_sequence_with_an_effect_that_the_sign_ignores_fails_and_is_not_repeated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
