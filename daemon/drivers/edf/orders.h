/* The owner's own commands, from /commands: lists of them that wait their turn. */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/base/problem.h"
#include "proto/edf.h"

enum {
    MAX_ORDERS_IN_LIST = 256,
    MAX_ORDER_LISTS = 16,
};

struct order {
    struct edf_command command; /* an effect gets its correlator when it is sent */
    usec listen;                /* for a peripheral's answer */
};

struct order_list {
    struct order_list *next;
    uint64_t id, ticket;
    json_t *answers; /* NULL until it has started */
    size_t count, done;
    bool in_flight; /* the first that is not done has been sent */
    bool cut;       /* and it is an effect that did not run to its end */
    bool drew;
    struct order orders[];
};

/* Starts zeroed. */
struct orders {
    struct order_list *first;
    usec loan_ends; /* while the owner has requested the bus; otherwise 0 */
};

/* Reads one {"command": NAME, ...}. `path` names it in errors. */
bool order_read(json_t *object, const char *path, bool allow_unsafe, struct order *order,
                struct problem *problem);

/* Queues a list, whole or not at all. */
bool orders_add(struct orders *orders, uint64_t id, uint64_t ticket, json_t *commands,
                bool allow_unsafe, struct problem *problem);
/* Frees them without an answer. */
void orders_finish(struct orders *orders);
/* Whether the next list opens by flushing the running effect, which is no use after its end. */
bool orders_want_cut(const struct orders *orders);
