/* --identify, on the default sign's port. */
#pragma once

#include <uv.h>

#include "daemon/config/config.h"

/* Prints a configuration, and logs its progress. If it fails, it has logged why. */
bool identify_port(uv_loop_t *loop, const struct link_config *config);
