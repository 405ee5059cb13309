/* /hooks/notify: makes a message from a request meant for Slack, ntfy or a similar service. */
#include "api/handlers/handlers.h"

#include <stdlib.h>
#include <string.h>

#include "api/body/header.h"
#include "api/hooks/notification.h"
#include "api/hooks/reading.h"
#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"

#define DEFAULT_TTL HOUR

static const struct {
    const char *field, *names[5];
} ntfy_headers[] = {
    {"title", {"X-Title", "Title", "T"}},
    {"message", {"X-Message", "Message", "M"}},
    {"priority", {"X-Priority", "Prio", "P", "Priority"}}, /* proxies add a Priority of their own */
    {"markdown", {"X-Markdown", "Markdown", "Md"}},
};

/* ntfy writes a line end in a header as \n. */
static json_t *header_as_json(const char *value)
{
    struct buffer decoded = {0}, text = {0};
    header_decode(value, &decoded);
    for (struct slice rest = slice_of(&decoded); rest.length > 0;) {
        struct slice line = slice_cut(&rest, "\\n");
        buffer_add(&text, line.data, line.length);
        buffer_add(&text, "\n", rest.length > 0);
    }
    json_t *string = json_string(buffer_text(&text));
    buffer_finish(&decoded);
    buffer_finish(&text);
    return string;
}

static json_t *read_headers(const struct request *request)
{
    json_t *headers = json_object();
    for (size_t i = 0; request->header && i < COUNT_OF(ntfy_headers); i++) {
        const char *value = NULL;
        for (const char *const *name = ntfy_headers[i].names; *name && !value; name++)
            value = request->header(request, *name);
        if (value)
            json_object_set_new(headers, ntfy_headers[i].field, header_as_json(value));
    }
    if (strcmp(header_subject(slice_of_text(request->content_type)).text, "text/markdown") == 0)
        json_object_set_new(headers, "markdown", json_string("yes"));
    return headers;
}

/* Senders add parameters of their own, so only one that is nearly an option gets a warning. */
static void warn_of_slip(const char *name, json_t *warnings)
{
    struct suggestion nearest = {.word = name};
    fields_offer(content_option_fields, &nearest);
    fields_offer(message_fields, &nearest);
    if (nearest.closest && strncmp(name, "prio", strlen(name)) != 0)
        warnings_add(warnings, "The parameter \"%.64s\" was ignored: %s", name,
                     suggestion_text(&nearest, NULL));
}

static void add_options(json_t *message, const struct call *call)
{
    const char *name;
    json_t *value;
    json_object_foreach (call->body, name, value) {
        /* notification_read takes these two, in other services' terms as well as ours. */
        if (strcmp(name, "priority") == 0 || strcmp(name, "color") == 0)
            continue;
        if (fields_find(content_option_fields, name) || fields_find(message_fields, name))
            json_object_set(message, name, value);
        else if (!shape_find(call->route->shape, name))
            warn_of_slip(name, call->write.warnings);
    }
}

/* The three answers are all 200, as many clients of other services accept no other status. */

static void answer_as_usual(struct response *response, int status, json_t *receipt)
{
    (void)status;
    json_t *answer = json_pack("{sb}", "ok", true);
    json_object_update_new(answer, receipt);
    response_set_json(response, STATUS_OK, answer);
}

static void answer_as_slack(struct response *response, int status, json_t *receipt)
{
    (void)status;
    response_set(response, STATUS_OK, TYPE_TEXT, "ok", strlen("ok"));
    json_decref(receipt);
}

/* It stays short, because `ntfy publish` reads only the first 4 KiB. */
static void answer_as_ntfy(struct response *response, int status, json_t *receipt)
{
    (void)status;
    json_int_t id = json_integer_value(json_object_get(receipt, "id"));
    response_set_json(response, STATUS_OK,
                      json_pack("{so sI ss ss}", "id", json_sprintf("%" JSON_INTEGER_FORMAT, id),
                                "time", (json_int_t)(clock_now().wall / SECOND), "event", "message",
                                "topic", "ledsignd"));
    json_decref(receipt);
}

/* Clients that need different answers send the same requests, so the URL has to choose. */
static receipt_sender *choose_answer(const struct call *call)
{
    const json_t *asked = json_object_get(call->body, "answer");
    if (!asked || call->write.dry_run)
        return answer_as_usual;
    if (hook_says(asked, "slack"))
        return answer_as_slack;
    if (hook_says(asked, "ntfy"))
        return answer_as_ntfy;
    warnings_add(call->write.warnings, "The parameter \"answer\" was ignored: use slack or ntfy");
    return answer_as_usual;
}

struct notice {
    struct notification notification;
    json_t *message;
};

static void destroy_notice(void *context)
{
    struct notice *notice = context;
    json_decref(notice->notification.headers);
    json_decref(notice->message);
    free(notice);
}

static bool read_notice(struct call *call)
{
    struct notice *notice = call->state;
    notice->message =
        notification_read(&notice->notification, call->write.warnings, &call->write.problem);
    return notice->message;
}

static bool post_notice(struct call *call)
{
    struct notice *notice = call->state;
    add_options(notice->message, call);
    return sign_post_message(call->sign, notice->message, DEFAULT_TTL, &call->write);
}

bool handle_notify(struct call *call)
{
    const struct request *request = &call->exchange->request;
    struct notice *notice = must_alloc(sizeof *notice);
    notice->notification = (struct notification){
        .query = call->body,
        .headers = read_headers(request),
        .body = call->foreign,
        .for_gotify = strcmp(strrchr(request->path, '/'), "/message") == 0,
    };
    call_keep(call, notice, destroy_notice);
    call->send_receipt = choose_answer(call);
    return call_offload(call, call_is_large(call), read_notice, post_notice);
}
