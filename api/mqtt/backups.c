/*
 * Uses the thread pool for what would hold up the signs: backups, and large payloads on followed
 * topics. Publications that arrive meanwhile wait, so that all take effect in the order sent.
 */
#include <stdlib.h>
#include <string.h>

#include "api/deferred/background.h"
#include "api/mqtt/follow.h"
#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

/* How long one turn of the loop may spend on the publications that have waited. */
#define SLICE MILLISECOND

enum {
    /* Beyond this, the client stops reading, and the rest waits at the broker. */
    MAX_LATER_BYTES = 1024 * 1024,
    /* For all the values that follow a topic together. Reading this much can take 3 ms. */
    MOST_READ_ON_LOOP = 16 * 1024,
};

struct transfer {
    TAILQ_ENTRY(transfer) others;
    struct mqtt *mqtt;
    char *sign, *topic;
    struct buffer body;
    struct command_call request;
};

struct later_publication {
    TAILQ_ENTRY(later_publication) others;
    char *topic;
    struct buffer payload;
    bool retained;

    struct mqtt *mqtt; /* NULL once it has been dropped while the pool reads it */
    struct follow_readings readings;
    struct background_task task;
    bool is_in_pool;
};

static void on_resume(struct exchange *exchange)
{
    timer_advance(CONTAINER_OF(exchange, struct transfer, request.exchange)->mqtt->backups.timer,
                  0);
}

void backups_start(struct mqtt *mqtt, const struct command *command, const char *sign,
                   const char *topic)
{
    struct transfer *transfer = must_alloc(sizeof *transfer);
    transfer->mqtt = mqtt;
    transfer->sign = must_strdup(sign);
    transfer->topic = must_strdup(topic);
    buffer_add(&transfer->body, command->body.data, command->body.length);
    TAILQ_INSERT_TAIL(&mqtt->backups.transfers, transfer, others);

    command_call_init(&transfer->request, command, sign);
    struct exchange *exchange = &transfer->request.exchange;
    exchange->request.body = transfer->body.data;
    exchange->request.body_buffer = &transfer->body;
    exchange->resume = on_resume;
    if (api_dispatch(mqtt->api, exchange))
        on_resume(exchange);
}

static void destroy_transfer(struct backups *backups, struct transfer *transfer)
{
    TAILQ_REMOVE(&backups->transfers, transfer, others);
    command_call_finish(&transfer->request);
    buffer_finish(&transfer->body);
    free(transfer->sign);
    free(transfer->topic);
    free(transfer);
}

static void publish_result(struct mqtt *mqtt, const struct transfer *transfer)
{
    const struct exchange *exchange = &transfer->request.exchange;
    json_t *refusal = command_call_conclude(&transfer->request, mqtt->api);
    if (!mqtt_is_up(mqtt)) {
        json_decref(refusal);
    } else if (refusal) {
        reporter_send_error(mqtt, refusal, transfer->topic, transfer->sign);
    } else if (strcmp(exchange->request.method, "GET") == 0) {
        char *topic = topic_of_sign(mqtt->setup.config, exchange->sign_name, LEAF_BACKUP);
        outbox_put_answer(&mqtt->outbox, topic, buffer_text(&exchange->response.body));
        free(topic);
    }
}

static size_t size_of(const struct later_publication *later)
{
    return sizeof *later + strlen(later->topic) + later->payload.length;
}

static void free_later(struct later_publication *later)
{
    follow_readings_finish(&later->readings);
    buffer_finish(&later->payload);
    free(later->topic);
    free(later);
}

static void read_in_pool(struct background_task *task)
{
    struct later_publication *later = CONTAINER_OF(task, struct later_publication, task);
    follow_readings_fill(&later->readings, slice_of(&later->payload));
}

static void on_read(struct background_task *task)
{
    struct later_publication *later = CONTAINER_OF(task, struct later_publication, task);
    later->is_in_pool = false;
    if (later->mqtt)
        timer_advance(later->mqtt->backups.timer, 0);
    else
        free_later(later);
}

