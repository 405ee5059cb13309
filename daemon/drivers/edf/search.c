/* Finds the panels: at the start, after a reboot, and for as long as the sign is lost. */
#include <string.h>

#include "daemon/drivers/edf/phase.h"

/* A try wakes the daemon three times. */
#define RETRY_TIME (2700 * MILLISECOND)

/* From one panel's answer to the next, and a little more. */
#define ID_SLOT ((EDF_IDENTIFY_MS / (EDF_MAX_PANELS + 1) + 15) * MILLISECOND)
/* An idle panel answers a poll at once. Short, as a write may be waiting. */
#define IDLE_POLL_TIME (25 * MILLISECOND)

enum {
    CALLS_BEFORE_LOST = 3
};

struct trouble {
    const char *cause, *detail, *advice;
};

static const struct trouble silence = {
    "no-answer",
    "The sign does not answer",
    "Check its power and the cable in both directions. Panels with the original firmware never "
    "answer: for those, set driver = qedd9008",
};

static const struct trouble gibberish = {
    "no-answer",
    "The sign does not answer, and only noise comes from the port",
    "Check the rate: 12500 baud, or baud = 6250 if pins 3 and 4 of JP4 are linked. The RS422 "
    "receiver must be a fail-safe type, such as the 34C86",
};

static const struct trouble no_first_panel = {
    "no-answer",
    "Panel 1 does not answer, though another panel does",
    "Check the ID jumpers on P4. If panel 1 shows text, its transmitter is faulty: make another "
    "panel number 1",
};

static const struct trouble echo = {
    "echo",
    "The sign echoes what it is sent: its transmit and receive lines are shorted together",
    "Look for the short in the cable and on panel 1, or make another panel number 1",
};

/* The end of our call, which no reply contains. */
static const uint8_t echo_of_call[] = {EDF_RELINQUISH_BUS, 0x34, EDF_TERMINATOR, EDF_REQUEST_ID};

static void see_echo(struct session *session, uint8_t byte)
{
    size_t *echoed = &session->ids.echoed;
    if (*echoed < sizeof echo_of_call)
        *echoed = byte == echo_of_call[*echoed] ? *echoed + 1 : byte == echo_of_call[0];
}

static void hear_ids(struct session *session, const struct edf_reply *reply)
{
    struct id_replies *ids = &session->ids;
    if (reply->kind > EDF_REPLY_PANEL_3) {
        ids->garbled = true;
        /* A panel that has rebooted acknowledges nothing. */
        if (session->fault &&
            (reply->kind == EDF_REPLY_COMPLETE || reply->kind == EDF_REPLY_FLUSHED))
            session->fault = CAUSE_LATE_ACK;
        return;
    }
    int panel = (int)reply->kind;
    /* A late answer is heard to its end: the lower panels follow, and then they listen again. */
    session->due = usec_max(session->due, session->now + panel * ID_SLOT);
    /* They answer from the highest down. */
    ids->garbled |= (ids->panels & (PANEL_BIT(panel + 1) - 1)) != 0;
    ids->panels |= PANEL_BIT(panel);
    ids->versions[panel - 1] = reply->data[0];
}

static const struct trouble *trouble_with(const struct id_replies *ids)
{
    if (ids->echoed == sizeof echo_of_call)
        return &echo;
    if (ids->panels & PANEL_BIT(1))
        return NULL;
    if (ids->garbled)
        return &gibberish;
    return ids->panels ? &no_first_panel : &silence;
}

static int highest_panel(unsigned panels)
{
    int panel = EDF_MAX_PANELS;
    while (panel > 1 && !(panels & PANEL_BIT(panel)))
        panel--;
    return panel;
}

/* One damaged byte can hide a panel or make one up, so a surprise has to be heard twice. */
static bool is_credible(const struct session *session)
{
    unsigned panels = session->ids.panels;
    unsigned expected = session->known.panels | (PANEL_BIT(highest_panel(panels) + 1) - 1);
    if (!session->ids.garbled && (panels == expected || panels == session->known.panels))
        return true;
    return panels == session->last_ids.panels;
}

