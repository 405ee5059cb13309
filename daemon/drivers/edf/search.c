/* Finds the panels: at the start, after a reboot, and for as long as the sign is lost. */
#include <string.h>

#include "daemon/drivers/edf/phase.h"

/* A try wakes the daemon three times. */
#define RETRY_TIME (2700 * MILLISECOND)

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
    "Check the ID links on P4. If panel 1 shows text, its transmitter is faulty: have another "
    "panel take its place",
};

static const struct trouble echo = {
    "echo",
    "The sign echoes what it is sent: its transmit and receive lines are shorted together",
    "Look for the short in the cable and on panel 1, or have another panel take its place",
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

static void hear_set_up(struct session *session, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_FLUSHED)
        session_conclude(session);
}

static void report_found(struct session *session)
{
    static const struct edf_phase setting_up = {.hear = hear_set_up, .expire = recovery_missed};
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

static const struct edf_phase resting = {.expire = call, .tolerant = true};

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
    static const struct edf_phase calling = {see_echo, hear_ids, judge_ids, .tolerant = true};
    session->ids = (struct id_replies){0};
    session->decoder = (struct edf_decoder){0};
    session_terminate_command(session);
    session_give_bus(session);
    session_send(session, edf_request_id());
    session_await(session, &calling, CALL_TIME);
}

void search_begin(struct session *session, usec delay)
{
    session->last_ids = (struct id_replies){0};
    session->suspected = NULL;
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
