/* The Unix socket on which ledsign-sim takes one command a line, and answers each with a line. */
#pragma once

#include <poll.h>

#include "firmware/sim/sim.h"

enum {
    SIM_MAX_CLIENTS = 8,
    SIM_CONTROL_FDS = 1 + SIM_MAX_CLIENTS,
    SIM_LONGEST_LINE = 1024,
};

struct sim_client {
    int fd; /* -1 for a free place */
    char line[SIM_LONGEST_LINE];
    size_t length; /* goes on counting when a line is too long */
};

struct sim_control {
    const char *path;
    int listener; /* -1 if there is no socket */
    struct sim_client clients[SIM_MAX_CLIENTS];
};

/* A NULL path is for no socket. False, with the reason logged, if it fails. */
bool sim_control_init(struct sim_control *control, const char *path);
void sim_control_finish(struct sim_control *control);

/* Says what to poll for, and then deals with what the poll found. */
void sim_control_watch(const struct sim_control *control, struct pollfd fds[SIM_CONTROL_FDS]);
void sim_control_serve(struct sim_control *control, const struct pollfd fds[SIM_CONTROL_FDS],
                       struct sim *sim);
