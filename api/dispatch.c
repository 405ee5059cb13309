/* The steps of a request: find its route, parse its query and body, run its handler, answer. */
#include <stdlib.h>
#include <string.h>

#include "api/call.h"
#include "api/deferred/waiter.h"
#include "api/describe/receipt.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"

#define DEFAULT_TIMEOUT (10 * SECOND)

enum {
    /* Reading this much can take 3 ms, if it is all numbers. */
    SMALL_BODY = 16 * 1024,
    NO_WAIT = -1
};

/* What reading a body takes, all of it the call's own. */
struct upload {
    json_t *query;
    struct request request; /* only the body and its type */
    struct buffer body;
    char *content_type;
};

static const char *const wait_names[] = {[WAIT_SHOWN] = "shown", [WAIT_SAVED] = "saved", NULL};

const struct field control_fields[] = {
    {FIELD(struct controls, wait, FIELD_CHOICE), .choices = wait_names},
    {FIELD(struct controls, timeout, FIELD_DURATION), .max = 3600},
    {FIELD(struct controls, dry_run, FIELD_BOOL)},
    {0},
};

static const struct body_shape *shape_of(const struct call *call)
{
    static const struct body_shape nothing;
    const struct body_shape *shape = call->route->shape;
    return shape ? shape : &nothing;
}

static bool is_write(const struct call *call)
{
    return call->route->kind == ROUTE_WRITE;
}

bool call_find_sign(struct call *call)
{
    const struct service *service = call->api->service;
    const char *name = call->exchange->sign_name;
    call->sign = name ? service_find_sign(service, name) : service_sign(service, 0);
    if (call->sign)
        return true;

    struct suggestion nearest = {.word = name};
    for (size_t i = 0; i < service_sign_count(service); i++)
        suggestion_offer(&nearest, sign_name(service_sign(service, i)));
    return problem_set(&call->write.problem, PROBLEM_NOT_FOUND, "There is no sign named \"%s\": %s",
                       name, suggestion_text(&nearest, NULL));
}

/* Moves a table's parameters out of the query, into a new object. The table may be NULL. */
static json_t *move_parameters(json_t *query, const struct field *field)
{
    json_t *moved = json_object();
    for (; field && field->name; field++) {
        json_t *value = json_object_get(query, field->name);
        if (!value)
            continue;
        /* A bare ?dry_run must never be taken for a real write. */
        bool bare =
            field->type == FIELD_BOOL && json_is_string(value) && !*json_string_value(value);
        json_object_set(moved, field->name, bare ? json_true() : value);
        json_object_del(query, field->name);
    }
    return moved;
}

static bool read_controls(json_t *query, struct controls *controls, struct problem *problem)
{
    json_t *moved = move_parameters(query, control_fields);
    bool ok = fields_read(moved, "", &(struct field_target){control_fields, controls}, problem);
    json_decref(moved);
    return ok;
}

static bool refuse_name(struct call *call, const char *name)
{
    struct problem *problem = &call->write.problem;
    if (is_write(call) && fields_find(control_fields, name))
        return problem_in_field(problem, name, "belongs in the query, as in ?%s=", name);

    struct suggestion nearest = {.word = name};
    for (size_t i = 0; i < SHAPE_MAX_TABLES; i++)
        fields_offer(shape_of(call)->tables[i], &nearest);
    fields_offer(shape_of(call)->options, &nearest);
    if (is_write(call))
        fields_offer(control_fields, &nearest);
    if (!*nearest.list)
        return problem_in_field(problem, name, "is not known here: this route takes no parameters");
    return problem_in_field(problem, name, "is not a known field or parameter: %s",
                            suggestion_text(&nearest, NULL));
}

static bool check_names(struct call *call)
{
    const struct body_shape *shape = shape_of(call);
    if (shape->open || shape->foreign)
        return true;
    const char *name;
    json_t *value;
    json_object_foreach (call->body, name, value) {
        if (!shape_find(shape, name))
            return refuse_name(call, name);
    }
    return true;
}

/* The rest of the query may stand in for an open body. Beside one, it can only be a slip. */
static bool read_options(struct call *call, json_t *query)
{
    const struct field *options = shape_of(call)->options;
    call->options = move_parameters(query, options);
    const char *stray = json_object_iter_key(json_object_iter(query));
    return !options || !stray || call->exchange->request.body_length == 0 ||
           refuse_name(call, stray);
}

static void merge_query(struct call *call, json_t *query)
{
    const char *name;
    json_t *value;
    json_object_foreach (query, name, value) {
        json_t *given = json_object_get(call->body, name);
        if (!given || json_is_null(given)) {
            json_object_set(call->body, name, value);
        } else if (!json_equal(given, value)) {
            warnings_add(
                call->write.warnings,
                "\"%.64s\" is in both the query and the body: the value in the body was used",
                name);
        }
    }
}

