/* The state of one EDF sign, and the parts of the driver that work on it. */
#pragma once

#include "daemon/drivers/command_list.h"
#include "daemon/drivers/edf/canvas.h"
#include "daemon/drivers/edf/lease.h"
#include "daemon/drivers/edf/session.h"
#include "daemon/drivers/edf/settings.h"

/* A job as the driver keeps it. */
struct edf_job {
    bool present;
    struct job job;   /* without its frame; the effect is taken out once it has been started */
    bool has_frame;   /* in `next_frame` while it waits, and then in `frame` */
    uint64_t arrival; /* as in struct command_list */
    bool preloaded;
    struct effect_call started; /* the effect that was taken out */
    int times_ignored;          /* by the sign */
};

struct refresh {
    int part;         /* of the sign's state: the next to be sent again */
    usec slice_at;    /* when */
    usec sliced_at;   /* the last time */
    usec round_began; /* at part 0 */
    usec round_ended; /* the one before */
    bool all_due;     /* the next job is to carry a whole round */
    uint64_t rounds;
    int font_tries; /* left; 0 if no font is wanted */
    bool font_under_way;
    usec look_at;   /* when to look for missing panels */
    usec last_work; /* the last job, command or raw client */
};

struct edf_commands {
    struct command_queue queue;
    uint64_t started; /* the arrival of the last list that was given the wire */
    bool cut;         /* the command in flight is an effect that did not run to its end */
    usec loan_ends;   /* while the owner has requested the bus; otherwise 0 */
};

struct edf {
    struct device device;
    struct capabilities capabilities;
    device_listener *listener;
    void *context;
    struct session session;
    struct buffer scratch;

    struct appearance appearance;
    struct edf_settings
        wanted; /* the appearance's, as effects and the owner's commands have changed them */
    struct edf_settings held;
    struct edf_settings before_effect; /* `wanted`, until the last effect changed it */
    bool flash_deferred; /* `wanted` has the longest auto-flash, for the gaps in a ticker */
    bool scan_was_stopped;
    struct canvas canvas;
    struct frame *frame; /* what the sign should show; NULL if the picture is not ours */
    bool lighting;       /* the last effect was a non-transfer one */

    struct edf_job current, waiting;
    struct frame *next_frame;
    uint64_t arrivals;
    bool cut_wanted;

    struct refresh refresh;
    struct edf_commands commands;
    struct edf_lease lease;
};

/* dispatch.c */
/* As `run` in struct driver. */
usec edf_dispatch(struct edf *edf, usec now, struct buffer *out);
device_listener edf_hear_session;
/* Drops everything but the appearance and the owner's characters. */
void edf_start_afresh(struct edf *edf);
void edf_report(struct edf *edf, struct device_event event);
/* Sends and empties the scratch buffer. */
void edf_send_scratch(struct edf *edf);
void edf_doubt_settings(struct edf *edf);
void edf_doubt_all(struct edf *edf);
/* Undoes what effects and commands have done to the contrast. */
void edf_want_appearance_light(struct edf *edf);
/* Leaves the picture to whoever has drawn on the sign, until the next frame. */
void edf_disown_picture(struct edf *edf);

/*
 * Each *_advance is for a session that is ready, and takes one step. It returns false if it has
 * nothing to do, and otherwise is called again once the session is ready.
 */

/* jobs.c */
void jobs_submit(struct edf *edf, const struct job *job);
void jobs_drop(struct edf *edf);
void jobs_start_waiting(struct edf *edf);
/* Brings the sign nearer to what is wanted, whether or not a job asked for that. */
bool jobs_advance(struct edf *edf);
/* The sign has ignored the last effect. A job tries its effect twice, and then fails. */
void jobs_note_ignored(struct edf *edf);
/* Goes back to the appearance's auto-flash, unless a ticker's next piece is waiting. */
void jobs_resume_flashing(struct edf *edf);
/* Uses the time of a running effect. */
void jobs_preload(struct edf *edf);
/* Sends the settings and the owner's characters that the sign lacks. */
void jobs_send_settings(struct edf *edf);
/* Starts an effect as it is given, and keeps track of what it does to the light. */
void jobs_play(struct edf *edf, const struct effect_call *call);

/* refresh.c */
/* The sign is about to be sent everything, so it needs no refresh for a while. */
void refresh_restart(struct edf *edf);
/* For a sign with nothing else to do. */
bool refresh_advance(struct edf *edf);
usec refresh_deadline(const struct edf *edf);
/* Has the jobs carry the refresh, if there has been no quiet for it in a long time. True if so. */
bool refresh_insist(struct edf *edf, const struct job *job);
/* Between two jobs: looks for missing panels, if the jobs have left no room for that. */
bool refresh_insist_on_looking(struct edf *edf);
/* Hands on the ROM characters of the dump that has just ended. */
void refresh_keep_font(struct edf *edf);
/* The last exchange has ended. */
void refresh_collect(struct edf *edf, enum outcome outcome);

/* commands_read.c */
extern const struct command_type edf_command_types[];
/* Turns the bytes of a command that was read by that table back into their parts. */
struct edf_command commands_decode(const struct device_command *command);

/* commands_run.c */
bool commands_advance(struct edf *edf);
/* Whether the first list has been given the wire, which it keeps until it is answered. */
bool commands_have_started(const struct edf *edf);
/* Whether the next list opens by flushing the running effect, which is no use after its end. */
bool commands_want_cut(const struct edf *edf);
/* Fails the list that has started, if there is one. */
void commands_fail_started(struct edf *edf, enum problem_kind kind, const char *why);
/* Takes the bus back from an owner who has requested it. */
void commands_end_bus_loan(struct edf *edf);

/* commands_reply.c */
/* For the command in flight, whose exchange has just ended. The caller owns the object. */
json_t *commands_describe_reply(const struct edf *edf, const struct edf_command *command);
