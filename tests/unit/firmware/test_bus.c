/* The shared bus: ownership, Request ID, polls, dumps and the receive buffer. */
#include <string.h>

#include "tests/unit/firmware/rig.h"

static void send_zeros(struct rig *rig, int count)
{
    for (int i = 0; i < count; i++)
        rig_write(rig, BYTES(0x00));
}

TEST(nothing_is_answered_until_the_bus_is_relinquished)
{
    struct rig rig;
    rig_power_on(&rig, 3);
    SEND(&rig, 0x21, 0x01, 'a');
    SEND(&rig, 0x31, 0x01, 0x01);
    SEND(&rig, 0x33, 0x04);
    SEND(&rig, 0x3E, 0x34, 0x03);
    SEND(&rig, 0xE0, 0x34);
    SEND(&rig, 0x11);
    rig_wait_ms(&rig, 320);
    rig_expect_silence(&rig);
    rig_expect_text(&rig, 0, "a");
    assert_false(fw_transmitter_on(&rig.panels[0]));

    SEND(&rig, 0xE1, 0x34);
    rig_expect_silence(&rig);
    assert_true(fw_transmitter_on(&rig.panels[0]));
    assert_false(fw_transmitter_on(&rig.panels[1]));
}

static void expect_ids(struct rig *rig, uint32_t slot_ms)
{
    SEND(rig, 0x11);
    SEND(rig, 0x33, 0x04);
    for (int panel = 3; panel >= 1; panel--) {
        rig_wait_ms(rig, slot_ms - 1);
        rig_expect_silence(rig);
        assert_false(fw_transmitter_on(&rig->panels[0]));
        rig_wait_ms(rig, 1);
        EXPECT_FROM(rig, panel, 0x00, panel, FW_VERSION);
    }
    rig_wait_ms(rig, slot_ms - 1);
    rig_expect_silence(rig);
    rig_wait_ms(rig, 1);
    EXPECT(rig, 0x00, 0x13);
}

TEST(ids_come_highest_first_and_commands_wait_320_ms)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0x14, 0x34, 0x01);
    expect_ids(&rig, 80);
}

TEST(ids_come_twice_as_fast_without_the_scan)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0x13, 0x34, 0x56, 0x78, 0x80, 0x80);
    expect_ids(&rig, 40);
}

TEST(request_id_holds_up_an_effect)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0x11);
    rig_wait_ms(&rig, 320 + 79);
    EXPECT(&rig, 0x00, 0x01, FW_VERSION);
    rig_wait_ms(&rig, 1);
    EXPECT(&rig, 0x00, 0x10, 0x01);
}

TEST(the_bus_is_freed_only_after_both_effects)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0x31, 0x08, 0x02, 0x01);
    SEND(&rig, 0xE0, 0x34);
    rig_wait_ms(&rig, 159);
    EXPECT(&rig, 0x00, 0x11, 0x02, 0x00, 0x10, 0x01);
    assert_true(fw_transmitter_on(&rig.panels[0]));
    rig_wait_ms(&rig, 1);
    EXPECT(&rig, 0x00, 0x10, 0x02, 0x00, 0xE0);
    assert_false(fw_transmitter_on(&rig.panels[0]));
}

TEST(a_flush_lets_a_waiting_bus_request_through)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0xE0, 0x34);
    SEND(&rig, 0x33, 0x06);
    EXPECT(&rig, 0x00, 0x13, 0x00, 0xE0);
}

TEST(a_reply_is_sent_if_the_bus_comes_back_in_time)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0xE0, 0x34);
    EXPECT(&rig, 0x00, 0xE0);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0xE0, 0x34);
    rig_wait_ms(&rig, 79);
    SEND(&rig, 0xE1, 0x34);
    rig_wait_ms(&rig, 1);
    EXPECT(&rig, 0x00, 0x10, 0x01);
}

