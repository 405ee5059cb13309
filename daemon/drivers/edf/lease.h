/* Follows a raw client's traffic, to know when the sign will be free and what needs repair. */
#pragma once

#include "daemon/drivers/edf/session.h"
#include "proto/edf_follow.h"

struct edf_lease {
    enum {
        LEASE_NONE,
        LEASE_ASKED,
        LEASE_GRANTED,
    } state;
    struct edf_follower follower;
    struct edf_decoder decoder;
    int panels;
    usec wire_free;  /* when the client's bytes have all arrived */
    usec deaf_until; /* the end of a dump, a Request ID or a reboot */
    usec effect_began, effect_until;
    uint8_t correlator;
    uint32_t defined; /* the user characters that it has replaced */
    bool stopped_scan;
};

void lease_grant(struct edf_lease *lease, int panels);
void lease_overhear(struct edf_lease *lease, const struct session *session, usec now, bool sent,
                    const uint8_t *bytes, size_t count);
/* When the sign will have done all that the client asked for. */
usec lease_busy_until(const struct edf_lease *lease);
/* When the sign will listen again. */
usec lease_quiet_at(const struct edf_lease *lease);
