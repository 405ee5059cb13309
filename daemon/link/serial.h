/* A real serial port, watched by the event loop. */
#pragma once

#include <uv.h>

#include "daemon/link/port.h"

/* Opens nothing yet. */
struct port *serial_port_create(uv_loop_t *loop, const char *path, int baud);
