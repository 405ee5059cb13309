/*
 * The front end of POST /commands, for every driver: reads a request's commands into bytes by the
 * driver's table, queues the lists, and collects their answers.
 *
 * A list is accepted whole or not at all. Its commands go out one at a time, so that
 * answered <= begun <= answered + 1. Only the first list of a queue has begun. Every list that is
 * accepted ends with exactly one DEVICE_ANSWERED.
 */
#pragma once

#include <sys/queue.h>

#include "daemon/drivers/driver.h"

enum {
    MAX_COMMANDS_IN_LIST = 256,
    MAX_COMMAND_LISTS = 32,
};

struct device_command {
    const char *name;
    struct buffer bytes;
    bool draws;  /* the picture is no longer the last job's after it */
    usec listen; /* how long to collect a reply that has no known length */
};

/* One command on its way from JSON to bytes. */
struct command_request {
    const struct device *device;
    size_t unit;
    const struct command_type *type;
    json_t *object;
    const char *path; /* "commands[2]" in a list, and "" for a command sent alone */
    struct problem *problem;
};

/* A driver's table of these ends with one that has no name. */
struct command_type {
    const char *name;
    /* Fills in the command, or sets the request's problem. */
    bool (*compose)(const struct command_request *request, struct device_command *command);
    const void *detail; /* for a `compose` that serves several types */
};

struct command_list {
    TAILQ_ENTRY(command_list) entry;
    uint64_t id;
    uint64_t arrival; /* jobs and lists are numbered as they arrive, and take turns in that order */
    size_t unit;
    size_t begun; /* how many of the commands have gone out */
    bool drew;
    json_t *answers; /* one for each command that has ended */
    size_t count;
    struct device_command commands[];
};

struct command_queue {
    TAILQ_HEAD(, command_list) lists; /* oldest first */
    size_t count;
    const struct device *device;
    device_listener *listener;
    void *context;
};

void command_queue_init(struct command_queue *queue, const struct device *device,
                        const struct device_setup *setup);
/* Frees the lists without an answer. */
void command_queue_finish(struct command_queue *queue);

/* Takes `commands` as the `command` entry of struct driver does. */
bool command_queue_add(struct command_queue *queue, const struct command_type *types, size_t unit,
                       uint64_t id, uint64_t arrival, json_t *commands, struct problem *problem);
/* NULL if there is none. */
struct command_list *command_queue_first(const struct command_queue *queue);
/* The command that has gone out and has not ended, or NULL. */
const struct device_command *command_queue_in_flight(const struct command_queue *queue);

/* Counts the first list's next command as gone out, and returns it for the driver to send. */
const struct device_command *command_queue_begin(struct command_queue *queue);
/* Ends the command in flight. Takes `reply`: the members to add to its answer, or NULL. */
void command_queue_end(struct command_queue *queue, json_t *reply);
/* Each of these reports DEVICE_ANSWERED, and frees the list. */
void command_queue_answer_first(struct command_queue *queue, usec now);
void command_queue_fail_first(struct command_queue *queue, usec now, enum problem_kind kind,
                              const char *reason);
void command_queue_fail_all(struct command_queue *queue, usec now, enum problem_kind kind,
                            const char *reason);
