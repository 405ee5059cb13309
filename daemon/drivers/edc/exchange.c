/* Queries an EDC and reads its replies and key notifications. Resynchronises after a fault. */
#include <string.h>

#include "daemon/drivers/edc/state.h"
#include "daemon/drivers/round_trip.h"

#define FENCE_TIMEOUT    SECOND
#define PROBE_TIMEOUT    (500 * MILLISECOND)
#define QUIET_TIME       (40 * MILLISECOND)
#define MAX_SILENCE_WAIT SECOND
#define SEARCH_INTERVAL  (2 * SECOND)
#define HEARTBEAT        (5 * SECOND)

enum {
    /* With 32-bit framing it can take three pads to get into step. */
    TRIES_BEFORE_LOSS = 6,
    /* So many pads leave the device in step if it was, in either framing. */
    PADS_IN_CYCLE = 4,
    NOTIFICATION_SIZE = 2 * EDC_WORD_SIZE,
};

void edc_search(struct edc_device *edc, usec now)
{
    edc->exchange =
        (struct edc_exchange){.awaiting = EDC_PROBE, .deadline = now, .lost = edc->exchange.lost};
}

/*
 * A query sent while an answer is on its way would be given that answer, and so would every query
 * after it. None is on its way once the line has been quiet for as long as one may take.
 */
static void await_silence(struct edc_device *edc, usec now)
{
    struct edc_exchange *exchange = &edc->exchange;
    exchange->awaiting = EDC_SILENCE;
    exchange->deadline = now + PROBE_TIMEOUT + edc->round_trip;
    exchange->silence_limit = now + MAX_SILENCE_WAIT + edc->round_trip;
}

static void recover(struct edc_device *edc, usec now, const char *cause, const char *detail)
{
    edc->resyncs++;
    work_queue_report(&edc->work_queue,
                      &(struct device_event){
                          .kind = DEVICE_RECOVERY, .at = now, .cause = cause, .detail = detail});
    command_queue_fail_all(&edc->work_queue.commands, now, PROBLEM_NO_ANSWER, detail);
    edc_search(edc, now);
}

static void recover_from_nonsense(struct edc_device *edc, usec now)
{
    recover(edc, now, "garbled-reply", "The display sent a garbled reply");
    await_silence(edc, now);
}

static void expect(struct edc_device *edc, usec now, const struct buffer *out, usec timeout)
{
    size_t bytes = out->length + EDC_MAX_REPLY_WORDS * EDC_WORD_SIZE + EDC_IDENTITY_SIZE;
    edc->answer_due = now + wire_time(edc->work_queue.baud, bytes);
    edc->exchange.deadline = edc->answer_due + timeout + edc->round_trip;
}

static void time_answer(struct edc_device *edc, usec now)
{
    edc->round_trip = round_trip_update(edc->round_trip, now - edc->answer_due);
}

/* The first waits longer, since a needless pad would put the device out of step. */
static usec probe_timeout(const struct edc_device *edc)
{
    if (edc->exchange.lost)
        return SEARCH_INTERVAL;
    return edc->exchange.tries == 0 && !edc->ever_answered ? FENCE_TIMEOUT : PROBE_TIMEOUT;
}

/* Read out of step, a padding word of 0 would be DISPLAY_CONTROL, and might switch accessories. */
static void add_probe(struct edc_device *edc, struct buffer *out)
{
    edc_add(edc->format, EDC_QUERY_DISPLAY, EDC_PAD << 8 | EDC_PAD, out);
}

/* Now and then it asks at every offset, in case the reply wire has been connected. */
static void finish_one_way(struct edc_device *edc, usec now, struct buffer *out)
{
    for (int i = 0; now >= edc->listen_at && i < PADS_IN_CYCLE; i++) {
        add_probe(edc, out);
        buffer_add_byte(out, EDC_PAD);
    }
    if (now >= edc->listen_at)
        edc->listen_at = now + HEARTBEAT;
    edc->exchange.awaiting = EDC_WIRE;
    edc->exchange.deadline = now + wire_time(edc->work_queue.baud, out->length);
}

