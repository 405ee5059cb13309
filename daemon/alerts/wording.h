/* Puts alerts into words and colours, as the bodies of messages. Each is a new reference. */
#pragma once

#include "daemon/alerts/alert_set.h"

/* A storm is more alerts than can each have a message. One message, with this key, counts them. */
#define STORM_KEY "alerts:count"

/* Its name over its summary, with neither `key` nor `hold`. */
json_t *wording_of_alert(const struct alert *alert, json_t *style);
/* The same for one of a set, with its location on a line between the two. */
json_t *wording_of_firing(const struct firing_alert *firing, const struct alert_set *alerts);
/* The count and the worst few of an alert set that is not empty, with the worst one's options. */
json_t *wording_of_storm(const struct alert_set *alerts);
