/* Reads the owner's commands from JSON, and refuses those that would harm the sign. */
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/fields.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/display/frame.h"
#include "daemon/drivers/edf/orders.h"
#include "proto/charset.h"

enum {
    DEFAULT_LISTEN_MS = 100,
    MAX_LISTEN_MS = 5000,
    MAX_AUTO_FLASH_MS = 2540,
};

/* The fields of all the commands, and what is needed to complain about them. */
struct form {
    const char *path;
    bool allow_unsafe;
    struct problem *problem;
    uint8_t opcode;

    const char *command;
    int panel, panels, position, count, value, character, source, code, with;
    int green1, red2, green2, red1;
    int step_ms, cycles, from, to, timeout_ms, listen_ms;
    bool enabled, flush_text, flush_attributes, queued, running, acknowledge, resync, user, rom;
    json_t *contrast, *rows, *text, *attributes, *data, *effect, *fill;
};

struct bytes {
    uint8_t values[EDF_CELLS];
    size_t count;
};

#define COMPLAIN(form, key, ...)                                                                   \
    problem_in_field((form)->problem, field_path_key((form)->path, key).text, __VA_ARGS__)

static bool read_byte(const json_t *value, int most, uint8_t *byte)
{
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(value, space);
    double number;
    if (!text || !parse_number(text, &number) || number < 1 || number > most ||
        number != (int)number)
        return false;
    *byte = (uint8_t)number;
    return true;
}

/* A list of numbers from 1 to `most`, or one alone, or none. */
static bool read_bytes(const struct form *form, const char *key, const json_t *list, int most,
                       size_t room, struct bytes *bytes)
{
    bytes->count = json_is_array(list) ? json_array_size(list) : list != NULL;
    if (bytes->count > room)
        return COMPLAIN(form, key, "has %zu values, and there is room for %zu", bytes->count, room);
    for (size_t i = 0; i < bytes->count; i++) {
        if (!read_byte(json_is_array(list) ? json_array_get(list, i) : list, most,
                       &bytes->values[i]))
            return COMPLAIN(form, key, "takes whole numbers from 1 to %d", most);
    }
    return true;
}

static bool require_some(const struct form *form, const char *key, const struct bytes *bytes)
{
    return bytes->count > 0 || COMPLAIN(form, key, "must not be empty");
}

/* A string, or a list of character codes. */
static bool read_text(const struct form *form, const char *key, const json_t *text, size_t room,
                      struct bytes *bytes)
{
    char space[SCALAR_TEXT_SIZE];
    const char *next = text ? scalar_text(text, space) : NULL;
    if (!next)
        return read_bytes(form, key, text, UINT8_MAX, room, bytes);

    const char *end = next + (json_is_string(text) ? json_string_length(text) : strlen(next));
    for (bytes->count = 0; next < end; bytes->count++) {
        utf8proc_int32_t ch;
        next += utf8proc_iterate((const uint8_t *)next, end - next, &ch);
        int code = charset_dos.encode((uint32_t)ch);
        if (code < 0)
            return COMPLAIN(form, key,
                            "has U+%04X, which is not in the sign's character set: a list of codes "
                            "from 1 to 255 reaches every character",
                            (unsigned)ch);
        if (bytes->count == room)
            return COMPLAIN(form, key, "is too long: there is room for %zu characters", room);
        bytes->values[bytes->count] = code;
    }
    return true;
}

static bool refuse_unsafe(const struct form *form, const char *key, const char *what)
{
    return form->allow_unsafe ||
           COMPLAIN(form, key, "%s can trip the sign's power supply. It needs allow_unsafe = yes",
                    what);
}

static bool check_contrast(const struct form *form, const char *key, int contrast)
{
    return contrast >= EFFECT_MIN_SAFE_CONTRAST ||
           refuse_unsafe(form, key, "must be from 3 to 36: a lower contrast");
}

static bool check_tens(const struct form *form, const char *key, int ms)
{
    return ms % EDF_TICK_MS == 0 || COMPLAIN(form, key, "must be a multiple of %d", EDF_TICK_MS);
}

/* Each of these makes the command of a form whose fields have been read. */

static bool make_contrast(const struct form *form, struct edf_command *command)
{
    struct bytes list;
    if (!read_bytes(form, "contrast", form->contrast, EFFECT_MAX_CONTRAST, EDF_CELLS, &list) ||
        !require_some(form, "contrast", &list))
        return false;
    for (size_t i = 0; i < list.count; i++) {
        if (!check_contrast(form, "contrast", list.values[i]))
            return false;
    }
    *command = edf_set_contrast(list.values, list.count);
    return true;
}

