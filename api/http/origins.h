/* Tells this server's own names and pages from those of other sites. */
#pragma once

#include <jansson.h>

#include "daemon/config/config.h"

struct origins {
    json_t *origins; /* http.cors_origins, as browsers write them */
    json_t *hosts;   /* http.hosts */
};

/* Call origins_finish even if it fails. */
bool origins_init(struct origins *origins, const struct http_config *config,
                  struct problem *problem);
void origins_finish(struct origins *origins);

/* Whether a Host header is one that no stranger's DNS could have pointed here. */
bool origins_know_host(const struct origins *origins, const char *host);
bool origins_list_origin(const struct origins *origins, const char *origin);
/* Whether an Origin header names the same host and port as the Host header. */
bool origin_is_same(const char *origin, const char *host);
