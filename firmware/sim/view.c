/* Keeps the terminal and the PNG file up to date with the sign. */
#include "firmware/sim/view.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/sim/log.h"

enum {
    SCREEN_INTERVAL = 25 * 1000,
    FILE_INTERVAL = 500 * 1000,
};

static bool write_file(struct sim_view *view)
{
    const char *path = view->sim->options->png;
    if (sim_write_png(view->sim, 0, path))
        return true;
    sim_log("Could not write %s: %s", path, strerror(errno));
    return false;
}

static bool write_screen(struct sim_view *view)
{
    char *all = NULL;
    size_t size;
    FILE *out = open_memstream(&all, &size);
    if (!out)
        return false;
    size_t count = panel_sign_count(view->sim->panel);
    struct panel_terminal share = view->terminal;
    share.rows /= (int)count;
    for (size_t unit = 0; unit < count; unit++) {
        char *drawing = panel_terminal_draw(&share, sim_picture(view->sim, unit));
        fputs(drawing ? drawing : "", out);
        free(drawing);
    }
    char *pinned = fclose(out) == 0 ? panel_terminal_pin(&view->terminal, all) : NULL;
    bool written = pinned && fputs(pinned, stdout) >= 0 && fflush(stdout) == 0;
    free(pinned);
    free(all);
    return written;
}

bool sim_view_init(struct sim_view *view, struct sim *sim)
{
    *view = (struct sim_view){.sim = sim, .file.wanted = sim->options->png != NULL};
    if (view->file.wanted && !write_file(view))
        return false;
    view->screen.wanted =
        !sim->options->no_view && panel_terminal_measure(&view->terminal, STDOUT_FILENO);
    if (view->screen.wanted)
        write_screen(view);
    return true;
}

void sim_view_finish(struct sim_view *view)
{
    if (view->file.wanted)
        write_file(view);
    if (view->screen.wanted)
        fputs(PANEL_TERMINAL_UNPIN, stdout);
}

void sim_view_resize(struct sim_view *view)
{
    panel_terminal_measure(&view->terminal, STDOUT_FILENO);
    view->screen.shown = 0;
}

static uint64_t hash_pictures(struct sim *sim)
{
    uint64_t hash = 1;
    for (size_t unit = 0; unit < panel_sign_count(sim->panel); unit++) {
        const struct panel_picture *picture = sim_picture(sim, unit);
        int count = picture->columns * PANEL_CELL_WIDTH * picture->rows * picture->cell_height;
        for (const struct panel_rgb *dot = picture->dots; dot < picture->dots + count; dot++)
            hash = (hash ^ (dot->r << 16 | dot->g << 8 | dot->b)) * 0x100000001B3; /* as FNV */
    }
    return hash;
}

static int64_t update(struct sim_view *view, struct sim_outlet *outlet, int64_t interval,
                      bool (*show)(struct sim_view *view))
{
    if (!outlet->wanted)
        return PANEL_NEVER;
    int64_t now = sim_real_time();
    if (now < outlet->not_before)
        return outlet->not_before;

    /* Asked before looking, so that no change can fall between the two. */
    struct sim *sim = view->sim;
    int64_t change = sim_when(sim, panel_next_change(sim->panel, sim_sign_time(sim)));
    uint64_t hash = hash_pictures(sim);
    if (hash != outlet->shown)
        show(view);
    outlet->shown = hash;
    outlet->not_before = now + interval;
    return change > outlet->not_before ? change : outlet->not_before;
}

int64_t sim_view_update(struct sim_view *view)
{
    int64_t screen = update(view, &view->screen, SCREEN_INTERVAL, write_screen);
    int64_t file = update(view, &view->file, FILE_INTERVAL, write_file);
    return screen < file ? screen : file;
}
