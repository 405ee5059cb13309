/* Runs libmosquitto inside the loop, for one connection. */
#include "api/mqtt/client.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <string.h>
#include <unistd.h>

#include "api/mqtt/topics.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

enum {
    AT_MOST_ONCE = 0,
    AT_LEAST_ONCE = 1,
    SUBSCRIPTION_REFUSED = 0x80,
    CHECKS_PER_KEEPALIVE = 4,
};

struct client {
    const struct client_setup *setup;
    client_listener *listener;
    void *context;

    struct mosquitto *mosquitto;
    /* A copy of the library's socket, which it closes without warning; -1 if there never was one.
     */
    int fd;
    uv_poll_t poll;
    int watched;
    struct timer *timer;

    json_t *filters;
    bool got_through, ready;
    struct mqtt_fault fault;
};

static void note_fault(struct client *client, enum mqtt_cause cause, const char *detail)
{
    if (!client->fault.cause)
        client->fault = mqtt_fault_make(cause, detail);
}

/* For an end that the broker did not explain, what counts is how far the connection had got. */
static void note_end(struct client *client, int error)
{
    const struct mqtt_credentials *credentials = client->setup->credentials;
    if (client->ready)
        note_fault(client, MQTT_LOST, NULL);
    else if (credentials->fault.cause && !client->fault.cause)
        client->fault = credentials->fault;
    else if (client->got_through || error == ECONNRESET || error == EPROTO)
        note_fault(client, credentials->tls ? MQTT_TLS_FAILED : MQTT_HUNG_UP, NULL);
    else /* The first write of a TLS handshake swallows the error. */
        note_fault(client, MQTT_UNREACHABLE, strerror(error ? error : ECONNREFUSED));
}

/* For what a call of the library returns. */
static bool check(struct client *client, int result)
{
    if (result != MOSQ_ERR_SUCCESS)
        note_end(client, result == MOSQ_ERR_ERRNO ? errno : EPROTO);
    return !client->fault.cause;
}

static void subscribe(struct client *client)
{
    char **filters = must_resize(NULL, json_object_size(client->filters), sizeof *filters);
    int count = 0;
    for (void *at = json_object_iter(client->filters); at;
         at = json_object_iter_next(client->filters, at))
        filters[count++] = (char *)json_object_iter_key(at);
    int result = mosquitto_subscribe_multiple(client->mosquitto, NULL, count, filters,
                                              AT_LEAST_ONCE, 0, NULL);
    if (result != MOSQ_ERR_SUCCESS)
        note_fault(client, MQTT_REFUSED, mosquitto_strerror(result));
    free(filters);
}

static void on_connect(struct mosquitto *mosquitto, void *context, int code)
{
    (void)mosquitto;
    if (code == CONNACK_ACCEPTED)
        subscribe(context);
    else if (code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
             code == CONNACK_REFUSED_NOT_AUTHORIZED)
        note_fault(context, MQTT_NOT_ALLOWED, NULL);
    else
        note_fault(context, MQTT_REFUSED, mosquitto_connack_string(code));
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
                         const int *granted)
{
    (void)mosquitto;
    (void)id;
    struct client *client = context;
    if (client->ready)
        return;
    void *at = json_object_iter(client->filters);
    for (int i = 0; at && i < count; i++, at = json_object_iter_next(client->filters, at)) {
        if (granted[i] >= SUBSCRIPTION_REFUSED)
            log_warning("The MQTT broker refused a subscription to %s: check its access list",
                        json_object_iter_key(at));
    }
    client->ready = true;
    timer_advance(client->timer, 0);
    client->listener(client->context, NULL);
}

static void on_message(struct mosquitto *mosquitto, void *context,
                       const struct mosquitto_message *message)
{
    (void)mosquitto;
    const struct client_setup *setup = ((struct client *)context)->setup;
    struct slice payload = {message->payload ? message->payload : "", (size_t)message->payloadlen};
    setup->receive(setup->context, &(struct publication){message->topic, payload, message->retain});
}

