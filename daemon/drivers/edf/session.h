/*
 * A session is the protocol layer of the EDF driver. It finds the panels, runs one exchange at a
 * time, tracks who has the bus, and resynchronises after a fault. It knows nothing of what the sign
 * shows.
 *
 * The caller starts an exchange, waits for session_is_ready, and then takes the outcome.
 */
#pragma once

#include "daemon/drivers/driver.h"
#include "proto/edf_reply.h"

enum outcome {
    OUTCOME_DONE,
    OUTCOME_CUT,    /* session_cut ended the effect, and the display may hold either frame */
    OUTCOME_FAILED, /* anything sent may have been lost, and the sign may hold anything */
};

/* The answers to one Request ID. Sets of panels are masks, with panel 1 as bit 0. */
struct id_replies {
    unsigned panels;
    uint8_t versions[EDF_MAX_PANELS];
    bool garbled;  /* with noise, or out of order */
    size_t echoed; /* how much of the request has come back */
};

/* The effect that was started last. */
struct play {
    uint8_t correlator;
    bool timed;
    bool asked_bus; /* Request Bus has followed it */
    bool checking;  /* a heartbeat has been sent during it, and not yet answered */
    bool cut;       /* it has been flushed */
    bool flat_out;  /* the panels may be too busy with it to read commands */
    bool ignored;   /* the sign was idle straight after it, so it never ran */
    bool scrolls;   /* whole rows, in a time that goes by the size which the panels were told */
    bool too_short; /* it did so much faster than the last time: they have forgotten the size */
    usec began, deadline;
    size_t bytes_behind; /* sent since, which a panel that runs flat out has not looked at */
    unsigned unpolled;   /* the panels that have yet to say that they are idle */
    usec ended;          /* on panel 1 */
    usec polled_at;
    int busy_polls; /* of the panel that is being polled */
};

/* How long after panel 1 another panel has been finishing effects of one length. */
struct lag {
    usec expected;
    int streak; /* effects in a row that it had finished by then */
};

struct session {
    int baud;
    int forced_panels; /* 0 to go by the answers */
    device_listener *listener;
    void *context;

    const struct edf_phase *phase;
    usec now;
    usec due;        /* when the phase expires */
    usec timeout;    /* the same from when the outbox has left, until it has been handed over */
    usec asked_at;   /* when the outbox had left, for the wait that is on */
    usec round_trip; /* what the port adds to the time that a reply takes: see round_trip.h */
    struct buffer outbox;
    struct edf_decoder decoder;
    enum outcome outcome;
    bool unconfirmed;    /* the sign has acknowledged nothing since the last bytes */
    bool host_has_bus;   /* as far as we know */
    bool heartbeat_owed; /* the next Flush Complete answers one that was sent during an effect */
    struct play play;
    void (*with_bus)(struct session *session); /* what follows once the host has the bus */
    struct lag lags[EDF_MAX_PANELS];
    usec last_took;      /* the last effect, on panel 1; 0 if that is not known */
    usec lags_allowance; /* that of the effects which these two were learnt from */

    bool found;
    int panels;
    struct id_replies known, ids, last_ids;
    int misses[EDF_MAX_PANELS]; /* polls in a row that got no answer */
    const struct trouble *trouble, *suspected;
    int failed_calls;
    int sought; /* the panel that session_look_for_panels has reached */

    const char *fault; /* the cause to report once the sign answers again */
    bool noisy;        /* noise has been reported, and is the likely cause of a missed reply */
    usec noise_at;
    usec heard_at; /* the end of the last exchange */
    uint64_t overspeeds;

    /* What the last exchange of each kind brought. */
    int status;      /* of a poll; -1 if there was no answer */
    usec dump_limit; /* the latest end of a dump whose bytes keep coming */
    struct device_font *font;
    struct buffer overheard;
};

/* The listener hears DEVICE_FOUND, DEVICE_LOST and DEVICE_RECOVERY. */
void session_init(struct session *session, const struct device_setup *setup, int forced_panels,
                  device_listener *listener, void *context);
void session_finish(struct session *session);

void session_open(struct session *session, usec now);
/* Sends and hears nothing more, until it is opened or resumed. */
void session_halt(struct session *session);
/* Takes over from another host, which may have left anything going on until `quiet_at`. */
void session_resume(struct session *session, usec now, usec quiet_at);

void session_receive(struct session *session, usec now, const uint8_t *bytes, size_t count);
/* Acts on whatever is due. */
void session_tick(struct session *session, usec now);
/* Moves the outbox to `out`, and returns when the next tick is due. */
usec session_hand_over(struct session *session, struct buffer *out);

bool session_is_ready(const struct session *session);
/* Whether it is between two tries at finding the sign. */
bool session_is_resting(const struct session *session);
enum outcome session_take_outcome(struct session *session);

/* Commands that have no reply. While it is not ready, only as many bytes as there is room for. */
void session_send(struct session *session, struct edf_command command);
void session_send_bytes(struct session *session, const struct buffer *bytes);
size_t session_room(const struct session *session);
void session_give_bus(struct session *session);

/* Whether panel 1 is running a timed effect. */
bool session_is_playing(const struct session *session);
/* Ends that effect at once. */
void session_cut(struct session *session);
/* How long an effect gets before it counts as lost. */
usec session_effect_allowance(const struct effect_call *call, int panels);

/* The exchanges, for a session that is ready. These need the bus to be with the panels. */
void session_confirm(struct session *session);
void session_flush(struct session *session, unsigned flags);
/* Ends when every panel has finished the effect, and leaves the bus with the panels. */
void session_play(struct session *session, const struct effect_call *call, int panels);
void session_identify(struct session *session);            /* fills `ids` */
void session_dump(struct session *session, unsigned sets); /* fills `font` */
void session_take_bus(struct session *session);
/* Whether the sign may have a panel that has not been heard. */
bool session_may_lack_panels(const struct session *session);
/* Polls for those, and finds the sign anew if one answers. Leaves the bus with the panels. */
void session_look_for_panels(struct session *session);
/* These need it to be with the host. */
void session_poll(struct session *session, int panel);     /* fills `status` */
void session_listen(struct session *session, usec length); /* fills `overheard` */
/* This ends when the sign has been found again. */
void session_reboot(struct session *session);
