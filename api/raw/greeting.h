/*
 * Tells a browser from a raw client by its first bytes, so that no web page can use the raw port.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum greeting {
    GREETING_ORDINARY,
    GREETING_WEB,     /* an HTTP request line, or the start of TLS */
    GREETING_UNCLEAR, /* the start of an HTTP method, and nothing after it yet */
};

enum greeting greeting_judge(const uint8_t *bytes, size_t count);