void edc_fence(struct edc_device *edc, usec now, uint16_t asked, struct buffer *out)
{
    edc->unfenced = false;
    if (edc->one_way) {
        finish_one_way(edc, now, out);
        return;
    }
    edc_add(edc->format, EDC_QUERY_DISPLAY, 0, out);
    expect(edc, now, out, FENCE_TIMEOUT);
    edc->exchange.awaiting = EDC_FENCE;
    edc->exchange.asked = asked;
}

static void probe(struct edc_device *edc, usec now, struct buffer *out)
{
    struct edc_exchange *exchange = &edc->exchange;
    if (exchange->tries > 0 && !exchange->in_step) {
        buffer_add_byte(out, EDC_PAD);
        exchange->pads++;
        exchange->after_client = false;
    }
    add_probe(edc, out);
    expect(edc, now, out, probe_timeout(edc));
    exchange->awaiting = EDC_PROBE;
    exchange->tries += exchange->tries < TRIES_BEFORE_LOSS;
    exchange->in_step = false;
    exchange->inbox_length = 0;
}

static void lose(struct edc_device *edc, usec now)
{
    struct device_event event = {
        .kind = DEVICE_LOST,
        .at = now,
        .cause = "no-answer",
        .detail = "The display does not answer",
        .advice = "Check its power and both data wires, then sign.baud, sign.byte_order and "
                  "sign.framing",
    };
    if (edc->exchange.heard) {
        event.cause = "garbled-reply";
        event.detail =
            "The device answers, but does not identify itself as an EDC with 5x8 characters";
        event.advice = "Check sign.baud and the wiring, and that the device on this port is an EDC";
    }
    edc->exchange.lost = true;
    work_queue_lost(&edc->work_queue, &event);
}

static void report_keys(struct edc_device *edc, usec now, uint16_t keys)
{
    if (keys == edc->keys)
        return;
    edc->keys = keys;
    work_queue_report(&edc->work_queue,
                      &(struct device_event){.kind = DEVICE_KEYPAD, .at = now, .keys = keys});
}

static void settle(struct edc_device *edc, usec now)
{
    if (edc->one_way) /* an identity may be half way in */
        edc->exchange.awaiting = EDC_NOTHING;
    else
        edc->exchange = (struct edc_exchange){.awaiting = EDC_NOTHING};
    edc->heartbeat_at = now + HEARTBEAT;
}

static void report_found(struct edc_device *edc, usec now)
{
    edc->confirmed = false;
    edc_forget(edc);
    edc->control_override = edc->notify_override = EDC_UNKNOWN;
    edc->refresh_at = edc->refresh ? now + edc->refresh : NEVER;
    edc->refresh_next = 0;
    work_queue_found(&edc->work_queue, now);
}

/* The size of the identity that the inbox ends with, or 0. */
static size_t read_identity(const struct edc_device *edc, uint16_t *version)
{
    size_t length = edc->exchange.inbox_length;
    const uint8_t *end = edc->exchange.inbox + length;
    struct edc_model model;
    if (length >= EDC_PADDED_IDENTITY_SIZE &&
        edc_read_padded_identity(edc->format, end - EDC_PADDED_IDENTITY_SIZE, version) &&
        edc_read_version(*version, &model))
        return EDC_PADDED_IDENTITY_SIZE;
    if (length >= EDC_IDENTITY_SIZE &&
        edc_read_identity(edc->format, end - EDC_IDENTITY_SIZE, version) &&
        edc_read_version(*version, &model))
        return EDC_IDENTITY_SIZE;
    return 0;
}

/*
 * A pad that mends the real device puts the mirror out of step, so it takes a new mirror and a
 * fresh start. Only a check after a raw client that needed no pad leaves the picture be.
 */
