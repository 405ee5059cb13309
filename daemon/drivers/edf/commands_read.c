/* Reads the commands of POST /commands from JSON, and refuses those that could harm the sign. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/content/drawing.h"
#include "daemon/drivers/command_fields.h"
#include "daemon/drivers/edf/encode.h"
#include "daemon/drivers/edf/state.h"
#include "proto/charset.h"

enum {
    DEFAULT_LISTEN_MS = 100,
    MAX_LISTEN_MS = 5000,
    MAX_AUTO_FLASH_MS = 2540,
};

/* The fields of all the commands. */
struct arguments {
    const struct command_request *request;
    uint8_t opcode;

    int panel, panels, position, count, character, source, code, with;
    int green1, red2, green2, red1;
    int step_ms, cycles, from, to, timeout_ms, listen_ms;
    bool enabled, flush_text, flush_attributes, queued, running, acknowledge, resync, user, rom;
    json_t *contrast, *rows, *text, *codes, *attributes, *data, *effect, *fill;
};

/* No parameter may be 00. */
static struct command_codes parameters(int max, size_t room, bool optional)
{
    return (struct command_codes){1, max, room, optional, &charset_dos};
}

static bool refuse_unsafe(const struct arguments *given, const char *key, const char *what)
{
    const struct edf *edf = CONTAINER_OF(given->request->device, struct edf, device);
    return edf->capabilities.min_contrast < EFFECT_MIN_SAFE_CONTRAST ||
           command_refuse(given->request, key,
                          "%s can trip the sign's power supply. It needs allow_unsafe = yes", what);
}

static bool check_contrast(const struct arguments *given, const char *key, int contrast)
{
    return contrast >= EFFECT_MIN_SAFE_CONTRAST ||
           refuse_unsafe(given, key, "must be from 3 to 36: a lower contrast");
}

static bool check_tens(const struct arguments *given, const char *key, int ms)
{
    return ms % EDF_TICK_MS == 0 ||
           command_refuse(given->request, key, "must be a multiple of %d", EDF_TICK_MS);
}

/* Each of these makes the command from fields that have been read. */

static bool make_contrast(const struct arguments *given, struct edf_command *command)
{
    struct command_codes list = parameters(EFFECT_MAX_CONTRAST, EDF_CELLS, false);
    if (!command_read_numbers(given->request, "contrast", given->contrast, &list))
        return false;
    for (size_t i = 0; i < list.count; i++) {
        if (!check_contrast(given, "contrast", list.values[i]))
            return false;
    }
    uint8_t contrasts[EDF_CELLS];
    command_codes_to_bytes(&list, contrasts);
    *command = edf_set_contrast(contrasts, list.count);
    return true;
}

static bool make_planes(const struct arguments *given, struct edf_command *command)
{
    static const char *const keys[EDF_PLANES] = {"green1", "red2", "green2", "red1"};
    const uint8_t planes[EDF_PLANES] = {given->green1, given->red2, given->green2, given->red1};
    for (int plane = 0; plane < EDF_PLANES; plane++) {
        if (!check_contrast(given, keys[plane], planes[plane]))
            return false;
    }
    struct command_codes list = parameters(EDF_DOT_ROWS, EDF_DOT_ROWS, true);
    if (!command_read_numbers(given->request, "rows", given->rows, &list))
        return false;
    unsigned rows = given->rows ? 0 : EDF_ALL_DOT_ROWS;
    for (size_t i = 0; i < list.count; i++)
        rows |= 1U << (list.values[i] - 1);
    *command = edf_set_planes(given->opcode == EDF_SET_BUFFERED_CONTRAST, rows, planes);
    return true;
}

static bool make_scan(const struct arguments *given, struct edf_command *command)
{
    *command = edf_scan_control(given->panel, given->enabled);
    return given->enabled || refuse_unsafe(given, "enabled", "cannot be false: stopping the scan");
}

/* What a load writes, or what follows a fill. */
static bool read_cells(const struct arguments *given, bool attributes, struct command_codes *cells)
{
    if (attributes)
        return command_read_numbers(given->request, "attributes", given->attributes, cells);
    return command_read_characters(given->request, given->text, given->codes, cells);
}

