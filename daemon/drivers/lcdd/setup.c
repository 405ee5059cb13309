/* Reads the LCDd driver's configuration keys, and defines the character sets to choose from. */
#include "daemon/drivers/lcdd/setup.h"

#include <string.h>

#define DEFAULT_KEYS   "Up, Down, Left, Right, Enter, Escape"
#define KEY_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_#*+."

#define AT(code)      [(code) - CHARSET_HALF]
#define SAME(code)    AT(code) = (code)
#define FOUR(code)    SAME(code), SAME((code) + 1), SAME((code) + 2), SAME((code) + 3)
#define SIXTEEN(code) FOUR(code), FOUR((code) + 4), FOUR((code) + 8), FOUR((code) + 12)

/*
 * LCDd passes bytes to its display's driver, and most of those take them for ISO 8859-1. So each
 * set here is the part of it that a kind of display can show.
 */
static const uint32_t latin1[CHARSET_HALF] = {
    SAME(0xA1),    SAME(0xA2),    SAME(0xA3),    FOUR(0xA4),    FOUR(0xA8),    FOUR(0xAC),
    SIXTEEN(0xB0), SIXTEEN(0xC0), SIXTEEN(0xD0), SIXTEEN(0xE0), SIXTEEN(0xF0),
};

/* The common ROM, A00, through LCDd's default map. */
static const uint32_t hd44780[CHARSET_HALF] = {
    SAME(U'¢'), SAME(U'¥'), SAME(U'°'), SAME(U'µ'), SAME(U'·'),      SAME(U'ß'),
    SAME(U'ä'), SAME(U'ö'), SAME(U'÷'), SAME(U'ü'), AT(0xFF) = U'█',
};

static const char *const charset_names[] = {"ascii", "hd44780", "latin1", NULL};
static const struct charset *const charsets[] = {
    &charset_ascii,
    &(const struct charset){"hd44780", hd44780, .lacks = "\\~"},
    &(const struct charset){"latin1", latin1},
};

enum screen_priority {
    SCREEN_BACKGROUND,
    SCREEN_INFO,
    SCREEN_FOREGROUND,
    SCREEN_ALERT,
};

static const char *const priority_names[] = {"background", "info", "foreground", "alert", NULL};

struct options {
    int charset;
    int priority;
    json_t *keys;
    int columns, rows;
};

const struct field lcdd_options[] = {
    {FIELD(struct options, charset, FIELD_CHOICE), .choices = charset_names},
    {FIELD(struct options, priority, FIELD_CHOICE), .choices = priority_names},
    {FIELD(struct options, keys, FIELD_TEXT)},
    {FIELD(struct options, columns, FIELD_INT), .min = 1, .max = 40},
    {FIELD(struct options, rows, FIELD_INT), .min = 1, .max = 12},
    {0},
};

/* The names go into a command as they stand, so none may hold a quote or look like an option. */
static bool read_keys(const char *list, struct lcdd_setup *setup, struct problem *problem)
{
    while (*(list += strspn(list, ", "))) {
        size_t length = strcspn(list, ", ");
        if (length > LCDD_MAX_KEY_NAME || strspn(list, KEY_CHARACTERS) != length ||
            setup->key_count == KEYPAD_KEYS)
            return problem_in_field(problem, "keys",
                                    "must be up to %d of LCDd's names for keys, as in %s",
                                    KEYPAD_KEYS, DEFAULT_KEYS);
        memcpy(setup->keys[setup->key_count++], list, length);
        list += length;
    }
    return true;
}

bool lcdd_read_setup(const struct device_sign *sign, struct lcdd_setup *setup,
                     struct problem *problem)
{
    struct options options = {.priority = SCREEN_FOREGROUND, .columns = 20, .rows = 4};
    if (!driver_read_options(sign, lcdd_options, &options, problem))
        return false;
    *setup = (struct lcdd_setup){
        .capabilities = {options.columns, options.rows, .cell_height = 8,
                         .charset = charsets[options.charset],
                         .features = CAN_BACKLIGHT | CAN_KEYPAD},
        .priority = priority_names[options.priority],
        .shares_display = options.priority < SCREEN_FOREGROUND,
    };
    const char *keys = json_string_value(options.keys);
    return read_keys(keys ? keys : DEFAULT_KEYS, setup, problem);
}
