/* The encoder of EDF commands. */
#include "proto/edf.h"

#include <string.h>

/* A bit that the panels ignore, set to keep a byte from being 00. */
#define FILLER 0x80

const uint8_t edf_magic[3] = {0x34, 0x56, 0x78};

static const struct edf_syntax syntaxes[] = {
    {"set-contrast", EDF_SET_CONTRAST, .required = 1, .open_ended = true},
    {"set-plane-contrast", EDF_SET_PLANE_CONTRAST, .required = 1 + EDF_PLANES},
    {"set-buffered-contrast", EDF_SET_BUFFERED_CONTRAST, .required = 1 + EDF_PLANES},
    {"request-id", EDF_REQUEST_ID},
    {"reboot", EDF_REBOOT, .magic = 3, .required = 3},
    {"scan-control", EDF_SCAN_CONTROL, .magic = 3, .required = 5},
    {"configure", EDF_CONFIGURE, .magic = 1, .required = 2},
    {"poll", EDF_POLL, .required = 1},
    {"load-text", EDF_LOAD_TEXT, .required = 2, .open_ended = true},
    {"load-attributes", EDF_LOAD_ATTRIBUTES, .required = 2, .open_ended = true},
    {"fill-attributes", EDF_FILL_ATTRIBUTES, .required = 3, .open_ended = true},
    {"fill-text", EDF_FILL_TEXT, .required = 3, .open_ended = true},
    {"flush-entry", EDF_FLUSH_ENTRY, .required = 1},
    {"transfer-effect", EDF_TRANSFER_EFFECT, .required = 2},
    {"non-transfer-effect", EDF_NON_TRANSFER_EFFECT, .required = 4},
    {"flush-effect", EDF_FLUSH_EFFECT, .required = 1},
    {"auto-flash", EDF_AUTO_FLASH, .required = 1},
    {"dump-characters", EDF_DUMP_CHARACTERS, .magic = 1, .required = 2},
    {"define-character", EDF_DEFINE_CHARACTER, .required = 1 + EDF_DOT_ROWS},
    {"copy-character", EDF_COPY_CHARACTER, .required = 2},
    {"request-bus", EDF_REQUEST_BUS, .magic = 1, .required = 1},
    {"relinquish-bus", EDF_RELINQUISH_BUS, .magic = 1, .required = 1},
    {"peripheral", EDF_PERIPHERAL, .open_ended = true},
};

const struct edf_syntax *edf_syntax(uint8_t opcode)
{
    if (opcode > EDF_PERIPHERAL)
        opcode = EDF_PERIPHERAL;
    for (size_t i = 0; i < sizeof syntaxes / sizeof *syntaxes; i++) {
        if (syntaxes[i].opcode == opcode)
            return &syntaxes[i];
    }
    return NULL;
}

size_t edf_encode(const struct edf_command *command, uint8_t bytes[EDF_MAX_ENCODED])
{
    const struct edf_syntax *syntax = edf_syntax(command->opcode);
    if (!syntax || command->count < syntax->required || command->count > EDF_MAX_PARAMETERS ||
        memchr(command->parameters, EDF_TERMINATOR, command->count))
        return 0;
    bytes[0] = command->opcode;
    memcpy(bytes + 1, command->parameters, command->count);
    bytes[1 + command->count] = EDF_TERMINATOR;
    return command->count + 2U;
}

/* What does not fit becomes a 00, for edf_encode to refuse. */
static void put(struct edf_command *command, int parameter)
{
    if (command->count == EDF_MAX_PARAMETERS)
        command->parameters[0] = 0;
    else
        command->parameters[command->count++] = parameter == (uint8_t)parameter ? parameter : 0;
}

static struct edf_command begin(uint8_t opcode)
{
    struct edf_command command = {.opcode = opcode, .count = edf_syntax(opcode)->magic};
    memcpy(command.parameters, edf_magic, command.count);
    return command;
}

static struct edf_command with(struct edf_command command, int parameter)
{
    put(&command, parameter);
    return command;
}

static struct edf_command with_list(struct edf_command command, const uint8_t *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put(&command, list[i]);
    return command;
}

static int flag_byte(unsigned flags)
{
    return flags ? (int)flags : FILLER;
}

