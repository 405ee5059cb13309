/* What comes over the wire: a device's replies to its driver, and a raw client's bytes. */
#include <stdlib.h>
#include <string.h>

#include "api/raw/greeting.h"
#include "daemon/base/memory.h"
#include "daemon/link/lease.h"
#include "tests/fuzz/fixture.h"

/* Stands between the link and the software sign, whose true answers lead to the deeper states. */
struct meddler {
    struct port_ops ops;
    const struct port_ops *real;
    struct buffer forged; /* read before anything that the sign says */
    bool muted;
};

struct script {
    struct fixture fixture;
    struct meddler meddler;
    struct borrower client;
    bool connected;
};

static struct meddler *meddler_of(const struct port *port)
{
    return CONTAINER_OF(port->ops, struct meddler, ops);
}

static ssize_t meddle_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct meddler *meddler = meddler_of(port);
    size_t count = meddler->forged.length < capacity ? meddler->forged.length : capacity;
    if (count > 0) {
        memcpy(bytes, meddler->forged.data, count);
        buffer_consume(&meddler->forged, count);
        return (ssize_t)count;
    }
    ssize_t got = meddler->real->read(port, now, bytes, capacity);
    return meddler->muted && got > 0 ? 0 : got;
}

static void ignore_replies(struct borrower *borrower, const uint8_t *bytes, size_t count)
{
    (void)borrower, (void)bytes, (void)count;
}

static void note_end(struct borrower *borrower, enum lease_end why)
{
    (void)why;
    CONTAINER_OF(borrower, struct script, client)->connected = false;
}

static void send_raw(struct script *s, struct slice part)
{
    if (!s->connected) {
        s->client = (struct borrower){"fuzz", MINUTE, MINUTE, ignore_replies, .ended = note_end};
        s->connected = link_borrow(s->fixture.link, &s->client, clock_monotonic());
    }
    uint8_t *bytes = input_copy(part);
    greeting_judge(bytes, part.length);
    if (s->connected && !s->client.finished && part.length <= borrower_room(&s->client))
        borrower_send(&s->client, bytes, part.length);
    free(bytes);
}

static void send_commands(struct script *s, struct slice part)
{
    json_t *commands = json_loadb(part.data, part.length, 0, NULL);
    struct write write = {.now = clock_now()};
    if (json_is_array(commands))
        sign_command(s->fixture.sign, commands, &write);
    json_decref(commands);
}

static void play(struct script *s, struct slice part, bool with_client)
{
    uint8_t verb = input_byte(&part);
    if (verb == 't') {
        fixture_run_for(&s->fixture, input_duration(&part));
    } else if (verb == 'p') {
        fixture_write(&s->fixture, part);
    } else if (verb == 'c') {
        send_commands(s, part);
    } else if (verb == 'm') {
        s->meddler.muted = !s->meddler.muted;
    } else if (verb == 'e' && s->connected) {
        borrower_finish(&s->client);
    } else if (verb == 'h' && s->connected) {
        borrower_hang_up(&s->client);
    } else if (verb == 'r' || !with_client) {
        buffer_add(&s->meddler.forged, part.data, part.length);
        link_run(s->fixture.link, clock_monotonic());
    } else {
        send_raw(s, part);
    }
}

static void run_script(struct slice input, bool with_client)
{
    struct script s = {0};
    struct slice first = input_part(&input);
    fixture_init(&s.fixture, input_byte(&first));
    struct port *port = link_port(s.fixture.link);
    s.meddler = (struct meddler){*port->ops, port->ops};
    s.meddler.ops.read = meddle_read;
    port->ops = &s.meddler.ops;

    for (int i = 0; input.length > 0 && i < FUZZ_MOST_PARTS; i++)
        play(&s, input_part(&input), with_client);
    fixture_run_for(&s.fixture, 2 * SECOND);
    fixture_inspect(&s.fixture);
    fixture_finish(&s.fixture);
    buffer_finish(&s.meddler.forged);
}

void fuzz_replies(struct slice input)
{
    run_script(input, false);
}

void fuzz_raw(struct slice input)
{
    run_script(input, true);
}
