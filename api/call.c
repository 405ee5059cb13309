/* Runs a request's steps in order, each on the event loop or in libuv's thread pool. */
#include "api/call.h"

#include <assert.h>
#include <stdlib.h>

#include "api/deferred/background.h"
#include "daemon/base/memory.h"
#include "daemon/sign/bulk.h"

enum {
    /* In bytes of text, roughly. Encoding this much takes a millisecond or two. */
    LARGE_ANSWER = 128 * 1024,
    VALUE_WEIGHT = 32,
};

struct running_call {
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
    struct running_call *running = context;
    struct call *call = &running->call;
    call_keep(call, NULL, NULL);
    json_decref(call->body);
    json_decref(call->options);
    json_decref(call->foreign);
    json_decref(call->write.warnings);
    json_decref(call->write.lines);
    buffer_finish(&running->answer.body);
    free(running);
}

static void end(struct running_call *running)
{
    if (running->has_left_loop)
        background_discard(running->background, destroy, running);
    else
        destroy(running);
}

/* Gives the call what may be used only on the loop. */
static void attach(struct running_call *running, struct api *api)
{
    struct call *call = &running->call;
    call->api = api;
    call->exchange = running->exchange;
    call->response = &running->exchange->response;
    call->name = running->exchange->name;
    call->write.now = clock_now();
}

static void leave_loop(struct running_call *running)
{
    struct call *call = &running->call;
    call->exchange = NULL;
    call->sign = NULL;
    call->name = NULL;
    call->response = &running->answer;
    running->in_pool = running->has_left_loop = true;
    exchange_defer(running->exchange, &running->deferral);
    background_start(running->background, &running->task);
}

static void discard_removed(struct running_call *running)
{
    struct chores freeing = {0};
    if (running->call.sign)
        sign_hand_over_removed(running->call.sign, &freeing);
    background_discard_all(running->background, &freeing);
}

/* After a step on the loop. Returns whether that was the last. */
static bool carry_on(struct running_call *running, bool good)
{
    if (good && running->work) {
        leave_loop(running);
        return false;
    }
    call_conclude(&running->call, good);
    assert((running->exchange->response.status != 0) != exchange_is_deferred(running->exchange));
    discard_removed(running);
    end(running);
    return true;
}

static void work_in_pool(struct background_task *task)
{
    struct running_call *running = CONTAINER_OF(task, struct running_call, task);
    running->worked = running->work(&running->call);
}

static void return_to_loop(struct background_task *task)
{
    struct running_call *running = CONTAINER_OF(task, struct running_call, task);
    struct call *call = &running->call;
    struct exchange *exchange = running->exchange;
    running->in_pool = false;
    if (!exchange) {
        end(running);
        return;
    }
    exchange_end_deferral(exchange);
    attach(running, call->api);
    struct response *answer = &running->answer;
    if (answer->status)
        response_take(call->response, answer->status, answer->content_type, &answer->body);

    route_handler *then = running->then;
    running->work = running->then = NULL;
    bool good = running->worked && (!then || (call_find_sign(call) && then(call)));
    if (carry_on(running, good))
        exchange->resume(exchange);
}

static void interrupt(struct deferral *deferral, const char *why)
{
    struct running_call *running = CONTAINER_OF(deferral, struct running_call, deferral);
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The request was not carried out, because %s", why);
    response_set_problem(&running->exchange->response, &problem, NULL);
}

static void on_deferral_end(struct deferral *deferral)
{
    struct running_call *running = CONTAINER_OF(deferral, struct running_call, deferral);
    if (!running->in_pool)
        return;
    running->exchange = NULL;
    if (background_cancel(running->background, &running->task))
        end(running);
}

void call_run(struct api *api, struct exchange *exchange, route_handler *first)
{
    struct running_call *running = must_alloc(sizeof *running);
    *running = (struct running_call){
        .call = {.route = exchange->route,
                 .write.warnings = json_array(),
                 .send_receipt = response_set_json},
        .background = api->background,
        .exchange = exchange,
        .task = {work_in_pool, return_to_loop, exchange->route->kind == ROUTE_WRITE},
        .deferral = {interrupt, on_deferral_end, .outlasts_client = true},
    };
    attach(running, api);
    carry_on(running, first(&running->call));
}

bool call_offload(struct call *call, bool is_long, route_handler *work, route_handler *then)
{
    struct running_call *running = CONTAINER_OF(call, struct running_call, call);
    assert(call->exchange && !running->work);
    if (!is_long || !call->exchange->resume)
        return work(call) && (!then || then(call));
    running->work = work;
    running->then = then;
    return true;
}

bool call_is_large(const struct call *call)
{
    return CONTAINER_OF(call, struct running_call, call)->has_left_loop;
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
