/* Draws the default sign in the terminal. */
#include "daemon/service/viewer.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/outlet.h"
#include "firmware/panel/terminal.h"

enum {
    FRAME_INTERVAL_MS = 30,
    EXIT_FLUSH_TRIES = 30,
};

struct viewer {
    struct service_observer observer;
    struct service *service;
    uv_timer_t timer;
    uv_signal_t resized;
    int open_handles;

    struct panel_terminal terminal;
    struct panel_picture picture;
    char *shown;
    struct outlet own_outlet, *outlet; /* the log's, if that goes to the same terminal */
};

/* False if the terminal is behind, and has not taken all of it. */
static bool show(struct viewer *viewer, char *drawing)
{
    if (!drawing || (viewer->shown && strcmp(drawing, viewer->shown) == 0)) {
        free(drawing);
        return true;
    }
    struct panel_terminal terminal = viewer->terminal;
    char *pinned = panel_terminal_pin(&terminal, drawing);
    bool taken = pinned && outlet_write(viewer->outlet, pinned);
    free(pinned);
    if (!taken) {
        free(drawing);
        return false;
    }
    viewer->terminal = terminal;
    free(viewer->shown);
    viewer->shown = drawing;
    return outlet_flush(viewer->outlet);
}

static void draw(uv_timer_t *timer)
{
    struct viewer *viewer = timer->data;
    const struct sign *sign = service_sign(viewer->service, 0);
    struct mirror *mirror = link_mirror(sign_link(sign));
    usec now = clock_monotonic();
    size_t unsent = viewer->outlet->unsent.length;
    if (!outlet_flush(viewer->outlet)) {
        bool moving = viewer->outlet->unsent.length < unsent;
        uv_timer_start(timer, draw, moving ? 1 : FRAME_INTERVAL_MS, 0);
        return;
    }
    mirror_picture(mirror, now, sign_unit(sign), &viewer->picture);
    bool shown = show(viewer, panel_terminal_draw(&viewer->terminal, &viewer->picture));

    usec change = shown ? mirror_next_change(mirror, now) : now;
    if (change != NEVER)
        uv_timer_start(timer, draw, usec_max(FRAME_INTERVAL_MS, (change - now) / MILLISECOND + 1),
                       0);
}

static void draw_soon(struct viewer *viewer)
{
    uv_timer_t *timer = &viewer->timer;
    if (!uv_is_active((uv_handle_t *)timer) || uv_timer_get_due_in(timer) > FRAME_INTERVAL_MS)
        uv_timer_start(timer, draw, FRAME_INTERVAL_MS, 0);
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    if (event->kind == SIGN_SCREEN)
        draw_soon(CONTAINER_OF(observer, struct viewer, observer));
}

static void on_resized(uv_signal_t *handle, int number)
{
    struct viewer *viewer = handle->data;
    (void)number;
    panel_terminal_measure(&viewer->terminal, STDOUT_FILENO);
    free(viewer->shown);
    viewer->shown = NULL;
    draw_soon(viewer);
}

static bool log_shares_terminal(void)
{
    struct stat ours, logs;
    return fstat(STDOUT_FILENO, &ours) == 0 && fstat(STDERR_FILENO, &logs) == 0 &&
           ours.st_rdev == logs.st_rdev;
}

struct viewer *viewer_create(uv_loop_t *loop, struct service *service)
{
    struct panel_terminal terminal = {0};
    if (!panel_terminal_measure(&terminal, STDOUT_FILENO))
        return NULL;

    struct viewer *viewer = must_alloc(sizeof *viewer);
    viewer->observer.notify = on_sign_event;
    viewer->service = service;
    viewer->terminal = terminal;
    viewer->own_outlet.fd = STDOUT_FILENO;
    viewer->outlet = log_shares_terminal() ? log_outlet() : &viewer->own_outlet;
    uv_timer_init(loop, &viewer->timer);
    uv_signal_init(loop, &viewer->resized);
    viewer->timer.data = viewer->resized.data = viewer;
    viewer->open_handles = 2;
    uv_signal_start(&viewer->resized, on_resized, SIGWINCH);
    service_observe(service, &viewer->observer);
    /* At once, so that the first lines of the log come below it. */
    draw(&viewer->timer);
    return viewer;
}

static void on_closed(uv_handle_t *handle)
{
    struct viewer *viewer = handle->data;
    if (--viewer->open_handles == 0)
        free(viewer);
}

void viewer_destroy(struct viewer *viewer)
{
    if (!viewer)
        return;
    /* A slow terminal must not be left pinned, and a stopped one must not keep us from ending. */
    struct pollfd room = {.fd = STDOUT_FILENO, .events = POLLOUT};
    buffer_add_text(&viewer->outlet->unsent, PANEL_TERMINAL_UNPIN);
    for (int tries = 0; !outlet_flush(viewer->outlet) && tries < EXIT_FLUSH_TRIES; tries++)
        poll(&room, 1, FRAME_INTERVAL_MS);
    buffer_finish(&viewer->outlet->unsent);
    free(viewer->shown);
    service_unobserve(viewer->service, &viewer->observer);
    uv_close((uv_handle_t *)&viewer->timer, on_closed);
    uv_close((uv_handle_t *)&viewer->resized, on_closed);
}
