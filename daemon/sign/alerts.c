/*
 * Makes a held message for each firing alert, or one summary message if there are too many (a
 * storm). Only the alert set is saved, and the messages are rebuilt from it. They do not count
 * toward the limit on messages, so other senders cannot keep an alert off the sign.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/alerts/location.h"
#include "daemon/alerts/wording.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/bulk.h"
#include "daemon/sign/internal.h"

enum {
    /* Adding or freeing this many takes about a millisecond. */
    ALERTS_AT_A_TIME = 500
};

/* What a report did to an alert set. */
struct outcome {
    const struct firing_alert *worst; /* of those in the report; NULL if none is firing */
    size_t count_before, dropped;
};

struct alert_trial {
    struct alert_snapshot before;
    struct alert_set alerts;
    struct outcome outcome;
};

static bool is_storm(const struct alert_set *alerts)
{
    return alerts->count > MOST_ALERT_MESSAGES;
}

/* One alert's message or, for NULL, the storm's. */
static struct item *make_message(const struct alert_set *alerts, const struct firing_alert *firing,
                                 struct moment now, json_t *warnings)
{
    json_t *body = firing ? wording_of_firing(firing, alerts) : wording_of_storm(alerts);
    json_object_set_new(body, "key", json_string(firing ? firing->alert.key : STORM_KEY));
    json_object_set_new(body, "hold", json_true());
    struct problem problem;
    struct item *message = message_read(body, now, warnings, &problem);
    json_decref(body);
    assert(message); /* the options were checked, and the texts are short */
    message->origin = firing ? ORIGIN_ALERT : ORIGIN_STORM;
    if (firing)
        message->expiry = firing->expiry;
    return message;
}

/* Takes the message. One that says nothing new keeps its id. */
static void update_message(struct sign *sign, struct item *message)
{
    struct item *old = item_list_find_name(stage_messages(&sign->stage), message->name);
    if (old && old->origin == message->origin && json_equal(old->source, message->source)) {
        stage_set_expiry(&sign->stage, old, message->expiry);
        item_destroy(message);
        return;
    }
    message->id = ++sign->last_id;
    stage_put_message(&sign->stage, message);
    sign->changed |= PART_MESSAGES;
}

static void remove_outdated(struct sign *sign, bool storm, enum delivery_state end)
{
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &stage_messages(&sign->stage)->items, entry, next) {
        if (item->origin == ORIGIN_ALERT && !alert_set_find(&sign->alerts, item->name))
            stage_remove(&sign->stage, item, end);
        else if (item->origin == (storm ? ORIGIN_ALERT : ORIGIN_STORM))
            stage_remove(&sign->stage, item, sign->alerts.count ? DELIVERY_SUPERSEDED : end);
    }
}

/*
 * `end` is for the messages of alerts that have gone. Takes `lead`, which is the message of the
 * write being accepted, or NULL.
 */
static void follow_alert_set(struct sign *sign, struct moment now, enum delivery_state end,
                             struct item *lead)
{
    const struct alert_set *alerts = &sign->alerts;
    bool storm = is_storm(alerts);
    remove_outdated(sign, storm, end);
    if (lead)
        stage_put_message(&sign->stage, lead);
    if (storm)
        update_message(sign, make_message(alerts, NULL, now, NULL));
    for (const struct firing_alert *p = alert_set_next(alerts, NULL); p && !storm;
         p = alert_set_next(alerts, p))
        update_message(sign, make_message(alerts, p, now, NULL));
}

void alerts_show_restored(struct sign *sign, struct moment now)
{
    follow_alert_set(sign, now, DELIVERY_CANCELLED, NULL);
}

usec alerts_run(struct sign *sign, struct moment now)
{
    bool expired = alert_set_expire(&sign->alerts, now.mono);
    sign->unsaved |= expired;
    if (expired)
        follow_alert_set(sign, now, DELIVERY_EXPIRED, NULL);
    bool untidy = alert_set_tidy(&sign->alerts, ALERTS_AT_A_TIME);
    return usec_min(sign->alerts.next_sweep, untidy ? now.mono + MILLISECOND : NEVER);
}

void alerts_dismiss(struct sign *sign, const struct item *message)
{
    if (message->origin == ORIGIN_ALERT)
        alert_set_remove(&sign->alerts, message->name);
    else if (message->origin == ORIGIN_STORM)
        alert_set_clear(&sign->alerts, -1);
}

