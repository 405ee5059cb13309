/* A link on its own: opening and reopening, what it says of faults, pacing, DTR and standby. */
#include <errno.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/link/rig.h"

static struct rig rig;

static void start(const char *keys)
{
    rig_init(&rig, keys);
    rig_run_for(&rig, 2 * SECOND);
    assert_string_equal(rig_health(&rig), "up");
}

static int edges_in(usec duration)
{
    int before = rig.edges;
    rig_run_for(&rig, duration);
    return rig.edges - before;
}

static void inject(enum panel_fault fault, int argument)
{
    assert_true(panel_inject(sim_port_panel(rig.sign), rig.now, fault, argument));
}

TEST(a_port_that_will_not_open_is_logged_once_for_each_change)
{
    static const struct {
        int error;
        const char *cause, *words;
    } faults[] = {
        {ENOENT, "no-device", "no such device as ttyTEST"},
        {EACCES, "no-permission", "dialout"},
        {EPERM, "no-permission", "sandbox"},
        {EBUSY, "busy", "held by another program"},
        {ENOTTY, "not-a-port", "not a serial port"},
        {EIO, "port-error", "Input/output error"},
    };
    rig_init(&rig, "");
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        rig.open_error = faults[i].error;
        rig.opens = 0;
        rig_run_for(&rig, MINUTE);
        assert_in_range(rig.opens, 30, 60);
        assert_string_equal(rig_health(&rig), faults[i].cause);
        assert_non_null(strstr(link_health(rig.link)->reason, faults[i].words));
        assert_int_equal(rig_logged(&rig, faults[i].words), 1);
        assert_int_equal(rig_logged(&rig, "\n"), i + 1);
    }
    rig.open_error = 0;
    rig_run_for(&rig, MINUTE);
    assert_int_equal(rig_logged(&rig, "Link up on ttyTEST: edf, 24 columns by 4 rows"), 1);
    rig_finish(&rig);
}

TEST(a_fault_that_comes_back_is_logged_again)
{
    start("panels = 1");
    for (int round = 1; round <= 3; round++) {
        inject(PANEL_FAULT_DEAD_TRANSMITTER, 1);
        rig_run_for(&rig, MINUTE);
        assert_string_equal(rig_health(&rig), "no-answer");
        inject(PANEL_FAULT_DEAD_TRANSMITTER, 0);
        rig_run_for(&rig, 5 * SECOND);
        assert_string_equal(rig_health(&rig), "up");
        assert_int_equal(rig_logged(&rig, "Link down"), round);
    }
    rig_finish(&rig);
}

TEST(a_fault_that_is_mended_again_and_again_does_not_fill_the_log)
{
    start("");
    for (int i = 0; i < 20; i++) {
        inject(PANEL_FAULT_REBOOT, 0);
        rig_run_for(&rig, 10 * SECOND);
    }
    const struct link_counters *counters = link_counters(rig.link);
    assert_int_equal(counters->cause_count, 1);
    assert_string_equal(counters->recoveries[0].cause, "reboot");
    assert_int_equal(counters->recoveries[0].count, 20);
    assert_int_equal(rig_logged(&rig, "reboot"), 1);
    rig_finish(&rig);
}

TEST(a_rate_may_be_three_per_cent_off)
{
    struct fault fault;
    assert_true(fault_check_rate(&fault, "ttyTEST", 12500, 12875));
    assert_true(fault_check_rate(&fault, "ttyTEST", 12500, 12125));
    assert_false(fault_check_rate(&fault, "ttyTEST", 12500, 12876));
    assert_false(fault_check_rate(&fault, "ttyTEST", 12500, 12124));
    assert_false(fault_check_rate(&fault, "ttyTEST", 12500, 0));
    assert_string_equal(fault.cause, "wrong-rate");
}

TEST(nothing_waits_in_the_port_even_if_it_takes_a_byte_at_a_time)
{
    rig_init(&rig, "");
    rig.write_limit = 1;
    rig_run_for(&rig, MINUTE);
    assert_string_equal(rig_health(&rig), "up");
    assert_int_equal(link_counters(rig.link)->cause_count, 0);
    assert_int_equal(rig.longest_backlog, 0);
    rig_finish(&rig);
}

TEST(a_port_that_takes_nothing_is_reopened_and_logged_once)
{
    start("");
    rig.write_limit = 0;
    rig_run_for(&rig, MINUTE);
    assert_true(rig.opens > 5);
    assert_int_equal(rig_logged(&rig, "Link down"), 1);
    for (int i = 0; i < 100; i++) {
        rig_run_for(&rig, 100 * MILLISECOND);
        assert_string_equal(rig_health(&rig), "stalled");
    }

    rig.write_limit = SIZE_MAX;
    rig_run_for(&rig, 5 * SECOND);
    assert_string_equal(rig_health(&rig), "up");
    rig_finish(&rig);
}

TEST(dtr_toggles_before_the_sign_has_answered)
{
    rig_init(&rig, "panels = 1");
    inject(PANEL_FAULT_DEAD_TRANSMITTER, 1);
    rig_run_for(&rig, 0);
    assert_true(rig.dtr);
    assert_int_equal(edges_in(10 * SECOND), 2 * 2 * 10);
    assert_string_equal(rig_health(&rig), "no-answer");
    rig_finish(&rig);
}

TEST(dtr_follows_the_configured_rate_and_then_the_appearance)
{
    start("flash_hz = 5");
    assert_int_equal(edges_in(10 * SECOND), 2 * 5 * 10);

    struct appearance appearance = appearance_default();
    appearance.flash_hz = 0.5;
    rig_set_appearance(&rig, appearance);
    rig_run_for(&rig, SECOND);
    assert_int_equal(edges_in(10 * SECOND), 10);

    for (int active = 0; active <= 1; active++) {
        appearance.flash_hold = active ? FLASH_HELD_ACTIVE : FLASH_HELD_INACTIVE;
        rig_set_appearance(&rig, appearance);
        rig_run_for(&rig, 0);
        assert_int_equal(edges_in(10 * SECOND), 0);
        assert_int_equal(rig.dtr, active);
    }
    rig_finish(&rig);
}

