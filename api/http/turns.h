/*
 * Within api/http: keeps clients from holding up the sign. Each turn of the loop serves one waiting
 * connection, and the signs run between any two turns.
 *
 * Writes, reads and TLS handshakes wait in queues of their own, which are served in rotation. So a
 * write waits for one read at most, however many readers there are.
 */
#pragma once

#include <stdbool.h>

#include "daemon/base/clock.h"
#include "daemon/base/list.h"

struct connection;

enum turn_kind {
    TURN_WRITE,
    TURN_READ,
    TURN_HANDSHAKE,
    TURN_KIND_COUNT,
};

struct turn_queue {
    TAILQ_HEAD(, connection) waiting;
    usec rests_until;
};

struct turns {
    struct turn_queue queues[TURN_KIND_COUNT];
    enum turn_kind last;
};

void turns_init(struct turns *turns);
void turns_join(struct connection *connection, enum turn_kind kind);
/* Does nothing unless it is in a queue. */
void turns_leave(struct connection *connection);

/* When there will next be a connection to serve, which may be in the past; or NEVER. */
usec turns_deadline(const struct turns *turns);
/* Takes one connection out of its queue and has it served, if any is due. */
void turns_serve_one(struct turns *turns, void (*serve)(struct connection *connection));
