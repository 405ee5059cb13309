/*
 * Runs one effect to its end on every panel.
 *
 * Only panel 1 acknowledges, and the others may be slower. So a timed effect is followed by
 * Request Bus, which panel 1 answers when it has finished; after a gap each further panel is
 * polled until it is idle, and then the bus goes back.
 *
 * A poll holds a busy panel up. So when effects of one length follow each other, as in a ticker,
 * the first poll is put off until the panel is expected to have finished.
 */
#include <assert.h>
#include <string.h>

#include "daemon/drivers/edf/phase.h"

#define EFFECT_MARGIN (500 * MILLISECOND)
/* The wait for a panel that cannot be polled: this, and a twentieth of the effect. */
#define SILENT_WAIT     (30 * MILLISECOND)
#define MAX_SILENT_WAIT (5 * SECOND)
/* What a poll costs a panel that is running an effect. */
#define POLL_HOLD_UP (3 * MILLISECOND)

/* With BUSY_ANSWER_TIME and a new search, this notices a reboot within 5 s. */
#define EFFECT_HEARTBEAT (3 * SECOND)
/* For a panel that runs an effect, but has time to spare. */
#define BUSY_ANSWER_TIME (900 * MILLISECOND)
/* A flush that answers Request Bus does so at once, though an adapter may part the two replies. */
#define BUS_AFTER_FLUSH (20 * MILLISECOND)
/* An idle sign has answered Request Bus by then. */
#define IDLE_BUS_TIME (70 * MILLISECOND)

enum {
    HEARTBEAT_BYTES = 3,
    RED_GREEN_CROSS_FADE = 0x05, /* firmware before 1.06 lacks it */
    /* Kept free in a busy panel's buffer for cutting the effect short and for recovery. */
    RESERVED_BYTES = 24,
    MISSES_OF_SILENT_PANEL = 2,
    LAG_DECAY_BITS = 7,
};

static unsigned further_panels(const struct session *session)
{
    return (PANEL_BIT(session->panels + 1) - 1) & ~PANEL_BIT(1);
}

static unsigned pollable_panels(const struct session *session)
{
    return further_panels(session) & session->known.panels;
}

static int next_to_poll(const struct session *session)
{
    return __builtin_ctz(session->play.unpolled) + 1;
}

static usec effect_took(const struct session *session)
{
    return session->play.ended - session->play.began;
}

static void finish(struct session *session)
{
    if (session->host_has_bus)
        session_give_bus(session);
    session_conclude(session);
}

static void wait_for_silent_panels(struct session *session)
{
    static const struct edf_phase lagging = {.expire = finish};
    usec wait = SILENT_WAIT + usec_min(effect_took(session) / 20, MAX_SILENT_WAIT);
    if (pollable_panels(session) == further_panels(session))
        finish(session);
    else
        session_await_until(session, &lagging, session->play.ended + wait);
}

static void poll_next(struct session *session);
static void poll_now(struct session *session);

static const struct edf_phase pausing = {.expire = poll_now};

/* While it keeps being right, the guess shrinks ever faster, so that one hiccup is soon forgotten.
 */
static void learn_lag(struct lag *lag, const struct play *play)
{
    if (play->busy_polls > 0) {
        *lag = (struct lag){play->polled_at - play->ended - play->busy_polls * POLL_HOLD_UP};
        return;
    }
    lag->expected -= lag->expected >> (LAG_DECAY_BITS - lag->streak);
    lag->streak += lag->streak < LAG_DECAY_BITS;
}

static void hear_status(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind != EDF_REPLY_STATUS)
        return;
    struct play *play = &session->play;
    int panel = next_to_poll(session);
    struct lag *lag = &session->lags[panel - 1];
    session->misses[panel - 1] = 0;
    if (!(reply->data[0] & (EDF_STATUS_RUNNING | EDF_STATUS_QUEUE_FULL))) {
        learn_lag(lag, play);
        play->unpolled &= ~PANEL_BIT(panel);
        poll_next(session);
    } else if (play->polled_at > play->deadline) {
        recovery_begin(session, CAUSE_OUT_OF_STEP);
    } else {
        /* The polls thin out as the panel grows more overdue. */
        play->busy_polls++;
        usec overdue = session->now - play->ended - lag->expected;
        session_await_until(session, &pausing, session->now + overdue / 8);
    }
}

static void miss_status(struct session *session)
{
    int panel = next_to_poll(session);
    bool silent = ++session->misses[panel - 1] == MISSES_OF_SILENT_PANEL;
    if (silent)
        session->known.panels &= ~PANEL_BIT(panel);
    recovery_begin(session, silent ? CAUSE_SILENT_PANEL : CAUSE_LOST_ACK);
}

