/*
 * Joins any driver to a software panel in simulated time, as the link would. A wait that runs out
 * fails the test, and so does any breach of the manual that is left when the rig is finished.
 */
#pragma once

#include "daemon/drivers/driver.h"
#include "firmware/panel/panel.h"

struct rig_setup {
    const struct driver *driver;
    const char *options; /* JSON: one sign's object of strings, or a list of them. NULL for {} */
    bool allow_unsafe;
    const struct panel_options *panel; /* NULL for what the driver describes; the rig sets `baud` */
    int baud;                          /* 0 for the driver's own */
    usec latency, delay; /* as for panel_set_adapter. The latency is at least rig_latency() */
};

/* A copy that lasts as long as the rig. */
struct rig_event {
    enum device_event_kind kind;
    usec at;
    size_t unit;
    uint64_t id;
    char cause[24], detail[128];
    bool drew;
    uint16_t keys;
    json_t *answer;
    struct problem *problem;
    struct device_font *font;
};

struct rig {
    const struct driver *driver;
    struct device *device;
    struct panel *panel;
    int baud;
    usec now;

    struct buffer sent;     /* by the driver; a test may clear it */
    struct buffer received; /* likewise, from the panel */
    size_t wakeups;         /* instants at which the driver was called */
    struct rig_event *events;
    size_t event_count;
    size_t events_seen; /* rig_await looks at those after this many */
    uint64_t last_id;

    bool lent; /* from DEVICE_RELEASED to rig_reclaim */
    bool poked, sending;
    usec wire_free, due, woke_at;
};

/* The suite runs a second time with TEST_LATENCY_MS=16, as behind an FTDI adapter. */
usec rig_latency(void);

/* Creates both ends and opens the port. The rig must not move afterwards. */
void rig_init(struct rig *rig, const struct rig_setup *setup);
void rig_finish(struct rig *rig);

/* Has the driver run, after a test has called one of its entries directly. */
void rig_poke(struct rig *rig);
/* Goes on to the next instant at which anything happens, but no further than `limit`. */
void rig_step(struct rig *rig, usec limit);
void rig_run_for(struct rig *rig, usec duration);
/* Runs up to the next event of this kind not yet seen. The pointer is good until the rig runs. */
const struct rig_event *rig_await(struct rig *rig, enum device_event_kind kind, usec patience);
/* Over all the events so far. A NULL cause matches any. */
size_t rig_count(const struct rig *rig, enum device_event_kind kind, const char *cause);

/* Gives the job an id, which it returns. */
uint64_t rig_submit(struct rig *rig, size_t unit, struct job job);
/* Submits it, and runs until it is done. */
void rig_do(struct rig *rig, size_t unit, struct job job, usec patience);
void rig_set_appearance(struct rig *rig, size_t unit, const struct appearance *appearance);
/* Takes a JSON list. Runs up to its DEVICE_ANSWERED, or returns NULL if it is refused. */
const struct rig_event *rig_command(struct rig *rig, size_t unit, const char *commands,
                                    struct problem *problem);
void rig_inject(struct rig *rig, enum panel_fault fault, int argument);

/* A raw client's turn. rig_raw_write returns when the bytes have left. */
void rig_lend(struct rig *rig);
void rig_raw_write(struct rig *rig, const void *bytes, size_t count);
void rig_reclaim(struct rig *rig);

/* A frame of the unit's size with this ASCII text, lines ending in \n. The caller frees it. */
struct frame *rig_frame(const struct rig *rig, size_t unit, const char *text);
/* Whether the panel has the frame's characters, shapes and colours. */
bool rig_shows(struct rig *rig, size_t unit, const struct frame *frame);
/* A register of the panel, which must have one of that name. */
struct panel_register rig_register(struct rig *rig, size_t unit, const char *name);
/* The first value of one. */
int rig_number(struct rig *rig, size_t unit, const char *name);
/* A cell of the panel's screen, counted row after row. */
struct panel_cell rig_cell(struct rig *rig, size_t unit, int index);
void rig_assert_no_breach(struct rig *rig);
