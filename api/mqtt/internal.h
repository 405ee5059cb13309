/*
 * What the parts of the MQTT transport share. inbox.c handles incoming publications, helped by
 * backups.c, reconcile.c and sync.c. reporter.c publishes.
 */
#pragma once

#include "api/mqtt/broker.h"
#include "api/mqtt/command.h"
#include "api/mqtt/mqtt.h"
#include "api/mqtt/records.h"
#include "api/mqtt/topics.h"

struct inbox {
    json_t *complaints; /* by followed value and topic, once a fault in it has been told */
    json_t *put_off;    /* by topic: a retained payload that was refused, and gets a second try */
    size_t put_off_bytes;
    bool retrying;
};

struct backups {
    TAILQ_HEAD(, transfer) transfers;      /* backups that are being fetched or restored */
    TAILQ_HEAD(, later_publication) later; /* what has arrived since, oldest first */
    size_t later_bytes;
    struct timer *timer;
};

/* All but the timer is about the present connection. */
struct sync {
    struct timer *timer;
    json_t *asked; /* the topics of the round that is under way, as keys; NULL if none is */
    unsigned round;
    char marker[32];    /* the payload that ends it */
    usec round_ends;    /* when the marker is taken to be lost */
    int markers_lost;   /* in a row */
    usec quiet_until;   /* asks and stamps wait, so as not to add to a long queue at the broker */
    struct stamp stamp; /* the one that the broker retains */
    bool may_stamp;
};

struct reporter {
    json_t *published; /* by topic: the payload that the broker retains */
    json_t *changed;   /* by sign: whether its entities may have changed as well as its state */
    json_t *offered;   /* by sign: the pages that Home Assistant was last given to choose from */
    struct timer *timer;
    usec reported_at;
};

struct mqtt {
    uv_loop_t *loop;
    struct api *api;
    const struct config *config;
    struct mqtt_credentials *prepared;
    struct client_setup setup;
    struct broker *broker; /* NULL while MQTT is off */
    struct service_observer observer;
    struct state_section section;

    struct outbox outbox;
    struct inbox inbox;
    struct backups backups;
    struct records records;
    struct sync sync;
    struct reporter reporter;
};

static inline bool mqtt_is_up(const struct mqtt *mqtt)
{
    return mqtt->broker && !broker_fault(mqtt->broker);
}

/* Acts on a publication from the broker. */
void mqtt_handle(struct mqtt *mqtt, const struct publication *publication);

void inbox_init(struct mqtt *mqtt);
void inbox_finish(struct mqtt *mqtt);
/* Sets the values that follow its topic, and obeys it if it is to a sign or a group. */
void inbox_hear(struct mqtt *mqtt, const struct publication *publication);
/* Tries the retained payloads that were put off once more, and tells of those still refused. */
void inbox_retry(struct mqtt *mqtt);
void inbox_drop_put_off(struct mqtt *mqtt);

void backups_init(struct mqtt *mqtt);
/* Abandons any transfer. */
void backups_finish(struct mqtt *mqtt);
/* Has a backup fetched or restored in the pool, and later publishes the backup or the error. */
void backups_start(struct mqtt *mqtt, const struct command *command, const char *sign,
                   const char *topic);
/*
 * If it has to wait its turn, or is large enough to be read in the pool, keeps a copy to give to
 * mqtt_handle later, and returns true.
 */
bool backups_postpone(struct mqtt *mqtt, const struct publication *publication);
/* For the end of a connection. Transfers go on. */
void backups_drop_postponed(struct mqtt *mqtt);

/* Runs a command that holds state, if it is due. Returns as command_run does. */
json_t *reconcile(struct mqtt *mqtt, const struct sign *sign, const char *follower,
                  const struct command *command, const struct publication *publication);
/* The sign is about to be destroyed, and its values with it. */
void reconcile_forget_values(struct mqtt *mqtt, const struct sign *sign);
void reconcile_follow_clock(struct mqtt *mqtt, struct moment now);

void sync_init(struct mqtt *mqtt);
void sync_finish(struct mqtt *mqtt);
/* A connection has come up, or has ended. */
void sync_begin(struct mqtt *mqtt);
void sync_end(struct mqtt *mqtt);
/* For a publication to the daemon's `sync` topic. */
void sync_hear(struct mqtt *mqtt, const struct publication *publication);
/* What records_save gives has changed. */
void sync_note_unsaved(struct mqtt *mqtt);

void reporter_init(struct mqtt *mqtt);
void reporter_finish(struct mqtt *mqtt);
/* Publishes everything that is retained afresh, and clears what no longer applies. */
void reporter_announce(struct mqtt *mqtt);
void reporter_hear(struct mqtt *mqtt, const struct sign_event *event);
/* Clears what the broker retains of a sign that the daemon does not have. */
void reporter_withdraw(struct mqtt *mqtt, const char *sign);
/* Takes over a problem document, adds the topic and the sign (which may be NULL), and sends it. */
void reporter_send_error(struct mqtt *mqtt, json_t *problem, const char *topic, const char *sign);