/* The library's own queue has no limit, so it gets an entry only when it has sent the last. */
static void send_outbox(struct client *client)
{
    struct outbox_entry *entry;
    while (client->ready && !client->fault.cause && !mosquitto_want_write(client->mosquitto) &&
           (entry = outbox_pop(client->setup->outbox))) {
        int result =
            mosquitto_publish(client->mosquitto, NULL, entry->topic, (int)strlen(entry->payload),
                              entry->payload, AT_MOST_ONCE, entry->retained);
        if (result == MOSQ_ERR_INVAL || result == MOSQ_ERR_MALFORMED_UTF8)
            log_warning("Could not publish to %s: MQTT does not allow that topic", entry->topic);
        else
            check(client, result);
        outbox_entry_destroy(entry);
    }
}

/* The TLS connection while its handshake lasts, and otherwise NULL. */
static const SSL *handshake_of(const struct client *client)
{
    const SSL *ssl = mosquitto_ssl_get(client->mosquitto);
    return ssl && !SSL_is_init_finished(ssl) ? ssl : NULL;
}

static bool wants_to_write(const struct client *client)
{
    /* Once a handshake has had to wait to write, the library says so until it is over. */
    const SSL *handshake = handshake_of(client);
    if (handshake)
        return SSL_want_write(handshake);
    return mosquitto_want_write(client->mosquitto) ||
           (client->ready && !outbox_is_empty(client->setup->outbox));
}

static int socket_error(int fd)
{
    int error = 0;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    return error;
}

static void notice_connection(struct client *client)
{
    struct sockaddr_storage peer;
    client->got_through = client->got_through || getpeername(client->fd, (struct sockaddr *)&peer,
                                                             &(socklen_t){sizeof peer}) == 0;
}

static void exchange_packets(struct client *client, int events)
{
    /* Reading is also what moves a handshake on. */
    if (!check(client, mosquitto_loop_read(client->mosquitto, 1)))
        return;
    /* The library would go on with a handshake whose other end has gone. */
    if (handshake_of(client) && (events & UV_DISCONNECT))
        note_end(client, 0);
    else if (!handshake_of(client) && check(client, mosquitto_loop_write(client->mosquitto, 1)))
        send_outbox(client);
}

/* The client may be gone after this. */
static void settle(struct client *client)
{
    struct mqtt_fault fault = client->fault;
    if (fault.cause)
        client->listener(client->context, &fault);
    else
        client_wake(client);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    struct client *client = CONTAINER_OF(poll, struct client, poll);
    notice_connection(client);
    if (status == 0) {
        exchange_packets(client, events);
    } else {
        /* A refusal may be waiting to be read, ahead of the reset that followed it. */
        int error = socket_error(client->fd);
        if (client->got_through)
            mosquitto_loop_read(client->mosquitto, 1);
        note_end(client, error);
    }
    settle(client);
}

void client_wake(struct client *client)
{
    if (client->fault.cause)
        return;
    int events = (client->setup->is_full ? 0 : UV_READABLE | UV_DISCONNECT) |
                 (wants_to_write(client) ? UV_WRITABLE : 0);
    if (events != client->watched)
        uv_poll_start(&client->poll, events, on_poll);
    client->watched = events;
}

/* A failure here shows at the next read or write, or as a marker that never comes back. */
void client_ask(struct client *client, json_t *topics, const char *marker)
{
    assert(client->ready);
    const char *topic;
    json_t *unused;
    json_object_foreach (topics, topic, unused) {
        mosquitto_subscribe(client->mosquitto, NULL, topic, AT_LEAST_ONCE);
        if (!json_object_get(client->filters, topic))
            mosquitto_unsubscribe(client->mosquitto, NULL, topic);
    }
    /* At a lower quality of service than the retained payloads, it could overtake them. */
    char *sync = topic_of_daemon(client->setup->config, LEAF_SYNC);
    if (marker)
        mosquitto_publish(client->mosquitto, NULL, sync, (int)strlen(marker), marker, AT_LEAST_ONCE,
                          false);
    free(sync);
    client_wake(client);
}

