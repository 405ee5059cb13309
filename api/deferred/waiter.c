/* Holds answers. Events only mark a hold as due, and one timer answers those that are. */
#include "api/deferred/waiter.h"

#include <stdlib.h>
#include <sys/queue.h>

#include "api/describe/status.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

struct hold {
    struct holds *holds;
    LIST_ENTRY(hold) others;
    struct exchange *exchange;
    enum hold_until until;
    usec timeout, deadline;

    const struct sign *sign; /* NULL once it has gone */
    struct delivery delivery;
    json_t *answer;
    struct store_waiter waiter;
    bool settled;           /* what it waits for has come, or never will */
    struct problem problem; /* in that case; its kind is 0 otherwise */
};

struct holds {
    struct api *api;
    struct service_observer observer;
    struct alarm *alarm;
    LIST_HEAD(, hold) all;
};

static void describe_delivery(const struct delivery *delivery, json_t *answer)
{
    json_object_set_new(answer, "id", json_integer((json_int_t)delivery->id));
    json_object_set_new(answer, "state", json_string(delivery_state_names[delivery->state]));
    if (delivery->reason)
        json_object_set_new(answer, "reason", json_string(delivery->reason));
    else
        json_object_del(answer, "reason");
}

json_t *delivery_describe(const struct delivery *delivery)
{
    json_t *description = json_object();
    describe_delivery(delivery, description);
    return description;
}

json_t *write_describe(const struct write *write)
{
    json_t *answer = json_object();
    if (write->dry_run)
        json_object_set_new(answer, "dry_run", json_true());
    else
        describe_delivery(&write->delivery, answer);
    json_object_set_new(answer, "lines", write->lines ? json_incref(write->lines) : json_array());
    json_object_set(answer, "warnings", write->warnings);
    return answer;
}

void hold_cancel(struct hold *hold)
{
    if (hold->until == HOLD_SAVED && !hold->settled)
        store_cancel(service_store(hold->holds->api->service), &hold->waiter);
    LIST_REMOVE(hold, others);
    hold->exchange->hold = NULL;
    json_decref(hold->answer);
    free(hold);
}

/* Sets the response and ends the hold. Even a problem says how the write stands. */
static void answer(struct hold *hold)
{
    struct response *response = &hold->exchange->response;
    describe_delivery(&hold->delivery, hold->answer);
    if (hold->problem.kind)
        response_set_problem(response, &hold->problem, json_incref(hold->answer));
    else
        response_set_json(response, STATUS_OK, json_incref(hold->answer));
    hold_cancel(hold);
}

void hold_interrupt(struct hold *hold, const char *why)
{
    if (!hold->settled)
        problem_set(&hold->problem, PROBLEM_UNAVAILABLE, "The wait ended because %s", why);
    answer(hold);
}

static void time_out(struct hold *hold)
{
    static const char *const awaited[] = {
        [HOLD_SHOWN] = "shown", [HOLD_SAVED] = "saved", [HOLD_REPLIED] = "answered by the sign"};
    const char *reason = hold->until == HOLD_SAVED ? NULL : hold->delivery.reason;
    problem_set(&hold->problem, PROBLEM_TIMED_OUT,
                "The write was not %s within %g seconds%s%s. It stays accepted; to wait longer, "
                "give a larger \"timeout\"",
                awaited[hold->until], (double)hold->timeout / SECOND, reason ? ": " : "",
                reason ? reason : "");
}

static void answer_due(void *context)
{
    struct holds *holds = context;
    usec now = clock_monotonic();
    for (struct hold *hold = LIST_FIRST(&holds->all), *next; hold; hold = next) {
        next = LIST_NEXT(hold, others);
        if (!hold->settled && now < hold->deadline) {
            alarm_advance(holds->alarm, hold->deadline);
            continue;
        }
        struct exchange *exchange = hold->exchange;
        if (!hold->settled)
            time_out(hold);
        answer(hold);
        exchange->resume(exchange);
    }
}

static void settle(struct hold *hold, const struct problem *problem)
{
    if (hold->settled)
        return;
    hold->settled = true;
    if (problem)
        hold->problem = *problem;
    alarm_advance(hold->holds->alarm, 0);
}

static void on_saved(struct store_waiter *waiter, const struct problem *problem)
{
    struct hold *hold = CONTAINER_OF(waiter, struct hold, waiter);
    status_cache_drop(hold->holds->api->status_cache);
    settle(hold, problem);
}

/* Commands are not tracked as other writes are: their answer is their only news. */
static enum delivery_state state_when_done(const struct sign *sign)
{
    const struct capabilities *capabilities = link_capabilities(sign_link(sign), sign_unit(sign));
    return capable(capabilities, CAN_ACKNOWLEDGE) ? DELIVERY_SHOWN : DELIVERY_SENT;
}

static void follow(struct hold *hold, const struct sign_event *event)
{
    if (event->kind == SIGN_DELIVERY && event->delivery->id == hold->delivery.id) {
        hold->delivery = *event->delivery;
        if (hold->until == HOLD_SHOWN && delivery_has_ended(&hold->delivery))
            settle(hold, NULL);
    } else if (event->kind == SIGN_ANSWERED && event->id == hold->delivery.id) {
        if (event->answer)
            json_object_set(hold->answer, "replies", event->answer);
        hold->delivery.state = event->problem ? DELIVERY_FAILED : state_when_done(hold->sign);
        settle(hold, event->problem);
    } else if (event->kind == SIGN_GONE) {
        hold->sign = NULL;
        if (!delivery_has_ended(&hold->delivery))
            hold->delivery = (struct delivery){hold->delivery.id, DELIVERY_CANCELLED};
        struct problem gone;
        problem_set(&gone, PROBLEM_UNAVAILABLE, "The sign was taken out of the configuration");
        if (hold->until != HOLD_SAVED)
            settle(hold, hold->until == HOLD_REPLIED ? &gone : NULL);
    }
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct holds *holds = CONTAINER_OF(observer, struct holds, observer);
    for (struct hold *hold = LIST_FIRST(&holds->all); hold; hold = LIST_NEXT(hold, others)) {
        if (hold->sign == event->sign)
            follow(hold, event);
    }
}

void hold_start(struct holds *holds, const struct call *call, enum hold_until until, usec timeout)
{
    struct hold *hold = must_alloc(sizeof *hold);
    *hold = (struct hold){
        .holds = holds,
        .exchange = call->exchange,
        .until = until,
        .timeout = timeout,
        .deadline = call->write.now.mono + timeout,
        .sign = call->sign,
        .delivery = call->write.delivery,
        .answer = write_describe(&call->write),
        .waiter.done = on_saved,
    };
    call->exchange->hold = hold;
    LIST_INSERT_HEAD(&holds->all, hold, others);
    alarm_advance(holds->alarm, hold->deadline);
    if (until == HOLD_SAVED)
        store_flush(service_store(holds->api->service), &hold->waiter);
}

struct holds *holds_create(uv_loop_t *loop, struct api *api)
{
    struct holds *holds = must_alloc(sizeof *holds);
    holds->api = api;
    holds->alarm = alarm_create(loop, answer_due, holds);
    holds->observer.notify = on_sign_event;
    service_observe(api->service, &holds->observer);
    return holds;
}

void holds_destroy(struct holds *holds)
{
    service_unobserve(holds->api->service, &holds->observer);
    alarm_destroy(holds->alarm);
    free(holds);
}
