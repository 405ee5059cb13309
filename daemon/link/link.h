/*
 * A link is one port with the signs on it. It opens and reopens the port, runs the driver at the
 * pace of the wire, feeds the mirror, and lends the wire to raw clients.
 * A `unit` is a sign's index on its link.
 */
#pragma once

#include "daemon/drivers/driver.h"
#include "daemon/link/counters.h"
#include "daemon/link/mirror.h"
#include "daemon/link/port.h"

struct link;
struct link_config;

/* Says that what link_save gives has changed. */
typedef void link_unsaved(void *context);

/* Takes the port over, and opens it when first run. Borrows nothing. `unsaved` may be NULL. */
struct link *link_create(const struct link_config *config, struct port *port, usec now,
                         link_unsaved *unsaved, void *context);
/* For a preview: simulated signs like those found on `original`, which was made from `config`. */
struct link *link_create_simulated(const struct link *original, const struct link_config *config,
                                   usec now);
/* Sends the raw clients away. The listeners hear nothing of it. */
void link_destroy(struct link *link, usec now);

/* Does what is due. It does no I/O but through the port, and reads no clock. */
void link_run(struct link *link, usec now);
/* Any call that changes the link may bring this forward. */
usec link_deadline(const struct link *link);

/* What it has learnt of a real sign and should not ask again, or NULL. */
json_t *link_save(const struct link *link);
/* Into a new link. What does not fit it is ignored, and so is NULL. */
void link_restore(struct link *link, json_t *saved);

/* The device, as the configuration names it. */
const char *link_name(const struct link *link);
struct port *link_port(struct link *link);
bool link_is_open(const struct link *link);
/* Whether it is looking up or connecting to its server. */
bool link_is_opening(const struct link *link);
/* Whether every byte had left the wire when it was last run. */
bool link_is_quiet(const struct link *link);
const struct link_counters *link_counters(const struct link *link);

#define LINK_STARTING "starting" /* the cause until the sign has had its chance to answer */

struct link_health {
    bool up;
    /* While it is down. */
    const char *cause;  /* one kebab-case word, for programs */
    const char *reason; /* in an owner's words */
    const char *advice;
};

/*
 * Sets who hears of one sign: its own events, and those of the whole link. DEVICE_LOST also
 * stands for a port that has gone. A listener never calls back into the link, except to read.
 */
void link_listen(struct link *link, size_t unit, device_listener *listener, void *context);

const struct link_health *link_health(const struct link *link);
/* The driver's, less what the configuration takes away, such as the flash clocks. */
const struct capabilities *link_capabilities(const struct link *link, size_t unit);
/* The configured rate of the flash clock. */
double link_flash_hz(const struct link *link);
/* Until then the sign may be starting up unseen, and show nothing of what it is sent. */
usec link_awake_at(const struct link *link);
/* Whether a raw client has the wire: from DEVICE_RELEASED to DEVICE_RECLAIMED. */
bool link_is_lent(const struct link *link);

/*
 * As in struct driver. Nothing is sent or reported from inside these calls: the link has itself
 * run before the loop next sleeps. Jobs are only for a link that is up and not lent.
 */
void link_submit(struct link *link, size_t unit, const struct job *job);
void link_abort(struct link *link, size_t unit);
void link_set_appearance(struct link *link, size_t unit, const struct appearance *appearance);
/* Also refuses while the link is down or lent. */
bool link_command(struct link *link, size_t unit, uint64_t id, json_t *commands,
                  struct problem *problem);

/* What the signs show. It lasts as long as the link. */
struct mirror *link_mirror(struct link *link);

/* Adds `link`, `reason`, `driver`, `device`, `simulated`, the counters and the like to a status. */
void link_describe(const struct link *link, size_t unit, usec now, json_t *status);
/* The last traffic, oldest first: a list of {"ago", "direction", "hex", "meaning"}. */
json_t *link_trace(const struct link *link, usec now);
