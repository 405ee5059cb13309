/* --probe: tries every link as the daemon would, and says what it finds. */
#pragma once

#include <uv.h>

#include "daemon/config/config.h"

/* Runs the loop until it knows, and prints on standard output. True if every link came up. */
bool probe_links(uv_loop_t *loop, const struct config *config);
