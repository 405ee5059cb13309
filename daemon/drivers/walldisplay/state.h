/* What the files of the wall display driver share. */
#pragma once

#include "daemon/drivers/walldisplay/scheme.h"
#include "daemon/drivers/walldisplay/texts.h"
#include "daemon/drivers/work_queue.h"

#define WALL_LIST_TIME (WALLDISPLAY_LIST_SECONDS * SECOND)

struct wall_sign {
    char address;
    const char *model;
    bool lists; /* it runs the 6TXT software */
    usec refresh;
    struct capabilities capabilities;

    struct wall_texts texts; /* what it holds or is being sent; none if that is not known */
    usec sent_at;
    bool stale;      /* it has to be sent its texts again */
    usec list_since; /* when its list first showed its top row, or NEVER if it has yet to */

    /* In the present round. */
    bool served;   /* it has had a job started */
    size_t loaded; /* how many texts it has been sent */
    size_t first;  /* which of them went first */

    struct wall_scheme scheme;
};

/*
 * A round sends each sign that needs one a text, and then one show frame. For 6TXT lists it goes
 * on in further steps, each of one more text a sign and one append frame.
 */
struct wall_round {
    bool active;
    size_t step;
    bool closing;   /* the frame that ends this step is on the wire */
    bool has_job;   /* someone is waiting for it */
    bool refreshed; /* it has taken on an overdue refresh beside its jobs */
};

struct wall_device {
    struct work_queue work_queue;
    struct wall_round round;
    usec quiet_until;
    bool unsaved; /* what is known of an EEPROM has changed, and has yet to be reported */

    /* The frame that a raw client has begun. */
    uint8_t overheard[WALLDISPLAY_MAX_FRAME];
    size_t overheard_length;
    bool repair; /* the client left without ending it */

    struct wall_sign signs[];
};

/* setup.c */
extern const struct field wall_option_fields[];
struct device *wall_create(const struct device_setup *setup, size_t *unit, struct problem *problem);
void wall_destroy(struct device *device);
void wall_describe_panel(const struct device *device, struct panel_options *options);
void wall_describe(const struct device *device, size_t unit, json_t *details);

/* round.c */
/* Notes that the last frame has left, and reports the jobs that it completed. */
void wall_round_settle(struct wall_device *wall, usec now);
/* Adds the next frame, and starts a round if need be. False if there is nothing to send. */
bool wall_round_continue(struct wall_device *wall, usec now, struct buffer *out);
/* Gives the round up. The signs in it are sent their texts again in the next. */
void wall_round_abandon(struct wall_device *wall);
/* When a sign next has to be sent its texts again. */
usec wall_round_deadline(const struct wall_device *wall);

/* commands.c */
extern const struct command_type wall_command_types[];
void wall_add_frame(const struct walldisplay_frame *frame, struct buffer *out);
void wall_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                  struct buffer *words);
