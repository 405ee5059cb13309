/* Decides whether a request may go on to its handler. */
#include "api/http/access.h"

#include <stdlib.h>
#include <string.h>

#include "api/body/percent.h"
#include "api/http/origins.h"
#include "api/http/token.h"
#include "daemon/base/base64.h"
#include "daemon/base/memory.h"

struct access {
    struct access_token full, read_only, send;
    struct origins origins;
};

/* A request may show several tokens, so these are bits. */
enum grant {
    GRANT_NOTHING = 0,
    GRANT_READ = 1,
    GRANT_SEND = 2,
    GRANT_ALL = 4,
};

static bool check_rules(const struct http_config *config, const struct endpoint *listening,
                        struct problem *problem)
{
    if (config->token_file && config->auth == HTTP_AUTH_NONE) {
        return problem_set(problem, PROBLEM_INVALID,
                           "http.auth is none, but http.token_file is set: take one of them out");
    }
    if (config->read_token_file && !config->token_file) {
        return problem_set(
            problem, PROBLEM_INVALID,
            "http.read_token_file has no effect on its own: set http.token_file too");
    }
    if (config->token_file || config->auth == HTTP_AUTH_NONE || endpoint_is_loopback(listening))
        return true;
    return problem_set(problem, PROBLEM_INVALID,
                       "Listening on %s would let anyone on the network change the sign: set "
                       "http.token_file, or set http.auth = none to allow that",
                       endpoint_format(listening).text);
}

static bool load_tokens(struct access *access, const struct http_config *config,
                        struct problem *problem)
{
    const struct {
        struct access_token *token;
        const char *setting, *path;
    } files[] = {
        {&access->full, "http.token_file", config->token_file},
        {&access->read_only, "http.read_token_file", config->read_token_file},
        {&access->send, "http.send_token_file", config->send_token_file},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct access_token *token = files[i].token;
        if (files[i].path && !token_load(token, files[i].setting, files[i].path, problem))
            return false;
        for (size_t j = 0; j < i; j++) {
            if (token_matches(files[j].token, (struct slice){(char *)token->bytes, token->length}))
                return problem_set(problem, PROBLEM_INVALID,
                                   "%s holds the same token as %s: give it one of its own",
                                   files[i].setting, files[j].setting);
        }
    }
    return true;
}

struct access *access_create(const struct http_config *config, const struct endpoint *listening,
                             struct problem *problem)
{
    struct access *access = must_alloc(sizeof *access);
    if (origins_init(&access->origins, config, problem) &&
        check_rules(config, listening, problem) && load_tokens(access, config, problem))
        return access;
    access_destroy(access);
    return NULL;
}

void access_destroy(struct access *access)
{
    if (!access)
        return;
    origins_finish(&access->origins);
    free(access);
}

bool access_equal(const struct access *a, const struct access *b)
{
    return memcmp(&a->full, &b->full, sizeof a->full) == 0 &&
           memcmp(&a->read_only, &b->read_only, sizeof a->read_only) == 0 &&
           memcmp(&a->send, &b->send, sizeof a->send) == 0 &&
           json_equal(a->origins.origins, b->origins.origins) &&
           json_equal(a->origins.hosts, b->origins.hosts);
}

/* What follows the scheme in an Authorization header, or NULL if it is of another scheme. */
static const char *after_scheme(const char *header, const char *scheme)
{
    size_t length = strlen(scheme);
    if (!header || strncasecmp(header, scheme, length) != 0 || header[length] != ' ')
        return NULL;
    return header + length + strspn(header + length, " ");
}

static unsigned grant_for(const struct access *access, struct slice offered)
{
    return (token_matches(&access->full, offered) ? GRANT_ALL : 0) |
           (token_matches(&access->read_only, offered) ? GRANT_READ : 0) |
           (token_matches(&access->send, offered) ? GRANT_SEND : 0);
}

static unsigned grant_for_header(const struct access *access, const char *header)
{
    const char *bearer = after_scheme(header, "Bearer");
    if (bearer)
        return grant_for(access, (struct slice){bearer, strlen(bearer)});

    const char *basic = after_scheme(header, "Basic");
    struct buffer pair = {0};
    unsigned grant = GRANT_NOTHING;
    if (basic && base64_decode(basic, &pair)) {
        struct slice password = slice_of(&pair);
        slice_cut(&password, ":");
        grant = grant_for(access, password);
    }
    buffer_finish(&pair);
    return grant;
}

/* Still percent-encoded. It has no data if there is none. */
static struct slice token_in_query(const char *query)
{
    for (struct slice rest = {query, query ? strlen(query) : 0}; rest.length > 0;) {
        struct slice pair = slice_cut(&rest, "&");
        if (slice_starts_with(pair, "token="))
            return slice_from(pair, strlen("token="));
    }
    return (struct slice){0};
}

static unsigned grant_for_encoded(const struct access *access, struct slice encoded)
{
    struct buffer offered = {0};
    percent_decode(encoded, false, &offered);
    unsigned grant = grant_for(access, slice_of(&offered));
    buffer_finish(&offered);
    return grant;
}

/*
 * Addresses end up in histories and logs, so the full token does not count there. The send token
 * may also be a segment below /hooks/notify, where Slack-like senders put theirs.
 */
static unsigned grant_for_address(const struct access *access, const struct exchange *exchange)
{
    unsigned grant = grant_for_encoded(access, token_in_query(exchange->request.query));
    if (exchange->route && exchange->route->subpaths) {
        for (struct slice rest = slice_of_text(exchange->request.path); rest.length > 0;)
            grant |= grant_for_encoded(access, slice_cut(&rest, "/")) & GRANT_SEND;
    }
    return grant & (GRANT_READ | GRANT_SEND);
}

