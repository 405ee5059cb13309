/*
 * The inside of a link, for the files of this folder alone. What always holds:
 * - The driver is run only while the port is open, `out` is empty and the wire is free.
 * - The driver and a raw client never have the wire at the same time.
 * - `now` never goes back.
 */
#pragma once

#include "daemon/config/config.h"
#include "daemon/link/counters.h"
#include "daemon/link/lease.h"
#include "daemon/link/mirror.h"
#include "daemon/link/port.h"
#include "daemon/link/trace.h"

struct link_sign {
    device_listener *listener;
    void *context;
    struct capabilities capabilities;
    double flash_hz; /* these four are from its last appearance */
    enum flash_hold flash_hold;
    bool alarm, powered;

    uint64_t job; /* the last one submitted, until it is done */
    bool dark;    /* the power is off, and the sign has its blank frame */
};

struct flash {
    double hz;
    enum flash_hold hold;
    bool changed;
    bool held; /* by `hold`, which an alarm overrules */
    bool high;
    usec next_edge;
};

struct standby {
    enum {
        STANDBY_AWAKE,
        STANDBY_ASLEEP,
        STANDBY_WAKING, /* the driver has started again, and has not found the sign yet */
    } state;
    usec give_up_at;
    struct fault withheld; /* the driver's last fault while the sign was waking: not reported yet */
};

struct lease {
    enum {
        LEASE_FREE,
        LEASE_RELEASING,
        LEASE_LENT,
    } state;
    struct borrower *holder; /* may be NULL while lent: it has gone, and its bytes have not */
    TAILQ_HEAD(, borrower) waiting; /* first come, first served */
    bool used;                      /* bytes have been sent since the driver let go */
    usec sent_at;  /* when the holder's last byte leaves the wire, or its turn began */
    usec heard_at; /* when the sign last spoke */
    usec next_turn_at;
};

struct link {
    char *name;
    const char *driver_name; /* as configured, even when a stand-in takes its place */
    struct driver driver;    /* of `device`, with its optional entries filled in */
    int baud;
    bool simulated, may_stand_by;
    enum flash_source flash_source;
    double flash_hz;
    link_unsaved *unsaved;
    void *context;

    struct port *port;
    struct device *device;
    struct link_sign *signs; /* by unit */
    size_t sign_count;
    usec now;

    bool open;
    bool wants_font; /* the driver is yet to be asked */
    usec retry_at;
    usec last_up_at;
    usec driver_at; /* when the driver wants to be run, if the wire is free by then */
    usec wire_free_at;
    struct buffer out; /* what the port has not taken yet */
    usec stalled_since;
    size_t commands_under_way;
    bool sleeping;
    usec sleep_until;

    struct link_health health;
    struct fault fault, logged;
    bool fault_is_drivers; /* the port works, and the driver has said what is wrong behind it */
    const char *last_recovery;
    usec last_recovery_at;

    struct mirror *mirror;
    struct trace trace;
    struct link_counters counters;
    struct flash flash;
    struct standby standby;
    usec awake_at; /* as for link_awake_at */
    struct lease lease;
};

/* link.c. The event goes to every sign. */
void link_emit_all(struct link *link, struct device_event event);
void link_emit(struct link *link, struct device_event event);
bool link_has_jobs(const struct link *link);
/* Starts the driver from nothing, on a port that is open. */
void link_start_driver(struct link *link);

/* wire.c. Gives the port what is in `out`, and may find that it has gone. */
void wire_write(struct link *link);

/* health.c */
void health_set_starting(struct link *link);
void health_set_up(struct link *link);
void health_set_down(struct link *link, const struct fault *fault);
void health_note_recovery(struct link *link, const struct device_event *event);

/* flash.c. Starting it also serves a new mirror. */
void flash_start(struct link *link);
void flash_note_appearance(struct link *link, struct link_sign *sign,
                           const struct appearance *appearance);
void flash_run(struct link *link);
usec flash_deadline(const struct link *link);

/* idle.c. It begins after the driver's bytes have been written; the rest are for while it lasts. */
void idle_sleep_begin(struct link *link, usec driver_deadline);
void idle_sleep_run(struct link *link);
usec idle_sleep_deadline(const struct link *link);

/* standby.c */
/* DTR has begun to toggle, so a control board may only now be switching the sign on. */
void standby_note_power_up(struct link *link);
void standby_run(struct link *link);
usec standby_deadline(const struct link *link);

/* lease.c */
/* Whether a raw client has the wire, or wants it. */
bool lease_is_wanted(const struct link *link);
void lease_run(struct link *link);
usec lease_deadline(const struct link *link);
void lease_note_release(struct link *link);
void lease_note_reply(struct link *link, const uint8_t *bytes, size_t count);
/* With `everyone`, those who are waiting go too. */
void lease_note_port_gone(struct link *link, bool everyone);
