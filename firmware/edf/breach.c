/* Stores the first breach of each kind until fw_take_breach collects it. */
#include "firmware/edf/breach.h"

#include "firmware/edf/firmware.h"

void fw_breach_note(struct fw *fw, enum fw_breach_kind kind, uint8_t command, uint8_t value)
{
    struct fw_breach *breach = &fw->breaches[kind];
    if (breach->noted)
        return;
    breach->noted = true;
    breach->kind = kind;
    breach->command = command;
    breach->value = value;
}

bool fw_take_breach(struct fw *fw, struct fw_breach *breach)
{
    for (uint8_t kind = 0; kind < FW_BREACH_KINDS; kind++) {
        if (fw->breaches[kind].noted) {
            *breach = fw->breaches[kind];
            fw->breaches[kind].noted = false;
            return true;
        }
    }
    return false;
}