static bool end_search(struct edc_device *edc, usec now)
{
    struct edc_exchange *exchange = &edc->exchange;
    uint16_t version, before = edc->version;
    /* Any word just before an identity could pass for its version, so it has to come alone. */
    if (read_identity(edc, &version) != exchange->inbox_length)
        return false;
    /* Likewise a stray 0 could pass for padding, so that has to come twice. */
    if (exchange->inbox_length == EDC_PADDED_IDENTITY_SIZE &&
        edc->identity_size != EDC_PADDED_IDENTITY_SIZE && !exchange->heard_padded) {
        exchange->heard_padded = true;
        return false;
    }
    edc_set_version(edc, version);

    bool undisturbed = exchange->after_client && edc->work_queue.found && version == before;
    edc->identity_size = exchange->inbox_length;
    memcpy(edc->identity, exchange->inbox, edc->identity_size);
    settle(edc, now);
    if (!undisturbed)
        report_found(edc, now);
    return true;
}

/* With no reply wire, all that can be done is to undo the pads and trust that it began in step. */
static void go_one_way(struct edc_device *edc, usec now, struct buffer *out)
{
    for (int pads = edc->exchange.pads; pads % PADS_IN_CYCLE != 0; pads++)
        buffer_add_byte(out, EDC_PAD);
    edc->exchange = (struct edc_exchange){.awaiting = EDC_WIRE, .deadline = now};
    edc->one_way = true;
    edc->listen_at = now + HEARTBEAT;
    edc_set_version(edc, edc->version);
    /* The pads must have left before a new mirror starts to follow the wire. */
    edc->work_queue.found = false;
}

static void end_one_way_wait(struct edc_device *edc, usec now)
{
    settle(edc, now);
    if (!edc->work_queue.found)
        report_found(edc, now);
    else if (work_queue_is_commanding(&edc->work_queue))
        work_queue_end_command(&edc->work_queue, now, NULL);
    else
        work_queue_done(&edc->work_queue, 0, now);
}

bool edc_await(struct edc_device *edc, usec now, struct buffer *out)
{
    struct edc_exchange *exchange = &edc->exchange;
    if (exchange->awaiting == EDC_NOTHING || now < exchange->deadline)
        return exchange->awaiting != EDC_NOTHING;

    if (exchange->awaiting == EDC_WIRE) {
        end_one_way_wait(edc, now);
        return false;
    }
    if (exchange->awaiting == EDC_PROBE && exchange->inbox_length > 0) {
        if (exchange->in_step && end_search(edc, now))
            return false;
        await_silence(edc, now);
        return true;
    }
    if (exchange->awaiting == EDC_FENCE) {
        /* What found it may have been the late answer to an earlier probe. */
        if (!edc->confirmed)
            edc->round_trip =
                round_trip_update(edc->round_trip, 2 * edc->round_trip + PROBE_TIMEOUT);
        recover(edc, now, "no-answer", "The display did not answer");
    } else if (exchange->tries == TRIES_BEFORE_LOSS && !exchange->lost) {
        if (edc->version_given && !edc->ever_answered) {
            go_one_way(edc, now, out);
            return true;
        }
        lose(edc, now);
    }
    probe(edc, now, out);
    return true;
}

/*
 * Sorts the bytes before an identity into the reply and key notifications, which it reports. The
 * count tells them apart even where the reply has the value of the notification word.
 */
static bool read_reply(struct edc_device *edc, usec now, size_t length, uint16_t *reply)
{
    const struct edc_exchange *exchange = &edc->exchange;
    size_t missing =
        exchange->asked == EDC_QUERY_DISPLAY ? 0 : edc_command_info(exchange->asked)->reply_words;
    /* A device that pads its identity to 32 bits may pad its other odd word too. */
    bool may_be_padded = missing == 1 && edc->identity_size == EDC_PADDED_IDENTITY_SIZE;
    if (length % EDC_WORD_SIZE != 0)
        return false;

    for (size_t at = 0; at < length; at += EDC_WORD_SIZE) {
        uint16_t word = edc_read_word(edc->format, exchange->inbox + at);
        if (word == EDC_NOTIFY_WORD && length - at >= NOTIFICATION_SIZE + missing * EDC_WORD_SIZE) {
            at += EDC_WORD_SIZE;
            report_keys(edc, now, edc_read_word(edc->format, exchange->inbox + at));
            continue;
        }
        if (missing > 0) {
            missing--;
            *reply++ = word;
        } else if (may_be_padded && (word == 0 || reply[-1] == 0)) {
            may_be_padded = false;
            reply[-1] |= word;
        } else {
            return false;
        }
        if (exchange->asked == EDC_READ_KEYPAD &&
            (!may_be_padded || word != 0 || length - at == EDC_WORD_SIZE))
            report_keys(edc, now, reply[-1]);
    }
    return missing == 0;
}

