/* Tells this server's own names and pages from those of other sites. */
#pragma once

#include <jansson.h>

#include "daemon/config/config.h"

struct sites {
    json_t *origins; /* http.cors_origins, as browsers write them */
    json_t *hosts;   /* http.hosts */
};

/* Call sites_finish even if it fails. */
bool sites_init(struct sites *sites, const struct http_config *config, struct problem *problem);
void sites_finish(struct sites *sites);

/* Whether a Host header is one that no stranger's DNS could have pointed here. */
bool sites_know_host(const struct sites *sites, const char *host);
bool sites_list_origin(const struct sites *sites, const char *origin);
/* Whether an Origin header names the same host and port as the Host header. */
bool origin_is_same(const char *origin, const char *host);
