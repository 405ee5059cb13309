/* Parses the bytes that a host sends to EDF panels back into commands. */
#include "proto/edf_follow.h"

enum effect_parameter {
    AT_CODE,
    AT_CORRELATOR,
    AT_STEP,
    AT_CYCLES,
    AT_FROM,
    AT_TO,
};

enum {
    AT_SCAN_PANEL = 3,
    SCAN_PANEL_BITS = 0x03,
};

static const struct effect *effect_of(const struct edf_command *command)
{
    if (command->opcode == EDF_TRANSFER_EFFECT)
        return effect_by_code(EFFECT_TRANSFER, command->parameters[AT_CODE]);
    if (command->opcode == EDF_NON_TRANSFER_EFFECT)
        return effect_by_code(EFFECT_NON_TRANSFER, command->parameters[AT_CODE]);
    return NULL;
}

static size_t parameters_required(const struct edf_follower *follower)
{
    const struct effect *effect = effect_of(&follower->command);
    if (effect && effect->traits & EFFECT_FADES)
        return AT_TO + 1;
    if (effect && effect->kind == EFFECT_TRANSFER && effect_is_timed(effect))
        return AT_STEP + 1;
    return follower->syntax->required;
}

static const struct edf_command *take_terminator(struct edf_follower *follower)
{
    bool complete = !follower->skipping && follower->syntax &&
                    follower->command.count >= parameters_required(follower);
    follower->syntax = NULL;
    follower->skipping = false;
    return complete ? &follower->command : NULL;
}

/* False if the panels would give the command up. */
static bool take(struct edf_follower *follower, uint8_t byte)
{
    struct edf_command *command = &follower->command;
    if (!follower->syntax) {
        *command = (struct edf_command){.opcode = byte};
        follower->syntax = edf_syntax(byte);
        return follower->syntax;
    }
    if (command->count < follower->syntax->magic && byte != edf_magic[command->count])
        return false;
    if (command->count < EDF_MAX_PARAMETERS)
        command->parameters[command->count++] = byte;
    return true;
}

const struct edf_command *edf_follow(struct edf_follower *follower, uint8_t byte)
{
    if (byte == EDF_TERMINATOR)
        return take_terminator(follower);
    if (follower->skipping || !take(follower, byte)) {
        follower->skipping = true;
        return NULL;
    }
    if (follower->syntax->open_ended || follower->command.count < parameters_required(follower))
        return NULL;
    follower->skipping = true;
    return &follower->command;
}

bool edf_read_effect(const struct edf_command *command, struct effect_call *call,
                     uint8_t *correlator)
{
    const uint8_t *parameters = command->parameters;
    *call = (struct effect_call){
        .effect = effect_of(command),
        .step_ms = parameters[AT_STEP] * EDF_TICK_MS,
        .cycles = parameters[AT_CYCLES],
        .from = parameters[AT_FROM],
        .to = parameters[AT_TO],
    };
    *correlator = parameters[AT_CORRELATOR];
    return call->effect;
}

int edf_read_character(const struct edf_command *command)
{
    return command->parameters[0] % EDF_USER_CHARACTERS;
}

unsigned edf_read_scan(const struct edf_command *command, bool *enabled)
{
    int panel = command->parameters[AT_SCAN_PANEL] & SCAN_PANEL_BITS;
    *enabled = edf_read_last(command) & 1;
    return panel == EDF_ALL_PANELS ? (1U << EDF_MAX_PANELS) - 1 : 1U << (panel - 1);
}

uint8_t edf_read_last(const struct edf_command *command)
{
    return command->count ? command->parameters[command->count - 1] : 0;
}
