/* Every non-transfer effect, on one, two and three panels. */
#include <stdio.h>
#include <string.h>

#include "tests/unit/firmware/rig.h"

enum {
    CYCLES = 3,
    START = 30,
    FINISH = 21,
};

struct color_effect {
    uint8_t number;
    int steps; /* in one cycle */
    /* Green 1, red 2, green 2, red 1: '+' fades from start to finish, '-' the other way. */
    const char *fades;
    /*
     * The top to bottom rows of normal and reverse yellow after three steps. The live rows start as
     * abcdefg and hijklmn, and the buffered ones as the same in capitals.
     */
    const char *rolled;
    const char *cycled; /* the same after one cycle; a second always undoes it */
};

#define LIVE "abcdefg hijklmn"

static const struct color_effect effects[] = {
    {0x01, START - FINISH, "++.."},
    {0x02, START - FINISH, "..++"},
    {0x03, START - FINISH, "++++"},
    {0x04, START - FINISH, "++--"},
    {0x05, START - FINISH, "+-+-"},
    {0x10, START - FINISH, ".+.."},
    {0x11, START - FINISH, "+..."},
    {0x12, START - FINISH, "...+"},
    {0x13, START - FINISH, "..+."},
    {0x14, START - FINISH, ".+.+"},
    {0x15, START - FINISH, "+.+."},
    {0x16, START - FINISH, ".++."},
    {0x17, START - FINISH, "+..+"},
    {0x18, START - FINISH, ".+.-"},
    {0x19, START - FINISH, "+.-."},
    {0x1A, START - FINISH, ".+-."},
    {0x1B, START - FINISH, "+..-"},
    {0x20, 7, NULL, "efgabcd hijklmn", LIVE},
    {0x21, 7, NULL, "abcdefg lmnhijk", LIVE},
    {0x22, 7, NULL, "defgabc hijklmn", LIVE},
    {0x23, 7, NULL, "abcdefg klmnhij", LIVE},
    {0x24, 7, NULL, "efgabcd lmnhijk", LIVE},
    {0x25, 7, NULL, "defgabc klmnhij", LIVE},
    {0x26, 7, NULL, "efgabcd klmnhij", LIVE},
    {0x27, 7, NULL, "defgabc lmnhijk", LIVE},
    {0x30, 14, NULL, "lmnabcd efghijk", LIVE},
    {0x31, 14, NULL, "defghij klmnabc", LIVE},
    {0x32, 14, NULL, "jihabcd klmngfe", LIVE},
    {0x33, 14, NULL, "defgnml cbahijk", LIVE},
    {0x40, 7, NULL, "EFGabcd hijklmn", "ABCDEFG hijklmn"},
    {0x41, 7, NULL, "abcdefg LMNhijk", "abcdefg HIJKLMN"},
    {0x42, 7, NULL, "defgABC hijklmn", "ABCDEFG hijklmn"},
    {0x43, 7, NULL, "abcdefg klmnHIJ", "abcdefg HIJKLMN"},
    {0x44, 7, NULL, "EFGabcd LMNhijk", "ABCDEFG HIJKLMN"},
    {0x45, 7, NULL, "defgABC klmnHIJ", "ABCDEFG HIJKLMN"},
    {0x46, 7, NULL, "EFGabcd klmnHIJ", "ABCDEFG HIJKLMN"},
    {0x47, 7, NULL, "defgABC LMNhijk", "ABCDEFG HIJKLMN"},
    {0x50, 14, NULL, "LMNabcd efghijk", "ABCDEFG HIJKLMN"},
    {0x51, 14, NULL, "defghij klmnABC", "ABCDEFG HIJKLMN"},
    {0x52, 14, NULL, "JIHabcd klmngfe", "ABCDEFG HIJKLMN"},
    {0x53, 14, NULL, "defgNML cbahijk", "ABCDEFG HIJKLMN"},
    {0x60, 1, NULL, "ABCDEFG hijklmn", "ABCDEFG hijklmn"},
    {0x61, 1, NULL, "abcdefg HIJKLMN", "abcdefg HIJKLMN"},
    {0x62, 1, NULL, "ABCDEFG HIJKLMN", "ABCDEFG HIJKLMN"},
};

/* Each of the 28 letters has a green of its own, and a red that is never the same as it. */
static uint8_t contrast_of(char letter, bool red)
{
    int index = letter >= 'a' ? letter - 'a' : 14 + letter - 'A';
    return red ? 36 - index : 3 + index;
}

static void load_rows(struct rig *rig, uint8_t command, const char *rows)
{
    for (int row = 0; row < 7; row++)
        SEND(rig, command, 0x80 | 1 << row, contrast_of(rows[row], false),
             contrast_of(rows[row], true), contrast_of(rows[8 + row], false),
             contrast_of(rows[8 + row], true));
}

static void expect_plane(const struct rig *rig, int plane, const char *rows, int faded)
{
    for (int i = 0; i < rig->count; i++) {
        for (int row = 0; row < 7; row++) {
            int expected = faded ? faded : contrast_of(rows[plane / 2 * 8 + row], plane % 2);
            assert_int_equal(fw_contrast(&rig->panels[i], row, plane), expected);
        }
    }
}

static void expect_rows(const struct rig *rig, const char *rows)
{
    for (int plane = 0; plane < 4; plane++)
        expect_plane(rig, plane, rows, 0);
}

