/* The queues of connections that wait to be served. */
#include "api/http/turns.h"

#include <assert.h>
#include <time.h>

#include "api/http/connection.h"

/*
 * A read or a handshake that takes more CPU time than this would be felt on the wire. Its queue
 * then rests, so that a flood of them leaves the loop free four fifths of the time.
 */
#define COSTLY (MILLISECOND / 4)

enum {
    REST_FACTOR = 4
};

void turns_init(struct turns *turns)
{
    *turns = (struct turns){0};
    for (int kind = 0; kind < TURN_KIND_COUNT; kind++)
        TAILQ_INIT(&turns->queues[kind].waiting);
}

void turns_join(struct connection *connection, enum turn_kind kind)
{
    assert(!connection->queue);
    connection->queue = &connection->engine->turns.queues[kind];
    TAILQ_INSERT_TAIL(&connection->queue->waiting, connection, in_queue);
    engine_wake(connection->engine);
}

void turns_leave(struct connection *connection)
{
    if (connection->queue)
        TAILQ_REMOVE(&connection->queue->waiting, connection, in_queue);
    connection->queue = NULL;
}

static usec queue_deadline(const struct turn_queue *queue)
{
    return TAILQ_EMPTY(&queue->waiting) ? NEVER : queue->rests_until;
}

usec turns_deadline(const struct turns *turns)
{
    usec deadline = NEVER;
    for (int kind = 0; kind < TURN_KIND_COUNT; kind++)
        deadline = usec_min(deadline, queue_deadline(&turns->queues[kind]));
    return deadline;
}

/* Not elapsed time, which would blame a client for whatever else the machine is doing. */
static usec cpu_time(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * SECOND + time.tv_nsec / 1000;
}

void turns_serve_one(struct turns *turns, void (*serve)(struct connection *connection))
{
    usec now = clock_monotonic();
    if (turns_deadline(turns) > now)
        return;
    do
        turns->last = (turns->last + 1) % TURN_KIND_COUNT;
    while (queue_deadline(&turns->queues[turns->last]) > now);

    struct turn_queue *queue = &turns->queues[turns->last];
    struct connection *connection = TAILQ_FIRST(&queue->waiting);
    turns_leave(connection);
    usec began = cpu_time();
    serve(connection);
    usec cost = cpu_time() - began;
    if (turns->last != TURN_WRITE && cost > COSTLY)
        queue->rests_until = clock_monotonic() + REST_FACTOR * cost;
}