static bool make_planes(const struct form *form, struct edf_command *command)
{
    static const char *const keys[EDF_PLANES] = {"green1", "red2", "green2", "red1"};
    const uint8_t planes[EDF_PLANES] = {form->green1, form->red2, form->green2, form->red1};
    for (int plane = 0; plane < EDF_PLANES; plane++) {
        if (!check_contrast(form, keys[plane], planes[plane]))
            return false;
    }
    struct bytes list;
    if (!read_bytes(form, "rows", form->rows, EDF_DOT_ROWS, EDF_DOT_ROWS, &list))
        return false;
    unsigned rows = form->rows ? 0 : EDF_ALL_DOT_ROWS;
    for (size_t i = 0; i < list.count; i++)
        rows |= 1U << (list.values[i] - 1);
    *command = edf_set_planes(form->opcode == EDF_SET_BUFFERED_CONTRAST, rows, planes);
    return true;
}

static bool make_scan(const struct form *form, struct edf_command *command)
{
    *command = edf_scan_control(form->panel, form->enabled);
    return form->enabled || refuse_unsafe(form, "enabled", "cannot be false: stopping the scan");
}

static bool make_load(const struct form *form, struct edf_command *command)
{
    bool attributes = form->opcode == EDF_LOAD_ATTRIBUTES;
    const char *key = attributes ? "attributes" : "text";
    size_t room = EDF_CELLS + 1U - form->position;
    struct bytes list;
    if (attributes ? !read_bytes(form, key, form->attributes, UINT8_MAX, room, &list)
                   : !read_text(form, key, form->text, room, &list))
        return false;
    *command = edf_load(attributes, form->position - 1, list.values, list.count);
    return require_some(form, key, &list);
}

static bool make_fill(const struct form *form, struct edf_command *command)
{
    bool attributes = form->opcode == EDF_FILL_ATTRIBUTES;
    int room = EDF_CELLS + 1 - form->position;
    if (form->count > room)
        return COMPLAIN(form, "count", "must be from 1 to %d at position %d", room, form->position);

    size_t rest = (size_t)(room - form->count);
    struct bytes fill = {{form->value}, 1};
    struct bytes tail;
    if (attributes ? !read_bytes(form, "attributes", form->attributes, UINT8_MAX, rest, &tail)
                   : !read_text(form, "fill", form->fill, 1, &fill) ||
                         !read_text(form, "text", form->text, rest, &tail))
        return false;
    *command = edf_fill(attributes, form->position - 1, form->count, fill.values[0], tail.values,
                        tail.count);
    return require_some(form, "fill", &fill);
}

static const struct effect *find_effect(const struct form *form, enum effect_kind kind)
{
    char space[SCALAR_TEXT_SIZE];
    const char *name = scalar_text(form->effect, space);
    uint8_t code;
    const struct effect *effect = read_byte(form->effect, UINT8_MAX, &code)
                                      ? effect_by_code(kind, code)
                                      : effect_by_name(name);
    if (effect && effect->kind == kind)
        return effect;

    struct suggestion nearest = {.word = name};
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        if (effects[i].kind == kind)
            suggestion_offer(&nearest, effects[i].name);
    }
    COMPLAIN(form, "effect", "cannot be \"%.40s\", which is no %s effect: %s", name,
             kind == EFFECT_TRANSFER ? "transfer" : "non-transfer",
             suggestion_text(&nearest, "/v1/effects lists the effects"));
    return NULL;
}

static bool make_effect(const struct form *form, struct edf_command *command)
{
    const struct effect *effect = find_effect(
        form, form->opcode == EDF_TRANSFER_EFFECT ? EFFECT_TRANSFER : EFFECT_NON_TRANSFER);
    if (!effect)
        return false;
    /* The defaults are those of a step in the queue. */
    const struct effect_call call = {
        .effect = effect,
        .step_ms = form->step_ms ? form->step_ms : effect->default_step_ms,
        .cycles = form->cycles ? form->cycles : 2 - (form->from || form->to),
        .from = form->from ? form->from : EFFECT_MAX_CONTRAST,
        .to = form->to ? form->to : EFFECT_MIN_SAFE_CONTRAST,
    };
    *command = edf_effect(&call, 1);
    return check_tens(form, "step_ms", call.step_ms) && check_contrast(form, "from", call.from) &&
           check_contrast(form, "to", call.to);
}

static bool read_dots(const json_t *row, uint8_t *dots)
{
    const char *text = json_string_value(row);
    if (!text || json_string_length(row) != CELL_WIDTH || strspn(text, "#. ") != CELL_WIDTH)
        return false;
    for (*dots = 0; *text; text++)
        *dots = *dots << 1 | (*text == '#');
    return true;
}

