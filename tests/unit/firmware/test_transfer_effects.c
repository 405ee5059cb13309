/* Every frame of every transfer effect, on one, two and three panels. */
#include <stdio.h>
#include <string.h>

#include "tests/unit/firmware/transfer_oracle.h"

enum {
    INTERVAL = 4, /* slow enough for any effect to keep up */
    STEP_MS = 10 * INTERVAL,
};

struct page {
    uint8_t text[4][24];
    uint8_t attributes[4][24];
};

static void page_init(struct page *page, int seed)
{
    static const uint8_t colors[] = {0x01, 0x02, 0x03, 0x80};
    for (int cell = 0; cell < 96; cell++) {
        page->text[cell / 24][cell % 24] = 0x21 + (cell * 7 + seed * 100) % 0xDE;
        page->attributes[cell / 24][cell % 24] = colors[(cell + cell / 5 + seed) % 4];
    }
}

/* Line 2 loses all its characters. Elsewhere cells lose a character, a colour or both. */
static void page_punch(struct page *page)
{
    memset(page->text[1], 0, 24);
    for (int cell = 0; cell < 96; cell++) {
        if (cell % 3 == 0)
            page->text[cell / 24][cell % 24] = 0;
        if (cell % 5 < 2)
            page->attributes[cell / 24][cell % 24] = 0;
    }
}

static void page_load(const struct page *page, struct rig *rig)
{
    SEND(rig, 0x25, 0x06);
    /* Each Null ends its command early, which leaves its cell as the flush did. */
    for (int cell = 0; cell < 96; cell++) {
        SEND(rig, 0x21, cell + 1, page->text[cell / 24][cell % 24]);
        SEND(rig, 0x22, cell + 1, page->attributes[cell / 24][cell % 24]);
    }
}

static void page_draw(const struct page *page, struct picture *picture)
{
    for (int y = 0; y < 28; y++) {
        for (int x = 0; x < 120; x++) {
            uint8_t row = fw_rom_font.glyphs[page->text[y / 7][x / 5] - 0x20][y % 7];
            bool lit = row & (0x10 >> x % 5);
            picture->dots[y][x] = lit ? rig_color(page->attributes[y / 7][x / 5]) : 0;
        }
    }
}

static bool stays_still(const struct transfer *effect, const struct page *entry, int column,
                        int line)
{
    static const uint8_t nulls[24];
    switch (effect->shape) {
    case SCROLL_FRAME:
    case SCROLL_PLANES:
    case SCROLL_PLANES_REVERSED:
        return memcmp(entry->text[line], nulls, sizeof nulls) == 0;
    case SCROLL_CELLS_ACROSS:
    case SCROLL_CELLS_DOWN:
        return entry->text[line][column] == 0;
    default:
        return false;
    }
}

/* Changes `page` from what is on show to what will be. */
static void transition_plan(struct transition *transition, struct page *page,
                            const struct page *entry)
{
    page_draw(page, &transition->before);
    for (int line = 0; line < 4; line++) {
        for (int column = 0; column < 24; column++) {
            bool still = stays_still(transition->effect, entry, column, line);
            transition->still[line][column] = still;
            if (!still && entry->text[line][column])
                page->text[line][column] = entry->text[line][column];
            if (!still && entry->attributes[line][column])
                page->attributes[line][column] = entry->attributes[line][column];
        }
    }
    page_draw(page, &transition->after);
}

static void expect_frame(const struct rig *rig, const struct transition *transition, int done,
                         bool last)
{
    bool random = transfer_is_random(transition->effect);
    struct picture picture;
    rig_picture(rig, &picture);
    for (int y = 0; y < 28; y++) {
        for (int x = 0; x < 40 * transition->panels; x++) {
            uint8_t shown = picture.dots[y][x];
            if (last)
                assert_int_equal(rig_dot(rig, x, y), shown);
            uint8_t expected = transition->after.dots[y][x];
            if (!last && !random)
                expected = transfer_dot(transition, done, x, y);
            else if (!last && shown != expected)
                expected = transition->before.dots[y][x];
            if (shown != expected)
                fail_msg("On %d panels after %d steps, dot %d,%d is %X and not %X",
                         transition->panels, done, x, y, shown, expected);
        }
    }
}

