/* What the files named in [mqtt] hold: the password, and the certificates as a TLS context. */
#pragma once

#include <openssl/ssl.h>

#include "api/mqtt/fault.h"
#include "daemon/config/config.h"

struct mqtt_credentials {
    char *password; /* or NULL */
    /* NULL without TLS. It checks the configured host's name, whichever address is dialled. */
    SSL_CTX *tls;
    char *server_name;       /* NULL if the host is an address */
    struct mqtt_fault fault; /* the first thing that TLS objected to, since it was zeroed */
};

/* NULL if a file is no good. No message holds any part of a secret. */
struct mqtt_credentials *credentials_load(const struct mqtt_config *config,
                                          struct problem *problem);
/* It may be NULL. A connection that was made with it can carry on. */
void credentials_destroy(struct mqtt_credentials *credentials);
bool credentials_same_password(const struct mqtt_credentials *a, const struct mqtt_credentials *b);
