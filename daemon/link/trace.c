/* Records a link's most recent traffic, and describes it as JSON. */
#include "daemon/link/trace.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

struct trace_entry {
    usec at; /* of its last part */
    bool sent;
    size_t count;
    uint8_t bytes[TRACE_ENTRY_BYTES];
};

void trace_finish(struct trace *trace)
{
    free(trace->entries);
}

/* `age` is 1 for the newest. */
static struct trace_entry *entry_at(const struct trace *trace, size_t age)
{
    return &trace->entries[(trace->next + TRACE_ENTRIES - age) % TRACE_ENTRIES];
}

static struct trace_entry *start_entry(struct trace *trace, bool sent)
{
    if (!trace->entries)
        trace->entries = must_alloc(TRACE_ENTRIES * sizeof *trace->entries);
    struct trace_entry *entry = &trace->entries[trace->next];
    trace->next = (trace->next + 1) % TRACE_ENTRIES;
    trace->count += trace->count < TRACE_ENTRIES;
    entry->sent = sent;
    entry->count = 0;
    return entry;
}

void trace_add(struct trace *trace, usec now, bool sent, const uint8_t *bytes, size_t count,
               usec gap)
{
    struct trace_entry *entry = trace->count > 0 ? entry_at(trace, 1) : NULL;
    if (!entry || sent || entry->sent || now - entry->at > gap)
        entry = start_entry(trace, sent);
    for (size_t i = 0; i < count; i++) {
        if (entry->count == TRACE_ENTRY_BYTES)
            entry = start_entry(trace, sent);
        entry->bytes[entry->count++] = bytes[i];
        entry->at = now;
    }
}

static json_t *describe_entry(const struct trace_entry *entry, const struct driver *driver,
                              const struct device *device, usec now)
{
    struct buffer hex = {0}, words = {0};
    for (size_t i = 0; i < entry->count; i++)
        buffer_printf(&hex, "%s%02X", i ? " " : "", entry->bytes[i]);
    driver->explain(device, entry->sent, entry->bytes, entry->count, &words);
    if (words.data)
        text_make_printable((char *)words.data);

    json_t *described = json_pack("{s:o, s:s, s:s, s:s}", "ago", scalar_seconds(now - entry->at),
                                  "direction", entry->sent ? "sent" : "received", "hex",
                                  buffer_text(&hex), "meaning", buffer_text(&words));
    buffer_finish(&hex);
    buffer_finish(&words);
    return described;
}

json_t *trace_describe(const struct trace *trace, const struct driver *driver,
                       const struct device *device, usec now)
{
    json_t *list = json_array();
    for (size_t age = trace->count; age > 0; age--)
        json_array_append_new(list, describe_entry(entry_at(trace, age), driver, device, now));
    return list;
}
