/* The serial protocol of the Meisaka Embedded Display Controller. */
#include "proto/edc.h"

#include <string.h>

enum {
    GLYPH_WIDTH = 5,

    /* The version word is XXXXMMVI FRRCCCCC. */
    VERSION_COLUMNS = 0x001F,
    VERSION_ROWS_SHIFT = 5,
    VERSION_ADVANCED = 0x0080,
    VERSION_MEDIUM_SHIFT = 8,
    VERSION_FIXED_MASK = 0xFC00,
    VERSION_FIXED = 0x0400, /* nothing reserved, and cells of 5 by 8 */
    COLUMNS_PER_UNIT = 4,
};

static const struct edc_command_info commands[] = {
    {"display-control", EDC_DISPLAY_CONTROL, 1, 0},
    {"cursor-address", EDC_CURSOR_ADDRESS, 1, 0},
    {"reset-control", EDC_RESET_CONTROL, 1, 0},
    {"write-display", EDC_WRITE_DISPLAY, 1, 0},
    {"read-keypad", EDC_READ_KEYPAD, 0, 1},
    {"set-keypad-notify", EDC_SET_KEYPAD_NOTIFY, 1, 0},
    {"read-accessory", EDC_READ_ACCESSORY, 1, 2},
    {"write-accessory", EDC_WRITE_ACCESSORY, 3, 0},
    {"query-display", EDC_QUERY_DISPLAY, 0, 5},
    {"restart-display", EDC_RESTART_DISPLAY, 0, 0},
    {0},
};

const struct edc_command_info *edc_command_info(uint16_t code)
{
    for (const struct edc_command_info *info = commands; info->name; info++) {
        if (info->code == code)
            return info;
    }
    return NULL;
}

/* How many words follow a code on the wire. */
static size_t words_after(struct edc_format format, uint16_t code)
{
    const struct edc_command_info *info = edc_command_info(code);
    return info && info->parameters ? info->parameters : format.padded;
}

uint16_t edc_read_word(struct edc_format format, const uint8_t bytes[EDC_WORD_SIZE])
{
    return bytes[format.low_byte_first] << 8 | bytes[!format.low_byte_first];
}

static void write_word(struct edc_format format, uint16_t word, uint8_t *bytes)
{
    bytes[format.low_byte_first] = word >> 8;
    bytes[!format.low_byte_first] = word & 0xFF;
}

size_t edc_encode(struct edc_format format, const struct edc_command *command,
                  uint8_t out[EDC_MAX_COMMAND])
{
    size_t words = words_after(format, command->code);
    write_word(format, command->code, out);
    for (size_t i = 0; i < words && i < EDC_MAX_PARAMETERS; i++)
        write_word(format, command->parameters[i], out + (1 + i) * EDC_WORD_SIZE);
    return (1 + words) * EDC_WORD_SIZE;
}

size_t edc_decode(struct edc_format format, const uint8_t *bytes, size_t count,
                  struct edc_command *command)
{
    if (count < EDC_WORD_SIZE)
        return 0;
    *command = (struct edc_command){.code = edc_read_word(format, bytes)};
    size_t words = words_after(format, command->code);
    size_t size = (1 + words) * EDC_WORD_SIZE;
    if (count < size)
        return 0;
    for (size_t i = 0; i < words; i++)
        command->parameters[i] = edc_read_word(format, bytes + (1 + i) * EDC_WORD_SIZE);
    return size;
}

bool edc_read_identity(struct edc_format format, const uint8_t bytes[EDC_IDENTITY_SIZE],
                       uint16_t *version)
{
    /* Vendor 59EA5742 and device 70E3E4FF. None of these can be a version. */
    static const uint16_t halves[] = {0x59EA, 0x5742, 0x70E3, 0xE4FF};
    const size_t count = sizeof halves / sizeof halves[0];

    unsigned seen = 0;
    uint16_t other = 0;
    for (size_t at = 0; at < EDC_IDENTITY_SIZE; at += EDC_WORD_SIZE) {
        uint16_t word = edc_read_word(format, bytes + at);
        size_t which = 0;
        while (which < count && halves[which] != word)
            which++;
        if (which == count)
            other = word;
        seen |= 1U << which;
    }
    if (seen != (2U << count) - 1)
        return false;
    *version = other;
    return true;
}

bool edc_read_padded_identity(struct edc_format format,
                              const uint8_t bytes[EDC_PADDED_IDENTITY_SIZE], uint16_t *version)
{
    for (size_t at = 0; format.padded && at < EDC_PADDED_IDENTITY_SIZE; at += EDC_WORD_SIZE) {
        if (edc_read_word(format, bytes + at) != 0)
            continue;
        uint8_t rest[EDC_IDENTITY_SIZE];
        memcpy(rest, bytes, at);
        memcpy(rest + at, bytes + at + EDC_WORD_SIZE, EDC_IDENTITY_SIZE - at);
        return edc_read_identity(format, rest, version);
    }
    return false;
}

bool edc_read_version(uint16_t version, struct edc_model *model)
{
    if ((version & VERSION_FIXED_MASK) != VERSION_FIXED || !(version & VERSION_COLUMNS))
        return false;
    enum edc_medium medium = version >> VERSION_MEDIUM_SHIFT & 3;
    *model = (struct edc_model){
        .columns = (version & VERSION_COLUMNS) * COLUMNS_PER_UNIT,
        .rows = (version >> VERSION_ROWS_SHIFT & 3) + 1,
        .medium = medium,
        .backlight = medium == EDC_BACKLIT_LCD || medium == EDC_INVERTED_LCD,
        .advanced = version & VERSION_ADVANCED,
    };
    return true;
}

/* The device has the leftmost dot in bit 0. */
static unsigned mirror(uint8_t row)
{
    unsigned mirrored = 0;
    for (int dot = 0; dot < GLYPH_WIDTH; dot++)
        mirrored = mirrored << 1 | (row >> dot & 1);
    return mirrored;
}

void edc_pack_glyph(const uint8_t dots[EDC_GLYPH_ROWS], uint16_t words[EDC_GLYPH_WORDS])
{
    for (size_t i = 0; i < EDC_GLYPH_WORDS; i++)
        words[i] = mirror(dots[2 * i]) | mirror(dots[2 * i + 1]) << 8;
}
