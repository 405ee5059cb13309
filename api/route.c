/* Finds a request's row in the route table, or suggests the closest route. */
#include "api/route.h"

#include <string.h>

#include "api/body/percent.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

#define VERSION_PREFIX "/v1"
#define SIGNS_PREFIX   "/v1/signs/"

/*
 * A request's path, in the parts that rows are compared with. Those it lacks have no data.
 * A final slash is not forgiven: DELETE /queue/$id with no id must not clear the queue.
 */
struct target {
    struct slice whole;
    struct slice sign;       /* what follows /v1/signs/ */
    struct slice under_sign; /* what follows that, or /v1 */
};

static size_t segment_length(struct slice path)
{
    const char *slash = memchr(path.data, '/', path.length);
    return slash ? (size_t)(slash - path.data) : path.length;
}

static struct target split_path(const char *path)
{
    struct target target = {.whole = {path, strlen(path)}};
    if (slice_starts_with(target.whole, SIGNS_PREFIX)) {
        struct slice rest = slice_from(target.whole, strlen(SIGNS_PREFIX));
        target.sign = (struct slice){rest.data, segment_length(rest)};
        target.under_sign = slice_from(rest, target.sign.length);
    } else if (slice_starts_with(target.whole, VERSION_PREFIX "/")) {
        target.under_sign = slice_from(target.whole, strlen(VERSION_PREFIX));
    }
    return target;
}

static bool fits(const struct route *route, const struct target *target, struct slice *name)
{
    struct slice path = route->per_sign ? target->under_sign : target->whole;
    if (!path.data)
        return false;
    *name = (struct slice){0};
    for (const char *pattern = route->path; *pattern; pattern++) {
        size_t length = path.length > 0 && path.data[0] == *pattern;
        if (*pattern == '{') {
            length = segment_length(path);
            *name = (struct slice){path.data, length};
            pattern = strchr(pattern, '}');
        }
        if (length == 0)
            return false;
        path = slice_from(path, length);
    }
    return path.length == 0 || (route->subpaths && path.data[0] == '/');
}

static bool decode_name(struct slice segment, char **name, struct problem *problem)
{
    if (!segment.data)
        return true;
    struct buffer decoded = {0};
    percent_decode(segment, false, &decoded);
    *name = name_compose(buffer_text(&decoded));
    bool valid = strlen(buffer_text(&decoded)) == decoded.length && name_is_valid(*name);
    buffer_finish(&decoded);
    return valid || problem_set(problem, PROBLEM_INVALID,
                                "The name \"%.80s\" in the path must be 1 to %d printable "
                                "characters in UTF-8, with no \"/\"",
                                *name, NAME_MAX_LENGTH);
}

static void refuse_path(struct exchange *exchange, const struct target *target)
{
    /* Comparing only what follows the prefix also puts right a path that lacks it. */
    const char *path = target->whole.data;
    const char *tail = target->under_sign.data ? target->under_sign.data : path;
    struct suggestion nearest = {.word = *tail || !target->sign.length ? tail : "/status"};
    const struct route *best = routes;
    for (const struct route *route = routes; route->method; route++) {
        const char *before = nearest.closest;
        bool versioned = strncmp(route->path, VERSION_PREFIX "/", sizeof VERSION_PREFIX) == 0;
        suggestion_offer(&nearest, route->path + (versioned ? strlen(VERSION_PREFIX) : 0));
        best = nearest.closest == before ? best : route;
    }

    struct slice prefix = {VERSION_PREFIX, best->per_sign ? strlen(VERSION_PREFIX) : 0};
    if (best->per_sign && target->sign.length > 0)
        prefix = (struct slice){path, (size_t)(tail - path)};
    struct problem problem;
    if (nearest.closest)
        problem_set(&problem, PROBLEM_NOT_FOUND, "There is no route %.120s: did you mean %.*s%s?",
                    path, (int)prefix.length, prefix.data, best->path);
    else
        problem_set(&problem, PROBLEM_NOT_FOUND,
                    "There is no route %.120s: /openapi.json lists them", path);
    response_set_problem(&exchange->response, &problem, NULL);
}

static const struct route *find_row(const struct target *target, const char *method,
                                    struct slice *name)
{
    for (const struct route *route = routes; route->method; route++) {
        if (strcmp(route->method, method) == 0 && fits(route, target, name))
            return route;
    }
    return NULL;
}

/* Some clients, such as busybox wget, have only GET and POST. */
static const struct route *find_route(const struct target *target, const char *method,
                                      struct slice *name)
{
    if (strcmp(method, "HEAD") == 0) {
        const struct route *get = find_row(target, "GET", name);
        return get && get->kind != ROUTE_WRITE ? get : NULL;
    }
    const struct route *route = find_row(target, method, name);
    if (!route && strcmp(method, "POST") == 0) {
        route = find_row(target, "PUT", name);
        route = route ? route : find_row(target, "PATCH", name);
    }
    return route;
}

static void refuse_method(struct exchange *exchange, const struct target *target)
{
    static const char *const methods[] = {"GET", "HEAD", "PUT", "PATCH", "POST", "DELETE"};
    struct buffer allowed = {0};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        struct slice name;
        if (find_route(target, methods[i], &name))
            buffer_printf(&allowed, "%s%s", allowed.length ? ", " : "", methods[i]);
    }
    if (allowed.length == 0) {
        refuse_path(exchange, target);
        return;
    }

    struct problem problem;
    problem_set(&problem, PROBLEM_WRONG_METHOD, "%.120s does not take %.20s: use one of %s",
                exchange->request.path, exchange->request.method, buffer_text(&allowed));
    if (strcmp(exchange->request.method, "OPTIONS") == 0)
        exchange->response.status = STATUS_NO_CONTENT;
    else
        response_set_problem(&exchange->response, &problem, NULL);
    response_add_header(&exchange->response, "Allow", buffer_text(&allowed));
    buffer_finish(&allowed);
}

bool route_match(struct exchange *exchange)
{
    struct target target = split_path(exchange->request.path);
    struct slice name;
    const struct route *route = find_route(&target, exchange->request.method, &name);
    if (!route) {
        refuse_method(exchange, &target);
        return false;
    }

    struct problem problem;
    exchange->route = route;
    if (decode_name(target.sign, &exchange->sign_name, &problem) &&
        decode_name(name, &exchange->name, &problem))
        return true;
    response_set_problem(&exchange->response, &problem, NULL);
    return false;
}

size_t route_body_limit(const struct route *route)
{
    if (route->shape && route->shape->limit)
        return route->shape->limit;
    return route->shape && route->shape->foreign ? WEBHOOK_BODY_LIMIT : BODY_LIMIT;
}

bool route_check_length(const struct route *route, uint64_t length, struct problem *problem)
{
    size_t limit = route_body_limit(route);
    return length <= limit ||
           problem_set(problem, PROBLEM_TOO_LARGE,
                       "The body is over the limit of %zu KiB: send less at a time", limit / 1024);
}
