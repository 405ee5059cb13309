/* Network addresses as the configuration writes them. */
#include "daemon/config/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/scalar.h"

enum {
    MAPPED_PREFIX_BITS = 96,
    IPV4_AT = MAPPED_PREFIX_BITS / 8,
};

static struct in6_addr map_ipv4(struct in_addr address)
{
    struct in6_addr mapped = {.s6_addr = {[10] = 0xFF, [11] = 0xFF}};
    memcpy(mapped.s6_addr + IPV4_AT, &address, sizeof address);
    return mapped;
}

/* The address of either family as an IPv6 one. */
static struct in6_addr host_of(const struct endpoint *endpoint)
{
    if (endpoint->address.ss_family == AF_INET)
        return map_ipv4(((const struct sockaddr_in *)&endpoint->address)->sin_addr);
    return ((const struct sockaddr_in6 *)&endpoint->address)->sin6_addr;
}

static bool parse_digits(const char *text, int most, int *number)
{
    size_t length = strspn(text, "0123456789");
    if (length == 0 || length > 5 || text[length])
        return false;
    *number = (int)strtol(text, NULL, 10);
    return *number <= most;
}

static bool endpoint_set(struct endpoint *endpoint, const char *host, int port)
{
    struct sockaddr_in four = {.sin_family = AF_INET, .sin_port = htons(port)};
    struct sockaddr_in6 six = {.sin6_family = AF_INET6, .sin6_port = htons(port)};
    char bare[INET6_ADDRSTRLEN];
    size_t length = strlen(host);

    if (inet_pton(AF_INET, host, &four.sin_addr) == 1) {
        *endpoint = (struct endpoint){.length = sizeof four};
        memcpy(&endpoint->address, &four, sizeof four);
        return true;
    }
    if (length < 2 || host[0] != '[' || host[length - 1] != ']')
        return false;
    snprintf(bare, sizeof bare, "%.*s", (int)length - 2, host + 1);
    if (inet_pton(AF_INET6, bare, &six.sin6_addr) != 1)
        return false;
    *endpoint = (struct endpoint){.length = sizeof six};
    memcpy(&endpoint->address, &six, sizeof six);
    return true;
}

bool endpoint_parse(const char *text, struct endpoint *endpoint)
{
    static const char *const off[] = {"off", "no", "none", "false", NULL};
    int index, port;
    if (parse_choice(text, off, &index)) {
        *endpoint = (struct endpoint){0};
        return true;
    }

    const char *colon = strrchr(text, ':');
    char host[INET6_ADDRSTRLEN + 2] = "localhost";
    if (!parse_digits(colon ? colon + 1 : text, UINT16_MAX, &port))
        return false;
    if (colon && snprintf(host, sizeof host, "%.*s", (int)(colon - text), text) >= (int)sizeof host)
        return false;
    if (strcasecmp(host, "localhost") == 0)
        return endpoint_set(endpoint, "127.0.0.1", port);
    if (!*host || strcmp(host, "*") == 0)
        return endpoint_set(endpoint, "[::]", port);
    return endpoint_set(endpoint, host, port);
}

int endpoint_port(const struct endpoint *endpoint)
{
    if (endpoint->address.ss_family == AF_INET)
        return ntohs(((const struct sockaddr_in *)&endpoint->address)->sin_port);
    return ntohs(((const struct sockaddr_in6 *)&endpoint->address)->sin6_port);
}

struct endpoint_text endpoint_format(const struct endpoint *endpoint)
{
    if (endpoint_is_off(endpoint))
        return (struct endpoint_text){"off"};
    if (endpoint->address.ss_family == AF_UNIX)
        return (struct endpoint_text){"a local socket"};

