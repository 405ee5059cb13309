/* Encodes and decodes the state file, and checks its format number. */
#include "daemon/store/format.h"

static int add_text(const char *bytes, size_t count, void *text)
{
    buffer_add(text, bytes, count);
    return 0;
}

bool state_encode(json_t *state, struct buffer *text)
{
    json_t *marked = json_pack("{s:i}", "format", STATE_FORMAT);
    bool encoded = json_object_update_missing(marked, state) == 0 &&
                   json_dump_callback(marked, add_text, text, JSON_INDENT(2)) == 0;
    json_decref(marked);
    buffer_add_byte(text, '\n');
    return encoded;
}

bool state_check_format(const json_t *state, struct problem *problem)
{
    json_int_t format = json_integer_value(json_object_get(state, "format"));
    if (format < 1)
        return problem_set(problem, PROBLEM_INVALID, "it is damaged: it has no \"format\" number");
    if (format > STATE_FORMAT)
        return problem_set(problem, PROBLEM_INVALID,
                           "a newer ledsignd wrote it: its format is %lld, and this one reads %d",
                           (long long)format, STATE_FORMAT);
    return true;
}

json_t *state_decode(const struct buffer *text, struct problem *problem)
{
    json_error_t error;
    json_t *state = json_loadb(buffer_text(text), text->length, JSON_ALLOW_NUL, &error);
    if (!state) {
        problem_set(problem, PROBLEM_INVALID, "it is damaged: line %d: %s", error.line, error.text);
        return NULL;
    }
    if (!state_check_format(state, problem)) {
        json_decref(state);
        return NULL;
    }
    json_object_del(state, "format");
    return state;
}
