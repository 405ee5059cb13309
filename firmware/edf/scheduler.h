/* Runs one effect step by step, and queues at most one more. */
#pragma once

#include "firmware/edf/state.h"

/* Starts, queues or refuses an effect, and says which to the host. */
void fw_scheduler_submit(struct fw *fw, const struct fw_request *request);
/* Takes the running effect one step on. */
void fw_scheduler_step(struct fw *fw);
/* `flags` are those of the Flush Effect command. */
void fw_scheduler_flush(struct fw *fw, uint8_t flags);

/* Whether the running effect's steps take longer than the host asked for. */
bool fw_scheduler_flat_out(const struct fw *fw);
/* Whether the running effect needs the dots to itself. */
bool fw_scheduler_holds_dots(const struct fw *fw);
/* Starts the auto-flash timeout, unless flashing is under way, disabled, or held by an effect. */
void fw_scheduler_allow_flashing(struct fw *fw);