static bool make_load(const struct arguments *given, struct edf_command *command)
{
    bool attributes = given->opcode == EDF_LOAD_ATTRIBUTES;
    struct command_codes cells = parameters(UINT8_MAX, EDF_CELLS + 1U - given->position, false);
    if (!read_cells(given, attributes, &cells))
        return false;
    uint8_t bytes[EDF_CELLS];
    command_codes_to_bytes(&cells, bytes);
    *command = edf_load(attributes, given->position - 1, bytes, cells.count);
    return true;
}

static bool make_fill(const struct arguments *given, struct edf_command *command)
{
    bool attributes = given->opcode == EDF_FILL_ATTRIBUTES;
    int room = EDF_CELLS + 1 - given->position;
    if (given->count > room)
        return command_refuse(given->request, "count", "must be from 1 to %d at position %d", room,
                              given->position);

    struct command_codes fill = parameters(UINT8_MAX, 1, false);
    struct command_codes tail = parameters(UINT8_MAX, (size_t)(room - given->count), true);
    if (!(attributes ? command_read_numbers : command_read_text)(given->request, "fill",
                                                                 given->fill, &fill) ||
        !read_cells(given, attributes, &tail))
        return false;
    uint8_t bytes[EDF_CELLS];
    command_codes_to_bytes(&tail, bytes);
    *command =
        edf_fill(attributes, given->position - 1, given->count, fill.values[0], bytes, tail.count);
    return true;
}

static const struct effect *find_effect(const struct arguments *given, enum effect_kind kind)
{
    const char *name = json_string_value(given->effect);
    double code;
    bool numbered =
        parse_number(name, &code) && code >= 1 && code <= UINT8_MAX && code == (int)code;
    const struct effect *effect =
        numbered ? effect_by_code(kind, (uint8_t)code) : effect_by_name(name);
    if (effect && effect->kind == kind)
        return effect;

    struct suggestion nearest = {.word = name};
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        if (effects[i].kind == kind)
            suggestion_offer(&nearest, effects[i].name);
    }
    command_refuse(given->request, "effect", "cannot be \"%.40s\", which is no %s effect: %s", name,
                   kind == EFFECT_TRANSFER ? "transfer" : "non-transfer",
                   suggestion_text(&nearest, "/v1/effects lists the effects"));
    return NULL;
}

static bool make_effect(const struct arguments *given, struct edf_command *command)
{
    const struct effect *effect = find_effect(
        given, given->opcode == EDF_TRANSFER_EFFECT ? EFFECT_TRANSFER : EFFECT_NON_TRANSFER);
    if (!effect)
        return false;
    /* The defaults are those of a step in the queue. */
    const struct effect_call call = {
        .effect = effect,
        .step_ms = given->step_ms ? given->step_ms : effect->default_step_ms,
        .cycles = given->cycles ? given->cycles : 2 - (given->from || given->to),
        .from = given->from ? given->from : EFFECT_MAX_CONTRAST,
        .to = given->to ? given->to : EFFECT_MIN_SAFE_CONTRAST,
    };
    *command = edf_effect(&call, 1);
    return check_tens(given, "step_ms", call.step_ms) && check_contrast(given, "from", call.from) &&
           check_contrast(given, "to", call.to);
}

/* Takes the rows as /glyphs does. */
static bool make_definition(const struct arguments *given, struct edf_command *command)
{
    if (json_is_array(given->rows) && json_array_size(given->rows) < EDF_DOT_ROWS)
        return command_refuse(given->request, "rows",
                              "must be %d strings or numbers, such as \".###.\" or 14",
                              EDF_DOT_ROWS);
    uint8_t dots[CELL_MAX_HEIGHT];
    if (!drawing_read(given->rows, field_path_key(given->request->path, "rows").text, dots,
                      given->request->problem))
        return false;
    *command = edf_define_character(given->character, dots);
    return dots[EDF_DOT_ROWS] == 0 ||
           command_refuse(given->request, "rows",
                          "lights dots in an eighth row, and this sign has %d", EDF_DOT_ROWS);
}

static bool make_peripheral(const struct arguments *given, struct edf_command *command)
{
    struct command_codes data = parameters(UINT8_MAX, EDF_CELLS, true);
    if (!command_read_numbers(given->request, "data", given->data, &data))
        return false;
    uint8_t bytes[EDF_CELLS];
    command_codes_to_bytes(&data, bytes);
    *command = edf_peripheral(given->code, bytes, data.count);
    return true;
}

