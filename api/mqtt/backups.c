/*
 * Fetches and restores backups in the thread pool, because a large one would hold up the signs.
 * Publications that arrive meanwhile wait, so that all commands take effect in the order sent.
 */
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

/* How long one turn of the loop may spend on the publications that have waited. */
#define SLICE MILLISECOND

enum {
    /* Beyond this, the client stops reading, and the rest waits at the broker. */
    MAX_LATER_BYTES = 1024 * 1024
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

bool backups_postpone(struct mqtt *mqtt, const struct publication *publication)
{
    struct backups *backups = &mqtt->backups;
    if (TAILQ_EMPTY(&backups->transfers) && TAILQ_EMPTY(&backups->later))
        return false;
    struct later_publication *later = must_alloc(sizeof *later);
    later->topic = must_strdup(publication->topic);
    buffer_add(&later->payload, publication->payload.data, publication->payload.length);
    later->retained = publication->retained;
    TAILQ_INSERT_TAIL(&backups->later, later, others);
    backups->later_bytes += size_of(later);
    mqtt->setup.is_full = backups->later_bytes > MAX_LATER_BYTES;
    return true;
}

static void destroy_later(struct mqtt *mqtt, struct later_publication *later)
{
    struct backups *backups = &mqtt->backups;
    TAILQ_REMOVE(&backups->later, later, others);
    backups->later_bytes -= size_of(later);
    mqtt->setup.is_full = backups->later_bytes > MAX_LATER_BYTES;
    buffer_finish(&later->payload);
    free(later->topic);
    free(later);
}

void backups_drop_postponed(struct mqtt *mqtt)
{
    if (!TAILQ_EMPTY(&mqtt->backups.later))
        log_warning("The MQTT connection ended during a backup or restore, so the commands that "
                    "were waiting for it were dropped: publish them again");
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
        if (!TAILQ_EMPTY(&backups->transfers))
            return;
        if (clock_monotonic() >= slice_ends) {
            timer_advance(backups->timer, 0);
            return;
        }
        mqtt_handle(
            mqtt, &(struct publication){later->topic, slice_of(&later->payload), later->retained});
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
