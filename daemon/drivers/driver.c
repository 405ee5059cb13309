/* Finds a driver by name, fills in its optional entries, and reads its options. */
#include "daemon/drivers/driver.h"

#include <assert.h>
#include <strings.h>

#include "daemon/drivers/phrase.h"

const struct driver *driver_find(const char *name)
{
    for (size_t i = 0; drivers[i]; i++) {
        if (strcasecmp(drivers[i]->name, name) == 0)
            return drivers[i];
    }
    return NULL;
}

static void describe_nothing(const struct device *device, size_t unit, json_t *details)
{
    (void)device, (void)unit, (void)details;
}

static void explain_as_text(const struct device *device, bool sent, const uint8_t *bytes,
                            size_t count, struct buffer *words)
{
    (void)device, (void)sent;
    phrase_quote(words, bytes, count);
}

static void receive_nothing(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    (void)device, (void)now, (void)bytes, (void)count;
}

static void ignore_appearance(struct device *device, size_t unit,
                              const struct appearance *appearance)
{
    (void)device, (void)unit, (void)appearance;
}

static void fetch_no_font(struct device *device)
{
    (void)device;
}

static bool refuse_commands(struct device *device, size_t unit, uint64_t id, json_t *commands,
                            struct problem *problem)
{
    (void)device, (void)unit, (void)id, (void)commands;
    return problem_set(problem, PROBLEM_INVALID,
                       "This sign has no commands of its own: use /v1/text or /v1/settings");
}

static void overhear_nothing(struct device *device, usec now, bool sent, const uint8_t *bytes,
                             size_t count)
{
    (void)device, (void)now, (void)sent, (void)bytes, (void)count;
}

static usec never_busy(const struct device *device)
{
    (void)device;
    return 0;
}

struct driver driver_with_defaults(const struct driver *driver)
{
    assert(driver->destroy && driver->capabilities && driver->open && driver->close);
    assert(driver->run && driver->submit && driver->abort && !driver->release == !driver->reclaim);
    assert(!driver->save == !driver->restore);
    struct driver full = *driver;
    full.describe = full.describe ? full.describe : describe_nothing;
    full.explain = full.explain ? full.explain : explain_as_text;
    full.receive = full.receive ? full.receive : receive_nothing;
    full.set_appearance = full.set_appearance ? full.set_appearance : ignore_appearance;
    full.fetch_font = full.fetch_font ? full.fetch_font : fetch_no_font;
    full.command = full.command ? full.command : refuse_commands;
    full.overhear = full.overhear ? full.overhear : overhear_nothing;
    full.busy_until = full.busy_until ? full.busy_until : never_busy;
    return full;
}

bool driver_read_options(const struct device_sign *sign, const struct field *fields, void *values,
                         struct problem *problem)
{
    /* Reading rewrites the values, and the configuration compares them at a reload. */
    json_t *copy = sign->options ? json_copy(sign->options) : json_object();
    bool valid = fields_read(copy, "", &(struct field_target){fields, values}, problem);
    json_decref(copy);
    return valid;
}
