/* The serial protocol of the Meisaka Embedded Display Controller: bare 16-bit words both ways. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum edc_code {
    EDC_DISPLAY_CONTROL = 0x0000,
    EDC_CURSOR_ADDRESS = 0x0001,
    EDC_RESET_CONTROL = 0x0002,
    EDC_WRITE_DISPLAY = 0x0003,
    EDC_READ_KEYPAD = 0x0080,
    EDC_SET_KEYPAD_NOTIFY = 0x0081,
    EDC_READ_ACCESSORY = 0x0082,
    EDC_WRITE_ACCESSORY = 0x0083,
    EDC_QUERY_DISPLAY = 0xFFFE,
    EDC_RESTART_DISPLAY = 0xFFFF,
};

enum edc_control {
    EDC_POWER = 1 << 0,
    EDC_BACKLIGHT = 1 << 1,
    EDC_CURSOR = 1 << 2,
    EDC_CURSOR_BLINK = 1 << 3,
    EDC_CURSOR_UNDERSCORE = 1 << 4,
    EDC_KEYPAD = 1 << 8,
    EDC_ACCESSORY_1 = 1 << 9, /* the other two follow */
    EDC_ACCESSORIES = 7 << 9,
};

enum {
    EDC_RESET_CLEAR = 1 << 0,
    EDC_RESET_HOME = 1 << 1,
    EDC_WRITE_IN_PLACE = 1 << 8,

    EDC_MAX_ROWS = 4,
    EDC_MAX_COLUMNS = 124,
    EDC_ROW_STRIDE = 0x80,
    EDC_GLYPH_RAM = 0x200,
    EDC_LAST_ADDRESS = 0x3FF,
    EDC_GLYPHS = 128,
    EDC_FIRST_GLYPH = 0x80, /* the character that shows glyph 0 */
    EDC_GLYPH_WORDS = 4,
    EDC_GLYPH_ROWS = 8,
    EDC_ACCESSORY_PAIRS = 8,

    EDC_WORD_SIZE = 2,
    EDC_MAX_PARAMETERS = 3,
    EDC_MAX_COMMAND = (1 + EDC_MAX_PARAMETERS) * EDC_WORD_SIZE,
    EDC_IDENTITY_SIZE = 5 * EDC_WORD_SIZE,
    EDC_PADDED_IDENTITY_SIZE = 6 * EDC_WORD_SIZE, /* in three messages of 32 bits */
    /*
     * Brings a device that is half a word out back into step. It is half of no command, and as
     * half of a control word it sets no accessory line.
     */
    EDC_PAD = 0x70,
};

/* What the manual leaves open. */
struct edc_format {
    bool low_byte_first;
    bool padded; /* a command without a parameter is followed by a word that means nothing */
};

struct edc_command {
    uint16_t code;
    uint16_t parameters[EDC_MAX_PARAMETERS];
};

struct edc_command_info {
    const char *name;
    uint16_t code;
    uint8_t parameters;
    uint8_t reply_words;
};

/* NULL for a code that is no command. */
const struct edc_command_info *edc_command_info(uint16_t code);

uint16_t edc_read_word(struct edc_format format, const uint8_t bytes[EDC_WORD_SIZE]);
/* Returns the size. A padding word is taken from the first parameter. */
size_t edc_encode(struct edc_format format, const struct edc_command *command,
                  uint8_t out[EDC_MAX_COMMAND]);
/* Returns the size of the first command, or 0 if it is not all there. */
size_t edc_decode(struct edc_format format, const uint8_t *bytes, size_t count,
                  struct edc_command *command);

/* False unless this is the answer to EDC_QUERY_DISPLAY, with its words in whatever order. */
bool edc_read_identity(struct edc_format format, const uint8_t bytes[EDC_IDENTITY_SIZE],
                       uint16_t *version);

/* The same for one that has a word of 0 anywhere in it, which takes 32-bit framing. */
bool edc_read_padded_identity(struct edc_format format,
                              const uint8_t bytes[EDC_PADDED_IDENTITY_SIZE], uint16_t *version);

enum edc_medium {
    EDC_REFLECTIVE_LCD,
    EDC_BACKLIT_LCD,
    EDC_VFD,
    EDC_INVERTED_LCD,
};

struct edc_model {
    int columns, rows;
    enum edc_medium medium;
    bool backlight;
    bool advanced; /* has the keypad and the accessory lines and registers */
};

/* False if the manual does not allow for this version word. */
bool edc_read_version(uint16_t version, struct edc_model *model);

/* `dots` has the top row first, and bit 4 is the leftmost dot. */
void edc_pack_glyph(const uint8_t dots[EDC_GLYPH_ROWS], uint16_t words[EDC_GLYPH_WORDS]);
