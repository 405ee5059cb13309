/* The EDF encoder against the manual's table of commands, and the follower that reads it back. */
#include <string.h>

#include "daemon/base/memory.h"
#include "proto/edf_follow.h"
#include "tests/unit/seeded.h"
#include "tests/unit/unit.h"

/* The terminator is the string's own. */
#define ASSERT_ENCODES(command, bytes) assert_encodes(command, bytes, sizeof(bytes))
#define FOLLOW(bytes)                  follow(bytes, sizeof(bytes) - 1)

static const uint8_t letter_a[EDF_DOT_ROWS] = {0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11};

struct followed {
    int count;
    size_t at; /* the byte that completed the last */
    struct edf_command last;
};

static struct followed follow(const void *bytes, size_t count)
{
    struct edf_follower follower = {0};
    struct followed followed = {0};
    for (size_t i = 0; i < count; i++) {
        const struct edf_command *command = edf_follow(&follower, ((const uint8_t *)bytes)[i]);
        if (command)
            followed = (struct followed){followed.count + 1, i, *command};
    }
    return followed;
}

static void assert_follows(const struct edf_command *command, const uint8_t *bytes, size_t size)
{
    struct followed followed = follow(bytes, size);
    assert_int_equal(followed.count, 1);
    assert_memory_equal(&followed.last, command, 2U + command->count);
}

static void assert_encodes(struct edf_command command, const char *expected, size_t size)
{
    uint8_t bytes[EDF_MAX_ENCODED];
    assert_int_equal(edf_encode(&command, bytes), size);
    assert_memory_equal(bytes, expected, size);
    assert_follows(&command, bytes, size);
}

static void assert_refused(struct edf_command command)
{
    uint8_t bytes[EDF_MAX_ENCODED];
    assert_int_equal(edf_encode(&command, bytes), 0);
}

static struct edf_command effect(enum effect_kind kind, int code, uint8_t correlator)
{
    const struct effect_call call = {effect_by_code(kind, code), 250, 2, .from = 36, .to = 3};
    return edf_effect(&call, correlator);
}

TEST(there_are_22_commands_and_the_peripherals_range)
{
    static const char listed[] = "\x04\x05\x06\x11\x12\x13\x14\x15\x21\x22\x23\x24\x25\x31\x32\x33"
                                 "\x34\x3E\x3F\x40\xE0\xE1";
    for (int opcode = 0; opcode <= 0xFF; opcode++)
        assert_int_equal(edf_syntax(opcode) != NULL, opcode >= 0xE2 || memchr(listed, opcode, 22));
}

TEST(contrasts_go_by_row_mask_and_in_the_manuals_order_of_planes)
{
    const uint8_t planes[] = {[EDF_GREEN1] = 3, [EDF_RED2] = 4, [EDF_GREEN2] = 5, [EDF_RED1] = 36};
    const uint8_t only_red2[] = {EDF_LEAVE_PLANE, 9, EDF_LEAVE_PLANE, EDF_LEAVE_PLANE};
    ASSERT_ENCODES(edf_set_contrast((const uint8_t[]){36, 3}, 2), "\x04\x24\x03");
    ASSERT_ENCODES(edf_set_planes(false, 0x41, planes), "\x05\xC1\x03\x04\x05\x24");
    ASSERT_ENCODES(edf_set_planes(true, EDF_ALL_DOT_ROWS, only_red2), "\x06\xFF\xFF\x09\xFF\xFF");
}

TEST(housekeeping_commands_carry_their_magic_numbers)
{
    ASSERT_ENCODES(edf_request_id(), "\x11");
    ASSERT_ENCODES(edf_reboot(), "\x12\x34\x56\x78");
    ASSERT_ENCODES(edf_scan_control(EDF_ALL_PANELS, false), "\x13\x34\x56\x78\x80\x80");
    ASSERT_ENCODES(edf_scan_control(3, true), "\x13\x34\x56\x78\x83\x81");
    ASSERT_ENCODES(edf_configure(2), "\x14\x34\x02");
    ASSERT_ENCODES(edf_poll(3), "\x15\x03");
    ASSERT_ENCODES(edf_request_bus(), "\xE0\x34");
    ASSERT_ENCODES(edf_relinquish_bus(), "\xE1\x34");
    ASSERT_ENCODES(edf_peripheral(0xE2, NULL, 0), "\xE2");
    ASSERT_ENCODES(edf_peripheral(0xFF, (const uint8_t[]){1, 2}, 2), "\xFF\x01\x02");
}

TEST(loads_and_fills_count_the_cursor_from_1)
{
    const uint8_t *hi = (const uint8_t *)"Hi";
    ASSERT_ENCODES(edf_load(false, 24, hi, 2), "\x21\x19Hi");
    ASSERT_ENCODES(edf_load(true, 95, (const uint8_t[]){EDF_RED | EDF_BLINK_A}, 1), "\x22\x60\x09");
    ASSERT_ENCODES(edf_fill(true, 0, 96, EDF_GREEN, NULL, 0), "\x23\x01\x60\x02");
    ASSERT_ENCODES(edf_fill(false, 8, 16, '-', hi, 2), "\x24\x09\x10-Hi");
}