TEST(dtr_is_left_alone_for_any_other_flash_clock)
{
    static const char *const others[] = {"flash_clock = external", "flash_clock = software",
                                         "driver = edc", "driver = walldisplay"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        start(others[i]);
        rig_run_for(&rig, 10 * SECOND);
        assert_int_equal(rig.edges, 0);
        rig_finish(&rig);
    }
}

static void set_power(bool power)
{
    struct appearance appearance = appearance_default();
    appearance.power = power;
    rig_set_appearance(&rig, appearance);
    rig_run_for(&rig, SECOND);
}

TEST(dtr_runs_on_with_the_power_off)
{
    start("");
    set_power(false);
    assert_int_equal(edges_in(10 * SECOND), 40);
    rig_finish(&rig);
}

TEST(standby_stops_everything_and_the_link_stays_up_through_waking)
{
    start("standby = yes\npanels = 1");
    set_power(false);
    inject(PANEL_FAULT_DEAD_TRANSMITTER, 1);
    rig.wake_ups = 0;
    assert_int_equal(edges_in(HOUR), 0);
    assert_int_equal(rig.wake_ups, 0);

    set_power(true);
    assert_int_equal(edges_in(5 * SECOND), 20);
    inject(PANEL_FAULT_REBOOT, 0);
    inject(PANEL_FAULT_DEAD_TRANSMITTER, 0);
    rig_run_for(&rig, MINUTE);
    assert_string_equal(rig_health(&rig), "up");
    assert_int_equal(rig_logged(&rig, "Link down"), 0);
    rig_finish(&rig);
}

TEST(a_sign_that_never_wakes_from_standby_is_reported)
{
    start("standby = yes\npanels = 1");
    set_power(false);
    inject(PANEL_FAULT_DEAD_TRANSMITTER, 1);
    set_power(true);
    rig_run_for(&rig, 20 * SECOND);
    assert_string_equal(rig_health(&rig), "no-answer");
    rig_finish(&rig);
}

TEST(the_font_of_a_real_sign_is_fetched_once_and_kept)
{
    const uint64_t rom_dump = (uint64_t)(0x100 - 0x20) * 8;
    start("");
    assert_null(link_save(rig.link));
    rig_run_for(&rig, 5 * MINUTE);
    assert_in_range(link_counters(rig.link)->bytes_received, rom_dump, 2 * rom_dump - 1);
    json_t *saved = link_save(rig.link);
    assert_non_null(saved);
    rig_finish(&rig);

    rig_init(&rig, "");
    link_restore(rig.link, saved);
    json_decref(saved);
    rig_run_for(&rig, 5 * MINUTE);
    assert_in_range(link_counters(rig.link)->bytes_received, 1, rom_dump - 1);
    rig_finish(&rig);
}

TEST(a_reboot_is_noticed_in_time_around_the_fetch_of_the_font)
{
    for (int ms = 24000; ms < 36000; ms += 250) {
        start("");
        rig_run_for(&rig, ms * MILLISECOND);
        inject(PANEL_FAULT_REBOOT, 0);
        rig_run_for(&rig, 4500 * MILLISECOND);
        if (link_counters(rig.link)->cause_count == 0)
            fail_msg("a reboot after %d ms has gone unnoticed", ms);
        rig_finish(&rig);
    }
}

TEST(a_held_clock_is_logged_and_an_alarm_wakes_the_sign_behind_it)
{
    start("driver = qedd9008");
    struct appearance appearance = appearance_default();
    appearance.flash_hold = FLASH_HELD_INACTIVE;
    rig_set_appearance(&rig, appearance);
    rig_run_for(&rig, MINUTE);
    assert_int_equal(rig_logged(&rig, "QUICC-IDM"), 1);

    appearance.alarm = true;
    rig_set_appearance(&rig, appearance);
    assert_int_equal(edges_in(10 * SECOND), 2 * 2 * 10);
    assert_int_equal(link_awake_at(rig.link), rig.now + 5 * SECOND);
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_port_that_will_not_open_is_logged_once_for_each_change),
        cmocka_unit_test(a_fault_that_comes_back_is_logged_again),
        cmocka_unit_test(a_fault_that_is_mended_again_and_again_does_not_fill_the_log),
        cmocka_unit_test(a_rate_may_be_three_per_cent_off),
        cmocka_unit_test(nothing_waits_in_the_port_even_if_it_takes_a_byte_at_a_time),
        cmocka_unit_test(a_port_that_takes_nothing_is_reopened_and_logged_once),
        cmocka_unit_test(dtr_toggles_before_the_sign_has_answered),
        cmocka_unit_test(dtr_follows_the_configured_rate_and_then_the_appearance),
        cmocka_unit_test(dtr_is_left_alone_for_any_other_flash_clock),
        cmocka_unit_test(dtr_runs_on_with_the_power_off),
        cmocka_unit_test(standby_stops_everything_and_the_link_stays_up_through_waking),
        cmocka_unit_test(a_sign_that_never_wakes_from_standby_is_reported),
        cmocka_unit_test(the_font_of_a_real_sign_is_fetched_once_and_kept),
        cmocka_unit_test(a_reboot_is_noticed_in_time_around_the_fetch_of_the_font),
        cmocka_unit_test(a_held_clock_is_logged_and_an_alarm_wakes_the_sign_behind_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