TEST(a_poll_reports_the_effect_and_the_queue)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0xE0, 0x34);
    EXPECT(&rig, 0x00, 0xE0);
    SEND(&rig, 0x15, 0x01);
    EXPECT(&rig, 0x00, 0x21, 0x80);
    SEND(&rig, 0x15, 0x04);
    rig_expect_no_breach(&rig);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0x15, 0x02);
    EXPECT_FROM(&rig, 2, 0x00, 0x21, 0x81);
    SEND(&rig, 0x31, 0x08, 0x02, 0x01);
    SEND(&rig, 0x15, 0x03);
    EXPECT_FROM(&rig, 3, 0x00, 0x21, 0x83);
    rig_expect_silence(&rig);
}

TEST(a_poll_without_the_bus_is_a_breach_and_costs_the_panel_3_ms)
{
    struct rig rig;
    rig_start(&rig, 2);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    SEND(&rig, 0x15, 0x02);
    EXPECT_FROM(&rig, 2, 0x00, 0x21, 0x81);
    rig_expect_breach(&rig, FW_BREACH_POLL_WITHOUT_BUS, 0x15, 2);
    assert_int_equal(fw_next_event(&rig.panels[0]), 10000);
    assert_int_equal(fw_next_event(&rig.panels[1]), 13000);
}

TEST(a_polled_panel_drives_the_line_only_while_it_answers)
{
    struct fw fw;
    fw_power_on(&fw, 2);
    fw_receive(&fw, 0x15);
    fw_receive(&fw, 0x02);
    uint8_t byte;
    for (int i = 0; i < 3; i++) {
        assert_true(fw_transmitter_on(&fw));
        assert_true(fw_transmit(&fw, &byte));
    }
    assert_false(fw_transmitter_on(&fw));
}

static void expect_dump(uint8_t sets, int first, int count)
{
    struct rig rig;
    rig_start(&rig, 2);
    SEND(&rig, 0x3F, 0x1F, 0x71, 0x89, 0x89, 0xF9, 0x89, 0x89, 0x89);
    SEND(&rig, 0x3E, 0x34, sets);
    const uint8_t *dump = rig.replies[0];
    assert_int_equal(rig.reply_counts[0], 2 + 8 * count + 1);
    assert_int_equal(rig.reply_counts[1], 0);
    assert_memory_equal(dump, "\x00\x20", 2);

    uint8_t sum = 0;
    for (size_t i = 0; i < rig.reply_counts[0]; i++)
        sum += dump[i];
    assert_int_equal(sum, 0);
    for (int code = first; code < first + count; code++) {
        const uint8_t *entry = dump + 2 + 8 * (code - first);
        assert_int_equal(entry[0], code);
        if (code == 0x1F)
            assert_memory_equal(entry + 1, "\x71\x89\x89\xF9\x89\x89\x89", 7);
        if (code == 0x01 || code == ' ')
            assert_memory_equal(entry + 1, "\x01\x01\x01\x01\x01\x01\x01", 7);
        if (code == BLOCK)
            assert_memory_equal(entry + 1, "\xF9\xF9\xF9\xF9\xF9\xF9\xF9", 7);
    }
}

TEST(a_dump_holds_the_sets_asked_for_and_sums_to_zero)
{
    expect_dump(0x03, 0x01, 255);
    expect_dump(0x02, 0x01, 31);
    expect_dump(0x01, 0x20, 224);
    expect_dump(0x80, 0, 0);
}

TEST(commands_wait_for_the_last_byte_of_a_dump)
{
    static const uint8_t bytes[] = {0x3E, 0x34, 0x02, 0x00, 0x04, 0x05, 0x00};
    struct rig rig;
    rig_start(&rig, 1);
    struct fw *fw = &rig.panels[0];
    for (size_t i = 0; i < sizeof bytes; i++)
        fw_receive(fw, bytes[i]);
    uint8_t byte;
    for (int i = 0; i < 2 + 31 * 8 + 1; i++) {
        assert_int_equal(fw_contrast(fw, 0, FW_RED1), 0x24);
        assert_true(fw_transmit(fw, &byte));
    }
    assert_int_equal(fw_contrast(fw, 0, FW_RED1), 0x05);
}

