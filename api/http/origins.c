/* Compares Host and Origin headers with what is known. */
#include "api/http/origins.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct host_name {
    char text[256];
};

/* Without the port, or a final dot. An IPv6 address loses its brackets. */
static struct host_name name_of(const char *host)
{
    bool bracketed = *host == '[';
    size_t length = strcspn(host + bracketed, bracketed ? "]" : ":");
    if (length > 0 && host[bracketed + length - 1] == '.')
        length--;
    struct host_name name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)length, host + bracketed);
    return name;
}

static bool ends_with(const char *text, size_t length, const char *end)
{
    return length >= strlen(end) && strncasecmp(text + length - strlen(end), end, strlen(end)) == 0;
}

/* Browsers send no final slash, and leave out a scheme's usual port. NULL if it is no origin. */
static json_t *read_origin(const char *text)
{
    if (strcmp(text, "*") == 0)
        return json_string(text);
    const char *separator = strstr(text, "://");
    if (!separator || separator == text)
        return NULL;
    const char *host = separator + strlen("://");
    size_t host_length = strcspn(host, "/?#*");
    if (host_length == 0 || (host[host_length] && strcmp(host + host_length, "/") != 0))
        return NULL;

    size_t length = (size_t)(host - text) + host_length;
    const char *usual_port = strncasecmp(text, "https:", strlen("https:")) == 0 ? ":443" : ":80";
    if (ends_with(text, length, usual_port))
        length -= strlen(usual_port);
    return json_stringn(text, length);
}

bool origins_init(struct origins *origins, const struct http_config *config,
                  struct problem *problem)
{
    *origins = (struct origins){json_array(), json_array()};
    for (size_t i = 0; i < config->hosts.count; i++)
        json_array_append_new(origins->hosts, json_string(name_of(config->hosts.items[i]).text));
    for (size_t i = 0; i < config->cors_origins.count; i++) {
        const char *text = config->cors_origins.items[i];
        if (json_array_append_new(origins->origins, read_origin(text)) != 0) {
            return problem_set(problem, PROBLEM_INVALID,
                               "http.cors_origins cannot hold \"%s\": write each as a scheme and "
                               "host, like https://dash.example:3000",
                               text);
        }
    }
    return true;
}

void origins_finish(struct origins *origins)
{
    json_decref(origins->origins);
    json_decref(origins->hosts);
}

static bool lists(const json_t *list, const char *text)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *item = json_string_value(json_array_get(list, i));
        if (strcmp(item, "*") == 0 || strcasecmp(item, text) == 0)
            return true;
    }
    return false;
}

/* Its name alone, or under a domain that nobody can register. */
static bool is_this_machine(const char *name)
{
    static const char *const domains[] = {"",          ".local",       ".lan",       ".home",
                                          ".internal", ".localdomain", ".home.arpa", NULL};
    char own[HOST_NAME_MAX + 1] = "";
    if (gethostname(own, sizeof own - 1) != 0)
        return false;
    if (strcasecmp(name, own) == 0)
        return true;

    size_t length = strcspn(own, ".");
    if (strncasecmp(name, own, length) != 0)
        return false;
    for (size_t i = 0; domains[i]; i++) {
        if (strcasecmp(name + length, domains[i]) == 0)
            return true;
    }
    return false;
}

bool origins_know_host(const struct origins *origins, const char *host)
{
    struct host_name name = name_of(host);
    struct in6_addr address;
    return inet_pton(*host == '[' ? AF_INET6 : AF_INET, name.text, &address) == 1 ||
           strcasecmp(name.text, "localhost") == 0 ||
           ends_with(name.text, strlen(name.text), ".localhost") ||
           lists(origins->hosts, name.text) || is_this_machine(name.text);
}

bool origins_list_origin(const struct origins *origins, const char *origin)
{
    return lists(origins->origins, origin);
}

bool origin_is_same(const char *origin, const char *host)
{
    const char *separator = strstr(origin, "://");
    return host && separator && strcasecmp(separator + strlen("://"), host) == 0;
}
