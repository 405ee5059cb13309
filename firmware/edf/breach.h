/* Records breaches: input that the manual forbids. This does not affect what the panel does. */
#pragma once

#include "firmware/edf/state.h"

void fw_breach_note(struct fw *fw, enum fw_breach_kind kind, uint8_t command, uint8_t value);
