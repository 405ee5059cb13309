/* Lending an EDF sign to a raw client, and getting it back. */
#include "tests/unit/drivers/edf_rig.h"

/* Each command, and how long a well-mannered client then waits. */
static const struct {
    const char *bytes;
    int wait_ms;
} exchange[] = {
    {"\xE1\x34"},
    {"\x11", 330},
    {"\x25\x07"},
    {"\x21\x01raw"},
    {"\x3F\x1F\xF9\xF9\xF9\xF9\xF9\xF9\xF9"},
    {"\x04\x05"},
    {"\x31\x21\x07\x01"},
    {"\xE0\x34", 2700},
    {"\x15\x02", 10},
    {"\xE1\x34"},
    {"\x32\x03\x08\x01\x01\x24\x03", 400},
    {"\x3E\x34\x02", 220},
    {"\x34\x01"},
    {"\x14\x34\x01"},
    {"\x13\x34\x56\x78\x82\x80"},
    {"\x12\x34\x56\x78", 100},
    {"\x21\x01z"},
};

/* False if the exchange has fewer bytes. */
static bool send_exchange(struct rig *rig, size_t count)
{
    for (size_t i = 0; i < COUNT_OF(exchange); i++) {
        size_t length = strlen(exchange[i].bytes) + 1;
        rig_raw_write(rig, exchange[i].bytes, count < length ? count : length);
        if (count <= length)
            return true;
        count -= length;
        rig_run_for(rig, exchange[i].wait_ms * MILLISECOND);
    }
    return false;
}

static void assert_repaired(struct rig *rig, int panels)
{
    assert_true(rig_number(rig, 0, "owns_bus"));
    assert_false(rig_number(rig, 0, "busy"));
    for (int panel = 0; panel < panels; panel++) {
        assert_int_equal(rig_register(rig, 0, "panel_contrast").values[panel], 36);
        assert_true(rig_register(rig, 0, "panel_scanning").values[panel]);
    }
    assert_int_equal(rig_count(rig, DEVICE_RECOVERY, NULL), 0);
    assert_int_equal(rig_count(rig, DEVICE_FOUND, NULL), 1);
}

TEST(a_client_cut_off_at_any_byte_leaves_a_working_sign)
{
    bool more = true;
    for (size_t count = 0; more; count++) {
        struct rig rig;
        edf_start(&rig, 3);
        struct frame *frame = rig_frame(&rig, 0, "Ours, on all three panels");
        frame->cells[95] = edf_drawn(1);
        edf_show_frame(&rig, frame);
        rig_lend(&rig);
        more = send_exchange(&rig, count);

        rig_reclaim(&rig);
        rig_do(&rig, 0, (struct job){0}, 2 * SOON);
        /* These are the client's doing, though it is our terminator that shows the second. */
        struct panel_breach breach;
        while (panel_take_breach(rig.panel, &breach))
            assert_true(strstr(breach.kind, "scan") || strcmp(breach.kind, "cut-command") == 0);
        rig_do(&rig, 0, (struct job){.frame = frame, .call = edf_call("cell-wipe-up")}, SOON);
        assert_true(rig_shows(&rig, 0, frame));
        rig_run_for(&rig, 10 * MILLISECOND);
        assert_repaired(&rig, 3);
        free(frame);
        rig_finish(&rig);
    }
}

/* The client leaves every panel scrolling, and the further ones beyond the size. */
static void leave_a_scroll_running(struct rig *rig)
{
    edf_start(rig, 3);
    rig_lend(rig);
    rig_raw_write(rig, BYTES(0x31, 0x21, 0x07, 0x64, 0x00, 0x14, 0x34, 0x01, 0x00));
}

TEST(a_replug_stops_the_effect_of_a_panel_beyond_the_size)
{
    struct rig rig;
    leave_a_scroll_running(&rig);
    rig.lent = false;
    rig.driver->close(rig.device, rig.now);
    rig.driver->open(rig.device, rig.now);
    rig_poke(&rig);
    rig_await(&rig, DEVICE_FOUND, SOON);
    edf_show(&rig, "Ours, on all three panels");
    assert_false(rig_number(&rig, 0, "busy"));
    rig_finish(&rig);
}

TEST(a_repair_outlives_the_loss_of_any_one_of_its_bytes)
{
    for (int spared = 0; spared < 20; spared++) {
        struct rig rig;
        leave_a_scroll_running(&rig);
        rig_run_for(&rig, 100 * MILLISECOND);
        rig_inject(&rig, PANEL_FAULT_DROP_SENT, spared);
        rig_reclaim(&rig);
        rig_run_for(&rig, SOON);
        assert_false(rig_number(&rig, 0, "busy"));
        rig_finish(&rig);
    }
}

