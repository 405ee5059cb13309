/* The wall displays' own frames: from typed JSON to bytes, and from bytes to words. */
#include <string.h>

#include "daemon/drivers/command_fields.h"
#include "daemon/drivers/phrase.h"
#include "daemon/drivers/walldisplay/state.h"

enum {
    MIN_BLINK_MS = 33,
    MAX_BLINK_MS = 8500,
    COLUMNS_PER_TYPE = 8,
};

struct text_arguments {
    json_t *text, *codes;
    bool blink;
};

static const struct field text_fields[] = {
    {FIELD(struct text_arguments, text, FIELD_JSON)},
    {FIELD(struct text_arguments, codes, FIELD_JSON)},
    {FIELD(struct text_arguments, blink, FIELD_BOOL)},
    {0},
};

/* In the order of enum scheme_color. */
static const char *const scheme_names[] = {"yellow", "red", "green", "off", NULL};

struct color_arguments {
    struct color_scheme scheme; /* first, so that its members' offsets are the same in both */
    bool store_model;
};

static const struct field color_fields[] = {
    {FIELD(struct color_scheme, normal, FIELD_CHOICE), .choices = scheme_names, .required = true},
    {FIELD(struct color_scheme, blink_on, FIELD_CHOICE), .choices = scheme_names},
    {FIELD(struct color_scheme, blink_off, FIELD_CHOICE), .choices = scheme_names},
    {FIELD(struct color_scheme, blank_minutes, FIELD_INT), .max = WALLDISPLAY_MAX_BLANK_MINUTES},
    {FIELD(struct color_scheme, blink_ms, FIELD_INT), .min = MIN_BLINK_MS, .max = MAX_BLINK_MS},
    {FIELD(struct color_arguments, store_model, FIELD_BOOL)},
    {0},
};

void wall_add_frame(const struct walldisplay_frame *frame, struct buffer *out)
{
    uint8_t bytes[WALLDISPLAY_MAX_FRAME];
    buffer_add(out, bytes, walldisplay_encode(frame, bytes));
}

static const struct wall_sign *sign_of(const struct command_request *request)
{
    return &((const struct wall_device *)request->device)->signs[request->unit];
}

/* Without K0001, the code that starts the blinking goes before each line, if that leaves room. */
static bool mark_lines(struct walldisplay_text *text, int columns)
{
    for (uint8_t *line = text->chars; line < text->chars + sizeof text->chars;
         line += WALLDISPLAY_HALF) {
        if (line[columns - 1] != ' ')
            return false;
        memmove(line + 1, line, WALLDISPLAY_HALF - 1);
        *line = WALLDISPLAY_BLINK_ON;
    }
    text->blink = false;
    return true;
}

static bool compose_text(const struct command_request *request, struct device_command *command)
{
    const struct wall_sign *sign = sign_of(request);
    bool one_line = sign->lists || sign->capabilities.rows == 1;
    struct text_arguments given = {0};
    if (!command_read_fields(request, text_fields, &given))
        return false;

    struct command_codes codes = {
        .min = WALLDISPLAY_BLINK_OFF,
        .max = UINT8_MAX,
        .room = WALLDISPLAY_TEXT_SIZE,
        .charset = &charset_ascii,
    };
    if (!command_read_characters(request, given.text, given.codes, &codes))
        return false;

    struct walldisplay_frame frame = {WALLDISPLAY_TEXT, sign->address, {.blink = given.blink}};
    memset(frame.text.chars, ' ', sizeof frame.text.chars);
    for (size_t i = 0; i < codes.count; i++) {
        if (!walldisplay_is_character(codes.values[i]))
            return command_refuse(request, field_path_index(codes.field, i).text,
                                  "must be 1 (blinking off), 2 (blinking on), or from 32 to 255");
        frame.text.chars[i] = codes.values[i];
    }
    if (one_line && codes.count <= WALLDISPLAY_HALF)
        wall_text_double(&frame.text);
    if (given.blink && !sign->lists && !mark_lines(&frame.text, sign->capabilities.columns))
        return command_refuse(request, "blink",
                              "takes a position of each line on a display without the 6TXT "
                              "software: leave the last of the %d blank",
                              sign->capabilities.columns);
    wall_add_frame(&frame, &command->bytes);
    command->draws = true;
    return true;
}