static bool make_dump(const struct arguments *given, struct edf_command *command)
{
    *command =
        edf_dump_characters((given->user ? EDF_SET_USER : 0) | (given->rom ? EDF_SET_ROM : 0));
    return given->user || given->rom ||
           command_refuse(given->request, "rom", "and \"user\" cannot both be false");
}

static bool make_auto_flash(const struct arguments *given, struct edf_command *command)
{
    *command = edf_auto_flash(given->timeout_ms);
    return check_tens(given, "timeout_ms", given->timeout_ms);
}

/* The commands whose fields cannot be wrong once they are in range. */
static struct edf_command plain_command(const struct arguments *given)
{
    switch (given->opcode) {
    case EDF_REQUEST_ID:
        return edf_request_id();
    case EDF_REBOOT:
        return edf_reboot();
    case EDF_CONFIGURE:
        return edf_configure(given->panels);
    case EDF_POLL:
        return edf_poll(given->panel);
    case EDF_FLUSH_ENTRY:
        return edf_flush_entry((given->flush_text ? EDF_ENTRY_TEXT : 0) |
                               (given->flush_attributes ? EDF_ENTRY_ATTRIBUTES : 0) |
                               (given->with == 0 ? EDF_ENTRY_SPACES : 0));
    case EDF_FLUSH_EFFECT:
        return edf_flush_effect((given->queued ? EDF_FLUSH_QUEUED : 0) |
                                (given->running ? EDF_FLUSH_RUNNING : 0) |
                                (given->acknowledge ? EDF_FLUSH_ACKNOWLEDGE : 0) |
                                (given->resync ? EDF_FLUSH_RESYNC : 0));
    case EDF_COPY_CHARACTER:
        return edf_copy_character(given->character, given->source);
    case EDF_REQUEST_BUS:
        return edf_request_bus();
    default:
        return edf_relinquish_bus();
    }
}

#define NUMBER(member, least, most)                                                                \
    FIELD(struct arguments, member, FIELD_INT), .min = (least), .max = (most)
#define FLAG(member) FIELD(struct arguments, member, FIELD_BOOL)
#define LIST(member) FIELD(struct arguments, member, FIELD_JSON)
#define RENAMED(key, member, kind)                                                                 \
    .name = (key), .type = (kind), .offset = offsetof(struct arguments, member)
#define NEEDED           .required = true
#define CONTRAST(member) NUMBER(member, 1, EFFECT_MAX_CONTRAST)
#define POSITION         NUMBER(position, 1, EDF_CELLS)
#define COUNT            NUMBER(count, 1, EDF_CELLS), NEEDED
#define CHARACTER        NUMBER(character, 0, EDF_USER_CHARACTERS - 1), NEEDED
#define EFFECT           FIELD(struct arguments, effect, FIELD_TEXT), NEEDED
#define STEP             NUMBER(step_ms, EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS)
#define PLANES                                                                                     \
    {                                                                                              \
        {LIST(rows)}, {CONTRAST(green1)}, {CONTRAST(red2)}, {CONTRAST(green2)},                    \
        {                                                                                          \
            CONTRAST(red1)                                                                         \
        }                                                                                          \
    }

static const char *const fillers[] = {"spaces", "null", NULL};

static const struct arguments defaults = {
    .position = 1,
    .green1 = EDF_LEAVE_PLANE,
    .red2 = EDF_LEAVE_PLANE,
    .green2 = EDF_LEAVE_PLANE,
    .red1 = EDF_LEAVE_PLANE,
    .listen_ms = DEFAULT_LISTEN_MS,
    .flush_text = true,
    .flush_attributes = true,
    .queued = true,
    .running = true,
    .acknowledge = true,
    .resync = true,
    .user = true,
    .rom = true,
};

/* The `detail` of a command type. */
struct edf_type {
    uint8_t opcode;
    bool (*make)(const struct arguments *given, struct edf_command *command); /* or plain_command */
    struct field fields[6];
};

static bool compose(const struct command_request *request, struct device_command *command)
{
    const struct edf_type *type = request->type->detail;
    struct arguments given = defaults;
    given.request = request;
    given.opcode = type->opcode;
    if (!command_read_fields(request, type->fields, &given))
        return false;

    struct edf_command made;
    if (!type->make)
        made = plain_command(&given);
    else if (!type->make(&given, &made))
        return false;
    buffer_add_command(&command->bytes, made);
    command->draws = type->opcode == EDF_TRANSFER_EFFECT;
    command->listen = given.listen_ms * MILLISECOND;
    return true;
}