/* Character 0 goes by a number that masks to it. */
static int character_byte(int character)
{
    return character ? character : EDF_USER_CHARACTERS;
}

struct edf_command edf_set_contrast(const uint8_t *contrasts, size_t count)
{
    return with_list(begin(EDF_SET_CONTRAST), contrasts, count);
}

struct edf_command edf_set_planes(bool buffered, unsigned rows, const uint8_t planes[EDF_PLANES])
{
    struct edf_command command =
        begin(buffered ? EDF_SET_BUFFERED_CONTRAST : EDF_SET_PLANE_CONTRAST);
    put(&command, (int)(FILLER | rows));
    return with_list(command, planes, EDF_PLANES);
}

struct edf_command edf_request_id(void)
{
    return begin(EDF_REQUEST_ID);
}

struct edf_command edf_reboot(void)
{
    return begin(EDF_REBOOT);
}

struct edf_command edf_scan_control(int panel, bool enabled)
{
    return with(with(begin(EDF_SCAN_CONTROL), FILLER | panel), FILLER | enabled);
}

struct edf_command edf_configure(int panels)
{
    return with(begin(EDF_CONFIGURE), panels);
}

struct edf_command edf_poll(int panel)
{
    return with(begin(EDF_POLL), panel);
}

struct edf_command edf_load(bool attributes, int cell, const uint8_t *values, size_t count)
{
    struct edf_command command = begin(attributes ? EDF_LOAD_ATTRIBUTES : EDF_LOAD_TEXT);
    put(&command, cell + 1);
    return with_list(command, values, count);
}

struct edf_command edf_fill(bool attributes, int cell, int length, uint8_t value,
                            const uint8_t *tail, size_t count)
{
    struct edf_command command = begin(attributes ? EDF_FILL_ATTRIBUTES : EDF_FILL_TEXT);
    put(&command, cell + 1);
    put(&command, length);
    put(&command, value);
    return with_list(command, tail, count);
}

struct edf_command edf_flush_entry(unsigned flags)
{
    return with(begin(EDF_FLUSH_ENTRY), flag_byte(flags));
}

struct edf_command edf_effect(const struct effect_call *call, uint8_t correlator)
{
    const struct effect *effect = call->effect ? call->effect : &effects[0];
    bool transfers = effect->kind == EFFECT_TRANSFER;
    struct edf_command command = begin(transfers ? EDF_TRANSFER_EFFECT : EDF_NON_TRANSFER_EFFECT);
    put(&command, effect->code);
    put(&command, correlator);
    if (effect_is_timed(effect))
        put(&command, call->step_ms / EDF_TICK_MS);
    if (!transfers)
        put(&command, call->cycles);
    if (effect->traits & EFFECT_FADES) {
        put(&command, call->from);
        put(&command, call->to);
    }
    return command;
}

struct edf_command edf_flush_effect(unsigned flags)
{
    return with(begin(EDF_FLUSH_EFFECT), flag_byte(flags));
}

struct edf_command edf_auto_flash(int timeout_ms)
{
    return with(begin(EDF_AUTO_FLASH), timeout_ms / EDF_TICK_MS + 1);
}

struct edf_command edf_dump_characters(unsigned sets)
{
    return with(begin(EDF_DUMP_CHARACTERS), (int)sets);
}

struct edf_command edf_define_character(int character, const uint8_t dots[EDF_DOT_ROWS])
{
    struct edf_command command = with(begin(EDF_DEFINE_CHARACTER), character_byte(character));
    for (int row = 0; row < EDF_DOT_ROWS; row++)
        put(&command, edf_pack_dots(dots[row]));
    return command;
}

struct edf_command edf_copy_character(int character, int source)
{
    return with(with(begin(EDF_COPY_CHARACTER), character_byte(character)), source);
}

struct edf_command edf_request_bus(void)
{
    return begin(EDF_REQUEST_BUS);
}

struct edf_command edf_relinquish_bus(void)
{
    return begin(EDF_RELINQUISH_BUS);
}

struct edf_command edf_peripheral(uint8_t opcode, const uint8_t *data, size_t count)
{
    const struct edf_command command = {.opcode = opcode >= EDF_PERIPHERAL ? opcode : 0};
    return with_list(command, data, count);
}
