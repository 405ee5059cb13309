/* The serial state machine, which cuts the stream of bytes into commands. */
#pragma once

#include "firmware/edf/state.h"

void fw_parser_feed(struct fw *fw, uint8_t byte);