#define TYPE(name, ...)                                                                            \
    {                                                                                              \
        name, compose, &(const struct edf_type)                                                    \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

/* clang-format off */
const struct command_type edf_command_types[] = {
    TYPE("set-contrast", EDF_SET_CONTRAST, make_contrast, {{LIST(contrast), NEEDED}}),
    TYPE("set-plane-contrast", EDF_SET_PLANE_CONTRAST, make_planes, PLANES),
    TYPE("set-buffered-contrast", EDF_SET_BUFFERED_CONTRAST, make_planes, PLANES),
    TYPE("request-id", EDF_REQUEST_ID),
    TYPE("reboot", EDF_REBOOT),
    TYPE("scan-control", EDF_SCAN_CONTROL, make_scan,
         {{FLAG(enabled), NEEDED}, {NUMBER(panel, 1, EDF_MAX_PANELS)}}),
    TYPE("configure", EDF_CONFIGURE, NULL, {{NUMBER(panels, 1, EDF_MAX_PANELS), NEEDED}}),
    TYPE("poll", EDF_POLL, NULL, {{NUMBER(panel, 1, EDF_MAX_PANELS), NEEDED}}),
    TYPE("load-text", EDF_LOAD_TEXT, make_load, {{POSITION}, {LIST(text)}, {LIST(codes)}}),
    TYPE("load-attributes", EDF_LOAD_ATTRIBUTES, make_load,
         {{POSITION}, {LIST(attributes), NEEDED}}),
    TYPE("fill-attributes", EDF_FILL_ATTRIBUTES, make_fill,
         {{POSITION}, {COUNT}, {LIST(fill), NEEDED}, {LIST(attributes)}}),
    TYPE("fill-text", EDF_FILL_TEXT, make_fill,
         {{POSITION}, {COUNT}, {LIST(fill), NEEDED}, {LIST(text)}, {LIST(codes)}}),
    TYPE("flush-entry", EDF_FLUSH_ENTRY, NULL,
         {{RENAMED("text", flush_text, FIELD_BOOL)},
          {RENAMED("attributes", flush_attributes, FIELD_BOOL)},
          {FIELD(struct arguments, with, FIELD_CHOICE), .choices = fillers}}),
    TYPE("transfer-effect", EDF_TRANSFER_EFFECT, make_effect, {{EFFECT}, {STEP}}),
    TYPE("non-transfer-effect", EDF_NON_TRANSFER_EFFECT, make_effect,
         {{EFFECT}, {STEP}, {NUMBER(cycles, 1, EFFECT_MAX_CYCLES)}, {CONTRAST(from)},
          {CONTRAST(to)}}),
    TYPE("flush-effect", EDF_FLUSH_EFFECT, NULL,
         {{FLAG(queued)}, {FLAG(running)}, {FLAG(acknowledge)}, {FLAG(resync)}}),
    TYPE("auto-flash", EDF_AUTO_FLASH, make_auto_flash,
         {{NUMBER(timeout_ms, 0, MAX_AUTO_FLASH_MS), NEEDED}}),
    TYPE("dump-characters", EDF_DUMP_CHARACTERS, make_dump, {{FLAG(user)}, {FLAG(rom)}}),
    TYPE("define-character", EDF_DEFINE_CHARACTER, make_definition,
         {{CHARACTER}, {LIST(rows), NEEDED}}),
    TYPE("copy-character", EDF_COPY_CHARACTER, NULL,
         {{CHARACTER}, {NUMBER(source, 1, UINT8_MAX), NEEDED}}),
    TYPE("request-bus", EDF_REQUEST_BUS),
    TYPE("relinquish-bus", EDF_RELINQUISH_BUS),
    TYPE("peripheral", EDF_PERIPHERAL, make_peripheral,
         {{NUMBER(code, EDF_PERIPHERAL, UINT8_MAX), NEEDED}, {LIST(data)},
          {NUMBER(listen_ms, 10, MAX_LISTEN_MS)}}),
    {0},
};
/* clang-format on */

struct edf_command commands_decode(const struct device_command *command)
{
    const struct buffer *bytes = &command->bytes; /* the opcode, its parameters, and 00 */
    struct edf_command parts = {.opcode = bytes->data[0], .count = bytes->length - 2};
    memcpy(parts.parameters, bytes->data + 1, parts.count);
    return parts;
}
