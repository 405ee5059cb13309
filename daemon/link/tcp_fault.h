/* Turns a TCP connection's errors into a cause, an explanation and advice for the owner. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/link/fault.h"

void tcp_fault_from_lookup(struct fault *fault, const char *host, const char *why);
/* `error` is an errno. For a loss, 0 means that the server closed the connection. */
void tcp_fault_from_connect(struct fault *fault, const char *host, int port, int error);
void tcp_fault_from_loss(struct fault *fault, const char *host, int error);
/*
 * Judges the first bytes of a connection, which the server may have `closed` since. Returns true,
 * with the fault set, if they are its own text or telnet negotiation and not a sign's reply.
 */
bool tcp_fault_from_greeting(struct fault *fault, const char *host, const uint8_t *bytes,
                             size_t count, bool closed);
