/* Helpers that every family of software panel uses. */
#include "firmware/panel/family.h"

#include <assert.h>
#include <string.h>
#include <uchar.h>

enum {
    HOUSE = 0x7F
};

/* Codes 80 to FF. */
static const char16_t code_page_437[] = u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
                                        u"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
                                        u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
                                        u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ";

uint32_t family_font_character(uint8_t code)
{
    if (code < FW_FIRST_ROM_CODE)
        return 0;
    return code < HOUSE ? code : code == HOUSE ? U'⌂' : code_page_437[code - 0x80];
}

void family_draw_character(const struct panel_base *base, uint32_t ch,
                           uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    for (int code = FW_FIRST_ROM_CODE; code <= UINT8_MAX; code++) {
        if (family_font_character((uint8_t)code) == ch)
            panel_base_glyph(base, (uint8_t)code, dots);
    }
}

bool family_is_ascii(uint8_t code)
{
    return code >= ' ' && code <= '~';
}

void family_ascii_cell(const struct panel_base *base, uint8_t code, struct panel_cell *cell)
{
    static const uint8_t box[PANEL_MAX_CELL_HEIGHT] = {0x1F, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F};
    bool printable = family_is_ascii(code);
    cell->code = code;
    cell->ch = printable ? code : FAMILY_UNKNOWN_CHARACTER;
    if (printable)
        panel_base_glyph(base, code, cell->dots);
    else
        memcpy(cell->dots, box, sizeof box);
}

static int *add(struct panel_registers *registers, struct panel_register item)
{
    assert(registers->count < PANEL_MAX_REGISTERS && item.count <= PANEL_MAX_REGISTER_VALUES);
    registers->items[registers->count] = item;
    return registers->items[registers->count++].values;
}

void family_add_number(struct panel_registers *registers, const char *name, int value)
{
    add(registers, (struct panel_register){name, PANEL_NUMBER, 1, {value}});
}

void family_add_flag(struct panel_registers *registers, const char *name, bool value)
{
    add(registers, (struct panel_register){name, PANEL_FLAG, 1, {value}});
}

void family_add_letter(struct panel_registers *registers, const char *name, char value)
{
    add(registers, (struct panel_register){name, PANEL_LETTER, 1, {value}});
}

int *family_add_list(struct panel_registers *registers, const char *name, size_t count)
{
    return add(registers, (struct panel_register){name, PANEL_LIST, count});
}
