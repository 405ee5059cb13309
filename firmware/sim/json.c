/* Just enough to write JSON. */
#include "firmware/sim/json.h"

#include <inttypes.h>

static void begin_value(struct json *json, const char *key)
{
    if (json->needs_comma)
        fputc(',', json->out);
    if (key)
        fprintf(json->out, "\"%s\":", key);
    json->needs_comma = true;
}

void json_open(struct json *json, const char *key, char bracket)
{
    begin_value(json, key);
    fputc(bracket, json->out);
    json->needs_comma = false;
}

void json_close(struct json *json, char bracket)
{
    fputc(bracket, json->out);
    json->needs_comma = true;
}

void json_put_integer(struct json *json, const char *key, int64_t value)
{
    begin_value(json, key);
    fprintf(json->out, "%" PRId64, value);
}

void json_put_number(struct json *json, const char *key, double value)
{
    begin_value(json, key);
    fprintf(json->out, "%g", value);
}

void json_put_flag(struct json *json, const char *key, bool value)
{
    begin_value(json, key);
    fputs(value ? "true" : "false", json->out);
}

static void put_unit(FILE *out, uint32_t unit, bool escape)
{
    if (escape || unit < ' ' || unit == '"' || unit == '\\')
        fprintf(out, "\\u%04" PRIx32, unit);
    else
        fputc((int)unit, out);
}

void json_put_text(struct json *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (!text) {
        fputs("null", json->out);
        return;
    }
    fputc('"', json->out);
    for (; *text; text++)
        put_unit(json->out, (uint8_t)*text, false);
    fputc('"', json->out);
}

void json_put_characters(struct json *json, const char *key, const uint32_t *characters, int count)
{
    begin_value(json, key);
    fputc('"', json->out);
    for (int i = 0; i < count; i++)
        put_unit(json->out, characters[i], characters[i] > '~');
    fputc('"', json->out);
}
