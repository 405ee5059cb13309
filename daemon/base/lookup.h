/* Finds the addresses of a host without stopping the event loop. */
#pragma once

#include <uv.h>

/* `error` is 0, or one of libuv's. */
typedef void lookup_done(void *context, int error);

/* A zeroed one is ready. It must not move while a look-up is under way. */
struct lookup {
    lookup_done *done;
    void *context;
    uv_getaddrinfo_t *request; /* while it is under way */
    struct addrinfo *addresses, *untried;
};

/* Calls `done` once: before it returns if the host is an address already, and otherwise later. */
void lookup_start(struct lookup *lookup, uv_loop_t *loop, const char *host, int port,
                  lookup_done *done, void *context);
/* Each address in turn, for a TCP connection, and then NULL. They last until the next look-up. */
const struct addrinfo *lookup_next(struct lookup *lookup);
/* `done` is not called after this. A look-up that is under way ends as the loop runs on. */
void lookup_finish(struct lookup *lookup);
