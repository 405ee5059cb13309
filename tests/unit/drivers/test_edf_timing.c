/* The EDF driver on a wire that is not ideal: a USB adapter, half the rate, a panel far behind. */
#include "tests/unit/drivers/edf_rig.h"

static const char *const pages[] = {
    "The quick brown fox jump\ns over the lazy dog, and\nthen it runs away into t\nhe woods",
    "Pack my box with five do\nzen liquor jugs, and the\nn send it on to the next\nof kin",
};

/* An FTDI chip's latency timer is 16 ms unless the driver can shorten it. */
static const usec latencies[] = {MILLISECOND, 16 * MILLISECOND, 64 * MILLISECOND};

static void start_behind_adapter(struct rig *rig, usec latency)
{
    const struct panel_options panel = {"edf", .panels = 3, .slow_ppm = {0, 10000, 30000}};
    rig_init(rig, &(struct rig_setup){&edf_driver, .panel = &panel, .latency = latency});
    rig_await(rig, DEVICE_FOUND, SOON);
    assert_int_equal(rig->driver->capabilities(rig->device, 0)->columns, 24);
}

TEST(replies_that_come_late_and_in_bursts_are_no_fault)
{
    static const char *const names[] = {"direct", "scroll-left", "dissolve", "cell-wipe-up"};
    for (size_t i = 0; i < COUNT_OF(latencies); i++) {
        struct rig rig;
        start_behind_adapter(&rig, latencies[i]);
        for (size_t job = 0; job < 2 * COUNT_OF(names); job++) {
            edf_submit_text(&rig, pages[job % 2], names[job / 2], 0);
            if (job % 2) {
                rig_run_for(&rig, 150 * MILLISECOND);
                rig.driver->abort(rig.device, 0);
                rig_submit(&rig, 0, (struct job){0});
            }
            while (rig_await(&rig, DEVICE_DONE, SOON)->id != rig.last_id)
                continue;
            assert_true(edf_shows_text(&rig, pages[job % 2]));
        }
        rig.driver->fetch_font(rig.device);
        rig_await(&rig, DEVICE_FONT, MINUTE);
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);
        rig_finish(&rig);
    }
}

TEST(a_lost_reply_is_mended_behind_an_adapter_too)
{
    for (size_t i = 0; i < COUNT_OF(latencies); i++) {
        /* A completion, the bus, and two polls. */
        for (int position = 0; position < 3 + 2 + 2 * 3; position++) {
            struct rig rig;
            start_behind_adapter(&rig, latencies[i]);
            edf_show(&rig, "old");
            rig_inject(&rig, PANEL_FAULT_DROP_REPLY, position);
            edf_submit_text(&rig, "new", "cell-wipe-up", 0);
            rig_await(&rig, DEVICE_DONE, SOON);
            assert_true(edf_shows_text(&rig, "new"));
            assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 1);
            rig_finish(&rig);
        }
    }
}

TEST(the_bus_is_left_alone_for_four_byte_times_at_either_rate)
{
    static const struct {
        int baud;
        usec gap;
    } rates[] = {{12500, 3200}, {6250, 6400}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        struct rig rig;
        rig_init(&rig, &(struct rig_setup){&edf_driver, .baud = rates[i].baud});
        rig_await(&rig, DEVICE_FOUND, SOON);
        edf_submit_text(&rig, "new", "wipe-down", 0);
        usec limit = rig.now + SOON;
        while (rig.now < limit && rig.received.data[rig.received.length - 1] != 0xE0)
            rig_step(&rig, limit);
        usec freed = rig.now;
        while (rig.now < limit && !edf_has_sent(&rig, BYTES(0x15, 0x02, 0)))
            rig_step(&rig, limit);
        assert_int_equal(rig.now - freed, rates[i].gap);
        rig_finish(&rig);
    }
}

/* The flush waits behind the next frame, which a panel that runs flat out is slow to read. */
TEST(every_panel_is_allowed_seconds_to_act_on_an_abort)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 2, .slow_ppm = {0, 1000000}};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_await(&rig, DEVICE_FOUND, SOON);
    edf_submit_text(&rig, pages[0], "scroll-left", 0);
    rig_await(&rig, DEVICE_STARTED, SOON);
    edf_submit_text(&rig, pages[1], "scroll-left", 0);
    rig_run_for(&rig, 200 * MILLISECOND);
    rig.driver->abort(rig.device, 0);
    rig_do(&rig, 0, (struct job){0}, SOON);
    assert_true(edf_shows_text(&rig, pages[0]));
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replies_that_come_late_and_in_bursts_are_no_fault),
        cmocka_unit_test(a_lost_reply_is_mended_behind_an_adapter_too),
        cmocka_unit_test(the_bus_is_left_alone_for_four_byte_times_at_either_rate),
        cmocka_unit_test(every_panel_is_allowed_seconds_to_act_on_an_abort),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