static void end_fence(struct edc_device *edc, usec now)
{
    uint16_t asked = edc->exchange.asked;
    uint16_t reply[EDC_MAX_REPLY_WORDS] = {0};
    if (!read_reply(edc, now, edc->exchange.inbox_length - edc->identity_size, reply)) {
        recover_from_nonsense(edc, now);
        return;
    }
    time_answer(edc, now);
    edc->confirmed = true;
    settle(edc, now);
    if (work_queue_is_commanding(&edc->work_queue))
        work_queue_end_command(&edc->work_queue, now, edc_describe_reply(edc, asked, reply));
    else
        work_queue_done(&edc->work_queue, 0, now);
}

static void read_unasked(struct edc_device *edc, usec now)
{
    struct edc_exchange *exchange = &edc->exchange;
    if (exchange->inbox_length < EDC_WORD_SIZE)
        return;
    if (edc_read_word(edc->format, exchange->inbox) != EDC_NOTIFY_WORD) {
        recover_from_nonsense(edc, now);
    } else if (exchange->inbox_length == NOTIFICATION_SIZE) {
        exchange->inbox_length = 0;
        report_keys(edc, now, edc_read_word(edc->format, exchange->inbox + EDC_WORD_SIZE));
    }
}

/* It may answer an earlier query, so it counts only once the line has stayed quiet after it. */
static void read_probed(struct edc_device *edc, usec now)
{
    struct edc_exchange *exchange = &edc->exchange;
    uint16_t version;
    if (exchange->tries == 0 || exchange->in_step || !read_identity(edc, &version))
        return;
    exchange->in_step = edc->ever_answered = true;
    time_answer(edc, now);
    exchange->deadline =
        now + wire_time(edc->work_queue.baud, 2 * (size_t)EDC_IDENTITY_SIZE) + QUIET_TIME;
}

/* Anything but an identity is noise on a wire that nothing drives. */
static void read_one_way(struct edc_device *edc, usec now)
{
    uint16_t version;
    if (!read_identity(edc, &version))
        return;
    edc->one_way = false;
    edc->ever_answered = true;
    command_queue_fail_all(&edc->work_queue.commands, now, PROBLEM_NO_ANSWER,
                           "The display has started to reply, and is being set up again");
    edc_search(edc, now);
    await_silence(edc, now);
}

static void receive_byte(struct edc_device *edc, usec now, uint8_t byte)
{
    struct edc_exchange *exchange = &edc->exchange;
    if (exchange->inbox_length == sizeof exchange->inbox)
        memmove(exchange->inbox, exchange->inbox + 1, --exchange->inbox_length);
    exchange->inbox[exchange->inbox_length++] = byte;
    exchange->heard = true;
    if (edc->one_way) {
        read_one_way(edc, now);
        return;
    }
    if (exchange->awaiting == EDC_SILENCE) {
        exchange->deadline =
            usec_min(now + PROBE_TIMEOUT + edc->round_trip, exchange->silence_limit);
        return;
    }
    if (exchange->awaiting == EDC_NOTHING) {
        read_unasked(edc, now);
        return;
    }

    size_t size = edc->identity_size;
    if (exchange->awaiting == EDC_PROBE)
        read_probed(edc, now);
    else if (exchange->inbox_length >= size &&
             memcmp(exchange->inbox + exchange->inbox_length - size, edc->identity, size) == 0)
        end_fence(edc, now);
}

void edc_receive(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    struct edc_device *edc = (struct edc_device *)device;
    bool ours =
        edc->work_queue.wire == WORK_QUEUE_OURS || edc->work_queue.wire == WORK_QUEUE_RELEASING;
    for (size_t i = 0; ours && i < count; i++)
        receive_byte(edc, now, bytes[i]);
}
