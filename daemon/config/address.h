/* Network addresses as the configuration writes them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>

/* Somewhere to listen. A zeroed one is "off"; port 0 asks for any free port. */
struct endpoint {
    struct sockaddr_storage address;
    socklen_t length;
};

struct endpoint_text {
    char text[64];
};

/*
 * "127.0.0.1:9008", "[::1]:9008", "localhost:9008", "9008" (loopback), ":9008" or "*:9008" (every
 * address), or "off". Other host names are refused: the daemon must start with no network.
 */
bool endpoint_parse(const char *text, struct endpoint *endpoint);
/* An IPv4 address inside an IPv6 one is written as IPv4. */
struct endpoint_text endpoint_format(const struct endpoint *endpoint);
int endpoint_port(const struct endpoint *endpoint);
bool endpoint_is_loopback(const struct endpoint *endpoint);
bool endpoint_equal(const struct endpoint *a, const struct endpoint *b);
/* Whether listening on one rules out listening on the other. */
bool endpoint_overlaps(const struct endpoint *a, const struct endpoint *b);

static inline bool endpoint_is_off(const struct endpoint *endpoint)
{
    return endpoint->length == 0;
}

/* Somewhere to connect to. */
struct server {
    char host[256]; /* a name or an address */
    int port;
};

/* "nas.local:2000", "192.168.1.5:2000" or "[::1]:2000". With no port, `port` must be set already.
 */
bool server_parse(const char *text, struct server *server);

/* An IPv4 network is held as the IPv6 one that maps it. */
struct network {
    uint8_t address[16];
    int prefix_bits;
};

/* "192.168.1.7", "192.168.1.0/24", "::1", "fd00::/8". */
bool network_parse(const char *text, struct network *network);
bool network_contains(const struct network *network, const struct endpoint *peer);
