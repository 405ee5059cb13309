/* Base64. */
#include "daemon/base/base64.h"

#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(const uint8_t *bytes, size_t count, struct buffer *out)
{
    for (size_t at = 0; at < count; at += 3) {
        size_t taken = count - at < 3 ? count - at : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < taken; i++)
            group |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        char digits[] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= taken; i++)
            digits[i] = alphabet[group >> (18 - 6 * i) & 0x3F];
        buffer_add(out, digits, sizeof digits);
    }
}

bool base64_decode(const char *text, struct buffer *out)
{
    uint32_t group = 0;
    for (int bits = 0; *text && *text != '='; text++) {
        const char *digit = strchr(alphabet, *text);
        if (!digit)
            return false;
        group = group << 6 | (uint32_t)(digit - alphabet);
        bits += 6;
        if (bits >= 8) {
            bits -= 8;
            buffer_add_byte(out, (uint8_t)(group >> bits));
        }
    }
    return true;
}