static void report_found(struct session *session)
{
    static const struct edf_phase setting_up = {.hear = session_hear_confirmation,
                                                .expire = recovery_missed};
    recovery_report(session, session->fault);
    session->found = true;
    session->trouble = NULL;
    session->known = session->ids;
    memset(session->misses, 0, sizeof session->misses);
    session->panels =
        session->forced_panels ? session->forced_panels : highest_panel(session->known.panels);
    session->outcome = OUTCOME_DONE;
    session_report(session, (struct device_event){.kind = DEVICE_FOUND});

    /* A panel beyond the configured size ignores a flush. */
    session_send(session, edf_configure(session->panels));
    session_send(session, edf_flush_effect(EDF_FLUSH_CLEANLY | EDF_FLUSH_ACKNOWLEDGE));
    session_await(session, &setting_up, FLUSH_TIME);
}

static void note_trouble(struct session *session, const struct trouble *trouble)
{
    session->failed_calls = trouble == session->suspected ? session->failed_calls + 1 : 1;
    session->suspected = trouble;
    if (session->failed_calls < CALLS_BEFORE_LOST || trouble == session->trouble)
        return;
    session->trouble = trouble;
    session->found = false;
    session->fault = NULL;
    session_report(session, (struct device_event){.kind = DEVICE_LOST,
                                                  .cause = trouble->cause,
                                                  .detail = trouble->detail,
                                                  .advice = trouble->advice});
}

static void call(struct session *session);

static void judge_ids(struct session *session);

static const struct edf_phase calling = {see_echo, hear_ids, judge_ids, .tolerant = true};

/* Behind a slow port whose round trip is not known yet, the answers come during the pause. */
static void hear_late_ids(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind > EDF_REPLY_PANEL_3 || !session->trouble)
        return;
    session->ids = (struct id_replies){0};
    session_await_until(session, &calling, session->now);
    hear_ids(session, reply);
}

static const struct edf_phase resting = {.hear = hear_late_ids, .expire = call, .tolerant = true};

static void judge_ids(struct session *session)
{
    const struct trouble *trouble = trouble_with(&session->ids);
    if (!trouble && is_credible(session)) {
        report_found(session);
        return;
    }
    if (trouble)
        note_trouble(session, trouble);
    session->last_ids = session->ids;
    bool lost = trouble && session->trouble;
    session_await_until(session, &resting, session->now + (lost ? RETRY_TIME : 0));
}

/* Nothing else may go to an unknown sign: the original firmware has bytes that start a debugger. */
static void call(struct session *session)
{
    session->ids = (struct id_replies){0};
    session_terminate_command(session);
    session_give_bus(session);
    session_send(session, edf_request_id());
    session_await(session, &calling, CALL_TIME);
}

void search_begin(struct session *session, usec delay)
{
    session->last_ids = (struct id_replies){0};
    session->suspected = NULL;
    session->decoder = (struct edf_decoder){0};
    if (delay)
        session_await(session, &resting, delay);
    else
        session_await_until(session, &resting, session->now);
}

bool session_is_resting(const struct session *session)
{
    return session->phase == &resting;
}

void session_reboot(struct session *session)
{
    session_send(session, edf_reboot());
    search_begin(session, EDF_BOOT_MS * MILLISECOND);
}

static void end_identify(struct session *session)
{
    if (session->ids.panels)
        session_conclude(session);
    else
        recovery_missed(session);
}

void session_identify(struct session *session)
{
    static const struct edf_phase identifying = {
        .hear = hear_ids, .expire = end_identify, .tolerant = true};
    session->ids = (struct id_replies){0};
    session_send(session, edf_request_id());
    session_await(session, &identifying, CALL_TIME);
}

static unsigned unheard_panels(const struct session *session)
{
    int most = session->forced_panels ? session->forced_panels : EDF_MAX_PANELS;
    return (PANEL_BIT(most + 1) - 1) & ~session->known.panels;
}

bool session_may_lack_panels(const struct session *session)
{
    return unheard_panels(session) != 0;
}

static void hear_missing_panel(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_STATUS)
        search_begin(session, 0);
}

static void poll_next_missing(struct session *session)
{
    static const struct edf_phase seeking = {.hear = hear_missing_panel,
                                             .expire = poll_next_missing};
    unsigned left = unheard_panels(session) >> session->sought;
    if (!left) {
        session_give_bus(session);
        session_conclude(session);
        return;
    }
    session->sought += __builtin_ctz(left) + 1;
    session_send(session, edf_poll(session->sought));
    session_await(session, &seeking, IDLE_POLL_TIME + session->round_trip / 4);
}

/* Request ID would leave the sign deaf for 320 ms, again and again on one that has few panels. */
void session_look_for_panels(struct session *session)
{
    session->sought = 0;
    sync_take_bus(session, poll_next_missing);
}
