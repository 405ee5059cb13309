/* Finds the addresses of a host in libuv's thread pool. */
#include "daemon/base/lookup.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

static void on_resolved(uv_getaddrinfo_t *request, int error, struct addrinfo *addresses)
{
    struct lookup *lookup = request->data;
    free(request);
    if (!lookup) {
        uv_freeaddrinfo(addresses);
        return;
    }
    lookup->request = NULL;
    lookup->addresses = lookup->untried = addresses;
    lookup->done(lookup->context, error);
}

void lookup_start(struct lookup *lookup, uv_loop_t *loop, const char *host, int port,
                  lookup_done *done, void *context)
{
    lookup_finish(lookup);
    *lookup = (struct lookup){done, context, must_alloc(sizeof *lookup->request)};
    lookup->request->data = lookup;
    char service[8];
    snprintf(service, sizeof service, "%d", port);

    /* The pool looks up one name at a time, and an address need not wait behind a slow one. */
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST}, *addresses;
    if (getaddrinfo(host, service, &hints, &addresses) == 0) {
        on_resolved(lookup->request, 0, addresses);
        return;
    }
    hints.ai_flags = 0;
    int error = uv_getaddrinfo(loop, lookup->request, on_resolved, host, service, &hints);
    if (error)
        on_resolved(lookup->request, error, NULL);
}

const struct addrinfo *lookup_next(struct lookup *lookup)
{
    const struct addrinfo *address = lookup->untried;
    if (address)
        lookup->untried = address->ai_next;
    return address;
}

void lookup_finish(struct lookup *lookup)
{
    if (lookup->request) {
        lookup->request->data = NULL;
        uv_cancel((uv_req_t *)lookup->request);
    }
    uv_freeaddrinfo(lookup->addresses);
    *lookup = (struct lookup){0};
}