static bool refuse_token(const struct access_credentials *credentials, struct exchange *exchange,
                         struct problem *problem)
{
    bool in_query = token_in_query(exchange->request.query).data;
    response_add_header(&exchange->response, "WWW-Authenticate", "Bearer realm=\"ledsignd\"");
    /* A browser answers this with a password box, which a page that has a token does not want. */
    if (!in_query && !after_scheme(credentials->authorization, "Bearer"))
        response_add_header(&exchange->response, "WWW-Authenticate", "Basic realm=\"ledsignd\"");

    const char *what = "This request needs the token";
    if (credentials->authorization || credentials->gotify_key)
        what = "The token is wrong";
    else if (in_query)
        what = "Only the read-only and send tokens can be given as ?token=, and this is neither";
    return problem_set(problem, PROBLEM_UNAUTHORIZED,
                       "%s: send \"Authorization: Bearer TOKEN\", or give the token as the Basic "
                       "password. It is in the file that http.token_file names",
                       what);
}

static bool is_kind(const struct exchange *exchange, enum route_kind kind)
{
    return exchange->route && exchange->route->kind == kind;
}

/* Why not, or NULL. `grant` is all that the request has shown, and `in_address` its URL's part. */
static const char *forbidden(const struct route *route, unsigned grant, unsigned in_address)
{
    bool writes = route->kind == ROUTE_WRITE;
    if (writes && strcmp(route->method, "GET") == 0 && !(in_address & GRANT_SEND))
        return "GET needs the send token as ?token=, so that an ordinary link cannot write to the "
               "sign. Add the token from the file that http.send_token_file names, or use POST";
    if ((grant & GRANT_ALL) || ((grant & GRANT_SEND) && route->for_senders) ||
        ((grant & GRANT_READ) && !writes))
        return NULL;
    if (grant & GRANT_SEND)
        return "The send token can only post messages and webhooks: use the one in http.token_file";
    return "The read-only token cannot change anything: use the one in http.token_file";
}

static bool check_token(const struct access *access, const struct access_credentials *credentials,
                        struct exchange *exchange, struct problem *problem)
{
    if (is_kind(exchange, ROUTE_PUBLIC))
        return true;
    unsigned in_address = grant_for_address(access, exchange);
    unsigned grant = in_address | grant_for_header(access, credentials->authorization) |
                     grant_for(access, slice_of_text(credentials->gotify_key));
    if (grant == GRANT_NOTHING && access->full.length == 0)
        grant = GRANT_ALL;
    if (grant == GRANT_NOTHING)
        return refuse_token(credentials, exchange, problem);
    const char *why = exchange->route ? forbidden(exchange->route, grant, in_address) : NULL;
    return !why || problem_set(problem, PROBLEM_FORBIDDEN, "%s", why);
}

/* A stranger's page can have its own name resolve to this machine, but cannot know the token. */
static bool check_host(const struct access *access, const char *host, struct problem *problem)
{
    return access->full.length > 0 || !host || origins_know_host(&access->origins, host) ||
           problem_set(problem, PROBLEM_FORBIDDEN,
                       "With no token set, the Host \"%.100s\" is refused: use the machine's own "
                       "name or address, add this name to http.hosts, or set http.token_file",
                       host);
}

/* No page can forge Sec-Fetch-Site, and it stays true behind a proxy that rewrites the Host. */
static bool is_foreign(const struct access_credentials *credentials)
{
    const char *site = credentials->fetch_site ? credentials->fetch_site : "none";
    if (strcmp(site, "same-origin") == 0)
        return false;
    return strcmp(site, "none") != 0 ||
           (credentials->origin && !origin_is_same(credentials->origin, credentials->host));
}

static bool refuse_origin(const char *origin, struct problem *problem)
{
    return problem_set(problem, PROBLEM_FORBIDDEN,
                       "A page from another origin (%.100s) may not change the sign: add that "
                       "origin to http.cors_origins",
                       origin ? origin : "unnamed");
}

static void answer_preflight(struct response *response)
{
    response_set(response, STATUS_NO_CONTENT, NULL, NULL, 0);
    response_add_header(response, "Access-Control-Allow-Methods",
                        "GET, HEAD, PUT, POST, PATCH, DELETE");
    response_add_header(response, "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Cache-Control, Last-Event-ID");
    response_add_header(response, "Access-Control-Allow-Private-Network", "true");
    response_add_header(response, "Access-Control-Max-Age", "600");
}

bool access_check(const struct access *access, const struct access_credentials *credentials,
                  struct exchange *exchange)
{
    struct response *response = &exchange->response;
    const char *origin = credentials->origin;
    bool listed = origin && origins_list_origin(&access->origins, origin);
    if (listed) {
        response_add_header(response, "Access-Control-Allow-Origin", origin);
        response_add_header(response, "Access-Control-Expose-Headers", "Retry-After");
        response_add_header(response, "Vary", "Origin");
    }

    bool preflight =
        origin && credentials->preflight_method && strcmp(exchange->request.method, "OPTIONS") == 0;
    struct problem problem;
    bool ok = check_host(access, credentials->host, &problem);
    if (ok && !listed && (preflight || (is_kind(exchange, ROUTE_WRITE) && is_foreign(credentials))))
        ok = refuse_origin(origin, &problem);
    if (ok && preflight) {
        answer_preflight(response);
        return false;
    }
    if (ok && check_token(access, credentials, exchange, &problem))
        return true;
    response_set_problem(response, &problem, NULL);
    return false;
}