TEST(no_reply_is_lost_when_commands_outrun_the_transmitter)
{
    struct rig rig;
    rig_start(&rig, 1);
    for (int correlator = 1; correlator <= 60; correlator++) {
        const uint8_t bytes[] = {0x31, 0x01, correlator, 0x00};
        for (size_t i = 0; i < sizeof bytes; i++)
            fw_receive(&rig.panels[0], bytes[i]);
    }
    rig_wait_us(&rig, 0);
    assert_int_equal(rig.reply_counts[0], 3 * 60);
    for (int i = 0; i < 60; i++)
        assert_int_equal(rig.replies[0][3 * i + 2], i + 1);
}

TEST(request_id_has_room_for_240_bytes)
{
    for (int count = 240; count <= 241; count++) {
        struct rig rig;
        rig_start(&rig, 1);
        rig_write(&rig, BYTES(0x11));
        send_zeros(&rig, count - 2);
        rig_write(&rig, BYTES(0x33, 0x04));
        rig_wait_ms(&rig, 320);
        if (count == 240) {
            EXPECT(&rig, 0x00, 0x01, FW_VERSION, 0x00, 0x13);
            rig_expect_no_breach(&rig);
        } else {
            EXPECT(&rig, 0x00, 0x01, FW_VERSION, 0x00, 0x30);
            rig_expect_breach(&rig, FW_BREACH_OVERFLOW, 0, 0x04);
        }
    }
}

static bool overflows_during_scroll(uint8_t interval, int count)
{
    struct rig rig;
    rig_start(&rig, 1);
    rig_fill(&rig, 'x', 0x03);
    SEND(&rig, 0x31, 0x21, 0x01, interval);
    for (int i = 0; i < count; i++) {
        rig_wait_us(&rig, 800);
        send_zeros(&rig, 1);
    }
    rig_wait_ms(&rig, 1000);
    return memmem(rig.replies[0], rig.reply_counts[0], "\x00\x30", 2) != NULL;
}

TEST(only_a_flat_out_scroll_overflows_and_at_about_260_bytes)
{
    assert_false(overflows_during_scroll(1, 255));
    assert_true(overflows_during_scroll(1, 265));
    assert_false(overflows_during_scroll(2, 900));
}

TEST(a_forced_overflow_takes_the_place_of_one_command)
{
    struct rig rig;
    rig_start(&rig, 1);
    fw_force_overflow(&rig.panels[0]);
    SEND(&rig, 0x00, 0x21, 0x01, 'a');
    EXPECT(&rig, 0x00, 0x30);
    SEND(&rig, 0x21, 0x02, 'b');
    rig_show(&rig);
    rig_expect_text(&rig, 0, " b");
    rig_expect_no_breach(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_answered_until_the_bus_is_relinquished),
        cmocka_unit_test(ids_come_highest_first_and_commands_wait_320_ms),
        cmocka_unit_test(ids_come_twice_as_fast_without_the_scan),
        cmocka_unit_test(request_id_holds_up_an_effect),
        cmocka_unit_test(the_bus_is_freed_only_after_both_effects),
        cmocka_unit_test(a_flush_lets_a_waiting_bus_request_through),
        cmocka_unit_test(a_reply_is_sent_if_the_bus_comes_back_in_time),
        cmocka_unit_test(a_poll_reports_the_effect_and_the_queue),
        cmocka_unit_test(a_poll_without_the_bus_is_a_breach_and_costs_the_panel_3_ms),
        cmocka_unit_test(a_polled_panel_drives_the_line_only_while_it_answers),
        cmocka_unit_test(a_dump_holds_the_sets_asked_for_and_sums_to_zero),
        cmocka_unit_test(commands_wait_for_the_last_byte_of_a_dump),
        cmocka_unit_test(no_reply_is_lost_when_commands_outrun_the_transmitter),
        cmocka_unit_test(request_id_has_room_for_240_bytes),
        cmocka_unit_test(only_a_flat_out_scroll_overflows_and_at_about_260_bytes),
        cmocka_unit_test(a_forced_overflow_takes_the_place_of_one_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
