/* Tells a browser from a raw client by its first bytes. */
#include "api/raw/greeting.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "daemon/base/memory.h"

/* A page chooses the length of the URL, so the line's "HTTP/1.1" cannot be waited for. */
static const char *const openings[] = {
    "GET /", "HEAD /", "POST /", "PUT /", "DELETE /", "OPTIONS /", "PATCH /", "TRACE /",
};

/* Any other method or form of target, where the line has come whole. */
static bool is_request_line(const uint8_t *bytes, size_t count)
{
    static const char version[] = " HTTP/";
    size_t at = 0;
    while (at < count && isalpha(bytes[at]))
        at++;
    if (at == 0 || at == count || bytes[at++] != ' ')
        return false;
    while (at < count && bytes[at] > ' ')
        at++;
    return count - at >= strlen(version) && memcmp(bytes + at, version, strlen(version)) == 0;
}

/* A handshake record of version 3.x that holds a ClientHello. */
static bool is_tls(const uint8_t *bytes, size_t count)
{
    return count >= 6 && bytes[0] == 0x16 && bytes[1] == 3 && bytes[2] <= 4 && bytes[5] == 1;
}

enum greeting greeting_judge(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        size_t length = strlen(openings[i]);
        if (memcmp(bytes, openings[i], count < length ? count : length) == 0)
            return count < length ? GREETING_UNCLEAR : GREETING_WEB;
    }
    return is_request_line(bytes, count) || is_tls(bytes, count) ? GREETING_WEB : GREETING_ORDINARY;
}
