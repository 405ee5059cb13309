/* Drains refused connections, for a bounded time and in bounded number. */
#include "api/http/linger.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define LINGER_TIME (2 * SECOND)

enum {
    MAX_FAREWELLS = 64,
    DROPPED_AT_A_TIME = 16 * 1024,
};

struct farewell {
    uv_poll_t poll;
    int fd;
    usec deadline;
    struct farewells *farewells;
    TAILQ_ENTRY(farewell) others;
};

struct farewells {
    uv_loop_t *loop;
    struct alarm *alarm;
    TAILQ_HEAD(, farewell) all; /* oldest first */
    size_t count;
};

static void on_closed(uv_handle_t *poll)
{
    free(CONTAINER_OF(poll, struct farewell, poll));
}

static void end(struct farewell *farewell)
{
    TAILQ_REMOVE(&farewell->farewells->all, farewell, others);
    farewell->farewells->count--;
    uv_close((uv_handle_t *)&farewell->poll, on_closed);
    close(farewell->fd);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct farewell *farewell = CONTAINER_OF(poll, struct farewell, poll);
    char dropped[DROPPED_AT_A_TIME];
    ssize_t count = recv(farewell->fd, dropped, sizeof dropped, 0);
    if (status < 0 || count == 0 || (count < 0 && errno != EAGAIN))
        end(farewell);
}

static void end_overdue(void *context)
{
    struct farewells *farewells = context;
    usec now = clock_monotonic();
    struct farewell *oldest;
    while ((oldest = TAILQ_FIRST(&farewells->all)) && oldest->deadline <= now)
        end(oldest);
    if (oldest)
        alarm_advance(farewells->alarm, oldest->deadline);
}

void farewells_add(struct farewells *farewells, int fd)
{
    if (farewells->count == MAX_FAREWELLS)
        end(TAILQ_FIRST(&farewells->all));
    struct farewell *farewell = must_alloc(sizeof *farewell);
    *farewell = (struct farewell){
        .fd = fd, .deadline = clock_monotonic() + LINGER_TIME, .farewells = farewells};
    if (uv_poll_init(farewells->loop, &farewell->poll, fd) != 0) {
        close(fd);
        free(farewell);
        return;
    }
    shutdown(fd, SHUT_WR);
    uv_poll_start(&farewell->poll, UV_READABLE, on_readable);
    TAILQ_INSERT_TAIL(&farewells->all, farewell, others);
    farewells->count++;
    alarm_advance(farewells->alarm, farewell->deadline);
}

struct farewells *farewells_create(uv_loop_t *loop)
{
    struct farewells *farewells = must_alloc(sizeof *farewells);
    farewells->loop = loop;
    farewells->alarm = alarm_create(loop, end_overdue, farewells);
    TAILQ_INIT(&farewells->all);
    return farewells;
}

void farewells_destroy(struct farewells *farewells)
{
    while (!TAILQ_EMPTY(&farewells->all))
        end(TAILQ_FIRST(&farewells->all));
    alarm_destroy(farewells->alarm);
    free(farewells);
}

void farewell_send(int fd, const struct response *response)
{
    struct buffer text = {0};
    buffer_printf(&text, "HTTP/1.1 %d %s\r\n", response->status, problem_title(response->status));
    for (size_t i = 0; i < response->header_count; i++)
        buffer_printf(&text, "%s: %s\r\n", response->headers[i].name, response->headers[i].value);
    buffer_printf(&text, "Connection: close\r\nContent-Type: %s\r\nContent-Length: %zu\r\n\r\n%s",
                  response->content_type, response->body.length, buffer_text(&response->body));
    /* It fits any socket's buffer, and if it fails the client has gone. */
    (void)send(fd, text.data, text.length, MSG_NOSIGNAL);
    buffer_finish(&text);
}
