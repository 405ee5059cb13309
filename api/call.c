/* Takes a call through its steps, on the loop and in the pool. */
#include "api/call.h"

#include <assert.h>
#include <stdlib.h>

#include "api/deferred/background.h"
#include "daemon/base/memory.h"

enum {
    /* In bytes of text, roughly. Encoding this much takes a millisecond or two. */
    LARGE_ANSWER = 128 * 1024,
    VALUE_WEIGHT = 32,
};

struct journey {
    struct call call;
    struct background *background;
    struct exchange *exchange; /* NULL once the answer is no longer wanted */
    route_handler *work, *then;
    bool has_left_loop;

    struct background_task task;
    struct deferral deferral;
    bool in_pool;
    bool worked;            /* what `work` returned */
    struct response answer; /* stands in for the exchange's */
};

static void destroy(void *context)
{
    struct journey *journey = context;
    struct call *call = &journey->call;
    call_keep(call, NULL, NULL);
    json_decref(call->body);
    json_decref(call->options);
    json_decref(call->foreign);
    json_decref(call->write.warnings);
    json_decref(call->write.lines);
    buffer_finish(&journey->answer.body);
    free(journey);
}

static void end(struct journey *journey)
{
    if (journey->has_left_loop)
        background_discard(journey->background, destroy, journey);
    else
        destroy(journey);
}

/* Gives the call what may be used only on the loop. */
static void attach(struct journey *journey, struct api *api)
{
    struct call *call = &journey->call;
    call->api = api;
    call->exchange = journey->exchange;
    call->response = &journey->exchange->response;
    call->name = journey->exchange->name;
    call->write.now = clock_now();
}

static void leave_loop(struct journey *journey)
{
    struct call *call = &journey->call;
    call->exchange = NULL;
    call->sign = NULL;
    call->name = NULL;
    call->response = &journey->answer;
    journey->in_pool = journey->has_left_loop = true;
    exchange_defer(journey->exchange, &journey->deferral);
    background_start(journey->background, &journey->task);
}

/* After a step on the loop. Returns whether that was the last. */
static bool carry_on(struct journey *journey, bool good)
{
    if (good && journey->work) {
        leave_loop(journey);
        return false;
    }
    call_conclude(&journey->call, good);
    assert((journey->exchange->response.status != 0) != exchange_is_deferred(journey->exchange));
    end(journey);
    return true;
}

static void work_in_pool(struct background_task *task)
{
    struct journey *journey = CONTAINER_OF(task, struct journey, task);
    journey->worked = journey->work(&journey->call);
}

static void return_to_loop(struct background_task *task)
{
    struct journey *journey = CONTAINER_OF(task, struct journey, task);
    struct call *call = &journey->call;
    struct exchange *exchange = journey->exchange;
    journey->in_pool = false;
    if (!exchange) {
        end(journey);
        return;
    }
    exchange_end_deferral(exchange);
    attach(journey, call->api);
    struct response *answer = &journey->answer;
    if (answer->status)
        response_take(call->response, answer->status, answer->content_type, &answer->body);

    route_handler *then = journey->then;
    journey->work = journey->then = NULL;
    bool good = journey->worked && (!then || (call_find_sign(call) && then(call)));
    if (carry_on(journey, good))
        exchange->resume(exchange);
}

static void interrupt(struct deferral *deferral, const char *why)
{
    struct journey *journey = CONTAINER_OF(deferral, struct journey, deferral);
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The request was not carried out, because %s", why);
    response_set_problem(&journey->exchange->response, &problem, NULL);
}

static void on_deferral_end(struct deferral *deferral)
{
    struct journey *journey = CONTAINER_OF(deferral, struct journey, deferral);
    if (!journey->in_pool)
        return;
    journey->exchange = NULL;
    if (background_cancel(journey->background, &journey->task))
        end(journey);
}

void call_run(struct api *api, struct exchange *exchange, route_handler *first)
{
    struct journey *journey = must_alloc(sizeof *journey);
    *journey = (struct journey){
        .call = {.route = exchange->route,
                 .write.warnings = json_array(),
                 .send_receipt = response_set_json},
        .background = api->background,
        .exchange = exchange,
        .task = {work_in_pool, return_to_loop, exchange->route->kind == ROUTE_WRITE},
        .deferral = {interrupt, on_deferral_end, .outlasts_client = true},
    };
    attach(journey, api);
    carry_on(journey, first(&journey->call));
}

bool call_offload(struct call *call, bool is_long, route_handler *work, route_handler *then)
{
    struct journey *journey = CONTAINER_OF(call, struct journey, call);
    assert(call->exchange && !journey->work);
    if (!is_long || !call->exchange->resume)
        return work(call) && (!then || then(call));
    journey->work = work;
    journey->then = then;
    return true;
}

bool call_is_large(const struct call *call)
{
    return CONTAINER_OF(call, struct journey, call)->has_left_loop;
}

void call_keep(struct call *call, void *state, chore *destroy_state)
{
    if (call->state)
        call->destroy_state(call->state);
    call->state = state;
    call->destroy_state = destroy_state;
}

bool call_answer(struct call *call, json_t *document)
{
    response_set_json(call->response, STATUS_OK, document);
    return true;
}

/* Adds to `weight`, and stops once that is over the limit. */
static void weigh(json_t *value, size_t *weight)
{
    *weight += VALUE_WEIGHT + json_string_length(value);
    for (size_t i = 0; i < json_array_size(value) && *weight <= LARGE_ANSWER; i++)
        weigh(json_array_get(value, i), weight);
    for (void *member = json_object_iter(value); member && *weight <= LARGE_ANSWER;
         member = json_object_iter_next(value, member))
        weigh(json_object_iter_value(member), weight);
}

static void release_document(void *document)
{
    json_decref(document);
}

static bool encode(struct call *call)
{
    return call_answer(call, json_incref(call->state));
}

bool call_answer_large(struct call *call, json_t *document)
{
    size_t weight = 0;
    weigh(document, &weight);
    call_keep(call, document, release_document);
    return call_offload(call, weight > LARGE_ANSWER, encode, NULL);
}
