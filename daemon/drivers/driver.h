/*
 * The interface that every driver implements. A driver turns frames into the bytes of one family of
 * signs, and their replies into events.
 *
 * A device is one running instance of a driver, for all the signs on one link. A `unit` is a sign's
 * index in the setup. A device does no I/O and reads no clock. It keeps both what each sign should
 * show and what the sign holds now, and sends the difference. After a fault it forgets what the
 * sign holds, and so sends everything again.
 */
#pragma once

#include <jansson.h>

#include "daemon/base/buffer.h"
#include "daemon/base/fields.h"
#include "daemon/display/appearance.h"
#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"
#include "daemon/drivers/wire_time.h"
#include "proto/effects.h"

/*
 * One thing for a sign to do. Each sign has at most one job under way and one waiting; a newer
 * job replaces the waiting one without a word. A job is under way from its first byte, except that
 * loading it while an effect runs leaves it replaceable.
 *
 * It is done once the sign has acknowledged it and any appearance set before it or, on a device
 * that never answers, once their last byte has left. If the sign holds it all already, that takes
 * no bytes. A job with neither frame nor effect leaves the picture alone, and only confirms the
 * appearance.
 */
struct job {
    uint64_t id;
    const struct frame *frame; /* copied by the driver; of the size in the capabilities */
    struct effect_call call;   /* with CAN_EFFECTS; no effect means a direct transfer */
    /* All, if it is empty. Whole rows need EFFECT_SPARES_LINES, and less a cell scroll. */
    struct cell_set moving;
    bool keep_place; /* with `row_time`: it is no new text, so the rows go on in their turn */
    /* Leaves the light as earlier effects left it. Any other job first goes back to the appearance.
     */
    bool keep_light;
    /* With CAN_DIM and no CAN_EFFECTS: a step of a fade, 1 to EFFECT_MAX_CONTRAST. 0 for none. */
    int fade;
};

enum device_event_kind {
    /*
     * The signs are there, and hold nothing that we know of: at the start, and after a reboot.
     * The capabilities may have changed, and every job is dropped. It comes before the bytes that
     * set the signs up, so that a new mirror gets those too.
     */
    DEVICE_FOUND,
    DEVICE_LOST,     /* `cause`, `detail`, `advice`. Every job is dropped; it keeps trying */
    DEVICE_RECOVERY, /* `cause`, `detail`: a fault that it is mending by itself */
    DEVICE_STARTED,  /* `unit`, `id`: the job can no longer be replaced */
    DEVICE_DONE,     /* `unit`, `id`, and `problem` if the sign ignored the effect */
    DEVICE_ANSWERED, /* `unit`, `id`, `drew`, and `answer` or `problem`: commands have ended */
    DEVICE_RELEASED, /* the wire is free for a raw client. Every job is dropped */
    DEVICE_FONT,     /* `font` */
    DEVICE_UNSAVED,  /* what `save` gives has changed */
    DEVICE_KEYPAD,   /* `unit`, `keys` */
    /* These come from the link, never from a driver. */
    DEVICE_RECLAIMED, /* `drew`: the raw client has gone */
    DEVICE_TRAFFIC,   /* the mirror has been fed, so its picture may have changed */
};

struct device_font {
    bool known[256];
    uint8_t dots[256][CELL_MAX_HEIGHT];
};

/* What it points to lasts only for the call. */
struct device_event {
    enum device_event_kind kind;
    usec at;
    size_t unit;
    uint64_t id;
    const char *cause;  /* one kebab-case word that lasts for good: "no-answer", "overflow" */
    const char *detail; /* what is wrong, in an owner's words */
    const char *advice; /* what to try */
    bool drew;          /* the picture is not the last job's any more, and stays until the next */
    json_t *answer;
    const struct problem *problem;
    const struct device_font *font;
    uint16_t keys;
};

/* Called from `run`, `receive` and `close`, and never calls back into the driver. */
typedef void device_listener(void *context, const struct device_event *event);

struct device_sign {
    const char *name;
    json_t *options; /* the driver's own keys of this sign's section, as strings */
};

struct device_setup {
    int baud; /* at ten bits a byte */
    bool allow_unsafe;
    const struct device_sign *signs;
    size_t sign_count;
    device_listener *listener;
    void *context;
};

/* The first member of each driver's own state. */
struct device {
    const struct driver *driver;
};

struct panel_options;

