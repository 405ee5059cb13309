/*
 * Shared bookkeeping for the drivers of signs without effects: each sign's running job and waiting
 * job, the queue of device commands, and whether a raw client has the port. Jobs and commands run
 * in the order in which they arrived.
 *
 * Such a driver's state starts with a struct work_queue. The functions here that take a struct
 * device can therefore be used directly as entries of its struct driver.
 */
#pragma once

#include "daemon/drivers/command_list.h"
#include "daemon/drivers/driver.h"

enum work_queue_wire {
    WORK_QUEUE_CLOSED,
    WORK_QUEUE_OURS,
    WORK_QUEUE_RELEASING, /* a raw client waits for it */
    WORK_QUEUE_LENT,      /* a raw client has it */
};

struct work_queue_job {
    bool present;
    uint64_t id;
    bool keep_place, keep_light; /* these are as in struct job */
    int fade;
};

struct work_queue_sign {
    /* What the sign should show. NULL while it shows what commands or a raw client drew. */
    struct frame *picture;
    struct work_queue_job under_way, waiting;
    struct frame *waiting_frame;
    uint64_t waiting_arrival;
};

/* Drivers read the members, and change them through the functions. */
struct work_queue {
    struct device device;
    int baud;
    bool allow_unsafe;
    device_listener *listener;
    void *context;

    enum work_queue_wire wire;
    bool found;
    bool client_wrote; /* the raw client that has the wire, or had it last */
    struct work_queue_sign *signs;
    size_t sign_count;
    struct command_queue commands;
    uint64_t arrivals; /* of jobs and command lists so far */
};

void work_queue_init(struct work_queue *work_queue, const struct driver *driver,
                     const struct device_setup *setup);
void work_queue_finish(struct work_queue *work_queue);
void work_queue_report(const struct work_queue *work_queue, const struct device_event *event);

/* Entries of struct driver. */
void work_queue_submit(struct device *device, size_t unit, const struct job *job);
void work_queue_abort(struct device *device, size_t unit);
void work_queue_release(struct device *device);
void work_queue_close(struct device *device, usec now);

void work_queue_open(struct work_queue *work_queue);
/* Each drops every job and picture, and reports it. A loss also fails the commands. */
void work_queue_found(struct work_queue *work_queue, usec now);
void work_queue_lost(struct work_queue *work_queue, const struct device_event *event);

/* Whether the sign has a waiting job whose turn it is. */
bool work_queue_can_start(const struct work_queue *work_queue, size_t unit);
bool work_queue_can_start_any(const struct work_queue *work_queue);
/* Starts that job. Its frame, if it has one, becomes the picture. */
void work_queue_start(struct work_queue *work_queue, size_t unit, usec now);
/* Reports the job under way as done, if there is one. */
void work_queue_done(struct work_queue *work_queue, size_t unit, usec now);

/* For the `command` entry. */
bool work_queue_queue_commands(struct work_queue *work_queue, const struct command_type *types,
                               size_t unit, uint64_t id, json_t *commands, struct problem *problem);
/* Whether some of a list's commands have gone out, and it has not been answered yet. */
bool work_queue_is_commanding(const struct work_queue *work_queue);
/* Adds the next command to `out`. NULL if there is none whose turn it is. */
const struct device_command *work_queue_begin_command(struct work_queue *work_queue,
                                                      struct buffer *out);
/* Ends the command that has gone out, if one has. Takes `reply`: more to answer with, or NULL. */
void work_queue_end_command(struct work_queue *work_queue, usec now, json_t *reply);

/*
 * To be called between commands. Hands the wire to a raw client that waits for it, and returns
 * whether the driver may still send.
 */
bool work_queue_keep_wire(struct work_queue *work_queue, usec now);
/* For the `overhear` entry: the raw client has sent something. */
void work_queue_note_client(struct work_queue *work_queue);
/* For the `reclaim` entry. If the client sent anything, drops the pictures and returns true. */
bool work_queue_reclaim(struct work_queue *work_queue);