static bool make_definition(const struct form *form, struct edf_command *command)
{
    uint8_t dots[EDF_DOT_ROWS];
    for (size_t row = 0; row < EDF_DOT_ROWS; row++) {
        if (json_array_size(form->rows) != EDF_DOT_ROWS ||
            !read_dots(json_array_get(form->rows, row), &dots[row]))
            return COMPLAIN(form, "rows", "must be %d strings of %d dots, each \"#\" or \".\"",
                            EDF_DOT_ROWS, CELL_WIDTH);
    }
    *command = edf_define_character(form->character, dots);
    return true;
}

static bool make_peripheral(const struct form *form, struct edf_command *command)
{
    struct bytes data;
    if (!read_bytes(form, "data", form->data, UINT8_MAX, EDF_CELLS, &data))
        return false;
    *command = edf_peripheral(form->code, data.values, data.count);
    return true;
}

static bool make_dump(const struct form *form, struct edf_command *command)
{
    *command = edf_dump_characters((form->user ? EDF_SET_USER : 0) | (form->rom ? EDF_SET_ROM : 0));
    return form->user || form->rom || COMPLAIN(form, "rom", "and \"user\" cannot both be false");
}

static bool make_auto_flash(const struct form *form, struct edf_command *command)
{
    *command = edf_auto_flash(form->timeout_ms);
    return check_tens(form, "timeout_ms", form->timeout_ms);
}

/* The commands whose fields cannot be wrong once they are in range. */
static struct edf_command plain_command(const struct form *form)
{
    switch (form->opcode) {
    case EDF_REQUEST_ID:
        return edf_request_id();
    case EDF_REBOOT:
        return edf_reboot();
    case EDF_CONFIGURE:
        return edf_configure(form->panels);
    case EDF_POLL:
        return edf_poll(form->panel);
    case EDF_FLUSH_ENTRY:
        return edf_flush_entry((form->flush_text ? EDF_ENTRY_TEXT : 0) |
                               (form->flush_attributes ? EDF_ENTRY_ATTRIBUTES : 0) |
                               (form->with == 0 ? EDF_ENTRY_SPACES : 0));
    case EDF_FLUSH_EFFECT:
        return edf_flush_effect((form->queued ? EDF_FLUSH_QUEUED : 0) |
                                (form->running ? EDF_FLUSH_RUNNING : 0) |
                                (form->acknowledge ? EDF_FLUSH_ACKNOWLEDGE : 0) |
                                (form->resync ? EDF_FLUSH_RESYNC : 0));
    case EDF_COPY_CHARACTER:
        return edf_copy_character(form->character, form->source);
    case EDF_REQUEST_BUS:
        return edf_request_bus();
    default:
        return edf_relinquish_bus();
    }
}

#define NUMBER(member, least, most)                                                                \
    FIELD(struct form, member, FIELD_INT), .min = (least), .max = (most)
#define FLAG(member) FIELD(struct form, member, FIELD_BOOL)
#define LIST(member) FIELD(struct form, member, FIELD_JSON)
#define RENAMED(key, member, kind)                                                                 \
    .name = (key), .type = (kind), .offset = offsetof(struct form, member)
#define NEEDED           .required = true
#define CONTRAST(member) NUMBER(member, 1, EFFECT_MAX_CONTRAST)
#define POSITION         NUMBER(position, 1, EDF_CELLS)
#define CHARACTER        NUMBER(character, 0, EDF_USER_CHARACTERS - 1), NEEDED
#define EFFECT           FIELD(struct form, effect, FIELD_TEXT), NEEDED
#define STEP             NUMBER(step_ms, EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS)
#define PLANES                                                                                     \
    {                                                                                              \
        {LIST(rows)}, {CONTRAST(green1)}, {CONTRAST(red2)}, {CONTRAST(green2)},                    \
        {                                                                                          \
            CONTRAST(red1)                                                                         \
        }                                                                                          \
    }

static const char *const fillers[] = {"spaces", "null", NULL};

