/* Keeps the counters. A sign's are created when first needed, and freed with the sign. */
#include "api/metrics/meter.h"

#include <stdlib.h>

#include "daemon/base/memory.h"

/* From one changed character, through a screenful and an effect, to a wait in the rotation. */
const usec delay_buckets[DELAY_BUCKETS] = {
    10 * MILLISECOND,  25 * MILLISECOND,  50 * MILLISECOND, 100 * MILLISECOND,
    250 * MILLISECOND, 500 * MILLISECOND, SECOND,           2500 * MILLISECOND,
    10 * SECOND,       30 * SECOND,       2 * MINUTE,       10 * MINUTE,
};

struct account {
    const struct sign *sign;
    struct write_tally writes;
};

struct meter {
    struct service *service;
    struct service_observer observer;
    usec started;
    struct account *accounts;
    size_t account_count;
    struct request_tally *requests;
    size_t request_count;
};

static struct account *account_of(struct meter *meter, const struct sign *sign)
{
    for (size_t i = 0; i < meter->account_count; i++) {
        if (meter->accounts[i].sign == sign)
            return &meter->accounts[i];
    }
    size_t index = meter->account_count++;
    meter->accounts = must_resize(meter->accounts, meter->account_count, sizeof *meter->accounts);
    meter->accounts[index] = (struct account){sign};
    return &meter->accounts[index];
}

static void count_end(struct write_tally *tally, const struct delivery *delivery, usec now)
{
    tally->ends[delivery->state]++;
    if (delivery->state != DELIVERY_SHOWN && delivery->state != DELIVERY_SENT)
        return;
    usec delay = usec_max(0, now - delivery->accepted);
    tally->total_delay += delay;
    for (size_t i = 0; i < DELAY_BUCKETS; i++)
        tally->within[i] += delay <= delay_buckets[i];
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct meter *meter = CONTAINER_OF(observer, struct meter, observer);
    if (event->kind == SIGN_DELIVERY && delivery_has_ended(event->delivery)) {
        count_end(&account_of(meter, event->sign)->writes, event->delivery, event->at);
    } else if (event->kind == SIGN_GONE) {
        struct account *account = account_of(meter, event->sign);
        *account = meter->accounts[--meter->account_count];
    }
}

struct meter *meter_create(struct service *service)
{
    struct meter *meter = must_alloc(sizeof *meter);
    meter->service = service;
    meter->started = clock_now().wall;
    meter->observer.notify = on_sign_event;
    service_observe(service, &meter->observer);
    return meter;
}

void meter_destroy(struct meter *meter)
{
    service_unobserve(meter->service, &meter->observer);
    free(meter->accounts);
    free(meter->requests);
    free(meter);
}

void meter_count_request(struct meter *meter, const struct route *route, int status)
{
    for (size_t i = 0; i < meter->request_count; i++) {
        if (meter->requests[i].route == route && meter->requests[i].status == status) {
            meter->requests[i].count++;
            return;
        }
    }
    size_t index = meter->request_count++;
    meter->requests = must_resize(meter->requests, meter->request_count, sizeof *meter->requests);
    meter->requests[index] = (struct request_tally){route, status, 1};
}

const struct request_tally *meter_requests(const struct meter *meter, size_t *count)
{
    *count = meter->request_count;
    return meter->requests;
}

const struct write_tally *meter_writes(struct meter *meter, const struct sign *sign)
{
    return &account_of(meter, sign)->writes;
}

usec meter_started(const struct meter *meter)
{
    return meter->started;
}
