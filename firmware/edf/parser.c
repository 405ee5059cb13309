/* Gathers each command's parameters, and runs it on the last one. */
#include "firmware/edf/parser.h"

#include <stddef.h>

#include "firmware/edf/breach.h"
#include "firmware/edf/commands.h"
#include "firmware/edf/protocol.h"
#include "firmware/edf/serial.h"

static const uint8_t magic_numbers[] = {0x34, 0x56, 0x78};

static void ignore_the_rest(struct fw *fw)
{
    fw->parser.command = NULL;
    fw->parser.ignoring = true;
}

static void run_command(struct fw *fw)
{
    const struct fw_command *command = fw->parser.command;
    /* Before running it, so that a reboot leaves the machine as fresh as a power cycle does. */
    if (!command->more)
        ignore_the_rest(fw);
    command->run(fw, fw->parser.parameters + command->magic);
}

static void begin_command(struct fw *fw, uint8_t code)
{
    if (fw->serial.overflow_forced) {
        fw->serial.overflow_forced = false;
        fw_serial_acknowledge(fw, FW_ACK_OVERFLOW);
        ignore_the_rest(fw);
        return;
    }
    const struct fw_command *command = fw_command_find(code);
    if (!command || (command->scope == FW_CONFIGURED_PANELS && fw->id > fw->panels)) {
        ignore_the_rest(fw);
        return;
    }
    fw->parser.command = command;
    fw->parser.count = 0;
    fw->parser.needed = command->magic + command->parameters;
    if (fw->parser.needed == 0)
        run_command(fw);
}

/*
 * Assumption: a command of fixed length acts on its last parameter, without waiting for the 00. An
 * unlisted command (such as 16) or effect number is ignored with no reply. Bits that the manual
 * marks "always 1" are not checked.
 */
static void add_parameter(struct fw *fw, uint8_t byte)
{
    struct fw_parser *parser = &fw->parser;
    const struct fw_command *command = parser->command;
    if (parser->count == 0 && command->measure)
        parser->needed = command->measure(byte);
    bool wrong_magic = parser->count < command->magic && byte != magic_numbers[parser->count];
    if (wrong_magic || parser->needed == 0) {
        ignore_the_rest(fw);
        return;
    }
    parser->parameters[parser->count++] = byte;
    if (parser->count == parser->needed)
        run_command(fw);
}

static void end_command(struct fw *fw)
{
    struct fw_parser *parser = &fw->parser;
    if (parser->command && parser->count < parser->needed)
        fw_breach_note(fw, FW_BREACH_CUT_COMMAND, parser->command->code, parser->count);
    parser->command = NULL;
    parser->ignoring = false;
}

void fw_parser_feed(struct fw *fw, uint8_t byte)
{
    const struct fw_parser *parser = &fw->parser;
    if (byte == FW_TERMINATOR)
        end_command(fw);
    else if (parser->ignoring)
        return;
    else if (!parser->command)
        begin_command(fw, byte);
    else if (parser->count < parser->needed)
        add_parameter(fw, byte);
    else
        parser->command->more(fw, byte);
}