    struct endpoint_text result;
    struct in6_addr host = host_of(endpoint);
    char text[INET6_ADDRSTRLEN];
    if (IN6_IS_ADDR_V4MAPPED(&host)) {
        inet_ntop(AF_INET, host.s6_addr + IPV4_AT, text, sizeof text);
        snprintf(result.text, sizeof result.text, "%s:%d", text, endpoint_port(endpoint));
    } else {
        inet_ntop(AF_INET6, &host, text, sizeof text);
        snprintf(result.text, sizeof result.text, "[%s]:%d", text, endpoint_port(endpoint));
    }
    return result;
}

bool endpoint_is_loopback(const struct endpoint *endpoint)
{
    struct in6_addr host = host_of(endpoint);
    return endpoint->address.ss_family == AF_UNIX || IN6_IS_ADDR_LOOPBACK(&host) ||
           (IN6_IS_ADDR_V4MAPPED(&host) && host.s6_addr[IPV4_AT] == IN_LOOPBACKNET);
}

bool endpoint_equal(const struct endpoint *a, const struct endpoint *b)
{
    return a->length == b->length && memcmp(&a->address, &b->address, a->length) == 0;
}

static bool covers(struct in6_addr wide, struct in6_addr host)
{
    struct in6_addr any_ipv4 = map_ipv4((struct in_addr){INADDR_ANY});
    return IN6_ARE_ADDR_EQUAL(&wide, &host) || IN6_IS_ADDR_UNSPECIFIED(&wide) ||
           (IN6_ARE_ADDR_EQUAL(&wide, &any_ipv4) && IN6_IS_ADDR_V4MAPPED(&host));
}

bool endpoint_overlaps(const struct endpoint *a, const struct endpoint *b)
{
    if (endpoint_is_off(a) || endpoint_is_off(b) || endpoint_port(a) == 0 ||
        endpoint_port(a) != endpoint_port(b))
        return false;
    return covers(host_of(a), host_of(b)) || covers(host_of(b), host_of(a));
}

bool network_parse(const char *text, struct network *network)
{
    char host[INET6_ADDRSTRLEN];
    int length = (int)strcspn(text, "/");
    if (snprintf(host, sizeof host, "%.*s", length, text) >= (int)sizeof host)
        return false;

    struct in_addr four;
    struct in6_addr address;
    int skipped = 0;
    if (inet_pton(AF_INET, host, &four) == 1) {
        address = map_ipv4(four);
        skipped = MAPPED_PREFIX_BITS;
    } else if (inet_pton(AF_INET6, host, &address) != 1) {
        return false;
    }

    int bits = 128 - skipped;
    if (text[length] && !parse_digits(text + length + 1, 128 - skipped, &bits))
        return false;
    memcpy(network->address, &address, sizeof address);
    network->prefix_bits = skipped + bits;
    return true;
}

bool network_contains(const struct network *network, const struct endpoint *peer)
{
    struct in6_addr host = host_of(peer);
    int whole = network->prefix_bits / 8, rest = network->prefix_bits % 8;
    if (memcmp(host.s6_addr, network->address, whole) != 0)
        return false;
    return rest == 0 || (host.s6_addr[whole] ^ network->address[whole]) >> (8 - rest) == 0;
}

bool server_parse(const char *text, struct server *server)
{
    static const char name_characters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    bool bracketed = *text == '[';
    text += bracketed;
    size_t length = bracketed ? strcspn(text, "]") : strspn(text, name_characters);
    if (length == 0 || length >= sizeof server->host)
        return false;
    memcpy(server->host, text, length);
    server->host[length] = '\0';
    text += length;
    struct in6_addr address;
    if (bracketed && (*text++ != ']' || inet_pton(AF_INET6, server->host, &address) != 1))
        return false;

    long port = server->port;
    if (*text == ':') {
        size_t digits = strspn(++text, "0123456789");
        port = digits > 0 ? strtol(text, NULL, 10) : 0;
        text += digits;
    }
    text += *text == '/';
    server->port = (int)port;
    return port > 0 && port <= UINT16_MAX && !*text;
}
