/* Finds the words, priority and colour in what was meant for Slack, Discord, ntfy or the like. */
#pragma once

#include "daemon/base/fields.h"

enum {
    NOTIFICATION_TITLE_BYTES = 96,
    NOTIFICATION_TEXT_BYTES = 512,
};

/* What arrived. All of it is borrowed, and none of it is changed. */
struct notification {
    json_t *query;   /* an object of strings */
    json_t *headers; /* ntfy's, as "title", "message", "priority" and "markdown" */
    json_t *body;    /* as body_sniff gives it */
    bool for_gotify; /* its path ends in /message, so a priority is from 0 to 10 */
};

/* The names under which other services take text and its options, and `answer`. */
extern const struct field notification_fields[];

/*
 * The body of a message: `text`, and `title`, `priority` and `color` if it has them. NULL if there
 * is nothing to show. It depends on nothing but its arguments and the time zone.
 */
json_t *notification_read(const struct notification *notification, json_t *warnings,
                          struct problem *problem);
