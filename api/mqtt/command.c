/* The table of command topics, with the route that each stands for. */
#include "api/mqtt/command.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/percent.h"
#include "api/route.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

#define NAME "NAME"

/* Clearing a retained payload publishes an empty one, so that must never do harm. */
enum when_empty {
    IGNORED,
    DELETES,
    REGARDLESS, /* the payload is not read */
};

static const struct command_row {
    const char *topic, *method, *route;
    enum holding holds;
    enum when_empty when_empty;
    const char *implied_name;
} rows[] = {
    {"text", "PUT", "/text", HOLDS_PAGE, DELETES, "main"},
    {"pages/" NAME, "PUT", "/pages", HOLDS_PAGE, DELETES},
    {"pages/" NAME "/patch", "PATCH", "/pages", HOLDS_CHANGES, IGNORED},
    {"rotation", "PATCH", "/rotation", HOLDS_CHANGES, IGNORED},
    {"rotation/next", "POST", "/rotation/next", HOLDS_NOTHING, REGARDLESS},
    {"rotation/previous", "POST", "/rotation/previous", HOLDS_NOTHING, REGARDLESS},
    {"messages", "POST", "/messages", HOLDS_NOTHING, IGNORED},
    {"messages/" NAME, "POST", "/messages", HOLDS_MESSAGE, DELETES},
    {"clear-messages", "DELETE", "/messages", HOLDS_NOTHING, IGNORED},
    {"values", "PATCH", "/values", HOLDS_VALUES, IGNORED},
    {"values/" NAME, "PUT", "/values", HOLDS_VALUES, DELETES},
    {"settings", "PATCH", "/settings", HOLDS_CHANGES, IGNORED},
    {"glyphs/" NAME, "PUT", "/glyphs", HOLDS_GLYPH, DELETES},
    {"queue", "POST", "/queue", HOLDS_NOTHING, DELETES},
    {"backup/get", "GET", "/backup", HOLDS_NOTHING, REGARDLESS},
    {"backup/restore", "PUT", "/backup", HOLDS_NOTHING, IGNORED},
};

/* `name` is what stands for NAME, if the row has that. It may be no fit name. */
static bool matches(const struct command_row *row, const char *rest, struct slice *name)
{
    const char *hole = strstr(row->topic, NAME);
    *name = (struct slice){0};
    if (!hole)
        return strcmp(row->topic, rest) == 0;
    size_t before = (size_t)(hole - row->topic);
    if (strncmp(row->topic, rest, before) != 0)
        return false;
    *name = (struct slice){rest + before, strcspn(rest + before, "/")};
    return strcmp(hole + strlen(NAME), name->data + name->length) == 0;
}

static bool refuse_name(const struct command_row *row, struct problem *problem)
{
    return problem_set(problem, PROBLEM_INVALID,
                       "The name after \"%.*s/\" must be 1 to %d printable characters, with no "
                       "\"/\"",
                       (int)strcspn(row->topic, "/"), row->topic, NAME_MAX_LENGTH);
}

/* Compares the topic with each row, as that would be with the topic's second level for a name. */
static bool refuse(const char *rest, struct problem *problem)
{
    const char *second = strchr(rest, '/') ? strchr(rest, '/') + 1 : "";
    const struct command_row *closest = NULL, *overrun = NULL;
    struct suggestion nearest = {.word = rest};
    char *spelt[COUNT_OF(rows)];
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *topic = rows[i].topic, *hole = strstr(topic, NAME);
        spelt[i] = hole ? must_format("%.*s%.*s%s", (int)(hole - topic), topic,
                                      (int)strcspn(second, "/"), second, hole + strlen(NAME))
                        : must_strdup(topic);
        suggestion_offer(&nearest, spelt[i]);
        closest = nearest.closest == spelt[i] ? &rows[i] : closest;
        overrun = hole && strncmp(topic, rest, (size_t)(hole - topic)) == 0 ? &rows[i] : overrun;
    }
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        free(spelt[i]);

    if (overrun && !(closest && strstr(closest->topic, NAME "/")))
        return refuse_name(overrun, problem);
    if (closest)
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "The topic names no command: did you mean \"%s\", after the name of the "
                           "sign or the group?",
                           closest->topic);
    return problem_set(problem, PROBLEM_NOT_FOUND,
                       "The topic names no command: expected a command such as \"text\", "
                       "\"messages\" or \"pages/" NAME
                       "\", after the name of the sign or the group");
}

