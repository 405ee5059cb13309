/* A session's buffers and timeouts, and the simple exchanges of one request and one reply. */
#include "daemon/drivers/edf/session.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/encode.h"
#include "daemon/drivers/edf/phase.h"
#include "daemon/drivers/round_trip.h"

enum {
    MAX_OVERHEARD = 4096,
    SLOWEST_DUMP = 20, /* times its length at the full rate */
};

static const struct edf_phase halted = {.tolerant = true};
static const struct edf_phase ready = {0};

void session_init(struct session *session, const struct device_setup *setup, int forced_panels,
                  device_listener *listener, void *context)
{
    *session = (struct session){
        .baud = setup->baud > 0 ? setup->baud : EDF_BAUD,
        .forced_panels = forced_panels,
        .listener = listener,
        .context = context,
        .panels = forced_panels ? forced_panels : EDF_MAX_PANELS,
    };
    session_halt(session);
}

void session_finish(struct session *session)
{
    buffer_finish(&session->outbox);
    buffer_finish(&session->overheard);
    free(session->font);
}

void session_open(struct session *session, usec now)
{
    session_halt(session);
    session->now = now;
    session->found = false;
    session->trouble = NULL;
    search_begin(session, 0);
}

void session_halt(struct session *session)
{
    buffer_clear(&session->outbox);
    session->decoder = (struct edf_decoder){0};
    session->fault = NULL;
    session->heartbeat_owed = false;
    session_await_until(session, &halted, NEVER);
}

void session_await_until(struct session *session, const struct edf_phase *phase, usec due)
{
    session->phase = phase;
    session->due = due;
    session->timeout = NEVER;
}

void session_await(struct session *session, const struct edf_phase *phase, usec timeout)
{
    session_await_until(session, phase, NEVER);
    session->timeout = timeout + session->round_trip;
}

void session_time_reply(struct session *session, usec asked_at, size_t length)
{
    usec measured = session->now - asked_at - wire_time(session->baud, length);
    session->round_trip = round_trip_update(session->round_trip, measured);
}

void session_conclude(struct session *session)
{
    session_await_until(session, &ready, NEVER);
    session->unconfirmed = false;
    session->noisy = false;
    session->heard_at = session->now;
}

void session_report(struct session *session, struct device_event event)
{
    event.at = session->now;
    session->listener(session->context, &event);
}

/* An effect may end before its heartbeat is answered, and that answer confirms nothing later. */
static bool is_owed_heartbeat(struct session *session, const struct edf_reply *reply)
{
    bool owed = session->heartbeat_owed && reply->kind == EDF_REPLY_FLUSHED;
    if (owed || reply->kind == EDF_REPLY_BUS_FREE)
        session->heartbeat_owed = false;
    return owed;
}

void session_receive(struct session *session, usec now, const uint8_t *bytes, size_t count)
{
    session->now = now;
    for (size_t i = 0; i < count; i++) {
        if (session->phase->see)
            session->phase->see(session, bytes[i]);
        struct edf_reply reply;
        if (!edf_decode(&session->decoder, bytes[i], &reply))
            continue;
        if (is_owed_heartbeat(session, &reply) && !session->play.checking)
            continue;
        if (!session->phase->tolerant && recovery_hear(session, &reply))
            continue;
        session->overspeeds += reply.kind == EDF_REPLY_OVERSPEED;
        if (session->phase->hear)
            session->phase->hear(session, &reply);
    }
}

void session_tick(struct session *session, usec now)
{
    session->now = now;
    while (session->due <= now)
        session->phase->expire(session);
}

usec session_hand_over(struct session *session, struct buffer *out)
{
    struct buffer *outbox = &session->outbox;
    if (session->timeout != NEVER) {
        session->asked_at = session->now + wire_time(session->baud, outbox->length);
        session_await_until(session, session->phase, session->asked_at + session->timeout);
    }
    buffer_add(out, outbox->data, outbox->length);
    buffer_clear(outbox);
    return session->due;
}

bool session_is_ready(const struct session *session)
{
    return session->phase == &ready;
}