static bool is_slow_to_read(const struct mqtt_config *config, const struct publication *publication)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < config->follow_count; i++) {
        if (strcmp(config->follows[i].topic, publication->topic) == 0)
            bytes += publication->payload.length;
    }
    return bytes > MOST_READ_ON_LOOP;
}

bool backups_postpone(struct mqtt *mqtt, const struct publication *publication)
{
    struct backups *backups = &mqtt->backups;
    bool is_slow = is_slow_to_read(mqtt->setup.config, publication);
    if (!is_slow && TAILQ_EMPTY(&backups->transfers) && TAILQ_EMPTY(&backups->later))
        return false;
    struct later_publication *later = must_alloc(sizeof *later);
    later->mqtt = mqtt;
    later->topic = must_strdup(publication->topic);
    buffer_add(&later->payload, publication->payload.data, publication->payload.length);
    later->retained = publication->retained;
    TAILQ_INSERT_TAIL(&backups->later, later, others);
    backups->later_bytes += size_of(later);
    mqtt->setup.is_full = backups->later_bytes > MAX_LATER_BYTES;
    if (is_slow) {
        later->readings = follow_readings_for(mqtt->setup.config, later->topic);
        later->task = (struct background_task){read_in_pool, on_read};
        later->is_in_pool = true;
        background_start(mqtt->api->background, &later->task);
    }
    return true;
}

static void destroy_later(struct mqtt *mqtt, struct later_publication *later)
{
    struct backups *backups = &mqtt->backups;
    TAILQ_REMOVE(&backups->later, later, others);
    backups->later_bytes -= size_of(later);
    mqtt->setup.is_full = backups->later_bytes > MAX_LATER_BYTES;
    later->mqtt = NULL;
    if (!later->is_in_pool || background_cancel(mqtt->api->background, &later->task))
        free_later(later);
}

void backups_drop_postponed(struct mqtt *mqtt)
{
    if (!TAILQ_EMPTY(&mqtt->backups.later))
        log_warning(
            "The MQTT connection ended during a backup, a restore or the reading of a large "
            "payload, so the commands that were waiting for it were dropped: publish them again");
    struct later_publication *later, *next;
    TAILQ_FOREACH_SAFE (later, &mqtt->backups.later, others, next)
        destroy_later(mqtt, later);
}

/* Any of them may start another transfer, which the rest then wait for. */
static void handle_postponed(struct mqtt *mqtt)
{
    struct backups *backups = &mqtt->backups;
    usec slice_ends = clock_monotonic() + SLICE;
    struct later_publication *later, *next;
    TAILQ_FOREACH_SAFE (later, &backups->later, others, next) {
        if (!TAILQ_EMPTY(&backups->transfers) || later->is_in_pool)
            return;
        if (clock_monotonic() >= slice_ends) {
            timer_advance(backups->timer, 0);
            return;
        }
        mqtt_handle(mqtt, &(struct publication){
                              later->topic, slice_of(&later->payload), later->retained,
                              .readings = later->readings.count > 0 ? &later->readings : NULL});
        destroy_later(mqtt, later);
    }
}

static void on_timer(void *context)
{
    struct mqtt *mqtt = context;
    struct backups *backups = &mqtt->backups;
    struct transfer *transfer, *next;
    TAILQ_FOREACH_SAFE (transfer, &backups->transfers, others, next) {
        if (!exchange_is_deferred(&transfer->request.exchange)) {
            publish_result(mqtt, transfer);
            destroy_transfer(backups, transfer);
        }
    }

    handle_postponed(mqtt);
    if (mqtt->broker)
        broker_wake(mqtt->broker);
}

void backups_init(struct mqtt *mqtt)
{
    mqtt->backups = (struct backups){.timer = timer_new(mqtt->loop, on_timer, mqtt)};
    TAILQ_INIT(&mqtt->backups.transfers);
    TAILQ_INIT(&mqtt->backups.later);
}

void backups_finish(struct mqtt *mqtt)
{
    struct transfer *transfer, *next;
    TAILQ_FOREACH_SAFE (transfer, &mqtt->backups.transfers, others, next)
        destroy_transfer(&mqtt->backups, transfer);
    timer_free(mqtt->backups.timer);
}
