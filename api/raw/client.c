/* Copies bytes between one TCP connection and the serial port, while it has the link's lease. */
#include "api/raw/client.h"

#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/raw/greeting.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/link/lease.h"

enum {
    GREETING_PATIENCE_MS = 1000,
    /* A client whose machine has vanished is noticed in 30 s. */
    KEEP_ALIVE_IDLE_S = 15,
    KEEP_ALIVE_INTERVAL_S = 5,
    KEEP_ALIVE_TRIES = 3,
    /* The kernel's buffers are the only big ones. The first is small so that a sender feels the
     * wire's pace; the second holds what the sign says to a slow reader. */
    RECEIVE_BUFFER = 4 * 1024,
    SEND_BUFFER = 32 * 1024,
};

struct raw_client {
    struct borrower borrower;
    uv_tcp_t socket;
    uv_timer_t greeting_timer;
    int open_handles;
    struct refusal_log *log;

    bool greeted; /* its first bytes have been judged, and passed */
    bool paused;
    size_t unsent; /* bytes at the start of `block`, until they can be judged */
    uint8_t block[BORROWER_CAPACITY];
};

static void on_closed(uv_handle_t *handle)
{
    struct raw_client *client = handle->data;
    if (--client->open_handles == 0)
        free(client);
}

static void client_close(struct raw_client *client)
{
    uv_close((uv_handle_t *)&client->socket, on_closed);
    uv_close((uv_handle_t *)&client->greeting_timer, on_closed);
}

static void refuse(struct raw_client *client, const char *why)
{
    struct refusal_log *log = client->log;
    usec now = clock_monotonic();
    bool fresh = why != log->last_why || now >= log->quiet_until;
    log_line(fresh ? LOG_WARNING : LOG_DEBUG, "Refused raw client %s: %s", client->borrower.name,
             why);
    if (fresh)
        *log = (struct refusal_log){now + MINUTE, why};
    client_close(client);
}

static void pass_on(struct raw_client *client)
{
    client->greeted |= client->unsent > 0;
    uv_timer_stop(&client->greeting_timer);
    borrower_send(&client->borrower, client->block, client->unsent);
    client->unsent = 0;
    client->paused = borrower_room(&client->borrower) == 0;
    if (client->paused)
        uv_read_stop((uv_stream_t *)&client->socket);
}

static void on_greeting_timeout(uv_timer_t *timer)
{
    pass_on(timer->data);
}

static void on_bytes(struct raw_client *client)
{
    switch (client->greeted ? GREETING_ORDINARY : greeting_judge(client->block, client->unsent)) {
    case GREETING_ORDINARY:
        pass_on(client);
        break;
    case GREETING_UNCLEAR:
        uv_timer_start(&client->greeting_timer, on_greeting_timeout, GREETING_PATIENCE_MS, 0);
        break;
    case GREETING_WEB:
        borrower_leave(&client->borrower);
        refuse(client, "it speaks HTTP, and this port takes the sign's own protocol");
        break;
    }
}

static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *space)
{
    struct raw_client *client = handle->data;
    (void)suggested;
    *space = uv_buf_init((char *)client->block + client->unsent,
                         borrower_room(&client->borrower) - client->unsent);
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *space)
{
    struct raw_client *client = stream->data;
    (void)space;
    if (count > 0) {
        client->unsent += (size_t)count;
        on_bytes(client);
    } else if (count < 0) {
        pass_on(client);
        uv_read_stop(stream);
        client->paused = false;
        if (count == UV_EOF)
            borrower_finish(&client->borrower);
        else
            borrower_hang_up(&client->borrower);
    }
}

static void on_drained(struct borrower *borrower)
{
    struct raw_client *client = CONTAINER_OF(borrower, struct raw_client, borrower);
    if (!client->paused || borrower_room(borrower) < BORROWER_CAPACITY / 2)
        return;
    client->paused = false;
    uv_read_start((uv_stream_t *)&client->socket, on_allocate, on_read);
}

/*
 * The sign cannot be made to wait, so a client that does not read loses replies, as it would on a
 * serial port. Nor does a failure end its turn: what it sent before it closed is still to be read.
 */
static void on_reply(struct borrower *borrower, const uint8_t *bytes, size_t count)
{
    struct raw_client *client = CONTAINER_OF(borrower, struct raw_client, borrower);
    uv_buf_t reply = uv_buf_init((char *)bytes, count);
    uv_try_write((uv_stream_t *)&client->socket, &reply, 1);
}

static void on_ended(struct borrower *borrower, enum lease_end why)
{
    static const char *const reasons[] = {
        [LEASE_FINISHED] = "it has finished",
        [LEASE_IDLE] = "it sent nothing for longer than raw_idle",
        [LEASE_EVICTED] = "it was disconnected on request",
        [LEASE_PORT_GONE] = "the sign's port has closed",
    };
    struct raw_client *client = CONTAINER_OF(borrower, struct raw_client, borrower);
    if (why == LEASE_WAITED_TOO_LONG) {
        refuse(client, "the serial port was still busy after raw_wait");
        return;
    }
    log_line(why == LEASE_FINISHED ? LOG_DEBUG : LOG_INFO, "Closed raw client %s: %s",
             borrower->name, reasons[why]);
    client_close(client);
}

static void tune(int fd)
{
    static const struct {
        int level, name, value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},
        {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, KEEP_ALIVE_IDLE_S},
        {IPPROTO_TCP, TCP_KEEPINTVL, KEEP_ALIVE_INTERVAL_S},
        {IPPROTO_TCP, TCP_KEEPCNT, KEEP_ALIVE_TRIES},
        {SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER},
        {SOL_SOCKET, SO_SNDBUF, SEND_BUFFER},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        setsockopt(fd, options[i].level, options[i].name, &options[i].value, sizeof(int));
}

/* Who may use a socket in the file system is for its mode to say. */
static bool is_allowed(const struct endpoint *peer, const struct network_list *allowed)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (network_contains(&allowed->items[i], peer))
            return true;
    }
    return peer->address.ss_family == AF_UNIX;
}

void raw_client_start(uv_loop_t *loop, int fd, const struct endpoint *peer, struct link *link,
                      const struct link_config *config, struct refusal_log *log)
{
    struct raw_client *client = must_alloc(sizeof *client);
    client->borrower = (struct borrower){.idle = config->raw_idle,
                                         .wait = config->raw_wait,
                                         .receive = on_reply,
                                         .drained = on_drained,
                                         .ended = on_ended};
    client->log = log;
    uv_tcp_init(loop, &client->socket);
    uv_timer_init(loop, &client->greeting_timer);
    client->socket.data = client->greeting_timer.data = client;
    client->open_handles = 2;
    snprintf(client->borrower.name, sizeof client->borrower.name, "%s", endpoint_format(peer).text);

    if (uv_tcp_open(&client->socket, fd) != 0) {
        close(fd);
        client_close(client);
    } else if (!is_allowed(peer, &config->raw_allow)) {
        refuse(client, "its address is not in raw_allow");
    } else if (!link_can_lend(link)) {
        refuse(client, "this sign's driver has no raw port");
    } else if (!link_borrow(link, &client->borrower, clock_monotonic())) {
        refuse(client, "too many other clients are waiting");
    } else {
        log_debug("Raw client %s wants %s", client->borrower.name, link_name(link));
        tune(fd);
        uv_read_start((uv_stream_t *)&client->socket, on_allocate, on_read);
    }
}