static const struct recipe {
    uint8_t opcode;
    bool (*make)(const struct form *form, struct edf_command *command); /* or plain_command */
    struct field fields[6];
} recipes[] = {
    {EDF_SET_CONTRAST, make_contrast, {{LIST(contrast), NEEDED}}},
    {EDF_SET_PLANE_CONTRAST, make_planes, PLANES},
    {EDF_SET_BUFFERED_CONTRAST, make_planes, PLANES},
    {EDF_REQUEST_ID},
    {EDF_REBOOT},
    {EDF_SCAN_CONTROL, make_scan, {{FLAG(enabled), NEEDED}, {NUMBER(panel, 1, EDF_MAX_PANELS)}}},
    {EDF_CONFIGURE, NULL, {{NUMBER(panels, 1, EDF_MAX_PANELS), NEEDED}}},
    {EDF_POLL, NULL, {{NUMBER(panel, 1, EDF_MAX_PANELS), NEEDED}}},
    {EDF_LOAD_TEXT, make_load, {{POSITION}, {LIST(text), NEEDED}}},
    {EDF_LOAD_ATTRIBUTES, make_load, {{POSITION}, {LIST(attributes), NEEDED}}},
    {EDF_FILL_ATTRIBUTES,
     make_fill,
     {{POSITION},
      {NUMBER(count, 1, EDF_CELLS), NEEDED},
      {RENAMED("fill", value, FIELD_INT), .min = 1, .max = UINT8_MAX, NEEDED},
      {LIST(attributes)}}},
    {EDF_FILL_TEXT,
     make_fill,
     {{POSITION}, {NUMBER(count, 1, EDF_CELLS), NEEDED}, {LIST(fill), NEEDED}, {LIST(text)}}},
    {EDF_FLUSH_ENTRY,
     NULL,
     {{RENAMED("text", flush_text, FIELD_BOOL)},
      {RENAMED("attributes", flush_attributes, FIELD_BOOL)},
      {FIELD(struct form, with, FIELD_CHOICE), .choices = fillers}}},
    {EDF_TRANSFER_EFFECT, make_effect, {{EFFECT}, {STEP}}},
    {EDF_NON_TRANSFER_EFFECT,
     make_effect,
     {{EFFECT}, {STEP}, {NUMBER(cycles, 1, EFFECT_MAX_CYCLES)}, {CONTRAST(from)}, {CONTRAST(to)}}},
    {EDF_FLUSH_EFFECT,
     NULL,
     {{FLAG(queued)}, {FLAG(running)}, {FLAG(acknowledge)}, {FLAG(resync)}}},
    {EDF_AUTO_FLASH, make_auto_flash, {{NUMBER(timeout_ms, 0, MAX_AUTO_FLASH_MS), NEEDED}}},
    {EDF_DUMP_CHARACTERS, make_dump, {{FLAG(user)}, {FLAG(rom)}}},
    {EDF_DEFINE_CHARACTER, make_definition, {{CHARACTER}, {LIST(rows), NEEDED}}},
    {EDF_COPY_CHARACTER, NULL, {{CHARACTER}, {NUMBER(source, 1, UINT8_MAX), NEEDED}}},
    {EDF_REQUEST_BUS},
    {EDF_RELINQUISH_BUS},
    {EDF_PERIPHERAL,
     make_peripheral,
     {{NUMBER(code, EDF_PERIPHERAL, UINT8_MAX), NEEDED},
      {LIST(data)},
      {NUMBER(listen_ms, 10, MAX_LISTEN_MS)}}},
};

static const struct form defaults = {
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

static const struct recipe *find_recipe(const struct form *form, const json_t *object)
{
    const char *names[COUNT_OF(recipes) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(recipes); i++)
        names[i] = edf_syntax(recipes[i].opcode)->name;

    const char *name = json_string_value(json_object_get(object, "command"));
    int index;
    if (name && parse_choice(name, names, &index))
        return &recipes[index];
    struct suggestion known = {.word = name ? name : ""};
    suggestion_offer_all(&known, names);
    if (name)
        COMPLAIN(form, "command", "cannot be \"%.40s\": %s", name, suggestion_text(&known, NULL));
    else
        COMPLAIN(form, "command", "must name a command, as in {\"command\": \"request-id\"}");
    return NULL;
}

bool order_read(json_t *object, const char *path, bool allow_unsafe, struct order *order,
                struct problem *problem)
{
    static const struct field common[] = {{FIELD(struct form, command, FIELD_NAME)}, {0}};
    struct form form = defaults;
    form.path = path;
    form.allow_unsafe = allow_unsafe;
    form.problem = problem;
    const struct recipe *recipe = find_recipe(&form, object);
    if (!recipe)
        return false;

    form.opcode = recipe->opcode;
    const struct field_target name = {common, &form};
    const struct field_target fields = {recipe->fields, &form, &name};
    if (!fields_read(object, path, &fields, problem))
        return false;
    order->listen = form.listen_ms * MILLISECOND;
    if (recipe->make)
        return recipe->make(&form, &order->command);
    order->command = plain_command(&form);
    return true;
}
