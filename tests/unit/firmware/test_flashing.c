/* Attributes, the two flash clocks and auto-flash. */
#include "tests/unit/firmware/rig.h"

enum {
    A = FW_CLOCK_A,
    B = FW_CLOCK_B,
};

static void show(struct rig *rig, uint8_t code, uint8_t attribute)
{
    rig_start(rig, 1);
    rig_fill(rig, code, attribute);
    rig_show(rig);
}

static uint8_t dot_with(struct rig *rig, uint8_t clocks)
{
    rig_set_clocks(rig, clocks);
    return rig_dot(rig, 0, 0);
}

/* Red blocks that are dark just now, because they flash on clock A and it is active. */
static void show_flashed(struct rig *rig)
{
    show(rig, BLOCK, 0x09);
    assert_int_equal(dot_with(rig, A), 0);
}

TEST(attributes_colour_and_flash_as_the_manuals_tables_say)
{
    static const uint8_t cases[][3] = {
        /* attribute, inactive, active */
        {0x01, RED, RED},
        {0x02, GREEN, GREEN},
        {0x03, YELLOW, YELLOW},
        {0x09, RED, 0},
        {0x10, REVERSE_YELLOW, RED},
        {0x11, RED, REVERSE_YELLOW},
        {0x12, GREEN, YELLOW},
        {0x13, YELLOW, GREEN},
        {0x20, REVERSE_YELLOW, GREEN},
        {0x21, RED, YELLOW},
        {0x22, GREEN, REVERSE_YELLOW},
        {0x23, YELLOW, RED},
        {0x30, REVERSE_YELLOW, YELLOW},
        {0x31, RED, GREEN},
        {0x32, GREEN, RED},
        {0x33, YELLOW, REVERSE_YELLOW},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (int swapped = 0; swapped <= 1; swapped++) {
            struct rig rig;
            uint8_t own = swapped ? B : A;
            show(&rig, BLOCK, cases[i][0] | (swapped ? 0x80 : 0));
            assert_int_equal(dot_with(&rig, 0), cases[i][1]);
            assert_int_equal(dot_with(&rig, own), cases[i][2]);
            assert_int_equal(dot_with(&rig, A | B), cases[i][2]);
            assert_int_equal(dot_with(&rig, own ^ (A | B)), cases[i][1]);
            assert_int_equal(fw_flash_clocks_used(&rig.panels[0]),
                             cases[i][1] == cases[i][2] ? 0 : own);
        }
    }
}

TEST(bit_7_alone_is_steady_reverse_yellow)
{
    struct rig rig;
    show(&rig, BLOCK, 0x80);
    assert_int_equal(dot_with(&rig, A | B), REVERSE_YELLOW);
    assert_int_equal(fw_flash_clocks_used(&rig.panels[0]), 0);
}

TEST(flash_b_follows_the_other_clock)
{
    struct rig rig;
    show(&rig, BLOCK, 0x06);
    assert_int_equal(dot_with(&rig, A), GREEN);
    assert_int_equal(dot_with(&rig, B), 0);
    show(&rig, BLOCK, 0x86);
    assert_int_equal(dot_with(&rig, A), 0);
    assert_int_equal(dot_with(&rig, B), GREEN);
    show(&rig, BLOCK, 0x0E);
    assert_int_equal(fw_flash_clocks_used(&rig.panels[0]), A | B);
}

TEST(characters_toggle_as_in_version_1_06)
{
    /* The character shown, and the one that takes its place. 20 defines character 00. */
    static const uint8_t cases[][2] = {
        {' ', 0x01}, {0xFF, 0x01}, {0x02, 0x03}, {0x1F, 0x1E}, {0x01, 0x20}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct rig rig;
        show(&rig, cases[i][0], 0x43);
        SEND(&rig, 0x40, cases[i][1], BLOCK);
        assert_int_equal(dot_with(&rig, A), YELLOW);
        assert_int_equal(dot_with(&rig, B), 0);
    }
}

