/* The EDC's own commands: from typed JSON to bytes, and from their replies to JSON. */
#include "daemon/drivers/command_fields.h"
#include "daemon/drivers/edc/state.h"

enum {
    MAX_WRITE = EDC_GLYPHS * EDC_GLYPH_WORDS, /* all of glyph memory, or more than any screen */
    CONTROL_BITS = 12,
};

struct arguments {
    int bits[CONTROL_BITS];
    int address;
    bool clear, home;
    json_t *text, *codes;
    bool advance;
    bool enabled;
    int pair, first, second;
};

#define CONTROL_BIT(key, bit)                                                                      \
    .name = (key), .type = FIELD_SWITCH, .offset = offsetof(struct arguments, bits[bit])
#define WORD_FIELD(member, most)                                                                   \
    FIELD(struct arguments, member, FIELD_INT), .max = (most), .required = true

static const struct field control_fields[] = {
    {CONTROL_BIT("power", 0)},        {CONTROL_BIT("backlight", 1)},
    {CONTROL_BIT("cursor", 2)},       {CONTROL_BIT("blink", 3)},
    {CONTROL_BIT("underscore", 4)},   {CONTROL_BIT("keypad", 8)},
    {CONTROL_BIT("accessory_1", 9)},  {CONTROL_BIT("accessory_2", 10)},
    {CONTROL_BIT("accessory_3", 11)}, {0},
};

static const struct field address_fields[] = {
    {WORD_FIELD(address, EDC_LAST_ADDRESS)},
    {0},
};

static const struct field reset_fields[] = {
    {FIELD(struct arguments, clear, FIELD_BOOL)},
    {FIELD(struct arguments, home, FIELD_BOOL)},
    {0},
};

static const struct field write_fields[] = {
    {FIELD(struct arguments, text, FIELD_JSON)},
    {FIELD(struct arguments, codes, FIELD_JSON)},
    {FIELD(struct arguments, advance, FIELD_BOOL)},
    {0},
};

static const struct field notify_fields[] = {
    {FIELD(struct arguments, enabled, FIELD_BOOL), .required = true},
    {0},
};

static const struct field read_accessory_fields[] = {
    {WORD_FIELD(pair, EDC_ACCESSORY_PAIRS - 1)},
    {0},
};

static const struct field write_accessory_fields[] = {
    {WORD_FIELD(pair, EDC_ACCESSORY_PAIRS - 1)},
    {WORD_FIELD(first, UINT16_MAX)},
    {WORD_FIELD(second, UINT16_MAX)},
    {0},
};

static const struct edc_device *edc_of(const struct command_request *request)
{
    return (const struct edc_device *)request->device;
}

/* Returns true, to end a composer with. */
static bool encode(const struct command_request *request, struct edc_command source,
                   struct device_command *command)
{
    uint8_t bytes[EDC_MAX_COMMAND];
    buffer_add(&command->bytes, bytes, edc_encode(edc_of(request)->format, &source, bytes));
    command->draws = source.code == EDC_CURSOR_ADDRESS || source.code == EDC_RESET_CONTROL ||
                     source.code == EDC_WRITE_DISPLAY;
    return true;
}

static bool check_answers(const struct command_request *request)
{
    return !edc_of(request)->one_way ||
           command_refuse(
               request, "command",
               "\"%s\" needs an answer, and the display gives none: check its reply wire",
               request->type->name);
}

static bool read_advanced(const struct command_request *request,
                          const struct device_command *command, const struct field *fields,
                          struct arguments *given)
{
    if (!edc_of(request)->model.advanced)
        return command_refuse(request, "command",
                              "\"%s\" needs an advanced module, and this is a basic one",
                              command->name);
    return command_read_fields(request, fields, given);
}

static bool compose_control(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {0};
    uint16_t control = edc_wanted_control(edc_of(request));
    for (int bit = 0; bit < CONTROL_BITS; bit++)
        given.bits[bit] = control >> bit & 1;
    if (!command_read_fields(request, control_fields, &given))
        return false;

    control = 0;
    for (int bit = 0; bit < CONTROL_BITS; bit++)
        control |= given.bits[bit] << bit;
    return encode(request, (struct edc_command){EDC_DISPLAY_CONTROL, {control}}, command);
}

