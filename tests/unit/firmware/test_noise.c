/* Seeded random input: whatever comes down the wire, a panel stays sound and can be recovered. */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/firmware/rig.h"

enum {
    SEEDS = 100,
    BURSTS = 200,
};

static uint32_t roll(unsigned *seed, uint32_t sides)
{
    return (uint32_t)rand_r(seed) % sides;
}

/* Wholly random bytes seldom make a command, so most bursts start with one and keep values low. */
static size_t make_burst(unsigned *seed, uint8_t burst[300])
{
    static const uint8_t codes[] = {0x04, 0x05, 0x06, 0x11, 0x12, 0x13, 0x14, 0x14, 0x15, 0x21,
                                    0x22, 0x23, 0x24, 0x25, 0x31, 0x31, 0x31, 0x31, 0x32, 0x32,
                                    0x33, 0x33, 0x34, 0x3E, 0x3F, 0x40, 0xE0, 0xE1};
    static const uint32_t ranges[] = {0x04, 0x28, 0x80, 0x100};
    size_t count = 2 + roll(seed, roll(seed, 20) ? 12 : 298);
    for (size_t i = 0; i < count; i++)
        burst[i] = roll(seed, ranges[roll(seed, COUNT(ranges))]);
    if (roll(seed, 8) == 0)
        return count;
    burst[0] = 0x00;
    burst[1] = codes[roll(seed, COUNT(codes))];
    if (roll(seed, 3) == 0)
        memcpy(burst + 2, (const uint8_t[]){0x34, 0x56, 0x78}, roll(seed, 8) ? 1 : 3);
    return count;
}

static void forget_replies(struct rig *rig)
{
    memset(rig->reply_counts, 0, sizeof rig->reply_counts);
}

/* Waits event by event, since a dump is not over until somebody takes it. */
static void wait_ms(struct rig *rig, uint32_t ms)
{
    for (int i = 0; i < rig->count; i++) {
        struct fw *fw = &rig->panels[i];
        for (uint32_t left = ms * 1000; left > 0;) {
            uint32_t next = fw_next_event(fw);
            assert_int_not_equal(next, 0);
            next = next < left ? next : left;
            fw_advance(fw, next);
            left -= next;
            uint8_t byte;
            while (fw_transmit(fw, &byte))
                assert_true(fw->serial.replies_count <= FW_TRANSMIT_CAPACITY);
        }
    }
}

static void make_noise(struct rig *rig, unsigned seed)
{
    for (int i = 0; i < BURSTS; i++) {
        uint8_t burst[300];
        size_t count = make_burst(&seed, burst);
        for (int panel = 0; panel < rig->count; panel++) {
            for (size_t sent = 0; sent < count; sent++)
                fw_receive(&rig->panels[panel], burst[sent]);
        }
        rig_set_clocks(rig, roll(&seed, 4));
        wait_ms(rig, roll(&seed, roll(&seed, 10) ? 100 : 20000));
        for (int place = 0; place < 28; place++)
            assert_in_range(fw_contrast(&rig->panels[0], place % 7, place / 7), 0, 0x24);
    }
}

TEST(a_flush_brings_the_sign_back_from_any_noise)
{
    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        struct rig rig;
        rig_start(&rig, 3);
        make_noise(&rig, seed);
        wait_ms(&rig, 60000);
        SEND(&rig, 0x00, 0xE1, 0x34);
        SEND(&rig, 0x14, 0x34, 0x03);
        SEND(&rig, 0x33, 0x0B);
        wait_ms(&rig, 3000);
        forget_replies(&rig);

        rig_fill(&rig, BLOCK, 0x02);
        rig_show(&rig);
        for (int dot = 0; dot < 120 * 28; dot++)
            assert_int_equal(rig_dot(&rig, dot % 120, dot / 120), GREEN);
        for (int i = 0; i < 3; i++)
            assert_int_equal(fw_next_event(&rig.panels[i]), FW_NEVER);
    }
}

TEST(time_in_one_piece_or_in_many_comes_to_the_same)
{
    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        /* With no bus there are no replies to take, and so nothing but time to differ. */
        struct rig whole, pieces;
        rig_power_on(&whole, 1);
        rig_power_on(&pieces, 1);
        unsigned dice = seed;
        for (int i = 0; i < BURSTS / 4; i++) {
            uint8_t burst[300];
            size_t count = make_burst(&dice, burst);
            if (memchr(burst, 0xE1, count))
                continue;
            rig_write(&whole, burst, count);
            rig_write(&pieces, burst, count);
            uint32_t total = 0;
            for (int piece = 0; piece < 8; piece++) {
                uint32_t us = roll(&dice, 60000);
                rig_wait_us(&pieces, us);
                total += us;
            }
            rig_wait_us(&whole, total);
            assert_int_equal(rig_hash(&whole, 0), rig_hash(&pieces, 0));
            assert_int_equal(fw_next_event(&whole.panels[0]), fw_next_event(&pieces.panels[0]));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flush_brings_the_sign_back_from_any_noise),
        cmocka_unit_test(time_in_one_piece_or_in_many_comes_to_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