enum outcome session_take_outcome(struct session *session)
{
    assert(session_is_ready(session));
    enum outcome outcome = session->outcome;
    session->outcome = OUTCOME_DONE;
    return outcome;
}

static void count_sent(struct session *session, size_t count)
{
    session->unconfirmed |= count > 0;
    session->play.bytes_behind += count;
}

void session_send(struct session *session, struct edf_command command)
{
    size_t before = session->outbox.length;
    buffer_add_command(&session->outbox, command);
    count_sent(session, session->outbox.length - before);
}

void session_send_bytes(struct session *session, const struct buffer *bytes)
{
    buffer_add(&session->outbox, bytes->data, bytes->length);
    count_sent(session, bytes->length);
}

void session_terminate_command(struct session *session)
{
    buffer_add_byte(&session->outbox, EDF_TERMINATOR);
}

void session_give_bus(struct session *session)
{
    session_send(session, edf_relinquish_bus());
    session->host_has_bus = false;
}

static void hear_flush(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_FLUSHED)
        session_conclude(session);
}

void session_flush(struct session *session, unsigned flags)
{
    static const struct edf_phase flushing = {.hear = hear_flush, .expire = recovery_missed};
    session_send(session, edf_flush_effect(flags));
    if (flags & EDF_FLUSH_ACKNOWLEDGE)
        session_await(session, &flushing, flags & EDF_FLUSH_RUNNING ? FLUSH_TIME : ANSWER_TIME);
}

void session_hear_confirmation(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind != EDF_REPLY_FLUSHED)
        return;
    session_time_reply(session, session->asked_at, FLUSH_REPLY_BYTES);
    session_conclude(session);
}

/* A panel that has rebooted still answers a poll, but not this. */
void session_confirm(struct session *session)
{
    static const struct edf_phase confirming = {.hear = session_hear_confirmation,
                                                .expire = recovery_missed};
    session_send(session, edf_flush_effect(EDF_FLUSH_ACKNOWLEDGE));
    session_await(session, &confirming, ANSWER_TIME);
}

static void hear_dump(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_DUMP_END)
        session_conclude(session);
    if (reply->kind != EDF_REPLY_CHARACTER)
        return;
    uint8_t code = reply->data[0];
    session->font->known[code] = true;
    for (int row = 0; row < EDF_DOT_ROWS; row++)
        session->font->dots[code][row] = edf_unpack_dots(reply->data[1 + row]);
}

/* The manual gives only the least that a dump takes, so it has time for as long as it flows. */
static void see_dump(struct session *session, uint8_t byte)
{
    (void)byte;
    session->due =
        usec_max(session->due, usec_min(session->now + ANSWER_TIME, session->dump_limit));
}

static void give_up_dump(struct session *session)
{
    session->decoder = (struct edf_decoder){0};
    recovery_missed(session);
}

/* Even a damaged dump is waited out, since the panel takes no commands until it has ended. */
void session_dump(struct session *session, unsigned sets)
{
    static const struct edf_phase dumping = {see_dump, hear_dump, give_up_dump, .tolerant = true};
    free(session->font);
    session->font = must_alloc(sizeof *session->font);
    edf_expect_dump(&session->decoder, sets);
    session_send(session, edf_dump_characters(sets));
    usec length = wire_time(session->baud, edf_dump_length(sets));
    session->dump_limit = session->now + SLOWEST_DUMP * length + MAX_ROUND_TRIP;
    session_await(session, &dumping, length + length / 8 + ANSWER_TIME);
}

static void see_peripheral(struct session *session, uint8_t byte)
{
    if (session->overheard.length < MAX_OVERHEARD)
        buffer_add_byte(&session->overheard, byte);
}

static void stop_listening(struct session *session)
{
    session->decoder = (struct edf_decoder){0};
    session_conclude(session);
}

void session_listen(struct session *session, usec length)
{
    static const struct edf_phase listening = {
        .see = see_peripheral, .expire = stop_listening, .tolerant = true};
    buffer_clear(&session->overheard);
    session_await(session, &listening, length);
}
