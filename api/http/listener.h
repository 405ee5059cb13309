/* A listening socket in the loop. The server accepts by itself, so that it can refuse with a 429.
 */
#pragma once

#include <uv.h>

#include "daemon/base/problem.h"
#include "daemon/config/address.h"

struct listener;

/* It is given a non-blocking socket, which it must close. */
typedef void listener_accepted(void *context, int fd, const struct endpoint *peer);

/* A socket that listens, or -1. "[::]" takes IPv4 too. `setting` is what a failure says to change.
 */
int listener_bind(const struct endpoint *endpoint, const char *setting, struct problem *problem);

/* Takes over the socket. NULL if it is not one that listens. */
struct listener *listener_create(uv_loop_t *loop, int fd, listener_accepted *accepted,
                                 void *context, struct problem *problem);
/* Closes the socket at once, and is freed as the loop runs on. Takes NULL. */
void listener_destroy(struct listener *listener);
/* With the real port. "off" for NULL. */
const struct endpoint *listener_endpoint(const struct listener *listener);