TEST(a_repair_that_is_lost_in_an_overflow_is_made_again)
{
    struct rig rig;
    leave_a_scroll_running(&rig);
    rig_inject(&rig, PANEL_FAULT_OVERFLOW, 0);
    rig_reclaim(&rig);
    edf_show(&rig, "Ours, on all three panels");
    assert_false(rig_number(&rig, 0, "busy"));
    rig_finish(&rig);
}

TEST(what_a_client_drew_stays_until_the_next_job)
{
    struct rig rig;
    edf_start(&rig, 2);
    edf_show(&rig, "ours");
    rig_lend(&rig);
    rig_raw_write(&rig,
                  BYTES(0x21, 0x01, 'T', 'H', 'E', 'I', 'R', 0, 0x31, 0x01, 0x09, 0, 0x04, 5));
    rig_reclaim(&rig);
    rig_run_for(&rig, 2 * MINUTE);
    assert_true(edf_shows_text(&rig, "THEIR"));
    assert_repaired(&rig, 2);
    edf_show(&rig, "ours");
    rig_finish(&rig);
}

TEST(a_release_at_any_moment_of_a_fade_hands_over_an_idle_bright_sign_that_answers)
{
    for (usec after = 0; after < 400 * MILLISECOND; after += 7 * MILLISECOND) {
        struct rig rig;
        edf_start(&rig, 3);
        rig_submit(&rig, 0, (struct job){.call = edf_call("fade")});
        rig_run_for(&rig, after);
        usec asked = rig.now;
        rig_lend(&rig);
        assert_true(rig.now - asked < 100 * MILLISECOND);
        assert_repaired(&rig, 3);

        buffer_clear(&rig.received);
        rig_raw_write(&rig, BYTES(0x33, 0x04, 0));
        rig_run_for(&rig, 10 * SECOND);
        assert_int_equal(rig.received.length, 2);
        assert_memory_equal(rig.received.data, "\x00\x13", 2);
        rig_finish(&rig);
    }
}

TEST(a_sign_that_has_never_answered_can_be_lent_and_is_looked_for_afterwards)
{
    struct rig rig;
    rig_init(&rig, &(struct rig_setup){&edf_driver});
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 1);
    rig_run_for(&rig, 100 * MILLISECOND);
    rig_lend(&rig);
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 0);
    buffer_clear(&rig.sent);
    rig_reclaim(&rig);
    rig_run_for(&rig, 300 * MILLISECOND);
    edf_assert_sent(&rig, BYTES(0x00, 0xE1, 0x34, 0x00, 0x11, 0x00));
    rig_await(&rig, DEVICE_FOUND, SOON);
    rig_finish(&rig);
}

TEST(the_sign_is_busy_until_the_clients_effect_has_ended_or_been_flushed)
{
    struct rig rig;
    edf_start(&rig, 1);
    rig_lend(&rig);
    assert_true(rig.driver->busy_until(rig.device) <= rig.now);

    /* 28 steps of 100 ms. */
    rig_raw_write(&rig, BYTES(0x31, 0x60, 0x01, 10, 0));
    assert_true(rig.driver->busy_until(rig.device) >= rig.now + 2800 * MILLISECOND);
    rig_run_for(&rig, 2900 * MILLISECOND);
    assert_true(rig.driver->busy_until(rig.device) <= rig.now);

    rig_raw_write(&rig, BYTES(0x31, 0x60, 0x02, 10, 0, 0x33, 0x0B, 0));
    assert_true(rig.driver->busy_until(rig.device) <= rig.now);
    rig_finish(&rig);
}

TEST(a_client_that_leaves_during_a_whole_dump_is_waited_out)
{
    struct rig rig;
    edf_start(&rig, 1);
    rig_lend(&rig);
    rig_raw_write(&rig, BYTES(0x3E, 0x34, 0x03));
    rig_reclaim(&rig);
    rig_run_for(&rig, 2043 * 800);
    assert_int_equal(rig.sent.length, 0);
    edf_show(&rig, "ours");
    assert_repaired(&rig, 1);
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_client_cut_off_at_any_byte_leaves_a_working_sign),
        cmocka_unit_test(a_replug_stops_the_effect_of_a_panel_beyond_the_size),
        cmocka_unit_test(a_repair_outlives_the_loss_of_any_one_of_its_bytes),
        cmocka_unit_test(a_repair_that_is_lost_in_an_overflow_is_made_again),
        cmocka_unit_test(what_a_client_drew_stays_until_the_next_job),
        cmocka_unit_test(
            a_release_at_any_moment_of_a_fade_hands_over_an_idle_bright_sign_that_answers),
        cmocka_unit_test(a_sign_that_has_never_answered_can_be_lent_and_is_looked_for_afterwards),
        cmocka_unit_test(the_sign_is_busy_until_the_clients_effect_has_ended_or_been_flushed),
        cmocka_unit_test(a_client_that_leaves_during_a_whole_dump_is_waited_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