static void expect_display_buffer(const struct rig *rig, const struct page *page)
{
    for (int line = 0; line < 4; line++) {
        for (int column = 0; column < 8 * rig->count; column++) {
            const struct fw *fw = &rig->panels[column / 8];
            assert_int_equal(fw_text(fw, column % 8, line), page->text[line][column]);
            assert_int_equal(fw_attribute(fw, column % 8, line), page->attributes[line][column]);
        }
    }
}

static int step_count(const struct transfer *effect, int panels)
{
    return effect->steps + effect->steps_per_panel * panels;
}

static void begin(struct rig *rig, const struct transfer *effect, const struct page *old,
                  const struct page *entry)
{
    page_load(old, rig);
    rig_show(rig);
    page_load(entry, rig);
    SEND(rig, 0x31, effect->number, 0x5A, INTERVAL);
}

static void follow(const struct transfer *effect, int panels, bool with_nulls)
{
    struct page page, entry;
    page_init(&page, 0);
    page_init(&entry, 1);
    if (with_nulls)
        page_punch(&entry);
    struct rig rig;
    rig_start(&rig, panels);
    begin(&rig, effect, &page, &entry);
    struct transition transition = {.effect = effect, .panels = panels};
    transition_plan(&transition, &page, &entry);

    int steps = step_count(effect, panels);
    for (int done = 0; done < steps; done++) {
        rig_expect_silence(&rig);
        expect_frame(&rig, &transition, done, false);
        rig_wait_ms(&rig, STEP_MS);
    }
    EXPECT(&rig, 0x00, 0x10, 0x5A);
    for (int i = 0; i < panels; i++)
        assert_false(fw_effect_running(&rig.panels[i]));
    expect_frame(&rig, &transition, steps, true);
    expect_display_buffer(&rig, &page);
    rig_expect_no_breach(&rig);
}

/* The green dots of a cell, as bits. */
static uint64_t green_dots(const struct rig *rig, int column, int line)
{
    uint64_t dots = 0;
    for (int dot = 0; dot < 35; dot++)
        dots = dots << 1 | (rig_dot(rig, column * 5 + dot % 5, line * 7 + dot / 5) == GREEN);
    return dots;
}

static void begin_red_to_green(struct rig *rig, uint8_t number)
{
    rig_start(rig, 3);
    rig_fill(rig, BLOCK, 0x01);
    rig_show(rig);
    rig_fill(rig, BLOCK, 0x02);
    SEND(rig, 0x31, number, 0x01, INTERVAL);
}

static void count_dissolved_dots(const struct transfer *effect)
{
    struct rig rig;
    begin_red_to_green(&rig, effect->number);
    for (int done = 0; done < step_count(effect, 3); done += 3) {
        for (int cell = 0; cell < 96; cell++) {
            int due = done - transfer_dissolve_delay(effect, 3, cell % 24, cell / 24);
            due = due < 0 ? 0 : due > 35 ? 35 : due;
            assert_int_equal(__builtin_popcountll(green_dots(&rig, cell % 24, cell / 24)), due);
        }
        rig_wait_ms(&rig, 3 * STEP_MS);
    }
}

static void follows_the_manual(void **state)
{
    const struct transfer *effect = *state;
    for (int panels = 1; panels <= 3; panels++)
        follow(effect, panels, false);
    follow(effect, 2, true);
    if (transfer_is_random(effect) && effect->shape != RANDOM_CHARACTERS)
        count_dissolved_dots(effect);
}

TEST(the_random_update_changes_a_different_character_on_each_panel)
{
    struct rig rig;
    begin_red_to_green(&rig, 0x02);
    uint32_t changed[3] = {0};
    for (int step = 0; step < 32; step++) {
        rig_wait_ms(&rig, STEP_MS);
        uint32_t fresh[3] = {0};
        for (int panel = 0; panel < 3; panel++) {
            for (int cell = 0; cell < 32; cell++) {
                int dots = __builtin_popcountll(green_dots(&rig, 8 * panel + cell % 8, cell / 8));
                assert_true(dots == 0 || dots == 35);
                fresh[panel] |= (uint32_t)(dots == 35) << cell;
            }
            fresh[panel] ^= changed[panel];
            changed[panel] |= fresh[panel];
            assert_int_equal(__builtin_popcount(fresh[panel]), 1);
        }
        assert_int_equal(__builtin_popcount(fresh[0] | fresh[1] | fresh[2]), 3);
    }
}

