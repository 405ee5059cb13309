/* /, /bare and /www: the control page's own files. */
#include <string.h>

#include "api/embed/embedded.h"
#include "api/handlers/handlers.h"
#include "daemon/base/memory.h"

#define FRONT_PAGE "index.html"
#define BARE_PAGE  "bare.html"

/* Trusted types make the browser itself refuse any HTML that a script builds from text. */
#define POLICY                                                                                     \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "                    \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
/* Another site could otherwise frame the controls, and have them clicked unseen. */
#define UNFRAMED_POLICY POLICY "; frame-ancestors 'self'"

extern const struct embedded_file www_files[];

struct page_query {
    json_t *sign; /* for the page's script */
};

const struct field page_query_fields[] = {
    {FIELD(struct page_query, sign, FIELD_TEXT)},
    {0},
};

static const char *type_of(const char *name)
{
    static const struct {
        const char *ending, *type;
    } types[] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (strcmp(strchrnul(name, '.'), types[i].ending) == 0)
            return types[i].type;
    }
    return "application/octet-stream";
}

static const struct embedded_file *find_file(const char *name)
{
    const struct embedded_file *file = www_files;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->name ? file : NULL;
}

static bool serve(struct call *call, const char *name)
{
    const struct embedded_file *file = find_file(name);
    if (!file) {
        return problem_set(&call->write.problem, PROBLEM_NOT_FOUND,
                           "The control page has no file \"%s\": the page itself is at /", name);
    }

    /* A proxy that compresses makes the tag weak, and a cache may send a list of them. */
    const char *cached = call->exchange->request.if_none_match;
    bool fresh = cached && (strstr(cached, file->etag) || strcmp(cached, "*") == 0);
    /* The server sends no body with a 304, but takes its Content-Length from this one. */
    struct response *response = call->response;
    response_set(response, fresh ? STATUS_NOT_MODIFIED : STATUS_OK, type_of(name), file->bytes,
                 file->length);
    response_add_header(response, "ETag", file->etag);
    response_add_header(response, "Cache-Control", "no-cache");
    response_add_header(response, "Referrer-Policy", "same-origin");
    response_add_header(response, "Content-Security-Policy",
                        strcmp(name, BARE_PAGE) == 0 ? POLICY : UNFRAMED_POLICY);
    return true;
}

bool handle_get_front_page(struct call *call)
{
    return serve(call, FRONT_PAGE);
}

bool handle_get_bare_page(struct call *call)
{
    return serve(call, BARE_PAGE);
}

bool handle_get_www_file(struct call *call)
{
    return serve(call, call->name);
}