/* Entries marked "optional" may be left out: see driver_with_defaults. */
struct driver {
    const char *name;
    int baud;               /* unless the configuration gives another */
    const char *baud_doubt; /* optional: why the owner had better give one */
    bool flash_on_dtr;      /* its flash clocks come from outside, by default from DTR */
    bool talks_to_server;   /* its device is tcp://, and what answers there is not a serial line */
    const struct field *options; /* optional: its keys in a sign's section */

    /*
     * Borrows nothing from the setup. NULL if the signs' options are wrong or clash: then
     * `problem->field` is the key, if one is at fault, and `*unit` the sign.
     */
    struct device *(*create)(const struct device_setup *setup, size_t *unit,
                             struct problem *problem);
    void (*destroy)(struct device *device);

    /* Until the signs are found, the best guess. The address stays the same. */
    const struct capabilities *(*capabilities)(const struct device *device, size_t unit);
    /*
     * Optional. Describes a software panel like these signs: as found, or else as configured.
     * Without one, the mirror shows the last frame, and `device = sim` runs a stand-in.
     */
    void (*describe_panel)(const struct device *device, struct panel_options *options);
    /* Optional. Adds what is known of the sign (size, version, counts, keys) to a status. */
    void (*describe)(const struct device *device, size_t unit, json_t *details);
    /* Optional. Puts traffic into words, for the trace. It may be cut or garbled anywhere. */
    void (*explain)(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                    struct buffer *words);

    /* Optional. What it knows of the signs' own lasting memory, or NULL. */
    json_t *(*save)(const struct device *device);
    /* With `save`, before anything else is asked of it. It ignores what does not fit. */
    void (*restore)(struct device *device, json_t *saved);

    /* The port has opened: start from nothing but the appearances. */
    void (*open)(struct device *device, usec now);
    /*
     * Optional, for a sign that cannot say when it is back: its power is being switched on, and it
     * may miss whatever it is sent before `until`.
     */
    void (*wake)(struct device *device, usec now, usec until);
    /* The port has gone. Drops every job, and fails the commands that were under way. */
    void (*close)(struct device *device, usec now);
    /* Optional: leave it out if the sign never answers. */
    void (*receive)(struct device *device, usec now, const uint8_t *bytes, size_t count);
    /*
     * Adds what to send now to `out`, in whole commands, and returns when to call again. It is
     * also called after every other entry that changes anything, but only ever with the wire
     * free: after it gave bytes, the next call comes when they have left, whatever it returned.
     */
    usec (*run)(struct device *device, usec now, struct buffer *out);

    void (*submit)(struct device *device, size_t unit, const struct job *job);
    /* Drops the waiting job and cuts short the one under way, which then is never done. */
    void (*abort)(struct device *device, size_t unit);
    /* Optional. */
    void (*set_appearance)(struct device *device, size_t unit, const struct appearance *appearance);
    /* Optional. Asks for DEVICE_FONT, once the sign has been idle for a while. */
    void (*fetch_font)(struct device *device);

    /*
     * Optional. Takes one of the device's own commands, {"command": NAME, ...}, or a list of them,
     * whole or not at all. DEVICE_ANSWERED follows, with a list that has an object for each.
     */
    bool (*command)(struct device *device, size_t unit, uint64_t id, json_t *commands,
                    struct problem *problem);

    /*
     * Optional: without it the link has no raw port. Asks for DEVICE_RELEASED at the next command
     * boundary. After that, `run` sends nothing.
     */
    void (*release)(struct device *device);
    /* Optional. A raw client's traffic in either direction, which does not go to `receive`. */
    void (*overhear)(struct device *device, usec now, bool sent, const uint8_t *bytes,
                     size_t count);
    /* Optional. When the last effect that the raw client started should have ended. */
    usec (*busy_until)(const struct device *device);
    /* With `release`. Repairs what the client left, and keeps its picture until the next job. */
    void (*reclaim)(struct device *device, usec now);
};

#define DEFAULT_DRIVER "edf"

/* Made from the table in meson.build. The default comes first, and NULL last. */
extern const struct driver *const drivers[];

/* NULL if there is none of that name. */
const struct driver *driver_find(const char *name);
/*
 * A copy in which every entry can be called, but for `describe_panel`, `save`, `restore`, `wake`,
 * `release` and `reclaim`. The defaults do nothing, except that `explain` quotes the bytes and
 * `command` refuses.
 */
struct driver driver_with_defaults(const struct driver *driver);
/* For a driver's `create`. Reads the options of one sign, which may have none. */
bool driver_read_options(const struct device_sign *sign, const struct field *fields, void *values,
                         struct problem *problem);
