/*
 * Lends a link's wire to raw clients, one at a time. There are no sockets here: api/raw has those,
 * and a test in simulated time can be a borrower too. As with jobs, nothing is sent from inside
 * these calls.
 */
#pragma once

#include "daemon/base/list.h"
#include "daemon/link/link.h"

enum {
    LEASE_MAX_WAITING = 8,
    BORROWER_CAPACITY = 1024,
};

enum lease_end {
    LEASE_FINISHED,
    LEASE_IDLE,
    LEASE_WAITED_TOO_LONG,
    LEASE_EVICTED,
    LEASE_PORT_GONE,
};

/* Set the first group of members, and zero the rest. */
struct borrower {
    char name[64];
    usec idle; /* how long it may send nothing; 0 for no limit */
    usec wait; /* how long it waits for its turn */
    /* What the sign says during its turn. */
    void (*receive)(struct borrower *borrower, const uint8_t *bytes, size_t count);
    /* Optional. borrower_room has grown. */
    void (*drained)(struct borrower *borrower);
    /* The last call that it gets. The link has forgotten it, so it may be freed. */
    void (*ended)(struct borrower *borrower, enum lease_end why);

    struct link *link;
    TAILQ_ENTRY(borrower) entry; /* in the link's list until its turn begins */
    struct buffer input;
    usec since; /* when it came, and then when its turn began */
    uint64_t bytes_sent, bytes_received;
    bool finished, hung_up;
};

/* False if the driver cannot share its wire. Then there is no raw port. */
bool link_can_lend(const struct link *link);
/* Joins the queue of a link that can lend. False if too many are waiting already. */
bool link_borrow(struct link *link, struct borrower *borrower, usec now);
/* Ends the turn of whoever has the wire, and drops what it has not sent. False if nobody has. */
bool link_evict(struct link *link);
/* {"holder": null or {"address", "seconds", ...}, "waiting": [...]} */
json_t *link_describe_lease(const struct link *link, usec now);

size_t borrower_room(const struct borrower *borrower);
/* The bytes go out in its turn, at the wire's pace. Give no more than there is room for. */
void borrower_send(struct borrower *borrower, const uint8_t *bytes, size_t count);
/* It will send no more: its turn ends when its effect has, and the line has been quiet a while. */
void borrower_finish(struct borrower *borrower);
/* It has gone, and listens no more: its turn ends as soon as its bytes have been sent. */
void borrower_hang_up(struct borrower *borrower);
/* It leaves at once, with whatever is unsent, and `ended` is not called. */
void borrower_leave(struct borrower *borrower);
