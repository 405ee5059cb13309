/* The QEDD9008's own commands: from typed JSON to bytes, and from bytes to words. */
#include <string.h>

#include "daemon/drivers/command_fields.h"
#include "daemon/drivers/phrase.h"
#include "daemon/drivers/qedd9008/state.h"

struct arguments {
    int position;
    json_t *text, *codes;
    int count;
    int color;
    bool clock_1, clock_2, reveal;
    int contrast;
};

#define POSITION_FIELD                                                                             \
    FIELD(struct arguments, position, FIELD_INT), .max = QEDD9008_POSITIONS - QEDD9008_POSITION_STEP

static const struct field text_fields[] = {
    {POSITION_FIELD},
    {FIELD(struct arguments, text, FIELD_JSON)},
    {FIELD(struct arguments, codes, FIELD_JSON)},
    {0},
};

/* In the order of enum color. */
static const char *const colors[] = {"yellow", "red", "green", NULL};

static const struct field attribute_fields[] = {
    {POSITION_FIELD},
    {FIELD(struct arguments, count, FIELD_INT), .min = 1, .max = QEDD9008_POSITIONS,
     .required = true},
    {FIELD(struct arguments, color, FIELD_CHOICE), .choices = colors},
    {FIELD(struct arguments, clock_1, FIELD_BOOL)},
    {FIELD(struct arguments, clock_2, FIELD_BOOL)},
    {FIELD(struct arguments, reveal, FIELD_BOOL)},
    {0},
};

static const struct field contrast_fields[] = {
    {FIELD(struct arguments, contrast, FIELD_INT), .min = QEDD9008_CONTRAST_MIN,
     .max = QEDD9008_CONTRAST_MAX, .required = true},
    {0},
};

static void encode(const struct qedd9008_command *source, struct device_command *command)
{
    uint8_t bytes[QEDD9008_HEADER_SIZE + QEDD9008_POSITIONS];
    buffer_add(&command->bytes, bytes, qedd9008_encode(source, bytes));
    command->draws = source->kind == QEDD9008_WRITE;
}

static bool encode_write(const struct command_request *request, struct qedd9008_command write,
                         struct device_command *command)
{
    int position = write.position;
    if (position % QEDD9008_POSITION_STEP != 0)
        return command_refuse(request, "position", "must be a multiple of %d, such as %d",
                              QEDD9008_POSITION_STEP, position - position % QEDD9008_POSITION_STEP);

    const struct qedd_device *qedd = (const struct qedd_device *)request->device;
    write.kind = QEDD9008_WRITE;
    write.alternative = qedd->signs[request->unit].wall.alternative;
    encode(&write, command);
    return true;
}

static bool compose_text(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {0};
    if (!command_read_fields(request, text_fields, &given))
        return false;

    struct command_codes codes = {
        .min = QEDD9008_FIRST_DATA,
        .max = UINT8_MAX,
        .room = (size_t)(QEDD9008_POSITIONS - given.position),
        .charset = &((const struct qedd_device *)request->device)->charset,
    };
    if (!command_read_characters(request, given.text, given.codes, &codes))
        return false;
    uint8_t data[QEDD9008_POSITIONS];
    command_codes_to_bytes(&codes, data);

    const struct qedd9008_command write = {
        .plane = QEDD9008_PLANE_TEXT,
        .position = given.position,
        .data = data,
        .length = codes.count,
    };
    return encode_write(request, write, command);
}

static bool compose_attributes(const struct command_request *request,
                               struct device_command *command)
{
    struct arguments given = {.color = COLOR_YELLOW};
    if (!command_read_fields(request, attribute_fields, &given))
        return false;
    if (given.count > QEDD9008_POSITIONS - given.position)
        return command_refuse(request, "count", "must be from 1 to %d at this position",
                              QEDD9008_POSITIONS - given.position);

    uint8_t data[QEDD9008_POSITIONS];
    memset(data,
           QEDD9008_ATTRIBUTE | qedd_color_bits(given.color) |
               (given.clock_1 ? QEDD9008_CLOCK_1 : 0) | (given.clock_2 ? QEDD9008_CLOCK_2 : 0) |
               (given.reveal ? QEDD9008_REVEAL : 0),
           sizeof data);
    const struct qedd9008_command write = {
        .plane = QEDD9008_PLANE_ATTRIBUTES,
        .position = given.position,
        .data = data,
        .length = (size_t)given.count,
    };
    return encode_write(request, write, command);
}

static bool compose_contrast(const struct command_request *request, struct device_command *command)
{
    const struct qedd_device *qedd = (const struct qedd_device *)request->device;
    struct arguments given = {0};
    if (!command_read_fields(request, contrast_fields, &given))
        return false;
    if (given.contrast < qedd->min_contrast && !qedd->work_queue.allow_unsafe)
        return command_refuse(request, "contrast",
                              "below %d can trip the power supply: use %d to %d, or set "
                              "sign.allow_unsafe = yes",
                              qedd->min_contrast, qedd->min_contrast, QEDD9008_CONTRAST_MAX);
    encode(&(struct qedd9008_command){.kind = QEDD9008_SET_CONTRAST, .contrast = given.contrast},
           command);
    return true;
}

const struct command_type qedd_command_types[] = {
    {"write-text", compose_text},
    {"write-attributes", compose_attributes},
    {"set-contrast", compose_contrast},
    {0},
};

static void explain_command(const struct qedd9008_command *command, size_t size,
                            struct buffer *words)
{
    switch (command->kind) {
    case QEDD9008_WRITE:
        buffer_printf(words, "%s%s at %d ", command->alternative ? "alternative " : "",
                      command->plane == QEDD9008_PLANE_TEXT ? "text" : "attributes",
                      command->position);
        phrase_quote(words, command->data, command->length);
        break;
    case QEDD9008_SET_CONTRAST:
        buffer_printf(words, "contrast %d", command->contrast);
        break;
    case QEDD9008_ENTER_DEBUGGER:
        buffer_add_text(words, "enter the debugger");
        break;
    case QEDD9008_START_DOWNLOAD:
        buffer_add_text(words, "start a code download");
        break;
    default:
        phrase_stray(words, size);
    }
}

void qedd_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                  struct buffer *words)
{
    (void)device;
    if (!sent) {
        buffer_add_text(words, "debugger, diagnostics or noise: ");
        phrase_quote(words, bytes, count);
        return;
    }
    for (size_t at = 0, size; at < count; at += size) {
        struct qedd9008_command command;
        size = qedd9008_decode(bytes + at, count - at, &command);
        phrase_begin(words);
        explain_command(&command, size, words);
    }
}
