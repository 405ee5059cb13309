/* Where an alert is: its `instance`, and the labels that differ among alerts of the same name. */
#pragma once

#include "daemon/alerts/alert_set.h"

enum {
    /* More would take too long to go round, and keep other senders waiting for their turns. */
    MOST_ALERT_MESSAGES = 32
};

/*
 * As in "nas:9100 /var", less whatever its name and summary already say, so it may be "". It is
 * compared with the worst MOST_ALERT_MESSAGES of the set. The caller frees it.
 */
char *alert_location(const struct alert *alert, const struct alert_set *alerts);