void alerts_clear(struct sign *sign, enum priority priority, struct moment now)
{
    size_t before = sign->alerts.count;
    alert_set_clear(&sign->alerts, (int)priority - PRIORITY_INFO);
    sign->unsaved |= sign->alerts.count != before;
    follow_alert_set(sign, now, DELIVERY_CANCELLED, NULL);
}

static struct outcome apply_report(struct alert_set *alerts, const struct alert_report *report,
                                   usec now)
{
    struct outcome outcome = {.count_before = alerts->count};
    outcome.dropped = alert_set_apply(alerts, report, (struct expiry){now + report->options.ttl});
    for (size_t i = 0; i < report->count; i++) {
        const struct firing_alert *firing = alert_set_find(alerts, report->alerts[i].key);
        if (firing && (!outcome.worst || firing->tier > outcome.worst->tier))
            outcome.worst = firing;
    }
    return outcome;
}

/* Returns the message that shows the worst of the report, if any of it is firing. */
static struct item *preview_outcome(const struct sign *sign, const struct alert_set *alerts,
                                    const struct outcome *outcome, struct write *write)
{
    if (outcome->dropped)
        warnings_add(write->warnings,
                     "A sign keeps at most %d alerts, so it dropped %zu of the least severe",
                     ALERT_SET_MAX, outcome->dropped);
    if (!outcome->worst)
        return NULL;
    struct item *lead =
        make_message(alerts, is_storm(alerts) ? NULL : outcome->worst, write->now, write->warnings);
    sign_preview(sign, lead, write);
    return lead;
}

/* The sign's alert set has the report already. */
static bool commit_report(struct sign *sign, const struct alert_report *report,
                          const struct outcome *outcome, struct write *write)
{
    struct item *lead = preview_outcome(sign, &sign->alerts, outcome, write);
    write->lasting = true;
    sign->unsaved = lead || sign->alerts.count != outcome->count_before;
    if (lead) {
        sign_accept(sign, write, ENTRY_ITEM, NULL)->item = lead;
        lead->id = write->delivery.id;
    } else {
        char *subject = must_format("resolve %s", report->count ? report->alerts[0].key : "");
        sign_accept(sign, write, ENTRY_STATE, subject);
    }
    follow_alert_set(sign, write->now, DELIVERY_CANCELLED, lead);
    return sign_commit(sign, write, lead ? PART_MESSAGES : 0);
}

bool sign_report_alerts(struct sign *sign, const struct alert_report *report, struct write *write)
{
    if (!write->dry_run) {
        struct outcome outcome = apply_report(&sign->alerts, report, write->now.mono);
        return commit_report(sign, report, &outcome, write);
    }
    struct alert_trial *trial = alert_trial_create(sign);
    alert_trial_run(trial, report, write->now.mono);
    sign_take_trial(sign, trial, report, write);
    alert_trial_destroy(trial);
    return true;
}

bool sign_report_is_long(const struct sign *sign, const struct alert_report *report, bool dry_run)
{
    return report->count + (dry_run ? sign->alerts.count : 0) > ALERTS_AT_A_TIME;
}

struct alert_trial *alert_trial_create(const struct sign *sign)
{
    struct alert_trial *trial = must_alloc(sizeof *trial);
    alert_snapshot_take(&trial->before, &sign->alerts);
    alert_set_init(&trial->alerts);
    return trial;
}

void alert_trial_run(struct alert_trial *trial, const struct alert_report *report, usec now)
{
    alert_snapshot_unpack(&trial->before, &trial->alerts);
    trial->outcome = apply_report(&trial->alerts, report, now);
    alert_set_tidy(&trial->alerts, SIZE_MAX);
}

bool alert_trial_is_current(const struct alert_trial *trial, const struct sign *sign)
{
    return alert_snapshot_matches(&trial->before, &sign->alerts);
}

bool sign_take_trial(struct sign *sign, struct alert_trial *trial,
                     const struct alert_report *report, struct write *write)
{
    if (write->dry_run) {
        item_destroy(preview_outcome(sign, &trial->alerts, &trial->outcome, write));
        return true;
    }
    assert(sign->alerts.count == trial->before.count);
    alert_set_swap(&sign->alerts, &trial->alerts);
    return commit_report(sign, report, &trial->outcome, write);
}

void alert_trial_destroy(struct alert_trial *trial)
{
    if (!trial)
        return;
    alert_snapshot_finish(&trial->before);
    alert_set_finish(&trial->alerts);
    free(trial);
}

size_t sign_count_alerts(const struct sign *sign, enum severity severity)
{
    return sign->alerts.counts[severity];
}
