/* Just enough to write JSON. A key is NULL inside an array, and is written as it stands. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct json {
    FILE *out;
    bool needs_comma;
};

/* The bracket is that of an object or an array. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

void json_put_integer(struct json *json, const char *key, int64_t value);
void json_put_number(struct json *json, const char *key, double value);
void json_put_flag(struct json *json, const char *key, bool value);
/* UTF-8, or NULL for null. */
void json_put_text(struct json *json, const char *key, const char *text);
/* Characters below U+10000. */
void json_put_characters(struct json *json, const char *key, const uint32_t *characters, int count);