static bool compose_broadcast(const struct command_request *request, enum walldisplay_kind kind,
                              struct device_command *command)
{
    wall_add_frame(&(struct walldisplay_frame){.kind = kind}, &command->bytes);
    command->draws = sign_of(request)->lists;
    return command_read_fields(request, NULL, NULL);
}

static bool compose_show(const struct command_request *request, struct device_command *command)
{
    return compose_broadcast(request, WALLDISPLAY_SHOW, command);
}

static bool compose_append(const struct command_request *request, struct device_command *command)
{
    if (!sign_of(request)->lists)
        return command_refuse(request, "command", "\"append\" needs a sign with software = 6txt");
    return compose_broadcast(request, WALLDISPLAY_APPEND, command);
}

static bool compose_colors(const struct command_request *request, struct device_command *command)
{
    const struct wall_sign *sign = sign_of(request);
    if (!capable(&sign->capabilities, CAN_COLOR_SCHEME))
        return command_refuse(request, "command",
                              "\"set-colors\" needs a colour model (MCWD), and this is a %s",
                              sign->model);

    struct color_arguments given = {.scheme = appearance_default().color_scheme};
    if (!command_read_fields(request, color_fields, &given))
        return false;
    const struct walldisplay_frame frame = {
        .kind = WALLDISPLAY_COLORS,
        .address = sign->address,
        .colors = wall_colors_of(&given.scheme),
        .type = given.store_model ? sign->capabilities.columns / COLUMNS_PER_TYPE : 0,
    };
    wall_add_frame(&frame, &command->bytes);
    return true;
}

const struct command_type wall_command_types[] = {
    {"load-text", compose_text},
    {"show", compose_show},
    {"append", compose_append},
    {"set-colors", compose_colors},
    {0},
};

static void explain_text(const struct walldisplay_frame *frame, struct buffer *words)
{
    size_t length = WALLDISPLAY_TEXT_SIZE;
    while (length > 0 && frame->text.chars[length - 1] == ' ')
        length--;
    buffer_printf(words, "%stext for %c ", frame->text.blink ? "blinking " : "", frame->address);
    phrase_quote(words, frame->text.chars, length);
}

static const char *color_name(char letter)
{
    return letter == 'Y' ? "yellow" : letter == 'R' ? "red" : letter == 'G' ? "green" : "off";
}

static void explain_colors(const struct walldisplay_frame *frame, struct buffer *words)
{
    const struct walldisplay_colors *colors = &frame->colors;
    buffer_printf(words, "colours for %c: %s, blinking %s and %s every %d/%d s", frame->address,
                  color_name(colors->normal), color_name(colors->blink_on),
                  color_name(colors->blink_off), colors->blink_steps,
                  WALLDISPLAY_BLINK_STEPS_PER_SECOND);
    if (colors->blank_minutes)
        buffer_printf(words, ", blank after %d min", colors->blank_minutes);
    if (frame->type)
        buffer_printf(words, ", %d columns", frame->type * COLUMNS_PER_TYPE);
}

static void explain_frame(const struct walldisplay_frame *frame, size_t size, struct buffer *words)
{
    switch (frame->kind) {
    case WALLDISPLAY_TEXT:
        explain_text(frame, words);
        break;
    case WALLDISPLAY_SHOW:
        buffer_add_text(words, "show");
        break;
    case WALLDISPLAY_APPEND:
        buffer_add_text(words, "append");
        break;
    case WALLDISPLAY_COLORS:
        explain_colors(frame, words);
        break;
    case WALLDISPLAY_BAD_CHECKSUM:
        buffer_add_text(words, "a frame with a wrong checksum");
        break;
    default:
        phrase_stray(words, size);
    }
}

void wall_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                  struct buffer *words)
{
    (void)device;
    if (!sent) {
        phrase_stray(words, count);
        return;
    }
    for (size_t at = 0, size; at < count; at += size) {
        struct walldisplay_frame frame;
        size = walldisplay_decode(bytes + at, count - at, &frame);
        phrase_begin(words);
        explain_frame(&frame, size, words);
    }
}
