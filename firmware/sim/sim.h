/* A software sign on a pty: its clock, the bytes that pass, and the breaches that it has seen. */
#pragma once

#include "firmware/panel/panel.h"
#include "firmware/sim/options.h"
#include "firmware/sim/port.h"

enum {
    SIM_MAX_BREACHES = 256,
    SIM_RECORDING_LENGTH = 1 << 20,
};

/* The bytes that have gone one way. With no control socket to take them, they are only counted. */
struct sim_recording {
    uint64_t count, taken;
    uint8_t *ring; /* the last SIM_RECORDING_LENGTH of them, or NULL */
};

struct sim {
    const struct sim_options *options;
    struct panel *panel;
    struct sim_port port;

    /* The sign's clock read `sign_then` at `real_then`, and has run at `speed` since. */
    int64_t real_then, sign_then;
    double speed;

    struct sim_recording received, sent;
    int wrong_baud; /* the one last reported, or 0 */
    struct panel_breach breaches[SIM_MAX_BREACHES];
    size_t breach_count;
    struct panel_picture picture; /* for sim_picture, being too big for the stack */
};

/* NULL, with the reason logged, if it fails. The options must outlive it. */
struct sim *sim_create(const struct sim_options *options);
void sim_destroy(struct sim *sim);

/* Both clocks are in microseconds. */
int64_t sim_real_time(void);
int64_t sim_sign_time(const struct sim *sim);
/* The real time at which the sign's clock will read this. PANEL_NEVER stays so. */
int64_t sim_when(const struct sim *sim, int64_t sign_time);
void sim_set_speed(struct sim *sim, double speed);

/* Whether the wire has room for more of the host's bytes. Until it has, they wait in the pty. */
bool sim_has_room(struct sim *sim);
/* Moves bytes both ways between the pty and the sign, and logs breaches. */
void sim_exchange(struct sim *sim);
/* When to call it again, by the sign's clock. */
int64_t sim_deadline(struct sim *sim);
void sim_unplug(struct sim *sim);

/* A sign as it looks now; good until the next call. */
const struct panel_picture *sim_picture(struct sim *sim, size_t unit);
/* Replaces the file in one step. False, with errno set, if it fails. */
bool sim_write_png(struct sim *sim, size_t unit, const char *path);
