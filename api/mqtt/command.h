/* Maps an MQTT topic and payload to a request of the API. */
#pragma once

#include "api/api.h"
#include "api/body/slice.h"

/* The state that a topic holds. */
enum holding {
    HOLDS_NOTHING, /* a one-off: doing it twice is not the same as doing it once */
    HOLDS_CHANGES, /* to something that is there without the topic, such as the settings */
    HOLDS_PAGE,
    HOLDS_MESSAGE,
    HOLDS_GLYPH,
    HOLDS_VALUES,
};

struct command {
    const char *method; /* NULL if there is nothing to do */
    const char *route;  /* what follows /v1/signs/{sign}, up to any name */
    bool is_named;      /* the request carries the name, and the route does not imply it */
    enum holding holds;
    char *name;        /* of the page, message, glyph or value; may be NULL */
    struct slice body; /* borrowed */
};

/* `rest` is the end of the topic, as in "pages/news". Call command_finish even if it fails. */
bool command_parse(struct command *command, const char *rest, struct slice payload,
                   struct problem *problem);
void command_finish(struct command *command);

/* The command that an empty payload on the same topic is. It borrows the name: do not finish it. */
struct command command_deletion(const struct command *command);
/* Adds the path below the sign's, and the query, both percent-encoded. */
void command_locate(const struct command *command, struct buffer *path, struct buffer *query);
/* For a message: whether its body can be read, and does not ask for it to be held. */
bool command_is_timed(const struct command *command);
/* Whether it fetches or restores a backup. */
bool command_is_backup(const struct command *command);

/*
 * Hands it to the API. Returns the problem document if it is refused, and otherwise NULL. `sent_at`
 * is as in struct request.
 */
json_t *command_run(const struct command *command, struct api *api, const char *sign, usec sent_at);

/* The steps of command_run, for a caller that can wait for the answer. */
struct command_call {
    struct exchange exchange; /* for api_dispatch; it borrows the command's body */
    struct buffer path, query;
};

void command_call_init(struct command_call *request, const struct command *command,
                       const char *sign);
/* Once it has its answer: counts that, and returns as command_run does. */
json_t *command_call_conclude(const struct command_call *request, struct api *api);
void command_call_finish(struct command_call *request);
