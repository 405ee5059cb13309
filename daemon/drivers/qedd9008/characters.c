/* Parses the configuration key `characters`, as in "128:Çüé 156:£". */
#include "daemon/drivers/qedd9008/characters.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define KEY    "characters"
#define BLANKS " \t"

static bool add_character(uint32_t upper_half[CHARSET_HALF], long code, int32_t ch,
                          struct problem *problem)
{
    if (code > UINT8_MAX)
        return problem_in_field(problem, KEY,
                                "has too many characters after a code: they run past code 255");
    if (ch == '?')
        return true;
    if (ch < CHARSET_HALF || utf8proc_charwidth(ch) == 0)
        return problem_in_field(problem, KEY,
                                "cannot have U+%04X at code %ld: give one whole character that is "
                                "not in ASCII, or ? to skip the code",
                                (unsigned)ch, code);
    uint32_t *place = &upper_half[code - CHARSET_HALF];
    if (*place && *place != (uint32_t)ch)
        return problem_in_field(problem, KEY,
                                "cannot have U+%04X at code %ld, which is already U+%04X",
                                (unsigned)ch, code, (unsigned)*place);
    *place = (uint32_t)ch;
    return true;
}

bool qedd_read_characters(const char *text, uint32_t upper_half[CHARSET_HALF],
                          struct problem *problem)
{
    while (*(text += strspn(text, BLANKS))) {
        const char *end = text + strcspn(text, BLANKS);
        char *colon;
        long code = strtol(text, &colon, 10);
        if (*colon != ':' || code < CHARSET_HALF || code > UINT8_MAX || colon + 1 >= end)
            return problem_in_field(problem, KEY,
                                    "must look like \"128:Çüé 156:£\": a code from 128 to 255, a "
                                    "colon, and the characters from that code on");
        for (text = colon + 1; text < end; code++) {
            utf8proc_int32_t ch;
            utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, end - text, &ch);
            if (size < 0)
                return problem_in_field(problem, KEY, "must be in UTF-8");
            if (!add_character(upper_half, code, ch, problem))
                return false;
            text += size;
        }
    }
    return true;
}