static bool compose_address(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {0};
    return command_read_fields(request, address_fields, &given) &&
           encode(request, (struct edc_command){EDC_CURSOR_ADDRESS, {given.address}}, command);
}

static bool compose_reset(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {.clear = true, .home = true};
    if (!command_read_fields(request, reset_fields, &given))
        return false;
    uint16_t actions = (given.clear ? EDC_RESET_CLEAR : 0) | (given.home ? EDC_RESET_HOME : 0);
    return encode(request, (struct edc_command){EDC_RESET_CONTROL, {actions}}, command);
}

static bool compose_write(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {.advance = true};
    if (!command_read_fields(request, write_fields, &given))
        return false;

    struct command_codes codes = {.max = UINT16_MAX, .room = MAX_WRITE, .charset = &charset_ascii};
    if (!command_read_characters(request, given.text, given.codes, &codes))
        return false;
    for (size_t i = 0; i < codes.count; i++) {
        uint16_t word = codes.values[i] | (given.advance ? 0 : EDC_WRITE_IN_PLACE);
        encode(request, (struct edc_command){EDC_WRITE_DISPLAY, {word}}, command);
    }
    return true;
}

static bool compose_read_keypad(const struct command_request *request,
                                struct device_command *command)
{
    return check_answers(request) && read_advanced(request, command, NULL, NULL) &&
           encode(request, (struct edc_command){EDC_READ_KEYPAD}, command);
}

static bool compose_notify(const struct command_request *request, struct device_command *command)
{
    struct arguments given = {0};
    if (!read_advanced(request, command, notify_fields, &given))
        return false;
    uint16_t word = given.enabled ? EDC_NOTIFY_WORD : 0;
    return encode(request, (struct edc_command){EDC_SET_KEYPAD_NOTIFY, {word}}, command);
}

static bool compose_read_accessory(const struct command_request *request,
                                   struct device_command *command)
{
    struct arguments given = {0};
    return check_answers(request) &&
           read_advanced(request, command, read_accessory_fields, &given) &&
           encode(request, (struct edc_command){EDC_READ_ACCESSORY, {given.pair}}, command);
}

static bool compose_write_accessory(const struct command_request *request,
                                    struct device_command *command)
{
    struct arguments given = {0};
    if (!read_advanced(request, command, write_accessory_fields, &given))
        return false;
    const struct edc_command write = {EDC_WRITE_ACCESSORY, {given.pair, given.first, given.second}};
    return encode(request, write, command);
}

/* It has no bytes of its own, as the fence after every command is this query. */
static bool compose_query(const struct command_request *request, struct device_command *command)
{
    (void)command;
    return check_answers(request) && command_read_fields(request, NULL, NULL);
}

static bool compose_restart(const struct command_request *request, struct device_command *command)
{
    return command_read_fields(request, NULL, NULL) &&
           encode(request, (struct edc_command){EDC_RESTART_DISPLAY}, command);
}

const struct command_type edc_command_types[] = {
    {"display-control", compose_control},
    {"cursor-address", compose_address},
    {"reset-control", compose_reset},
    {"write-display", compose_write},
    {"read-keypad", compose_read_keypad},
    {"set-keypad-notify", compose_notify},
    {"read-accessory", compose_read_accessory},
    {"write-accessory", compose_write_accessory},
    {"query-display", compose_query},
    {"restart-display", compose_restart},
    {0},
};

json_t *edc_describe_reply(const struct edc_device *edc, uint16_t code, const uint16_t *words)
{
    if (code == EDC_READ_KEYPAD)
        return keypad_describe_keys(words[0]);
    if (code == EDC_READ_ACCESSORY)
        return json_pack("{s:i, s:i}", "first", words[0], "second", words[1]);
    if (code != EDC_QUERY_DISPLAY)
        return NULL;
    json_t *reply = json_pack("{s:i, s:i}", "columns", edc->model.columns, "rows", edc->model.rows);
    edc_describe_version(edc, reply);
    return reply;
}