TEST(flushes_have_the_manuals_bits_and_a_spare_one_for_none)
{
    ASSERT_ENCODES(edf_flush_entry(EDF_ENTRY_TEXT | EDF_ENTRY_SPACES), "\x25\x03");
    ASSERT_ENCODES(edf_flush_entry(EDF_ENTRY_ATTRIBUTES), "\x25\x04");
    ASSERT_ENCODES(edf_flush_entry(0), "\x25\x80");
    ASSERT_ENCODES(edf_flush_effect(EDF_FLUSH_QUEUED | EDF_FLUSH_ACKNOWLEDGE), "\x33\x05");
    ASSERT_ENCODES(edf_flush_effect(EDF_FLUSH_RUNNING | EDF_FLUSH_RESYNC), "\x33\x0A");
    ASSERT_ENCODES(edf_flush_effect(0), "\x33\x80");
}

TEST(an_effect_has_only_the_parameters_that_it_takes)
{
    ASSERT_ENCODES(edf_effect(&(struct effect_call){0}, 7), "\x31\x01\x07");
    ASSERT_ENCODES(effect(EFFECT_TRANSFER, 0x01, 0xFF), "\x31\x01\xFF");
    ASSERT_ENCODES(effect(EFFECT_TRANSFER, 0x21, 1), "\x31\x21\x01\x19");
    ASSERT_ENCODES(effect(EFFECT_NON_TRANSFER, 0x24, 9), "\x32\x24\x09\x19\x02");
    ASSERT_ENCODES(effect(EFFECT_NON_TRANSFER, 0x03, 9), "\x32\x03\x09\x19\x02\x24\x03");
    assert_int_equal(edf_next_correlator(0xFE), 0xFF);
    assert_int_equal(edf_next_correlator(0xFF), 0x01);
}

TEST(auto_flash_is_one_more_than_its_centiseconds)
{
    ASSERT_ENCODES(edf_auto_flash(0), "\x34\x01");
    ASSERT_ENCODES(edf_auto_flash(40), "\x34\x05");
    ASSERT_ENCODES(edf_auto_flash(2540), "\x34\xFF");
}

TEST(characters_are_defined_as_in_the_manuals_example_and_0_goes_as_20)
{
    const uint8_t blank[EDF_DOT_ROWS] = {0};
    ASSERT_ENCODES(edf_define_character(31, letter_a), "\x3F\x1F\x71\x89\x89\xF9\x89\x89\x89");
    ASSERT_ENCODES(edf_define_character(0, blank), "\x3F\x20\x01\x01\x01\x01\x01\x01\x01");
    ASSERT_ENCODES(edf_copy_character(1, 0xDB), "\x40\x01\xDB");
    ASSERT_ENCODES(edf_copy_character(0, ' '), "\x40\x20\x20");
    ASSERT_ENCODES(edf_dump_characters(EDF_SET_ROM), "\x3E\x34\x01");
    ASSERT_ENCODES(edf_dump_characters(EDF_SET_USER), "\x3E\x34\x02");
}

TEST(what_cannot_be_sent_is_refused)
{
    uint8_t many[EDF_MAX_PARAMETERS];
    memset(many, 'x', sizeof many);
    assert_refused(edf_load(false, 0, (const uint8_t *)"a\0b", 3));
    assert_refused(edf_load(false, 0, many, 0));
    assert_refused(edf_load(false, 0, many, sizeof many));
    assert_refused(edf_poll(257));
    assert_refused(edf_auto_flash(2550));
    assert_refused(effect(EFFECT_TRANSFER, 0x01, 0));
    assert_refused(edf_peripheral(0xE1, many, 1));
    assert_refused((struct edf_command){0x16});
}

/* A byte, or near one, with the edges more likely than the rest. */
static int awkward(uint64_t *seed)
{
    static const int edges[] = {-1, 0, 1, 255, 256};
    return seeded_below(seed, 4) ? seeded_below(seed, 256) : edges[seeded_below(seed, 5)];
}

