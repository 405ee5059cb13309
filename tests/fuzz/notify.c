/* Fuzzes the parser of /hooks/notify. It runs without a sign, which makes it much faster. */
#include <stdlib.h>
#include <string.h>

#include "api/body/header.h"
#include "api/hooks/notification.h"
#include "api/route.h"
#include "daemon/base/memory.h"
#include "daemon/stage/item.h"
#include "tests/fuzz/fuzz.h"

#define SECRET "hunter2"

static char *cut_text(struct slice *input)
{
    struct slice part = input_part(input);
    return must_format("%.*s", (int)part.length, part.data);
}

static json_t *read_title_header(const char *value)
{
    struct buffer decoded = {0};
    header_decode(value, &decoded);
    json_t *headers = json_pack("{ss}", "title", buffer_text(&decoded));
    fuzz_require(headers, "a header is decoded to UTF-8", value);
    buffer_finish(&decoded);
    return headers;
}

static void check_message(json_t *message, const json_t *query)
{
    const json_t *text = json_object_get(message, "text");
    if (json_object_size(query) > 0)
        return; /* ?text= and ?lines= are passed on as they are */
    fuzz_require(json_string_length(text) > 0, "a message has text", "it has none");
    fuzz_require(json_string_length(text) <= NOTIFICATION_TEXT_BYTES, "long text is cut",
                 json_string_value(text));
    fuzz_require(!strstr(json_string_value(text), "token=" SECRET), "a token is hidden",
                 json_string_value(text));
    struct problem problem;
    struct item *item = message_read(message, (struct moment){0}, NULL, &problem);
    fuzz_require(item, "a sign takes what the reader gives", item ? "" : problem.detail);
    item_destroy(item);
}

/* The parts are the query, the Content-Type, the Title header and the body. */
void fuzz_notify(struct slice input)
{
    char *query = cut_text(&input), *type = cut_text(&input), *title = cut_text(&input);
    uint8_t *body = input_copy(input);
    struct exchange exchange = {{"POST", "/v1/hooks/notify", query, type, body, input.length}};
    route_match(&exchange);

    struct problem problem = {0};
    struct notification notification = {
        .query = query_read(query, exchange.route->shape, NULL, &problem),
        .headers = read_title_header(title),
        .body = body_read(&exchange.request, exchange.route->shape, NULL, &problem),
    };
    fuzz_require(notification.query && notification.body, "any query and body are read", query);
    json_t *message = notification_read(&notification, NULL, &problem);
    if (message)
        check_message(message, notification.query);
    else
        fuzz_require(strstr(problem.detail, "embeds"), "a refusal says where it looked", query);

    json_decref(message);
    json_decref(notification.query);
    json_decref(notification.headers);
    json_decref(notification.body);
    exchange_finish(&exchange);
    free(body);
    free(title);
    free(type);
    free(query);
}
