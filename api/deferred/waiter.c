/*
 * Defers the answer to a write until it is shown, saved or replied to. A sign's event only marks a
 * waiter as settled, and a timer gives the answer, so no transport is called from inside a sign.
 */
#include "api/deferred/waiter.h"

#include <assert.h>
#include <stdlib.h>

#include "api/describe/receipt.h"
#include "daemon/base/list.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/timer.h"

struct waiter {
    struct deferral deferral;
    struct waiters *waiters;
    LIST_ENTRY(waiter) others;
    struct exchange *exchange;
    enum wait_for until;
    usec timeout, deadline;

    const struct sign *sign; /* NULL once it has gone */
    struct delivery delivery;
    json_t *answer;
    receipt_sender *send_receipt;
    struct store_waiter on_store;
    bool settled;           /* what it waits for has come, or never will */
    struct problem problem; /* in that case; its kind is 0 otherwise */
};

struct waiters {
    struct api *api;
    struct service_observer observer;
    struct timer *timer;
    LIST_HEAD(, waiter) all;
};

static void destroy(struct deferral *deferral)
{
    struct waiter *waiter = CONTAINER_OF(deferral, struct waiter, deferral);
    if (waiter->until == WAIT_SAVED && !waiter->settled)
        store_cancel(service_store(waiter->waiters->api->service), &waiter->on_store);
    LIST_REMOVE(waiter, others);
    json_decref(waiter->answer);
    free(waiter);
}

/* Even a problem says how the write stands. */
static void set_response(struct waiter *waiter)
{
    struct response *response = &waiter->exchange->response;
    receipt_set_delivery(waiter->answer, &waiter->delivery);
    if (waiter->problem.kind)
        response_set_problem(response, &waiter->problem, json_incref(waiter->answer));
    else
        waiter->send_receipt(response, STATUS_OK, json_incref(waiter->answer));
}

static void interrupt(struct deferral *deferral, const char *why)
{
    struct waiter *waiter = CONTAINER_OF(deferral, struct waiter, deferral);
    if (!waiter->settled)
        problem_set(&waiter->problem, PROBLEM_UNAVAILABLE, "The wait ended because %s", why);
    set_response(waiter);
}

static void time_out(struct waiter *waiter)
{
    static const char *const awaited[] = {
        [WAIT_SHOWN] = "shown", [WAIT_SAVED] = "saved", [WAIT_REPLIED] = "answered by the sign"};
    const char *reason = waiter->until == WAIT_SAVED ? NULL : waiter->delivery.reason;
    double seconds = (double)waiter->timeout / SECOND;
    problem_set(&waiter->problem, PROBLEM_TIMED_OUT,
                "The write was not %s within %g second%s%s%s. It was accepted, and has not been "
                "cancelled. To wait longer, give a larger \"timeout\"",
                awaited[waiter->until], seconds, plural(seconds), reason ? ": " : "",
                reason ? reason : "");
}

static void answer_due(void *context)
{
    struct waiters *waiters = context;
    usec now = clock_monotonic();
    struct waiter *waiter, *next;
    LIST_FOREACH_SAFE (waiter, &waiters->all, others, next) {
        if (!waiter->settled && now < waiter->deadline) {
            timer_advance(waiters->timer, waiter->deadline);
            continue;
        }
        if (!waiter->settled)
            time_out(waiter);
        set_response(waiter);
        exchange_resume(waiter->exchange);
    }
}

static void settle(struct waiter *waiter, const struct problem *problem)
{
    if (waiter->settled)
        return;
    waiter->settled = true;
    if (problem)
        waiter->problem = *problem;
    timer_advance(waiter->waiters->timer, 0);
}

static void on_saved(struct store_waiter *on_store, const struct problem *problem)
{
    settle(CONTAINER_OF(on_store, struct waiter, on_store), problem);
}

static void follow(struct waiter *waiter, const struct sign_event *event)
{
    if (event->kind == SIGN_DELIVERY && event->delivery->id == waiter->delivery.id) {
        waiter->delivery = *event->delivery;
        if (waiter->until == WAIT_SHOWN && delivery_has_ended(&waiter->delivery))
            settle(waiter, NULL);
    } else if (event->kind == SIGN_ANSWERED && event->id == waiter->delivery.id) {
        if (event->answer)
            json_object_set(waiter->answer, "replies", event->answer);
        settle(waiter, event->problem);
    } else if (event->kind == SIGN_GONE) {
        waiter->sign = NULL;
        if (!delivery_has_ended(&waiter->delivery))
            waiter->delivery = (struct delivery){waiter->delivery.id, DELIVERY_CANCELLED};
        struct problem gone;
        problem_set(&gone, PROBLEM_UNAVAILABLE, "The sign was removed from the configuration");
        if (waiter->until != WAIT_SAVED)
            settle(waiter, waiter->until == WAIT_REPLIED ? &gone : NULL);
    }
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct waiters *waiters = CONTAINER_OF(observer, struct waiters, observer);
    for (struct waiter *waiter = LIST_FIRST(&waiters->all); waiter;
         waiter = LIST_NEXT(waiter, others)) {
        if (waiter->sign == event->sign)
            follow(waiter, event);
    }
}

void waiter_start(struct waiters *waiters, const struct call *call, enum wait_for until,
                  usec timeout)
{
    assert(!call->write.dry_run);
    assert(until != WAIT_SAVED || service_store(waiters->api->service));
    struct waiter *waiter = must_alloc(sizeof *waiter);
    *waiter = (struct waiter){
        .deferral = {interrupt, destroy},
        .waiters = waiters,
        .exchange = call->exchange,
        .until = until,
        .timeout = timeout,
        .deadline = call->write.now.mono + timeout,
        .sign = call->sign,
        .delivery = call->write.delivery,
        .answer = receipt_describe(&call->write),
        .send_receipt = call->send_receipt,
        .on_store.done = on_saved,
    };
    exchange_defer(call->exchange, &waiter->deferral);
    LIST_INSERT_HEAD(&waiters->all, waiter, others);
    timer_advance(waiters->timer, waiter->deadline);
    if (until == WAIT_SAVED)
        store_flush(service_store(waiters->api->service), &waiter->on_store);
}

struct waiters *waiters_create(uv_loop_t *loop, struct api *api)
{
    struct waiters *waiters = must_alloc(sizeof *waiters);
    waiters->api = api;
    waiters->timer = timer_new(loop, answer_due, waiters);
    waiters->observer.notify = on_sign_event;
    service_observe(api->service, &waiters->observer);
    return waiters;
}

void waiters_destroy(struct waiters *waiters)
{
    assert(LIST_EMPTY(&waiters->all));
    service_unobserve(waiters->api->service, &waiters->observer);
    timer_free(waiters->timer);
    free(waiters);
}
