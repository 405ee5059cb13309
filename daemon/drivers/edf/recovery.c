/*
 * Resynchronises with the sign after a fault. Every recovery ends the same way: effects are
 * flushed, the panels have the bus, and a fresh acknowledgement has arrived after any stale ones.
 * The outcome is OUTCOME_FAILED, which makes the driver send everything again.
 */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/phase.h"

/* Short, since a wrong guess only costs a search. */
#define PROBE_TIME (150 * MILLISECOND)
/* For a reply that is under way, and for a Request Bus that a flush sets free. */
#define SETTLE_TIME (20 * MILLISECOND)
/* Noise that comes closer together than this is one spell of it. */
#define NOISE_SPELL (5 * SECOND)

/* For the log. */
static const char *detail_of(const char *cause)
{
    static const struct {
        const char *cause, *detail;
    } causes[] = {
        {CAUSE_IGNORED, "The sign did not run an effect: its firmware may be older than 1.06"},
        {CAUSE_LATE_ACK, "A reply from the sign came late"},
        {CAUSE_LOST_ACK, "A reply from the sign was missing or damaged"},
        {CAUSE_NOISE, "Stray bytes came from the sign: if this goes on, check the cable"},
        {CAUSE_OUT_OF_STEP, "A panel was still busy when it should have been idle"},
        {CAUSE_OVERFLOW, "The sign's receive buffer overflowed"},
        {CAUSE_REBOOT, "The sign has restarted: if this goes on, check its power supply"},
        {CAUSE_SILENT_PANEL, "Panel 2 or 3 has stopped answering: check its transmit line"},
    };
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        if (strcmp(causes[i].cause, cause) == 0)
            return causes[i].detail;
    }
    return NULL;
}

void recovery_report(struct session *session, const char *cause)
{
    session->fault = NULL;
    if (!cause || (session->noisy && strcmp(cause, CAUSE_LOST_ACK) == 0))
        return;
    session_report(
        session,
        (struct device_event){.kind = DEVICE_RECOVERY, .cause = cause, .detail = detail_of(cause)});
}

static void suspect_reboot(struct session *session)
{
    session->fault = CAUSE_REBOOT;
    search_begin(session, 0);
}

static void fence(struct session *session);

/* What has been lost may be the repair's own flush. */
static void hear_overflow(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_OVERFLOW)
        recovery_begin(session, NULL);
}

static void settle(struct session *session)
{
    static const struct edf_phase settling = {
        .hear = hear_overflow, .expire = fence, .tolerant = true};
    session_await(session, &settling, SETTLE_TIME);
}

static void hear_fence(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_FLUSHED)
        session_hear_confirmation(session, reply);
    else if (reply->kind == EDF_REPLY_BUS_FREE)
        settle(session);
    else
        hear_overflow(session, reply);
}

/* A panel beyond the configured size ignores a flush, so the size goes first. */
static void send_flush(struct session *session, unsigned acknowledge)
{
    session_send(session, edf_configure(session->panels));
    session_send(session, edf_flush_effect(EDF_FLUSH_CLEANLY | acknowledge));
}

/* The flush goes a second time, since nothing would tell if a byte of the first had been lost. */
static void fence(struct session *session)
{
    static const struct edf_phase fencing = {
        .hear = hear_fence, .expire = suspect_reboot, .tolerant = true};
    session->decoder = (struct edf_decoder){0};
    session_give_bus(session);
    send_flush(session, EDF_FLUSH_ACKNOWLEDGE);
    session_await(session, &fencing, FLUSH_TIME);
}

static void flush_all(struct session *session, unsigned acknowledge)
{
    session->outcome = OUTCOME_FAILED;
    session->heartbeat_owed = session->play.checking = false;
    session_terminate_command(session);
    send_flush(session, acknowledge);
}

void recovery_begin(struct session *session, const char *cause)
{
    recovery_report(session, cause);
    flush_all(session, 0);
    settle(session);
}

static void hear_probe(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_OVERFLOW) {
        recovery_begin(session, CAUSE_OVERFLOW);
        return;
    }
    bool late = reply->kind == EDF_REPLY_COMPLETE && reply->data[0] == session->play.correlator;
    if (!late && reply->kind != EDF_REPLY_FLUSHED && reply->kind != EDF_REPLY_BUS_FREE)
        return;
    recovery_report(session, late ? CAUSE_LATE_ACK : CAUSE_LOST_ACK);
    settle(session);
}

/* The bus is not handed over first: a sign that then stays silent has lost it in a reboot. */
void recovery_missed(struct session *session)
{
    static const struct edf_phase probing = {
        .hear = hear_probe, .expire = suspect_reboot, .tolerant = true};
    flush_all(session, EDF_FLUSH_ACKNOWLEDGE);
    session_await(session, &probing, PROBE_TIME);
}

/* It says nothing of what the sign holds. If it has swallowed a reply, a deadline will tell. */
static void hear_noise(struct session *session)
{
    if (!session->noise_at || session->now - session->noise_at > NOISE_SPELL)
        recovery_report(session, CAUSE_NOISE);
    session->noise_at = session->now;
    session->noisy = true;
}

bool recovery_hear(struct session *session, const struct edf_reply *reply)
{
    switch (reply->kind) {
    case EDF_REPLY_OVERFLOW:
        recovery_begin(session, CAUSE_OVERFLOW);
        return true;
    case EDF_REPLY_BUS_FREE:
        if (sync_awaits_bus(session))
            return false;
        session->play.ignored = sync_has_just_begun(session) && !session->noisy;
        recovery_begin(session, session->play.ignored ? CAUSE_IGNORED : CAUSE_LOST_ACK);
        return true;
    case EDF_REPLY_QUEUED:
    case EDF_REPLY_IGNORED:
        if (reply->data[0] != session->play.correlator)
            return false;
        recovery_begin(session, CAUSE_OUT_OF_STEP);
        return true;
    case EDF_REPLY_NOISE:
    case EDF_REPLY_PERIPHERAL:
        hear_noise(session);
        return false;
    default:
        return false;
    }
}

static void take_over(struct session *session)
{
    recovery_begin(session, NULL);
}

void session_resume(struct session *session, usec now, usec quiet_at)
{
    static const struct edf_phase waiting = {.expire = take_over, .tolerant = true};
    session->now = now;
    if (session->found)
        session_await_until(session, &waiting, quiet_at + SETTLE_TIME);
    else
        search_begin(session, usec_max(quiet_at - now, 0));
}