/* A panel that runs flat out may not get to a poll until its effect has ended, or been flushed. */
static usec poll_timeout(const struct session *session)
{
    if (session->play.cut)
        return FLUSH_TIME;
    return ANSWER_TIME + usec_min(effect_took(session) / 4, FLUSH_TIME);
}

static void poll_now(struct session *session)
{
    static const struct edf_phase polling = {.hear = hear_status, .expire = miss_status};
    assert(session->host_has_bus && session->play.unpolled);
    session->play.polled_at = session->now;
    session_send(session, edf_poll(next_to_poll(session)));
    session_await(session, &polling, poll_timeout(session));
}

static void poll_next(struct session *session)
{
    struct play *play = &session->play;
    play->busy_polls = 0;
    if (play->unpolled)
        session_await_until(session, &pausing,
                            play->ended + session->lags[next_to_poll(session) - 1].expected);
    else
        wait_for_silent_panels(session);
}

static void leave_gap(struct session *session)
{
    session->with_bus(session);
}

/* A line that nobody drives any more may give a stray byte. A reply shows that it is driven. */
static void hear_in_gap(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind != EDF_REPLY_NOISE && reply->kind != EDF_REPLY_PERIPHERAL)
        recovery_begin(session, CAUSE_LOST_ACK);
}

static void hear_bus(struct session *session, const struct edf_reply *reply)
{
    static const struct edf_phase gap = {.hear = hear_in_gap, .expire = leave_gap};
    if (reply->kind != EDF_REPLY_BUS_FREE)
        return;
    session->host_has_bus = true;
    session_await_until(session, &gap, session->now + wire_time(session->baud, EDF_BUS_GAP_BYTES));
}

/* Panel 1 may have let go of the bus unheard, and then its silence would prove nothing. */
static void miss_bus(struct session *session)
{
    recovery_begin(session, CAUSE_LOST_ACK);
}

static const struct edf_phase awaiting_bus = {.hear = hear_bus, .expire = miss_bus};

static void ask_for_bus_again(struct session *session)
{
    session_send(session, edf_request_bus());
    session_await(session, &awaiting_bus, FLUSH_TIME);
}

static const struct edf_phase flushed = {.hear = hear_bus, .expire = ask_for_bus_again};

/* The manual does not say whether a flush answers a waiting Request Bus, so it may go either way.
 */
static void hear_cut(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_FLUSHED)
        session_await_until(session, &flushed, session->now + BUS_AFTER_FLUSH);
    else
        hear_bus(session, reply);
}

static const struct edf_phase cutting = {.hear = hear_cut, .expire = miss_bus};

bool sync_awaits_bus(const struct session *session)
{
    return session->phase == &awaiting_bus || session->phase == &cutting ||
           session->phase == &flushed;
}

/*
 * A reboot while we hold the bus costs no answer, since we then hand the bus back. But the panels
 * come out of it set for one panel, so that a scroll takes a half or a third of its time.
 */
static void compare_length(struct session *session)
{
    usec took = effect_took(session);
    session->play.too_short = session->play.scrolls && took < session->last_took * 3 / 4;
    session->last_took = took;
}

static void await_completion(struct session *session);

static void hear_completion(struct session *session, const struct edf_reply *reply)
{
    struct play *play = &session->play;
    if (reply->kind == EDF_REPLY_FLUSHED && play->checking) {
        play->checking = false;
        play->bytes_behind -= HEARTBEAT_BYTES;
        session->heard_at = session->now;
        await_completion(session);
    }
    if (reply->kind != EDF_REPLY_COMPLETE || reply->data[0] != play->correlator)
        return;
    play->ended = session->now;
    session->heartbeat_owed = play->checking;
    play->checking = false;
    if (!play->timed) {
        session_time_reply(session, play->began, COMPLETION_BYTES);
        session_conclude(session);
        return;
    }
    compare_length(session);
    if (play->asked_bus)
        session_await_until(session, &awaiting_bus, session->now + ANSWER_TIME);
    else
        wait_for_silent_panels(session);
}

/* A sign that reboots says nothing, so a long effect gets heartbeats as an idle sign does. */
static void check_on_effect(struct session *session)
{
    struct play *play = &session->play;
    if (play->checking || session->now >= play->deadline) {
        recovery_missed(session);
        return;
    }
    play->checking = session->heartbeat_owed = true;
    session_send(session, edf_flush_effect(EDF_FLUSH_ACKNOWLEDGE));
    usec timeout = (play->flat_out ? FLUSH_TIME : BUSY_ANSWER_TIME) + session->round_trip;
    session_await_until(session, session->phase, usec_min(session->now + timeout, play->deadline));
}

static const struct edf_phase playing = {.hear = hear_completion, .expire = check_on_effect};