static void on_timer(void *context)
{
    struct client *client = context;
    /* It closes the socket when a ping has had no answer. */
    if (!client->ready || mosquitto_loop_misc(client->mosquitto) != MOSQ_ERR_SUCCESS ||
        mosquitto_socket(client->mosquitto) < 0)
        note_fault(client, MQTT_SILENT, NULL);
    timer_advance(client->timer,
                  clock_monotonic() + client->setup->config->keepalive / CHECKS_PER_KEEPALIVE);
    settle(client);
}

static bool configure(struct client *client)
{
    const struct mqtt_config *config = client->setup->config;
    const struct mqtt_credentials *credentials = client->setup->credentials;
    struct mosquitto *mosquitto = client->mosquitto;
    mosquitto_connect_callback_set(mosquitto, on_connect);
    mosquitto_subscribe_callback_set(mosquitto, on_subscribe);
    mosquitto_message_callback_set(mosquitto, on_message);
    mosquitto_int_option(mosquitto, MOSQ_OPT_TCP_NODELAY, true);

    char *will = topic_of_daemon(config, LEAF_AVAILABILITY);
    int result = mosquitto_will_set(mosquitto, will, (int)strlen(PAYLOAD_OFFLINE), PAYLOAD_OFFLINE,
                                    AT_LEAST_ONCE, true);
    free(will);
    if (!result)
        result = mosquitto_username_pw_set(mosquitto, config->username, credentials->password);
    if (!result && credentials->tls)
        result = mosquitto_int_option(mosquitto, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, false);
    if (!result && credentials->tls)
        result = mosquitto_void_option(mosquitto, MOSQ_OPT_SSL_CTX, credentials->tls);
    if (result)
        note_fault(client, MQTT_UNREACHABLE, mosquitto_strerror(result));
    return !result;
}

static bool dial(struct client *client, uv_loop_t *loop, const char *address)
{
    const struct mqtt_config *config = client->setup->config;
    /* A clean session, so the broker queues nothing for us and only retained topics catch up. */
    client->mosquitto = mosquitto_new(config->client_id, true, client);
    if (!client->mosquitto)
        return check(client, MOSQ_ERR_ERRNO);
    if (!configure(client) ||
        !check(client, mosquitto_connect_async(client->mosquitto, address, config->port,
                                               (int)(config->keepalive / SECOND))))
        return false;

    int fd = fcntl(mosquitto_socket(client->mosquitto), F_DUPFD_CLOEXEC, 0);
    if (fd < 0)
        return check(client, MOSQ_ERR_ERRNO);
    int error = uv_poll_init_socket(loop, &client->poll, fd);
    if (error) {
        close(fd);
        note_end(client, -error);
        return false;
    }
    client->fd = fd;
    notice_connection(client);
    client_wake(client);
    return true;
}

struct client *client_create(uv_loop_t *loop, const struct client_setup *setup, const char *address,
                             client_listener *listener, void *context)
{
    struct client *client = must_alloc(sizeof *client);
    *client = (struct client){setup, listener, context, .fd = -1};
    client->filters = topic_filters(setup->config);
    client->timer = timer_new(loop, on_timer, client);
    setup->credentials->fault = (struct mqtt_fault){0};
    bool dialled = dial(client, loop, address);
    timer_advance(client->timer, dialled ? clock_monotonic() + setup->config->timeout : 0);
    return client;
}

static void on_closed(uv_handle_t *poll)
{
    free(CONTAINER_OF(poll, struct client, poll));
}

void client_destroy(struct client *client)
{
    timer_free(client->timer);
    json_decref(client->filters);
    mosquitto_destroy(client->mosquitto);
    if (client->fd < 0) {
        free(client);
        return;
    }
    uv_close((uv_handle_t *)&client->poll, on_closed);
    close(client->fd);
}

bool client_got_through(const struct client *client)
{
    enum mqtt_cause cause = client->fault.cause;
    return client->got_through || (cause != MQTT_UNREACHABLE && cause != MQTT_SILENT);
}
