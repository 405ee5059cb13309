/*
 * The bookkeeping of a driver for signs without effects: each sign's job under way and the one
 * waiting, the queue of typed commands, and whose wire it is. Jobs and commands take their turns
 * in the order in which they came.
 *
 * Such a driver's state starts with a struct agenda, so that the functions here that take a
 * struct device can stand in its table.
 */
#pragma once

#include "daemon/drivers/batch.h"
#include "daemon/drivers/driver.h"

enum agenda_wire {
    AGENDA_CLOSED,
    AGENDA_OURS,
    AGENDA_RELEASING,
    AGENDA_LENT,
};

struct agenda_job {
    bool present;
    uint64_t id;
};

struct agenda_unit {
    /* What the sign should show. NULL while it shows what commands or a raw client drew. */
    struct frame *picture;
    struct agenda_job under_way, waiting;
    struct frame *waiting_frame;
    uint64_t waiting_ticket;
};

/* Drivers read the members, and change them through the functions. */
struct agenda {
    struct device device;
    int baud;
    bool allow_unsafe;
    device_listener *listener;
    void *context;

    enum agenda_wire wire;
    bool found;
    bool client_wrote; /* the raw client that has the wire, or had it last */
    struct agenda_unit *units;
    size_t unit_count;
    struct batch *batches; /* oldest first */
    uint64_t tickets;
};

void agenda_init(struct agenda *agenda, const struct driver *driver,
                 const struct device_setup *setup);
void agenda_finish(struct agenda *agenda);
void agenda_tell(const struct agenda *agenda, const struct device_event *event);

/* Entries of struct driver. */
void agenda_submit(struct device *device, size_t unit, const struct job *job);
void agenda_abort(struct device *device, size_t unit);
void agenda_release(struct device *device);
void agenda_close(struct device *device, usec now);
/* The `receive` of a device that has nothing to say. */
void agenda_ignore(struct device *device, usec now, const uint8_t *bytes, size_t count);

void agenda_open(struct agenda *agenda);
/* Each drops every job and picture, and reports it. A loss also fails the commands. */
void agenda_found(struct agenda *agenda, usec now);
void agenda_lost(struct agenda *agenda, const struct device_event *event);

/* Whether the sign has a waiting job whose turn it is. */
bool agenda_can_start(const struct agenda *agenda, size_t unit);
bool agenda_can_start_any(const struct agenda *agenda);
/* Starts that job. Its frame, if it has one, becomes the picture. */
void agenda_start(struct agenda *agenda, size_t unit, usec now);
/* Reports the job under way as done, if there is one. */
void agenda_done(struct agenda *agenda, size_t unit, usec now);

/* For the `command` entry. */
bool agenda_queue_commands(struct agenda *agenda, const struct batch_verb *verbs, size_t unit,
                           uint64_t id, json_t *commands, struct problem *problem);
/* Whether some of a request's commands have gone out, and it has not been answered yet. */
bool agenda_is_commanding(const struct agenda *agenda);
/* Adds the next command to `out`. NULL if there is none whose turn it is. */
const struct batch_command *agenda_begin_command(struct agenda *agenda, struct buffer *out);
/* Ends the command that has gone out, if one has. Takes `reply`: more to answer with, or NULL. */
void agenda_end_command(struct agenda *agenda, usec now, json_t *reply);
/* Fails every request that has not been answered. */
void agenda_fail_commands(struct agenda *agenda, usec now, enum problem_kind kind,
                          const char *reason);

/*
 * To be called between commands. Hands the wire to a raw client that waits for it, and returns
 * whether the driver may still send.
 */
bool agenda_keep_wire(struct agenda *agenda, usec now);
/* For the `overhear` entry: the raw client has sent something. */
void agenda_note_client(struct agenda *agenda);
/* For the `reclaim` entry. If the client sent anything, drops the pictures and returns true. */
bool agenda_reclaim(struct agenda *agenda);