static void await_completion(struct session *session)
{
    const struct play *play = &session->play;
    usec heartbeat_at = usec_max(session->heard_at + EFFECT_HEARTBEAT, play->began + ANSWER_TIME);
    session_await_until(session, &playing,
                        play->timed ? usec_min(heartbeat_at, play->deadline) : play->deadline);
}

bool sync_has_just_begun(const struct session *session)
{
    return session_is_playing(session) && session->play.asked_bus &&
           session->now < session->play.began + session->round_trip + IDLE_BUS_TIME;
}

static usec with_margin(int64_t length_ms)
{
    return (length_ms + length_ms / 4) * MILLISECOND + EFFECT_MARGIN;
}

usec session_effect_allowance(const struct effect_call *call, int panels)
{
    if (!effect_is_timed(call->effect))
        return ANSWER_TIME;
    return with_margin(effect_longest_ms(call, panels * EDF_PANEL_COLUMNS));
}

/*
 * Whether to follow it with Request Bus even on one panel. The answer shows at once that the sign
 * has ignored it, or that its completion is lost although its deadline is far off.
 */
static bool has_doubtful_end(const struct effect_call *call, int panels)
{
    int columns = panels * EDF_PANEL_COLUMNS;
    return effect_longest_ms(call, columns) > 4 * effect_length_ms(call, columns) ||
           (call->effect->kind == EFFECT_NON_TRANSFER &&
            call->effect->code == RED_GREEN_CROSS_FADE);
}

/* The manual's starred effects, at a step that leaves them no time to spare. */
static bool runs_flat_out(const struct effect_call *call)
{
    struct effect_call fastest = *call;
    fastest.step_ms = EFFECT_MIN_STEP_MS;
    return call->effect->traits & EFFECT_SLOW &&
           effect_length_ms(call, EDF_COLUMNS) == effect_length_ms(&fastest, EDF_COLUMNS);
}

static void forget_lags(struct session *session, usec allowance)
{
    memset(session->lags, 0, sizeof session->lags);
    session->last_took = 0;
    session->lags_allowance = allowance;
}

void session_play(struct session *session, const struct effect_call *call, int panels)
{
    assert(session_is_ready(session) && !session->host_has_bus);
    uint8_t correlator = edf_next_correlator(session->play.correlator);
    session_send(session, edf_effect(call, correlator));

    bool timed = effect_is_timed(call->effect);
    usec allowance = session_effect_allowance(call, panels);
    if (timed && allowance != session->lags_allowance)
        forget_lags(session, allowance);
    usec began = session->now + wire_time(session->baud, session->outbox.length);
    session->play = (struct play){
        .correlator = correlator,
        .timed = timed,
        .began = began,
        .scrolls = timed && panels > 1 && call->effect->traits & EFFECT_SPARES_LINES,
        .flat_out = timed && runs_flat_out(call),
        .deadline = began + allowance + session->round_trip,
        .unpolled = timed ? pollable_panels(session) : 0,
    };
    session->play.asked_bus = session->play.unpolled || (timed && has_doubtful_end(call, panels));
    session->with_bus = poll_next;
    if (session->play.asked_bus)
        session_send(session, edf_request_bus());
    await_completion(session);
}

bool session_is_playing(const struct session *session)
{
    return session->phase == &playing && session->play.timed;
}

size_t session_room(const struct session *session)
{
    size_t used = session->play.bytes_behind + RESERVED_BYTES;
    return session_is_playing(session) && used < EDF_RECEIVE_BUFFER ? EDF_RECEIVE_BUFFER - used : 0;
}

void session_cut(struct session *session)
{
    assert(session_is_playing(session));
    struct play *play = &session->play;
    session->outcome = OUTCOME_CUT;
    play->cut = true;
    play->checking = false;
    forget_lags(session, 0);
    session_flush(session, EDF_FLUSH_CLEANLY | EDF_FLUSH_ACKNOWLEDGE);
    if (!play->asked_bus)
        return;
    play->began = usec_min(play->began, session->now);
    play->ended = session->now;
    play->deadline = session->now + 2 * FLUSH_TIME;
    session_await(session, &cutting, FLUSH_TIME);
}

void sync_take_bus(struct session *session, void (*next)(struct session *session))
{
    session->with_bus = next;
    session_send(session, edf_request_bus());
    session_await(session, &awaiting_bus, ANSWER_TIME);
}

void session_take_bus(struct session *session)
{
    sync_take_bus(session, session_conclude);
}

static void hear_poll(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind != EDF_REPLY_STATUS)
        return;
    session->status = reply->data[0];
    session_conclude(session);
}

void session_poll(struct session *session, int panel)
{
    static const struct edf_phase asking = {.hear = hear_poll, .expire = session_conclude};
    assert(session->host_has_bus);
    session->status = -1;
    session_send(session, edf_poll(panel));
    session_await(session, &asking, ANSWER_TIME);
}
