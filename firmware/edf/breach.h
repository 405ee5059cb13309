/* The record of what the host did against the manual. It changes nothing that the panel does. */
#pragma once

#include "firmware/edf/state.h"

void fw_breach_note(struct fw *fw, enum fw_breach_kind kind, uint8_t command, uint8_t value);