TEST(the_dissolve_picks_a_different_dot_in_each_cell_but_the_same_on_each_panel)
{
    struct rig rig;
    begin_red_to_green(&rig, 0x03);
    rig_wait_ms(&rig, STEP_MS);
    uint64_t picked = 0;
    for (int cell = 0; cell < 32; cell++) {
        uint64_t dots = green_dots(&rig, cell % 8, cell / 8);
        assert_int_equal(green_dots(&rig, 8 + cell % 8, cell / 8), dots);
        assert_int_equal(green_dots(&rig, 16 + cell % 8, cell / 8), dots);
        picked |= dots;
    }
    assert_int_equal(__builtin_popcountll(picked), 32);
}

/* Drawn by eye, as a check on the formulas as much as on the firmware. */
TEST(a_letter_scrolls_across_the_join_between_panels)
{
    static const char *const art[] = {"..###...", ".#...#..", ".#...#..", ".#####..",
                                      ".#...#..", ".#...#..", ".#...#.."};
    struct rig rig;
    rig_start(&rig, 2);
    SEND(&rig, 0x3F, 0x01, 0x71, 0x89, 0x89, 0xF9, 0x89, 0x89, 0x89);
    SEND(&rig, 0x21, 0x01, 0x01);
    SEND(&rig, 0x31, 0x21, 0x01, INTERVAL);
    rig_wait_ms(&rig, 42 * STEP_MS);
    for (int y = 0; y < 7; y++) {
        for (int x = 0; x < 8; x++)
            assert_int_equal(rig_dot(&rig, 37 + x, y), art[y][x] == '#' ? YELLOW : 0);
    }
}

static uint64_t hash_frames(const struct transfer *effect, int panels)
{
    struct page old, entry;
    page_init(&old, 0);
    page_init(&entry, 1);
    struct rig rig;
    rig_start(&rig, panels);
    begin(&rig, effect, &old, &entry);
    uint64_t hash = rig_hash(&rig, 0);
    while (fw_effect_running(&rig.panels[0])) {
        rig_wait_ms(&rig, STEP_MS);
        hash = rig_hash(&rig, hash);
    }
    return hash;
}

TEST(no_two_are_alike_but_the_two_kinds_of_split_wipe_on_one_panel)
{
    for (int panels = 1; panels <= 3; panels++) {
        uint64_t hashes[TRANSFER_COUNT];
        for (int i = 0; i < TRANSFER_COUNT; i++) {
            hashes[i] = hash_frames(&transfers[i], panels);
            for (int j = 0; j < i; j++) {
                int pair = transfers[j].number << 8 | transfers[i].number;
                bool twins = panels == 1 && (pair == 0x5456 || pair == 0x5557);
                if ((hashes[i] == hashes[j]) != twins)
                    fail_msg("Effects %04X on %d panels", pair, panels);
            }
        }
    }
}

int main(void)
{
    struct CMUnitTest tests[TRANSFER_COUNT + 4] = {
        [TRANSFER_COUNT] =
            cmocka_unit_test(the_random_update_changes_a_different_character_on_each_panel),
        cmocka_unit_test(
            the_dissolve_picks_a_different_dot_in_each_cell_but_the_same_on_each_panel),
        cmocka_unit_test(a_letter_scrolls_across_the_join_between_panels),
        cmocka_unit_test(no_two_are_alike_but_the_two_kinds_of_split_wipe_on_one_panel),
    };
    char names[TRANSFER_COUNT][80];
    for (int i = 0; i < TRANSFER_COUNT; i++) {
        snprintf(names[i], sizeof names[i], "%02X (%.48s) follows the manual", transfers[i].number,
                 transfers[i].name);
        tests[i] = (struct CMUnitTest){.name = names[i],
                                       .test_func = follows_the_manual,
                                       .initial_state = (void *)&transfers[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
