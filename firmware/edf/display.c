/* Paints characters as dots on the four planes, and flashes them. */
#include "firmware/edf/display.h"

#include "firmware/edf/bytes.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"

enum {
    /* What an attribute does on clock A, unless it swaps the clocks. */
    FIRST_CLOCK_BITS = FW_ATTR_FLASH_A | FW_ATTR_RED_FLASH | FW_ATTR_GREEN_FLASH | FW_ATTR_TOGGLE,
    SECOND_CLOCK_BITS = FW_ATTR_FLASH_B,
    BOTH_CLOCKS = FW_CLOCK_A | FW_CLOCK_B,
    CURSOR_CODE = 0x01, /* what a ROM character toggles to */
};

uint8_t fw_display_cell(const struct fw *fw, uint8_t column, uint8_t line)
{
    return line * FW_SIGN_COLUMNS + fw->first_column + column;
}

uint8_t fw_display_planes(uint8_t attribute)
{
    /* Reverse yellow, red, green, normal yellow. */
    static const uint8_t planes[] = {FW_G2 | FW_R1, FW_R1 | FW_R2, FW_G1 | FW_G2, FW_G1 | FW_R2};
    return planes[attribute & FW_ATTR_YELLOW];
}

/* Those of an attribute's flash bits that act while `clocks` are active. */
static uint8_t acting_bits(uint8_t attribute, uint8_t clocks)
{
    uint8_t first = attribute & FW_ATTR_SWAP_CLOCKS ? FW_CLOCK_B : FW_CLOCK_A;
    uint8_t bits = 0;
    if (clocks & first)
        bits |= FIRST_CLOCK_BITS;
    if (clocks & (first ^ BOTH_CLOCKS))
        bits |= SECOND_CLOCK_BITS;
    return attribute & bits;
}

static void paint(struct fw *fw, uint8_t column, uint8_t line)
{
    uint8_t cell = fw_display_cell(fw, column, line);
    uint8_t code = fw->display.text[cell];
    uint8_t attribute = fw->display.attributes[cell];
    uint8_t acting = fw->flashing ? acting_bits(attribute, fw->clocks) : 0;

    if (acting & FW_ATTR_RED_FLASH)
        attribute ^= FW_ATTR_RED;
    if (acting & FW_ATTR_GREEN_FLASH)
        attribute ^= FW_ATTR_GREEN;
    if (acting & FW_ATTR_TOGGLE)
        code = code < FW_FIRST_ROM_CODE || fw->version < FW_VERSION ? code ^ 1 : CURSOR_CODE;
    /* Assumption: a cell that flashes off is off, even if its colour or character flashes too. */
    uint8_t planes =
        acting & (FW_ATTR_FLASH_A | FW_ATTR_FLASH_B) ? 0 : fw_display_planes(attribute);

    struct fw_cell *dots = &fw->dots[line][column];
    for (uint8_t plane = 0; plane < FW_PLANES; plane++, planes >>= 1) {
        if (planes & 1)
            fw_copy(dots->rows[plane], fw_glyph(fw, code), FW_CELL_HEIGHT);
        else
            fw_fill(dots->rows[plane], 0, FW_CELL_HEIGHT);
    }
}

void fw_display_repaint(struct fw *fw)
{
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++)
            paint(fw, column, line);
    }
}

bool fw_display_is_due(const struct fw *fw, uint8_t cell)
{
    return fw->holding.text[cell] != FW_NULL || fw->holding.attributes[cell] != FW_NULL;
}

/* Assumption: a cell's character and attribute are transferred independently. */
static void commit_cell(struct fw *fw, uint8_t cell)
{
    if (fw->holding.text[cell] != FW_NULL)
        fw->display.text[cell] = fw->holding.text[cell];
    if (fw->holding.attributes[cell] != FW_NULL)
        fw->display.attributes[cell] = fw->holding.attributes[cell];
}

void fw_display_commit(struct fw *fw)
{
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < fw->run.columns; column++)
            commit_cell(fw, line * FW_SIGN_COLUMNS + column);
    }
}

void fw_display_transfer(struct fw *fw, uint8_t sign_column, uint8_t line)
{
    uint8_t cell = line * FW_SIGN_COLUMNS + sign_column;
    uint8_t column = sign_column - fw->first_column; /* wraps round for a panel to our left */
    commit_cell(fw, cell);
    if (column < FW_COLUMNS && fw_display_is_due(fw, cell))
        paint(fw, column, line);
}

static void repaint_flashers(struct fw *fw, uint8_t clocks)
{
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++) {
            if (acting_bits(fw_attribute(fw, column, line), clocks))
                paint(fw, column, line);
        }
    }
}

void fw_display_stop_flashing(struct fw *fw)
{
    fw->timers[FW_TIMER_FLASH] = 0;
    if (!fw->flashing)
        return;
    fw->flashing = false;
    repaint_flashers(fw, BOTH_CLOCKS);
}

void fw_display_start_flashing(struct fw *fw)
{
    fw->flashing = true;
    repaint_flashers(fw, BOTH_CLOCKS);
}

void fw_set_flash_clocks(struct fw *fw, uint8_t active)
{
    uint8_t changed = fw->clocks ^ active;
    fw->clocks = active;
    if (changed != 0 && fw->flashing)
        repaint_flashers(fw, changed);
}

uint8_t fw_flash_clocks_used(const struct fw *fw)
{
    uint8_t used = 0;
    for (uint8_t line = 0; fw->flashing && line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++) {
            uint8_t attribute = fw_attribute(fw, column, line);
            if (acting_bits(attribute, FW_CLOCK_A))
                used |= FW_CLOCK_A;
            if (acting_bits(attribute, FW_CLOCK_B))
                used |= FW_CLOCK_B;
        }
    }
    return used;
}

uint8_t fw_dot(const struct fw *fw, uint8_t x, uint8_t y)
{
    const struct fw_cell *dots = &fw->dots[y / FW_CELL_HEIGHT][x / FW_CELL_WIDTH];
    uint8_t row = y % FW_CELL_HEIGHT;
    uint8_t dot = FW_LEFT_DOT >> (x % FW_CELL_WIDTH);
    uint8_t planes = 0;
    for (uint8_t plane = 0; plane < FW_PLANES; plane++) {
        if (dots->rows[plane][row] & dot)
            planes |= 1 << plane;
    }
    return planes;
}

uint8_t fw_text(const struct fw *fw, uint8_t column, uint8_t line)
{
    return fw->display.text[fw_display_cell(fw, column, line)];
}

uint8_t fw_attribute(const struct fw *fw, uint8_t column, uint8_t line)
{
    return fw->display.attributes[fw_display_cell(fw, column, line)];
}

const uint8_t *fw_glyph(const struct fw *fw, uint8_t code)
{
    if (code < FW_FIRST_ROM_CODE)
        return fw->user_glyphs[code];
    return fw->font->glyphs[code - FW_FIRST_ROM_CODE];
}
