/* One request's typed commands, checked and turned into bytes. */
#include "daemon/drivers/batch.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

bool batch_refuse(const struct batch_request *request, const char *field, const char *format, ...)
{
    char complaint[sizeof request->problem->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    return problem_in_field(request->problem, field_path_key(request->path, field).text, "%s",
                            complaint);
}

static void refuse_name(const struct batch_verb *verbs, const struct batch_request *request,
                        const char *name)
{
    struct suggestion nearest = {.word = name ? name : ""};
    for (const struct batch_verb *verb = verbs; verb->name; verb++)
        suggestion_offer(&nearest, verb->name);
    if (name)
        batch_refuse(request, "command", "cannot be \"%.40s\": %s", name,
                     suggestion_text(&nearest, NULL));
    else
        batch_refuse(request, "command", "must be one of %s", nearest.list);
}

static bool compose(const struct batch_verb *verbs, const struct batch_request *request,
                    struct batch_command *command)
{
    if (!json_is_object(request->object))
        return problem_in_field(request->problem, request->path,
                                "must be an object, such as {\"command\": \"%s\"}", verbs->name);

    const char *name = json_string_value(json_object_get(request->object, "command"));
    for (const struct batch_verb *verb = verbs; name && verb->name; verb++) {
        int index;
        if (parse_choice(name, (const char *const[]){verb->name, NULL}, &index)) {
            command->name = verb->name;
            return verb->compose(request, command);
        }
    }
    refuse_name(verbs, request, name);
    return false;
}

struct batch *batch_create(const struct batch_verb *verbs, const struct device *device, size_t unit,
                           json_t *commands, struct problem *problem)
{
    size_t count = json_array_size(commands);
    if (count == 0 || count > BATCH_MAX_COMMANDS) {
        problem_in_field(problem, "commands", "must be a list of 1 to %d commands",
                         BATCH_MAX_COMMANDS);
        return NULL;
    }

    struct batch *batch = must_alloc(sizeof *batch + count * sizeof batch->commands[0]);
    batch->unit = unit;
    batch->count = count;
    batch->answers = json_array();
    for (size_t i = 0; i < count; i++) {
        struct field_path path = field_path_index("commands", i);
        struct batch_request request = {device, unit, json_array_get(commands, i), path.text,
                                        problem};
        if (!compose(verbs, &request, &batch->commands[i])) {
            batch_destroy(batch);
            return NULL;
        }
    }
    return batch;
}

void batch_destroy(struct batch *batch)
{
    for (size_t i = 0; i < batch->count; i++)
        buffer_finish(&batch->commands[i].bytes);
    json_decref(batch->answers);
    free(batch);
}

bool batch_read_fields(const struct batch_request *request, const struct field *fields,
                       void *values)
{
    static const struct field name_field[] = {{.name = "command", .type = FIELD_JSON}, {0}};
    json_t *name;
    const struct field_target own = {fields, values};
    const struct field_target all = {name_field, &name, fields ? &own : NULL};
    return fields_read(request->object, request->path, &all, request->problem);
}

static bool read_text(const struct batch_request *request,
                      const struct batch_characters *characters, uint16_t *out, size_t *count)
{
    const uint8_t *at = (const uint8_t *)json_string_value(characters->text);
    const uint8_t *end = at + json_string_length(characters->text);
    while (at < end && *count < characters->limit) {
        utf8proc_int32_t ch;
        at += utf8proc_iterate(at, end - at, &ch);
        int code = characters->charset->encode((uint32_t)ch);
        if (code < 0)
            return batch_refuse(request, "text",
                                "has U+%04X, which the sign is not known to have: leave it out, "
                                "or give the sign's own numbers as \"codes\"",
                                (unsigned)ch);
        out[(*count)++] = code;
    }
    return (*count > 0 && at == end) ||
           batch_refuse(request, "text", "must be 1 to %zu characters long", characters->limit);
}

static bool read_codes(const struct batch_request *request,
                       const struct batch_characters *characters, uint16_t *out, size_t *count)
{
    *count = json_array_size(characters->codes);
    if (*count == 0 || *count > characters->limit)
        return batch_refuse(request, "codes", "must be a list of 1 to %zu numbers",
                            characters->limit);

    for (size_t i = 0; i < *count; i++) {
        char space[SCALAR_TEXT_SIZE];
        const char *text = scalar_text(json_array_get(characters->codes, i), space);
        double code;
        if (!text || !parse_number(text, &code) || code < characters->min_code ||
            code > characters->max_code || code != (int)code)
            return batch_refuse(request, field_path_index("codes", i).text,
                                "must be a whole number from %d to %d", characters->min_code,
                                characters->max_code);
        out[i] = (uint16_t)code;
    }
    return true;
}

size_t batch_read_characters(const struct batch_request *request,
                             const struct batch_characters *characters, uint16_t *out)
{
    if (!characters->text == !characters->codes) {
        batch_refuse(request, "text", "or \"codes\" is needed, and not both");
        return 0;
    }
    size_t count = 0;
    return (characters->text ? read_text : read_codes)(request, characters, out, &count) ? count
                                                                                         : 0;
}
