/* A driver with no device behind it: see stand_in.h. */
#include "daemon/link/stand_in.h"

#include <stdlib.h>

#include "daemon/base/memory.h"

/* As a wire would, this limits what runs as fast as the sign allows. */
#define JOB_TIME (20 * MILLISECOND)

struct stand_in_sign {
    struct capabilities capabilities;
    uint64_t waiting; /* a job's id, or 0 */
};

struct stand_in {
    struct device device;
    device_listener *listener;
    void *context;
    bool found;
    usec busy_until;
    size_t sign_count;
    struct stand_in_sign signs[];
};

static void stand_in_destroy(struct device *device)
{
    free(device);
}

static const struct capabilities *stand_in_capabilities(const struct device *device, size_t unit)
{
    return &((const struct stand_in *)device)->signs[unit].capabilities;
}

static void stand_in_submit(struct device *device, size_t unit, const struct job *job)
{
    ((struct stand_in *)device)->signs[unit].waiting = job->id;
}

static void stand_in_abort(struct device *device, size_t unit)
{
    ((struct stand_in *)device)->signs[unit].waiting = 0;
}

/* It serves for both `open` and `close`. */
static void stand_in_reset(struct device *device, usec now)
{
    struct stand_in *stand_in = (struct stand_in *)device;
    stand_in->found = false;
    stand_in->busy_until = now;
    for (size_t unit = 0; unit < stand_in->sign_count; unit++)
        stand_in_abort(device, unit);
}

static usec stand_in_run(struct device *device, usec now, struct buffer *out)
{
    struct stand_in *stand_in = (struct stand_in *)device;
    (void)out;
    if (!stand_in->found)
        stand_in->listener(stand_in->context, &(struct device_event){DEVICE_FOUND, now});
    stand_in->found = true;
    if (now < stand_in->busy_until)
        return stand_in->busy_until;

    for (size_t unit = 0; unit < stand_in->sign_count; unit++) {
        uint64_t id = stand_in->signs[unit].waiting;
        if (!id)
            continue;
        stand_in->signs[unit].waiting = 0;
        stand_in->busy_until = now + JOB_TIME;
        stand_in->listener(stand_in->context,
                           &(struct device_event){DEVICE_STARTED, now, unit, id});
        stand_in->listener(stand_in->context, &(struct device_event){DEVICE_DONE, now, unit, id});
    }
    return NEVER;
}

static const struct driver stand_in_driver = {
    .name = "stand-in",
    .destroy = stand_in_destroy,
    .capabilities = stand_in_capabilities,
    .open = stand_in_reset,
    .close = stand_in_reset,
    .run = stand_in_run,
    .submit = stand_in_submit,
    .abort = stand_in_abort,
};

struct device *stand_in_create(const struct device *original, size_t sign_count,
                               device_listener *listener, void *context)
{
    struct stand_in *stand_in = must_alloc(sizeof *stand_in + sign_count * sizeof *stand_in->signs);
    *stand_in = (struct stand_in){{&stand_in_driver}, listener, context, .sign_count = sign_count};
    for (size_t unit = 0; unit < sign_count; unit++) {
        struct capabilities *capabilities = &stand_in->signs[unit].capabilities;
        *capabilities = *original->driver->capabilities(original, unit);
        /* The daemon then draws these itself, as frames that the mirror can show. */
        capabilities->features &= ~(CAN_EFFECTS | FLASH_FEATURES);
    }
    return &stand_in->device;
}
