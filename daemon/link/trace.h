/* A link's most recent traffic, in a ring buffer of fixed size. */
#pragma once

#include "daemon/drivers/driver.h"

enum {
    TRACE_ENTRIES = 100,
    TRACE_ENTRY_BYTES = 256,
};

/* A zeroed one is empty and ready. */
struct trace {
    struct trace_entry *entries; /* a ring */
    size_t next, count;
};

void trace_finish(struct trace *trace);
/* Replies come a few bytes at a time, so one that follows within `gap` joins the last. */
void trace_add(struct trace *trace, usec now, bool sent, const uint8_t *bytes, size_t count,
               usec gap);
/* As link_trace. */
json_t *trace_describe(const struct trace *trace, const struct driver *driver,
                       const struct device *device, usec now);