static bool fill(struct command *command, const struct command_row *row, struct slice name,
                 struct slice payload, struct problem *problem)
{
    *command = (struct command){row->method, row->route, name.data != NULL, row->holds};
    command->body = row->when_empty == REGARDLESS ? slice_of_text("") : payload;
    if (payload.length == 0 && row->when_empty != REGARDLESS)
        command->method = row->when_empty == DELETES ? "DELETE" : NULL;
    if (!name.data) {
        command->name = row->implied_name ? must_strdup(row->implied_name) : NULL;
        return true;
    }
    char *written = must_format("%.*s", (int)name.length, name.data);
    command->name = name_compose(written);
    free(written);
    return name_is_valid(command->name) || refuse_name(row, problem);
}

bool command_parse(struct command *command, const char *rest, struct slice payload,
                   struct problem *problem)
{
    *command = (struct command){0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct slice name;
        if (matches(&rows[i], rest, &name))
            return fill(command, &rows[i], name, payload, problem);
    }
    return refuse(rest, problem);
}

void command_finish(struct command *command)
{
    free(command->name);
}

struct command command_deletion(const struct command *command)
{
    struct command deletion = *command;
    deletion.method = "DELETE";
    deletion.body = slice_of_text("");
    return deletion;
}

void command_locate(const struct command *command, struct buffer *path, struct buffer *query)
{
    buffer_add_text(path, command->route);
    if (!command->is_named)
        return;
    bool as_key = strcmp(command->method, "POST") == 0;
    buffer_add_text(as_key ? query : path, as_key ? "key=" : "/");
    percent_encode(command->name, as_key ? query : path);
}

bool command_is_timed(const struct command *command)
{
    assert(command->holds == HOLDS_MESSAGE);
    struct exchange exchange = {.request = {"POST", "/v1/messages",
                                            .body = (const uint8_t *)command->body.data,
                                            .body_length = command->body.length}};
    struct problem unused;
    json_t *body = NULL;
    if (route_match(&exchange) && route_check_length(exchange.route, command->body.length, &unused))
        body = body_read(&exchange.request, exchange.route->shape, NULL, &unused);
    char space[SCALAR_TEXT_SIZE];
    const char *hold = scalar_text(json_object_get(body, "hold"), space);
    bool held = false, is_timed = body && (!hold || parse_bool(hold, &held)) && !held;
    json_decref(body);
    exchange_finish(&exchange);
    return is_timed;
}

bool command_is_backup(const struct command *command)
{
    return command->method && strcmp(command->route, "/backup") == 0;
}

void command_call_init(struct command_call *request, const struct command *command,
                       const char *sign)
{
    *request = (struct command_call){0};
    buffer_add_text(&request->path, "/v1/signs/");
    percent_encode(sign, &request->path);
    command_locate(command, &request->path, &request->query);
    request->exchange.request = (struct request){
        command->method, buffer_text(&request->path), buffer_text(&request->query),
        .body = (const uint8_t *)command->body.data, .body_length = command->body.length};
}

json_t *command_call_conclude(const struct command_call *request, struct api *api)
{
    const struct response *response = &request->exchange.response;
    assert(!exchange_is_deferred(&request->exchange));
    api_count(api, &request->exchange);
    return response->status < PROBLEM_INVALID ? NULL
                                              : json_loads(buffer_text(&response->body), 0, NULL);
}

void command_call_finish(struct command_call *request)
{
    exchange_finish(&request->exchange);
    buffer_finish(&request->path);
    buffer_finish(&request->query);
}

json_t *command_run(const struct command *command, struct api *api, const char *sign, usec sent_at)
{
    if (!command->method)
        return NULL;
    struct command_call request;
    command_call_init(&request, command, sign);
    request.exchange.request.sent_at = sent_at;
    api_dispatch(api, &request.exchange); /* with no `resume`, it answers at once */
    json_t *refusal = command_call_conclude(&request, api);
    command_call_finish(&request);
    return refusal;
}
