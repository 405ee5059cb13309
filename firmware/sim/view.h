/* Keeps the terminal and the PNG file up to date with the sign. */
#pragma once

#include "firmware/panel/terminal.h"
#include "firmware/sim/sim.h"

/* One place where the sign is shown. */
struct sim_outlet {
    bool wanted;
    int64_t not_before; /* real time */
    uint64_t shown;     /* a hash of the pictures */
};

struct sim_view {
    struct sim *sim;
    struct panel_terminal terminal;
    struct sim_outlet screen, file;
};

/* False, with the reason logged, if the PNG file cannot be written. */
bool sim_view_init(struct sim_view *view, struct sim *sim);
void sim_view_finish(struct sim_view *view);
/* Shows what has changed, and returns the real time by which to call it again. */
int64_t sim_view_update(struct sim_view *view);
void sim_view_resize(struct sim_view *view);
