/* Reads and discards what refused clients still send, with limits on time and connections. */
#include "api/http/linger.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/list.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define LINGER_TIME (2 * SECOND)

enum {
    MAX_LINGERING = 64,
    DROPPED_AT_A_TIME = 16 * 1024,
};

struct lingering {
    uv_poll_t poll;
    int fd;
    usec deadline;
    struct lingerer *lingerer;
    TAILQ_ENTRY(lingering) others;
};

struct lingerer {
    uv_loop_t *loop;
    struct timer *timer;
    TAILQ_HEAD(, lingering) all; /* oldest first */
    size_t count;
};

static void on_closed(uv_handle_t *poll)
{
    free(CONTAINER_OF(poll, struct lingering, poll));
}

static void end(struct lingering *lingering)
{
    TAILQ_REMOVE(&lingering->lingerer->all, lingering, others);
    lingering->lingerer->count--;
    uv_close((uv_handle_t *)&lingering->poll, on_closed);
    close(lingering->fd);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct lingering *lingering = CONTAINER_OF(poll, struct lingering, poll);
    char dropped[DROPPED_AT_A_TIME];
    ssize_t count = recv(lingering->fd, dropped, sizeof dropped, 0);
    if (status < 0 || count == 0 || (count < 0 && errno != EAGAIN))
        end(lingering);
}

static void end_overdue(void *context)
{
    struct lingerer *lingerer = context;
    usec now = clock_monotonic();
    struct lingering *oldest;
    while ((oldest = TAILQ_FIRST(&lingerer->all)) && oldest->deadline <= now)
        end(oldest);
    if (oldest)
        timer_advance(lingerer->timer, oldest->deadline);
}

void lingerer_add(struct lingerer *lingerer, int fd)
{
    if (lingerer->count == MAX_LINGERING)
        end(TAILQ_FIRST(&lingerer->all));
    struct lingering *lingering = must_alloc(sizeof *lingering);
    *lingering = (struct lingering){
        .fd = fd, .deadline = clock_monotonic() + LINGER_TIME, .lingerer = lingerer};
    if (uv_poll_init(lingerer->loop, &lingering->poll, fd) != 0) {
        close(fd);
        free(lingering);
        return;
    }
    shutdown(fd, SHUT_WR);
    uv_poll_start(&lingering->poll, UV_READABLE, on_readable);
    TAILQ_INSERT_TAIL(&lingerer->all, lingering, others);
    lingerer->count++;
    timer_advance(lingerer->timer, lingering->deadline);
}

struct lingerer *lingerer_create(uv_loop_t *loop)
{
    struct lingerer *lingerer = must_alloc(sizeof *lingerer);
    lingerer->loop = loop;
    lingerer->timer = timer_new(loop, end_overdue, lingerer);
    TAILQ_INIT(&lingerer->all);
    return lingerer;
}

void lingerer_destroy(struct lingerer *lingerer)
{
    while (!TAILQ_EMPTY(&lingerer->all))
        end(TAILQ_FIRST(&lingerer->all));
    timer_free(lingerer->timer);
    free(lingerer);
}

void linger_send_refusal(int fd, const struct response *response)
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