TEST(only_the_effects_that_the_manual_marks_let_flashing_go_on)
{
    int effects = 0;
    for (int number = 0x02; number <= 0xFF; number++) {
        struct rig rig;
        show_flashed(&rig);
        SEND(&rig, 0x31, number, 0x01, 0x04);
        if (!fw_effect_running(&rig.panels[0]))
            continue;
        bool marked = (number >= 0x08 && number <= 0x0B) || (number >= 0x18 && number <= 0x1D);
        rig_wait_ms(&rig, 160);
        assert_int_equal(dot_with(&rig, 0), RED);
        assert_int_equal(dot_with(&rig, A), marked ? 0 : RED);
        effects++;
    }
    assert_int_equal(effects, 50);
}

TEST(direct_transfers_and_fades_do_not_disturb_flashing)
{
    struct rig rig;
    show_flashed(&rig);
    rig_show(&rig);
    assert_int_equal(rig_dot(&rig, 0, 0), 0);
    SEND(&rig, 0x32, 0x03, 0x01, 0x01, 0x01, 30, 10);
    rig_wait_ms(&rig, 50);
    assert_int_equal(rig_dot(&rig, 0, 0), 0);
    assert_int_equal(dot_with(&rig, 0), RED);
}

static void expect_flashing_after(struct rig *rig, uint32_t ms)
{
    rig_wait_ms(rig, ms - 1);
    assert_int_equal(rig_dot(rig, 0, 0), RED);
    assert_int_equal(fw_flash_clocks_used(&rig->panels[0]), 0);
    rig_wait_ms(rig, 1);
    assert_int_equal(rig_dot(rig, 0, 0), 0);
}

TEST(flashing_resumes_40_ms_after_an_effect_unless_told_otherwise)
{
    struct rig rig;
    show_flashed(&rig);
    SEND(&rig, 0x31, 0x10, 0x01, 0x01);
    expect_flashing_after(&rig, 50 + 40);
    SEND(&rig, 0x34, 0xFF);
    SEND(&rig, 0x31, 0x10, 0x01, 0x01);
    expect_flashing_after(&rig, 50 + 2540);
}

TEST(effects_back_to_back_do_not_flicker)
{
    struct rig rig;
    show_flashed(&rig);
    SEND(&rig, 0x31, 0x10, 0x01, 0x01);
    rig_wait_ms(&rig, 50 + 30);
    SEND(&rig, 0x31, 0x10, 0x02, 0x01);
    SEND(&rig, 0x34, 0x02);
    expect_flashing_after(&rig, 50 + 10);
}

TEST(a_resync_restarts_the_timeout)
{
    struct rig rig;
    show_flashed(&rig);
    SEND(&rig, 0x33, 0x08);
    expect_flashing_after(&rig, 40);
}

TEST(auto_flash_can_be_turned_off_and_on)
{
    struct rig rig;
    show_flashed(&rig);
    SEND(&rig, 0x34, 0x01);
    SEND(&rig, 0x33, 0x08);
    rig_wait_ms(&rig, 10000);
    assert_int_equal(rig_dot(&rig, 0, 0), RED);
    SEND(&rig, 0x34, 0x0B);
    expect_flashing_after(&rig, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(attributes_colour_and_flash_as_the_manuals_tables_say),
        cmocka_unit_test(bit_7_alone_is_steady_reverse_yellow),
        cmocka_unit_test(flash_b_follows_the_other_clock),
        cmocka_unit_test(characters_toggle_as_in_version_1_06),
        cmocka_unit_test(only_the_effects_that_the_manual_marks_let_flashing_go_on),
        cmocka_unit_test(direct_transfers_and_fades_do_not_disturb_flashing),
        cmocka_unit_test(flashing_resumes_40_ms_after_an_effect_unless_told_otherwise),
        cmocka_unit_test(effects_back_to_back_do_not_flicker),
        cmocka_unit_test(a_resync_restarts_the_timeout),
        cmocka_unit_test(auto_flash_can_be_turned_off_and_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
