/* Chooses what to send next, and what must be sent again after an exchange has failed. */
#include "daemon/drivers/edf/state.h"

void edf_report(struct edf *edf, struct device_event event)
{
    event.at = edf->session.now;
    edf->listener(edf->context, &event);
}

void edf_send_scratch(struct edf *edf)
{
    session_send_bytes(&edf->session, &edf->scratch);
    buffer_clear(&edf->scratch);
}

void edf_doubt_settings(struct edf *edf)
{
    /* No reboot and no one damaged byte can stop the scan. */
    edf->held = (struct edf_settings){.scanning = edf->scan_was_stopped ? 0 : edf->held.scanning};
}

void edf_doubt_all(struct edf *edf)
{
    edf_doubt_settings(edf);
    canvas_doubt_all(&edf->canvas);
    refresh_restart(edf);
}

void edf_want_appearance_light(struct edf *edf)
{
    struct edf_settings of_appearance =
        settings_of_appearance(&edf->appearance, edf->session.panels);
    edf->wanted.live = of_appearance.live;
    edf->wanted.buffered = of_appearance.buffered;
}

void edf_disown_picture(struct edf *edf)
{
    frame_assign(&edf->frame, NULL);
    canvas_disown(&edf->canvas);
}

void edf_start_afresh(struct edf *edf)
{
    jobs_drop(edf);
    edf_disown_picture(edf);
    edf_doubt_all(edf);
    edf->wanted = settings_of_appearance(&edf->appearance, edf->session.panels);
    edf->capabilities.columns = edf->session.panels * EDF_PANEL_COLUMNS;
    edf->commands.loan_ends = 0;
    edf->refresh.font_under_way = false;
    edf->flash_deferred = edf->session.play.ignored = false;
    edf->refresh.last_work = edf->session.now;
}

static bool is_rebooting_by_command(const struct edf *edf)
{
    const struct device_command *command = command_queue_in_flight(&edf->commands.queue);
    return command && commands_decode(command).opcode == EDF_REBOOT;
}

void edf_hear_session(void *context, const struct device_event *event)
{
    struct edf *edf = context;
    if (event->kind == DEVICE_LOST) {
        jobs_drop(edf);
        command_queue_fail_all(&edf->commands.queue, edf->session.now, PROBLEM_NO_ANSWER,
                               event->detail);
    } else if (event->kind == DEVICE_FOUND) {
        if (is_rebooting_by_command(edf))
            canvas_init(&edf->canvas);
        else
            commands_fail_started(edf, PROBLEM_NO_ANSWER, "The sign had rebooted");
        edf_start_afresh(edf);
        edf->held.panels = edf->session.panels;
    }
    edf_report(edf, *event);
}

static void apply_outcome(struct edf *edf)
{
    enum outcome outcome = session_take_outcome(&edf->session);
    refresh_collect(edf, outcome);
    if (edf->session.play.too_short)
        edf_doubt_all(edf);
    edf->session.play.too_short = false;
    if (outcome == OUTCOME_FAILED) {
        edf->commands.loan_ends = 0;
        edf_doubt_all(edf);
        bool ignored = edf->session.play.ignored;
        edf->session.play.ignored = false;
        if (ignored)
            jobs_note_ignored(edf);
        commands_fail_started(edf, PROBLEM_NO_ANSWER,
                              ignored ? "The sign ignored an effect"
                                      : "The sign did not answer as it should");
    } else if (outcome == OUTCOME_CUT) {
        edf->commands.cut = true;
        if (edf->lighting)
            edf_doubt_settings(edf);
        else
            canvas_doubt_display(&edf->canvas);
    }
}

static void drop_work_for_lease(struct edf *edf)
{
    command_queue_fail_all(&edf->commands.queue, edf->session.now, PROBLEM_CONFLICT,
                           "A raw client has taken the sign");
    jobs_drop(edf);
}

static void grant_lease(struct edf *edf)
{
    drop_work_for_lease(edf);
    session_halt(&edf->session);
    lease_grant(&edf->lease, edf->session.panels);
    edf_report(edf, (struct device_event){.kind = DEVICE_RELEASED});
}

/* The client gets a sign that is idle, not dimmed by an effect, and able to answer. */
static void advance_release(struct edf *edf)
{
    drop_work_for_lease(edf);
    commands_end_bus_loan(edf);
    jobs_resume_flashing(edf);
    if (edf->lighting)
        edf_want_appearance_light(edf);
    if (jobs_advance(edf))
        return;
    if (edf->session.outbox.length > 0)
        session_confirm(&edf->session);
    else
        grant_lease(edf);
}

/* False if there is nothing to do until a deadline. */
static bool advance(struct edf *edf)
{
    apply_outcome(edf);
    if (edf->lease.state == LEASE_ASKED) {
        advance_release(edf);
        return true;
    }
    if (edf->current.present)
        return jobs_advance(edf);

    jobs_resume_flashing(edf);
    const struct command_list *list = command_queue_first(&edf->commands.queue);
    if (list && (commands_have_started(edf) || !edf->waiting.present ||
                 list->arrival < edf->waiting.arrival))
        return commands_advance(edf);
    if (edf->waiting.present) {
        if (!refresh_insist_on_looking(edf))
            jobs_start_waiting(edf);
        return true;
    }
    if (edf->session.now < edf->commands.loan_ends)
        return false;
    commands_end_bus_loan(edf);
    return jobs_advance(edf) || refresh_advance(edf);
}

static void attend_to_effect(struct edf *edf)
{
    if (!session_is_playing(&edf->session))
        return;
    if (!edf->cut_wanted && edf->lease.state != LEASE_ASKED && !commands_want_cut(edf)) {
        jobs_preload(edf);
        return;
    }
    session_cut(&edf->session);
    if (edf->lighting)
        edf_want_appearance_light(edf);
}

usec edf_dispatch(struct edf *edf, usec now, struct buffer *out)
{
    struct session *session = &edf->session;
    if (edf->lease.state == LEASE_ASKED && session_is_resting(session) && !session->found) {
        session->now = now;
        grant_lease(edf);
    }
    session_tick(session, now);
    attend_to_effect(edf);
    edf->cut_wanted = false;
    while (session_is_ready(session) && advance(edf))
        continue;

    usec due = session_hand_over(session, out);
    if (!session_is_ready(session))
        return due;
    return edf->commands.loan_ends ? edf->commands.loan_ends : refresh_deadline(edf);
}
