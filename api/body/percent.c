/* Percent-encoding. */
#include "api/body/percent.h"

#include <ctype.h>
#include <stdlib.h>

void percent_encode(const char *text, struct buffer *out)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        buffer_printf(out, isalnum(*at) ? "%c" : "%%%02X", *at);
}

bool percent_starts_escape(struct slice text)
{
    const uint8_t *at = (const uint8_t *)text.data;
    return text.length > 2 && at[0] == '%' && isxdigit(at[1]) && isxdigit(at[2]);
}

void percent_decode(struct slice text, bool plus_is_space, struct buffer *out)
{
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t *at = (const uint8_t *)text.data + i;
        if (percent_starts_escape(slice_from(text, i))) {
            char digits[] = {(char)at[1], (char)at[2], 0};
            buffer_add_byte(out, (uint8_t)strtol(digits, NULL, 16));
            i += 2;
        } else {
            buffer_add_byte(out, plus_is_space && at[0] == '+' ? ' ' : at[0]);
        }
    }
}
