/* Who may do what: tokens, and the Origin and Host rules that keep other sites' pages out. */
#pragma once

#include "api/route.h"
#include "daemon/config/config.h"

/* The headers that bear on access. Those that were not sent are NULL. */
struct access_credentials {
    const char *authorization;
    const char *gotify_key; /* X-Gotify-Key */
    const char *host;
    const char *origin;
    const char *fetch_site;       /* Sec-Fetch-Site */
    const char *preflight_method; /* Access-Control-Request-Method */
};

struct access;

/*
 * Reads the token files, and borrows nothing. NULL if one cannot be used, or if the rules would
 * leave a server at `listening` open to the network without saying so.
 */
struct access *access_create(const struct http_config *config, const struct endpoint *listening,
                             struct problem *problem);
/* Takes NULL. */
void access_destroy(struct access *access);
bool access_equal(const struct access *a, const struct access *b);

/*
 * For an exchange that has been through route_match, with or without success. Adds the CORS
 * headers. Returns false if it has answered the request itself: a refusal, or a preflight.
 */
bool access_check(const struct access *access, const struct access_credentials *credentials,
                  struct exchange *exchange);
