/* Reads the fields of one device command, in the same spellings for every driver. */
#include "daemon/drivers/command_fields.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/scalar.h"

bool command_refuse(const struct command_request *request, const char *field, const char *format,
                    ...)
{
    char complaint[sizeof request->problem->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    return problem_in_field(request->problem, field_path_key(request->path, field).text, "%s",
                            complaint);
}

bool command_read_fields(const struct command_request *request, const struct field *fields,
                         void *values)
{
    static const struct field name_field[] = {{.name = "command", .type = FIELD_JSON}, {0}};
    json_t *name;
    const struct field_target own = {fields, values};
    const struct field_target all = {name_field, &name, fields ? &own : NULL};
    return fields_read(request->object, request->path, &all, request->problem);
}

static bool check_count(const struct command_request *request, const struct command_codes *codes)
{
    assert(codes->room <= MAX_COMMAND_CODES);
    if (codes->count > codes->room)
        return command_refuse(request, codes->field, "is too long: there is room for %zu",
                              codes->room);
    return codes->count > 0 || codes->optional ||
           command_refuse(request, codes->field, "must not be empty");
}

bool command_read_numbers(const struct command_request *request, const char *field,
                          const json_t *value, struct command_codes *codes)
{
    bool listed = json_is_array(value);
    codes->field = field;
    codes->count = listed ? json_array_size(value) : value != NULL;
    if (!check_count(request, codes))
        return false;

    for (size_t i = 0; i < codes->count; i++) {
        char space[SCALAR_TEXT_SIZE];
        const char *text = scalar_text(listed ? json_array_get(value, i) : value, space);
        double code;
        if (!text || !parse_number(text, &code) || code < codes->min || code > codes->max ||
            code != (int)code)
            return command_refuse(request, listed ? field_path_index(field, i).text : field,
                                  "must be a whole number from %d to %d", codes->min, codes->max);
        codes->values[i] = (uint16_t)code;
    }
    return true;
}

bool command_read_text(const struct command_request *request, const char *field,
                       const json_t *value, struct command_codes *codes)
{
    char space[SCALAR_TEXT_SIZE];
    const char *at = value ? scalar_text(value, space) : NULL;
    if (!at)
        return command_read_numbers(request, field, value, codes);

    const char *end = at + (json_is_string(value) ? json_string_length(value) : strlen(at));
    codes->field = field;
    for (codes->count = 0; at < end; codes->count++) {
        utf8proc_int32_t ch;
        at += utf8proc_iterate((const uint8_t *)at, end - at, &ch);
        int code = charset_encode(codes->charset, (uint32_t)ch);
        if (code < 0)
            return command_refuse(request, field,
                                  "has U+%04X, which the sign is not known to have: leave it out, "
                                  "or give a list of the sign's own codes, from %d to %d",
                                  (unsigned)ch, codes->min, codes->max);
        if (codes->count < codes->room)
            codes->values[codes->count] = code;
    }
    return check_count(request, codes);
}

bool command_read_characters(const struct command_request *request, const json_t *text,
                             const json_t *numbers, struct command_codes *codes)
{
    if (text && numbers)
        return command_refuse(request, "text", "and \"codes\" cannot both be given");
    if (!text && !numbers && !codes->optional)
        return command_refuse(request, "text", "or \"codes\" is needed");
    return text ? command_read_text(request, "text", text, codes)
                : command_read_numbers(request, "codes", numbers, codes);
}

void command_codes_to_bytes(const struct command_codes *codes, uint8_t *bytes)
{
    assert(codes->max <= UINT8_MAX);
    for (size_t i = 0; i < codes->count; i++)
        bytes[i] = (uint8_t)codes->values[i];
}