/* What GET gave can be written back. In a body of the sender's own, such a member is a slip. */
static void drop_read_only(struct call *call)
{
    const char *const *names = shape_of(call)->read_only;
    bool was_read = names && json_object_get(call->body, names[0]);
    for (; names && *names; names++) {
        if (json_object_del(call->body, *names) == 0 && !was_read)
            warnings_add(call->write.warnings, "\"%s\" was ignored: it can only be read", *names);
    }
}

static void destroy_upload(void *context)
{
    struct upload *upload = context;
    json_decref(upload->query);
    buffer_finish(&upload->body);
    free(upload->content_type);
    free(upload);
}

/* Takes the query. Returns whether it took the body too, to read it in the pool. */
static bool keep_upload(struct call *call, json_t *query)
{
    const struct request *request = &call->exchange->request;
    struct upload *upload = must_alloc(sizeof *upload);
    upload->query = query;
    upload->content_type = request->content_type ? must_strdup(request->content_type) : NULL;
    upload->request = (struct request){.content_type = upload->content_type,
                                       .body = request->body,
                                       .body_length = request->body_length};
    call_keep(call, upload, destroy_upload);
    if (request->body_length <= SMALL_BODY || !request->body_buffer)
        return false;
    upload->body = *request->body_buffer;
    *request->body_buffer = (struct buffer){0};
    return true;
}

static bool read_body(struct call *call)
{
    const struct upload *upload = call->state;
    const struct body_shape *shape = shape_of(call);
    json_t *body = body_read(&upload->request, shape, call->write.warnings, &call->write.problem);
    if (!body)
        return false;
    call->foreign = shape->foreign ? body : NULL;
    call->body = shape->foreign ? json_object() : body;
    drop_read_only(call);
    merge_query(call, upload->query);
    call_keep(call, NULL, NULL);
    return check_names(call);
}

/* Discord's clients add ?wait=true. */
static void drop_foreign_wait(json_t *query)
{
    const char *wait = json_string_value(json_object_get(query, "wait"));
    int index;
    if (wait && !parse_choice(wait, wait_names, &index))
        json_object_del(query, "wait");
}

static bool check_wait(struct call *call)
{
    const struct controls *controls = &call->controls;
    if (controls->wait != WAIT_SAVED || controls->dry_run || service_store(call->api->service))
        return true;
    return problem_set(&call->write.problem, PROBLEM_NOT_SAVED,
                       "Nothing can be saved, because the daemon has no state directory: start it "
                       "with --state-dir, or leave out \"wait\"");
}

static bool handle(struct call *call)
{
    return check_wait(call) && call->route->handler(call);
}

static bool read_request(struct call *call)
{
    call->controls = (struct controls){.wait = NO_WAIT, .timeout = NEVER};
    struct problem *problem = &call->write.problem;
    const struct exchange *exchange = call->exchange;
    if (!call_find_sign(call) ||
        !route_check_length(call->route, exchange->request.body_length, problem))
        return false;
    json_t *query =
        query_read(exchange->request.query, shape_of(call), call->write.warnings, problem);
    if (!query)
        return false;

    json_object_del(query, "token");
    if (shape_of(call)->sniffed)
        drop_foreign_wait(query);
    bool ok = (!is_write(call) || read_controls(query, &call->controls, problem)) &&
              read_options(call, query);
    call->write.dry_run = call->controls.dry_run;
    call->write.sent_at = exchange->request.sent_at;
    bool is_large = keep_upload(call, query);
    return ok && call_offload(call, is_large, read_body, handle);
}

static void answer_write(struct call *call)
{
    const struct controls *controls = &call->controls;
    const struct write *write = &call->write;
    int until = controls->wait;
    if (until == WAIT_SAVED && !write->lasting && !write->dry_run) {
        warnings_add(write->warnings, "This write is not saved: only pages, glyphs, settings and "
                                      "held messages survive a restart");
        until = NO_WAIT;
    }
    if (call->await_replies)
        until = WAIT_REPLIED;

    if (write->dry_run || (until == WAIT_SHOWN && delivery_has_ended(&write->delivery))) {
        call->send_receipt(call->response, STATUS_OK, receipt_describe(write));
    } else if (until == NO_WAIT) {
        call->send_receipt(call->response, STATUS_ACCEPTED, receipt_describe(write));
    } else {
        usec usual = DEFAULT_TIMEOUT + write->length;
        waiter_start(call->api->waiters, call, until,
                     controls->timeout == NEVER ? usual : controls->timeout);
    }
}

void call_conclude(struct call *call, bool good)
{
    if (!good)
        response_set_problem(call->response, &call->write.problem, NULL);
    else if (is_write(call) && !call->response->status)
        answer_write(call);
}

bool api_dispatch(struct api *api, struct exchange *exchange)
{
    if (exchange->route || route_match(exchange))
        call_run(api, exchange, read_request);
    return !exchange_is_deferred(exchange);
}

bool call_read(struct call *call, void *values)
{
    struct field_target target = {shape_of(call)->tables[0], values};
    return fields_read(call->body, "", &target, &call->write.problem);
}
