/* The pace of the wire and its faults, seen through an EDC, and every model under random bytes. */
#include "tests/unit/panel/testbed.h"

#define QUERY    "\xFF\xFE"
#define IDENTITY "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x25"

enum {
    BYTE_TIME = 800, /* ten bits at 12500 baud */
};

static struct testbed *create(int baud)
{
    return testbed_create((struct panel_options){"edc", baud, .version = 0x0625});
}

TEST(bytes_take_ten_bit_times_each_way)
{
    struct testbed *bed = create(12500);
    assert_true(panel_deadline(bed->panel) == PANEL_NEVER);
    SEND(bed, QUERY);
    assert_int_equal(panel_backlog(bed->panel, 2 * BYTE_TIME - 1), 1);
    bed->now = 3 * BYTE_TIME - 1;
    ASSERT_HEARD(bed, "");
    assert_int_equal(panel_deadline(bed->panel), 3 * BYTE_TIME);
    bed->now = 11 * BYTE_TIME;
    ASSERT_HEARD(bed, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06");
    bed->now += BYTE_TIME;
    ASSERT_HEARD(bed, "\x25");
    assert_true(panel_deadline(bed->panel) == PANEL_NEVER);
    testbed_destroy(bed);
}

TEST(a_long_write_arrives_whole_and_in_order)
{
    struct testbed *bed = create(12500);
    for (int i = 0; i < 500; i++) {
        uint8_t commands[] = {0, 1, 0, i % 20, 0, 3, 0, 'A' + i % 26};
        testbed_send(bed, commands, sizeof commands);
        bed->now += BYTE_TIME; /* so that the ring has wrapped whenever it grows */
    }
    assert_int_equal(panel_backlog(bed->panel, 4000 * BYTE_TIME - 1), 1);
    bed->now = 4000 * BYTE_TIME;
    assert_row(bed, 0, 0, "MNOPQRSTUVWXYZABCDEF"); /* 480 % 26 is 12 */
    testbed_destroy(bed);
}

TEST(a_fault_hits_the_one_byte_that_it_is_aimed_at)
{
    struct testbed *bed = create(0);
    assert_inject(bed, PANEL_FAULT_FLIP_SENT, 7);
    SEND(bed, "\0\3\0A\0\3\0A\0\3\0A");
    assert_row(bed, 0, 0, "AEA");

    assert_inject(bed, PANEL_FAULT_DROP_SENT, 0);
    SEND(bed, "x" QUERY);
    ASSERT_HEARD(bed, IDENTITY);

    assert_inject(bed, PANEL_FAULT_DROP_REPLY, 1);
    SEND(bed, QUERY);
    ASSERT_HEARD(bed, "\x59\x57\x42\x70\xE3\xE4\xFF\x06\x25");

    assert_inject(bed, PANEL_FAULT_FLIP_REPLY, 9);
    SEND(bed, QUERY QUERY);
    ASSERT_HEARD(bed, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x21" IDENTITY);
    testbed_destroy(bed);
}

TEST(a_late_reply_holds_back_those_behind_it)
{
    struct testbed *bed = create(0);
    assert_inject(bed, PANEL_FAULT_LATE_REPLY, 500);
    bed->now = SECOND;
    SEND(bed, QUERY QUERY);
    bed->now += 500 * MS - 1;
    ASSERT_HEARD(bed, "");
    bed->now++;
    ASSERT_HEARD(bed, IDENTITY IDENTITY);
    testbed_destroy(bed);
}

TEST(an_echo_takes_the_place_of_replies_until_it_is_mended)
{
    struct testbed *bed = create(0);
    assert_inject(bed, PANEL_FAULT_ECHO, 1);
    SEND(bed, QUERY);
    ASSERT_HEARD(bed, QUERY);
    assert_inject(bed, PANEL_FAULT_ECHO, 0);
    SEND(bed, QUERY);
    ASSERT_HEARD(bed, IDENTITY);
    testbed_destroy(bed);
}

TEST(noise_is_as_long_as_was_asked)
{
    struct testbed *bed = create(0);
    uint8_t bytes[64];
    assert_inject(bed, PANEL_FAULT_NOISE, 17);
    assert_int_equal(panel_read(bed->panel, 0, bytes, sizeof bytes), 17);
    assert_false(panel_inject(bed->panel, 0, PANEL_FAULT_NOISE, -1));
    assert_false(panel_inject(bed->panel, 0, PANEL_FAULT_OVERFLOW, 0));
    testbed_destroy(bed);
}

TEST(unplugging_loses_what_is_on_the_wire)
{
    struct testbed *bed = create(12500);
    SEND(bed, QUERY "\0\3\0A\0\3\0B");
    bed->now = 6 * BYTE_TIME;
    assert_inject(bed, PANEL_FAULT_UNPLUG, 0);
    bed->now = SECOND;
    ASSERT_HEARD(bed, "");
    assert_row(bed, 0, 0, "A ");
    testbed_destroy(bed);
}

TEST(a_mirror_neither_replies_nor_reports_nor_wakes_its_owner)
{
    struct testbed *bed =
        testbed_create((struct panel_options){"edc", 9600, true, .version = 0x625});
    SEND(bed, QUERY "\x12\x34\0\3\0A");
    assert_true(panel_deadline(bed->panel) == PANEL_NEVER);
    bed->now = SECOND;
    ASSERT_HEARD(bed, "");
    assert_row(bed, 0, 0, "A");
    testbed_destroy(bed);
}

TEST(what_is_not_there_is_refused_or_empty)
{
    assert_no_such_sign((struct panel_options){NULL});
    assert_no_such_sign((struct panel_options){"neon"});
    struct testbed *bed = create(0);
    assert_int_equal(testbed_screen(bed, 1)->columns, 0);
    testbed_destroy(bed);
}

static uint32_t next_random(uint32_t *seed)
{
    *seed = *seed * 1103515245 + 12345;
    return *seed >> 12;
}

static void shake(struct testbed *bed, uint32_t *seed)
{
    /* Leaning to the bytes that begin commands, or little would get past the parsers. */
    static const uint8_t likely[] = {0,    0,    0,    0,    1,    2,    3,    4,    0x0A, 0x0D,
                                     0x15, 0x21, 0x31, 0x32, 0x34, 0x80, 0x83, 0xE0, 0xE1, 0xFF};
    uint8_t bytes[32];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = next_random(seed) % 3 ? likely[next_random(seed) % 20] : next_random(seed);
    testbed_send(bed, bytes, sizeof bytes);
    panel_overhear(bed->panel, bed->now, bytes, next_random(seed) % 8);
    if (next_random(seed) % 16 == 0)
        panel_inject(bed->panel, bed->now, next_random(seed) % (PANEL_FAULT_UNPLUG + 1),
                     (int)(next_random(seed) % 4));

    bed->now += next_random(seed) % (100 * MS);
    while (panel_read(bed->panel, bed->now, bytes, sizeof bytes) > 0)
        continue;
    struct panel_breach breach;
    while (panel_take_breach(bed->panel, &breach))
        assert_true(breach.at <= bed->now);
    /* A deadline that has passed would make its owner spin. */
    assert_true(panel_deadline(bed->panel) > bed->now);
    assert_true(panel_next_change(bed->panel, bed->now) > bed->now);
}

static void shake_for_long(struct panel_options options)
{
    struct testbed *bed = testbed_create(options);
    uint32_t seed = 9008;
    for (int round = 0; round < 1000; round++) {
        shake(bed, &seed);
        if (round % 50 == 0) {
            testbed_dot(bed, 0, 0);
            assert_int_equal(testbed_screen(bed, 0)->columns, bed->picture.columns);
        }
    }
    testbed_destroy(bed);
}

TEST(random_bytes_and_faults_never_leave_a_deadline_in_the_past)
{
    shake_for_long((struct panel_options){"edf", 12500, false, 2, 3, {0, 333, 70001}});
    shake_for_long((struct panel_options){"edf", .panels = 2});
    shake_for_long((struct panel_options){"edf", 12500, .mirror = true, .panels = 3});
    shake_for_long((struct panel_options){"qedd9008", .signs = {{15}, {4, true}}, .sign_count = 2});
    shake_for_long((struct panel_options){"walldisplay", .signs = {{.address = 'A', 8, 1}}, 1});
    shake_for_long((struct panel_options){"edc", 9600, .version = 0x07FF});
    shake_for_long((struct panel_options){"edc", .version = 0x0481, true, .padded = true});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_take_ten_bit_times_each_way),
        cmocka_unit_test(a_long_write_arrives_whole_and_in_order),
        cmocka_unit_test(a_fault_hits_the_one_byte_that_it_is_aimed_at),
        cmocka_unit_test(a_late_reply_holds_back_those_behind_it),
        cmocka_unit_test(an_echo_takes_the_place_of_replies_until_it_is_mended),
        cmocka_unit_test(noise_is_as_long_as_was_asked),
        cmocka_unit_test(unplugging_loses_what_is_on_the_wire),
        cmocka_unit_test(a_mirror_neither_replies_nor_reports_nor_wakes_its_owner),
        cmocka_unit_test(what_is_not_there_is_refused_or_empty),
        cmocka_unit_test(random_bytes_and_faults_never_leave_a_deadline_in_the_past),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