TEST(no_arguments_make_a_00_before_the_terminator)
{
    uint64_t seed = 1;
    int sent = 0;
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
        uint8_t list[EDF_MAX_PARAMETERS + 4];
        for (size_t i = 0; i < sizeof list; i++)
            list[i] = seeded_below(&seed, 256);
        size_t count = seeded_below(&seed, sizeof list + 1);
        int a = awkward(&seed);
        int b = awkward(&seed);
        bool flag = round & 1;
        const struct effect_call call = {&effects[round % EFFECT_COUNT], 10 * a, b, list[0], a};
        const struct edf_command commands[] = {
            edf_set_contrast(list, count),
            edf_set_planes(flag, a, list),
            edf_scan_control(a, flag),
            edf_configure(a),
            edf_poll(a),
            edf_load(flag, a, list, count),
            edf_fill(flag, a, b, list[1], list, count),
            edf_flush_entry(a),
            edf_effect(&call, list[1]),
            edf_flush_effect(a),
            edf_auto_flash(10 * a),
            edf_dump_characters(a),
            edf_define_character(a, list),
            edf_copy_character(a, b),
            edf_peripheral(a, list, count),
        };
        for (size_t i = 0; i < COUNT_OF(commands); i++) {
            uint8_t bytes[EDF_MAX_ENCODED];
            size_t size = edf_encode(&commands[i], bytes);
            *(size ? &sent : &refused) += 1;
            if (size == 0)
                continue;
            assert_ptr_equal(memchr(bytes, 0, size), bytes + size - 1);
            assert_follows(&commands[i], bytes, size);
        }
    }
    assert_true(refused > 0 && sent > refused);
}

TEST(a_fixed_command_acts_on_its_last_parameter_and_an_open_one_on_its_terminator)
{
    assert_int_equal(FOLLOW("\x15\x02\x00").at, 1);
    assert_int_equal(FOLLOW("\x31\x01\x07\x05\x00").at, 2);
    assert_int_equal(FOLLOW("\x31\x21\x07\x05\x00").at, 3);
    assert_int_equal(FOLLOW("\x32\x03\x07\x05\x01\x24\x03\x00").at, 6);
    assert_int_equal(FOLLOW("\x21\x01Hi\x00").at, 4);
}

TEST(the_follower_drops_what_the_panels_would)
{
    assert_int_equal(FOLLOW("\x00\x00\x00").count, 0);
    assert_int_equal(FOLLOW("\x12\x34\x56\x79\x11\x00").count, 0);     /* a wrong magic number */
    assert_int_equal(FOLLOW("\x16\x11\x00").count, 0);                 /* an unknown command */
    assert_int_equal(FOLLOW("\x32\x03\x07\x05\x01\x24\x00").count, 0); /* a fade cut short */
    assert_int_equal(FOLLOW("\x15\x02\x11\x00").count, 1);             /* no 00 between two */

    struct followed after = FOLLOW("\x3F\x01\x71\x00\x11");
    assert_int_equal(after.count, 1);
    assert_int_equal(after.last.opcode, 0x11);
}

TEST(an_endless_load_keeps_the_parameters_that_fit)
{
    uint8_t bytes[1000] = {0};
    memset(bytes, 0x21, sizeof bytes - 1);
    assert_int_equal(follow(bytes, sizeof bytes).last.count, EDF_MAX_PARAMETERS);
}

TEST(effects_characters_and_scans_are_read_back)
{
    struct effect_call call;
    uint8_t correlator;
    struct edf_command command = FOLLOW("\x32\x03\x07\x05\x02\x24\x04").last;
    assert_true(edf_read_effect(&command, &call, &correlator));
    assert_string_equal(call.effect->name, "fade");
    assert_true(correlator == 7 && call.step_ms == 50 && call.cycles == 2);
    assert_true(call.from == 36 && call.to == 4);
    command = FOLLOW("\x31\x7F\x07\x05").last;
    assert_false(edf_read_effect(&command, &call, &correlator));

    command = FOLLOW("\x40\x20\x41").last;
    assert_int_equal(edf_read_character(&command), 0);
    command = FOLLOW("\x40\x45\x41").last;
    assert_int_equal(edf_read_character(&command), 5);

    bool enabled;
    command = FOLLOW("\x13\x34\x56\x78\xFC\xFE").last;
    assert_int_equal(edf_read_scan(&command, &enabled), 7);
    assert_false(enabled);
    command = FOLLOW("\x13\x34\x56\x78\x83\x81").last;
    assert_int_equal(edf_read_scan(&command, &enabled), 4);
    assert_true(enabled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(there_are_22_commands_and_the_peripherals_range),
        cmocka_unit_test(contrasts_go_by_row_mask_and_in_the_manuals_order_of_planes),
        cmocka_unit_test(housekeeping_commands_carry_their_magic_numbers),
        cmocka_unit_test(loads_and_fills_count_the_cursor_from_1),
        cmocka_unit_test(flushes_have_the_manuals_bits_and_a_spare_one_for_none),
        cmocka_unit_test(an_effect_has_only_the_parameters_that_it_takes),
        cmocka_unit_test(auto_flash_is_one_more_than_its_centiseconds),
        cmocka_unit_test(characters_are_defined_as_in_the_manuals_example_and_0_goes_as_20),
        cmocka_unit_test(what_cannot_be_sent_is_refused),
        cmocka_unit_test(no_arguments_make_a_00_before_the_terminator),
        cmocka_unit_test(
            a_fixed_command_acts_on_its_last_parameter_and_an_open_one_on_its_terminator),
        cmocka_unit_test(the_follower_drops_what_the_panels_would),
        cmocka_unit_test(an_endless_load_keeps_the_parameters_that_fit),
        cmocka_unit_test(effects_characters_and_scans_are_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
