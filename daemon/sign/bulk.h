/*
 * Large pages and messages, restores, snapshots and large alert reports, which would block the
 * event loop. Each is split into steps. A step that is not given a sign may run in the thread pool.
 */
#pragma once

#include "daemon/alerts/alert.h"
#include "daemon/base/chores.h"
#include "daemon/sign/sign.h"
#include "daemon/stage/item.h"

/* As sign_put_page and sign_post_message, but they take what page_read and message_read gave. */
bool sign_take_page(struct sign *sign, struct item *page, bool turn, struct write *write);
bool sign_take_message(struct sign *sign, struct item *message, struct write *write);
/* Adds the freeing of what writes have removed to `chores`. Otherwise the sign does it slowly. */
void sign_hand_over_removed(struct sign *sign, struct chores *chores);

/* As sign_save, but it is whole only once the chores that it adds to `rest` are done. */
json_t *sign_snapshot(const struct sign *sign, struct moment now, struct chores *rest);

/* What sign_save gave, here or on any other sign, checked and ready. NULL if it is refused. */
struct backup *backup_read(const char *sign_name, json_t *saved, struct write *write);
/* Replaces all that is saved. The backup is left fit only to destroy. */
bool sign_take_backup(struct sign *sign, struct backup *backup, struct write *write);
/* Takes NULL too. */
void backup_destroy(struct backup *backup);

/* Whether sign_report_alerts would take long. If so, a trial applies the report to a copy. */
bool sign_report_is_long(const struct sign *sign, const struct alert_report *report, bool dry_run);
struct alert_trial *alert_trial_create(const struct sign *sign);
void alert_trial_run(struct alert_trial *trial, const struct alert_report *report, usec now);
/* Whether the sign's alerts are still those that the trial began with. */
bool alert_trial_is_current(const struct alert_trial *trial, const struct sign *sign);
/* As sign_report_alerts, with a trial of that report. Unless for a dry run, it must be current. */
bool sign_take_trial(struct sign *sign, struct alert_trial *trial,
                     const struct alert_report *report, struct write *write);
/* Takes NULL too. */
void alert_trial_destroy(struct alert_trial *trial);
