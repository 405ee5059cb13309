/* Carries bytes and time to the panels, and collects what they say. */
#include "tests/unit/firmware/rig.h"

#include <string.h>

static void drain(struct rig *rig, int index)
{
    uint8_t byte;
    while (fw_transmit(&rig->panels[index], &byte)) {
        assert_true(rig->reply_counts[index] < sizeof rig->replies[index]);
        rig->replies[index][rig->reply_counts[index]++] = byte;
    }
}

void rig_power_on(struct rig *rig, int count)
{
    /* Real memory does not start out clear. */
    memset(rig, 0xA5, sizeof *rig);
    memset(rig->reply_counts, 0, sizeof rig->reply_counts);
    rig->count = count;
    for (int i = 0; i < count; i++)
        fw_power_on(&rig->panels[i], i + 1);
}

void rig_start(struct rig *rig, int count)
{
    rig_power_on(rig, count);
    SEND(rig, 0x00, 0xE1, 0x34);
    SEND(rig, 0x14, 0x34, count);
}

void rig_write(struct rig *rig, const uint8_t *bytes, size_t count)
{
    for (int i = 0; i < rig->count; i++) {
        for (size_t sent = 0; sent < count; sent++) {
            fw_receive(&rig->panels[i], bytes[sent]);
            drain(rig, i);
        }
    }
}

void rig_wait_us(struct rig *rig, uint32_t microseconds)
{
    for (int i = 0; i < rig->count; i++) {
        fw_advance(&rig->panels[i], microseconds);
        drain(rig, i);
    }
}

void rig_wait_ms(struct rig *rig, uint32_t milliseconds)
{
    rig_wait_us(rig, milliseconds * 1000);
}

void rig_set_clocks(struct rig *rig, uint8_t active)
{
    for (int i = 0; i < rig->count; i++)
        fw_set_flash_clocks(&rig->panels[i], active);
}

void rig_fill(struct rig *rig, uint8_t code, uint8_t attribute)
{
    SEND(rig, 0x24, 0x01, 0x60, code);
    SEND(rig, 0x23, 0x01, 0x60, attribute);
}

void rig_show(struct rig *rig)
{
    SEND(rig, 0x31, 0x01, 0xEE);
    EXPECT(rig, 0x00, 0x10, 0xEE);
}

void rig_expect(struct rig *rig, int panel, const uint8_t *bytes, size_t count)
{
    assert_int_equal(rig->reply_counts[panel - 1], count);
    assert_memory_equal(rig->replies[panel - 1], bytes, count);
    rig->reply_counts[panel - 1] = 0;
}

void rig_expect_silence(struct rig *rig)
{
    for (int i = 0; i < rig->count; i++)
        assert_int_equal(rig->reply_counts[i], 0);
}

void rig_expect_breach(struct rig *rig, enum fw_breach_kind kind, uint8_t command, uint8_t value)
{
    struct fw_breach breach;
    assert_true(fw_take_breach(&rig->panels[0], &breach));
    assert_int_equal(breach.kind, kind);
    assert_int_equal(breach.command, command);
    assert_int_equal(breach.value, value);
    rig_expect_no_breach(rig);
}

void rig_expect_no_breach(struct rig *rig)
{
    struct fw_breach breach;
    if (fw_take_breach(&rig->panels[0], &breach))
        fail_msg("Breach of kind %d in command %02X", breach.kind, breach.command);
}

void rig_expect_text(const struct rig *rig, int line, const char *text)
{
    char shown[25] = "";
    for (size_t column = 0; column < strlen(text); column++)
        shown[column] = (char)fw_text(&rig->panels[column / 8], column % 8, line);
    assert_string_equal(shown, text);
}

uint8_t rig_dot(const struct rig *rig, int x, int y)
{
    return fw_dot(&rig->panels[x / 40], x % 40, y);
}

/* Five dots, for each row of a cell that there can be: a byte for each, which is 1 if it is lit. */
static void spread_rows(uint64_t spread[32])
{
    for (int row = 0; row < 32; row++) {
        uint8_t dots[8] = {row >> 4, row >> 3 & 1, row >> 2 & 1, row >> 1 & 1, row & 1};
        memcpy(&spread[row], dots, sizeof dots);
    }
}

/* Reads five dots at a time, since the tests look at fifty million. */
void rig_picture(const struct rig *rig, struct picture *picture)
{
    uint64_t spread[32];
    spread_rows(spread);
    memset(picture, 0, sizeof *picture);
    for (size_t line = 0; line < 4; line++) {
        for (size_t column = 0; column < 8 * (size_t)rig->count; column++) {
            const struct fw_cell cell = rig->panels[column / 8].dots[line][column % 8];
            for (size_t row = 0; row < 7; row++) {
                uint64_t dots = spread[cell.rows[0][row]] | spread[cell.rows[1][row]] << 1 |
                                spread[cell.rows[2][row]] << 2 | spread[cell.rows[3][row]] << 3;
                memcpy(&picture->dots[7 * line + row][5 * column], &dots, 5);
            }
        }
    }
}

uint8_t rig_color(uint8_t attribute)
{
    bool red = attribute & 0x01;
    bool green = attribute & 0x02;
    if (red == green)
        return red ? YELLOW : REVERSE_YELLOW;
    return red ? RED : GREEN;
}

static uint64_t fnv1a(uint64_t hash, const void *data, size_t size)
{
    for (const uint8_t *byte = data; size > 0; size--)
        hash = (hash ^ *byte++) * 0x100000001B3;
    return hash;
}

uint64_t rig_hash(const struct rig *rig, uint64_t hash)
{
    for (int i = 0; i < rig->count; i++) {
        hash = fnv1a(hash, rig->panels[i].dots, sizeof rig->panels[i].dots);
        hash = fnv1a(hash, &rig->panels[i].live, sizeof rig->panels[i].live);
    }
    return hash;
}
