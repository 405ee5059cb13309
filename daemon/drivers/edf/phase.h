/* Private to the files that implement a session: its phases, timeouts and recovery causes. */
#pragma once

#include "daemon/drivers/edf/session.h"

/* For a reply that needs no work: generous, for the sake of USB adapters and busy hosts. */
#define ANSWER_TIME (350 * MILLISECOND)
/* A panel that runs an effect flat out gets round to a flush late. */
#define FLUSH_TIME (3 * SECOND)
/* The manual's 320 ms, and a little for the adapter. */
#define CALL_TIME ((EDF_IDENTIFY_MS + 20) * MILLISECOND)

enum {
    FLUSH_REPLY_BYTES = 2,
    COMPLETION_BYTES = 3,
};

#define PANEL_BIT(panel) (1U << ((panel) - 1))

/* Something that a session waits for. Any of the functions may be NULL. */
struct edf_phase {
    void (*see)(struct session *session, uint8_t byte); /* before the decoder does */
    void (*hear)(struct session *session, const struct edf_reply *reply);
    void (*expire)(struct session *session);
    bool tolerant; /* anything may arrive, and none of it is a new fault */
};

/* session.c */
/* The wait starts when what is in the outbox has left, and is longer by the round trip. */
void session_await(struct session *session, const struct edf_phase *phase, usec timeout);
void session_await_until(struct session *session, const struct edf_phase *phase, usec due);
/* A reply of this many bytes has come, to a command that left at `asked_at` and needs no work. */
void session_time_reply(struct session *session, usec asked_at, size_t length);
/* A `hear` that times Flush Complete, and ends the exchange on it. */
void session_hear_confirmation(struct session *session, const struct edf_reply *reply);
/* Ends the exchange. */
void session_conclude(struct session *session);
void session_terminate_command(struct session *session);
void session_report(struct session *session, struct device_event event);

/* search.c */
void search_begin(struct session *session, usec delay);

/* recovery.c */
/* Deals with a reply that is a sign of trouble. False if it is not. */
bool recovery_hear(struct session *session, const struct edf_reply *reply);
/* The awaited reply has not come, which may be because the sign has rebooted. */
void recovery_missed(struct session *session);
/* Gets back in step with a sign that is known to be there. */
void recovery_begin(struct session *session, const char *cause);
/* Reports a cause, unless it is NULL or noise explains it. */
void recovery_report(struct session *session, const char *cause);

#define CAUSE_IGNORED      "ignored-effect"
#define CAUSE_LATE_ACK     "late-ack"
#define CAUSE_LOST_ACK     "lost-ack"
#define CAUSE_NOISE        "noise"
#define CAUSE_OUT_OF_STEP  "out-of-step"
#define CAUSE_OVERFLOW     "overflow"
#define CAUSE_REBOOT       "reboot"
#define CAUSE_SILENT_PANEL "silent-panel"

/* sync.c */
/* Whether the panels have been asked for the bus, and have not yet answered. */
bool sync_awaits_bus(const struct session *session);
/* Asks for the bus, and calls `next` when the host may use it. */
void sync_take_bus(struct session *session, void (*next)(struct session *session));
/* Whether the effect that has just been sent cannot have run yet. */
bool sync_has_just_begun(const struct session *session);
