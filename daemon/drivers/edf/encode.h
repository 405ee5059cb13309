/* Encodes EDF commands into a buffer. */
#pragma once

#include <assert.h>

#include "daemon/base/buffer.h"
#include "proto/edf.h"

/* The command must be one that edf_encode takes. */
static inline void buffer_add_command(struct buffer *buffer, struct edf_command command)
{
    uint8_t bytes[EDF_MAX_ENCODED];
    size_t length = edf_encode(&command, bytes);
    assert(length > 0);
    buffer_add(buffer, bytes, length);
}