static void expect_contrast(const struct rig *rig, const struct color_effect *effect, int done)
{
    int cycle = done / effect->steps;
    int into = done % effect->steps;
    if (effect->fades) {
        int forward = cycle % 2 == 0 ? START - into : FINISH + into;
        for (int plane = 0; plane < 4; plane++) {
            char way = effect->fades[plane];
            int faded = way == '+' ? forward : way == '-' ? START + FINISH - forward : 0;
            expect_plane(rig, plane, LIVE, faded);
        }
    } else if (into == 0) {
        expect_rows(rig, cycle % 2 == 0 ? LIVE : effect->cycled);
    } else if (into == 3 && cycle % 2 == 0) {
        expect_rows(rig, effect->rolled);
    }
}

/* A picture is on show, and another is in the entry buffer, where it must stay. */
static void prepare(struct rig *rig, int panels)
{
    rig_start(rig, panels);
    rig_fill(rig, 'a', 0x03);
    rig_show(rig);
    rig_fill(rig, 'b', 0x01);
    load_rows(rig, 0x05, LIVE);
    load_rows(rig, 0x06, "ABCDEFG HIJKLMN");
}

static void follows_the_manual(void **state)
{
    const struct color_effect *effect = *state;
    for (int panels = 1; panels <= 3; panels++) {
        struct rig rig;
        struct picture before, after;
        prepare(&rig, panels);
        rig_picture(&rig, &before);
        SEND(&rig, 0x32, effect->number, 0x5A, 0x02, CYCLES, START, FINISH);
        for (int done = 0; done < effect->steps * CYCLES; done++) {
            rig_expect_silence(&rig);
            expect_contrast(&rig, effect, done);
            rig_wait_ms(&rig, 20);
        }
        EXPECT(&rig, 0x00, 0x10, 0x5A);
        expect_contrast(&rig, effect, effect->steps * CYCLES);
        rig_picture(&rig, &after);
        assert_memory_equal(&before, &after, sizeof before);
        rig_expect_no_breach(&rig);
    }
}

TEST(no_two_are_alike)
{
    uint64_t hashes[COUNT(effects)] = {0};
    assert_int_equal(COUNT(effects), 44);
    for (size_t i = 0; i < COUNT(effects); i++) {
        struct rig rig;
        prepare(&rig, 1);
        SEND(&rig, 0x32, effects[i].number, 0x01, 0x01, 0x01, START, FINISH);
        while (fw_effect_running(&rig.panels[0])) {
            rig_wait_ms(&rig, 10);
            hashes[i] = rig_hash(&rig, hashes[i]);
        }
        for (size_t j = 0; j < i; j++)
            assert_int_not_equal(hashes[i], hashes[j]);
    }
}

TEST(a_fade_can_rise_and_last_255_cycles)
{
    struct rig rig;
    prepare(&rig, 1);
    SEND(&rig, 0x32, 0x04, 0x01, 0x01, 0xFF, 3, 36);
    rig_wait_ms(&rig, 254 * 33 * 10 + 50);
    expect_plane(&rig, FW_GREEN1, NULL, 8);
    expect_plane(&rig, FW_RED1, NULL, 31);
    rig_wait_ms(&rig, 279);
    rig_expect_silence(&rig);
    rig_wait_ms(&rig, 1);
    EXPECT(&rig, 0x00, 0x10, 0x01);
}

TEST(a_fade_out_of_range_or_of_no_length_ends_at_once)
{
    struct rig rig;
    prepare(&rig, 1);
    SEND(&rig, 0x32, 0x03, 0x01, 0x01, 0x01, 0x25, 0x10);
    SEND(&rig, 0x32, 0x03, 0x02, 0x01, 0x01, 0x10, 0x25);
    expect_rows(&rig, LIVE);
    SEND(&rig, 0x32, 0x03, 0x03, 0x01, 0x09, 0x10, 0x10);
    expect_plane(&rig, FW_RED2, NULL, 0x10);
    EXPECT(&rig, 0x00, 0x10, 0x01, 0x00, 0x10, 0x02, 0x00, 0x10, 0x03);
}

TEST(a_buffered_effect_needs_the_whole_buffer_loaded)
{
    for (size_t i = 0; i < COUNT(effects); i++) {
        struct rig rig;
        rig_start(&rig, 1);
        SEND(&rig, 0x06, 0xBF, 9, 9, 9, 9);
        SEND(&rig, 0x06, 0xC0, 9, 9, 9, 0xFF);
        SEND(&rig, 0x32, effects[i].number, 0x01, 0x01, 0x01, START, FINISH);
        if (effects[i].number >= 0x40)
            rig_expect_breach(&rig, FW_BREACH_UNLOADED_BUFFER, 0x32, effects[i].number);
        rig_expect_no_breach(&rig);
    }
}

int main(void)
{
    struct CMUnitTest tests[COUNT(effects) + 4] = {
        [COUNT(effects)] = cmocka_unit_test(no_two_are_alike),
        cmocka_unit_test(a_fade_can_rise_and_last_255_cycles),
        cmocka_unit_test(a_fade_out_of_range_or_of_no_length_ends_at_once),
        cmocka_unit_test(a_buffered_effect_needs_the_whole_buffer_loaded),
    };
    char names[COUNT(effects)][40];
    for (size_t i = 0; i < COUNT(effects); i++) {
        snprintf(names[i], sizeof names[i], "%02X follows the manual", effects[i].number);
        tests[i] = (struct CMUnitTest){.name = names[i],
                                       .test_func = follows_the_manual,
                                       .initial_state = (void *)&effects[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
