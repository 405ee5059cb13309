/* ledsign-sim: puts a software sign on a pty, and runs the loop that serves it. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "firmware/sim/control.h"
#include "firmware/sim/log.h"
#include "firmware/sim/view.h"

enum {
    EXIT_MISUSE = 2,

    SIGNALS = 0,
    HOST,
    CLOSINGS,
    CONTROL,
    FD_COUNT = CONTROL + SIM_CONTROL_FDS,
};

static int open_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    sigaddset(&signals, SIGWINCH);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &signals, SFD_CLOEXEC);
}

static bool wait_until(struct pollfd fds[FD_COUNT], int64_t real_time)
{
    int64_t left = real_time - sim_real_time();
    struct timespec timeout = {0};
    if (left > 0 && real_time != PANEL_NEVER)
        timeout = (struct timespec){left / 1000000, left % 1000000 * 1000};
    if (ppoll(fds, FD_COUNT, real_time == PANEL_NEVER ? NULL : &timeout, NULL) >= 0 ||
        errno == EINTR)
        return true;
    sim_log("Could not wait for input: %s", strerror(errno));
    return false;
}

static int loop(struct sim *sim, struct sim_control *control, struct sim_view *view, int signals)
{
    for (;;) {
        sim_exchange(sim);
        int64_t redraw = sim_view_update(view);
        /* First: a wire that emptied after we found no room would leave nothing to wake us. */
        int64_t deadline = sim_when(sim, sim_deadline(sim));
        struct pollfd fds[FD_COUNT] = {
            [SIGNALS] = {signals, POLLIN},
            [HOST] = {sim_has_room(sim) ? sim->port.master : -1, POLLIN},
            [CLOSINGS] = {sim->port.closings, POLLIN},
        };
        sim_control_watch(control, &fds[CONTROL]);
        if (!wait_until(fds, redraw < deadline ? redraw : deadline))
            return EXIT_FAILURE;

        struct signalfd_siginfo caught;
        if (fds[SIGNALS].revents && read(signals, &caught, sizeof caught) == sizeof caught) {
            if (caught.ssi_signo != SIGWINCH)
                return EXIT_SUCCESS;
            sim_view_resize(view);
        }
        if (fds[CLOSINGS].revents)
            sim_port_host_left(&sim->port);
        sim_control_serve(control, &fds[CONTROL], sim);
    }
}

static int run(const struct sim_options *options, struct sim_control *control, int signals)
{
    struct sim *sim = sim_create(options);
    if (!sim)
        return EXIT_FAILURE;
    struct sim_view view;
    int status = EXIT_FAILURE;
    if (sim_view_init(&view, sim)) {
        /* The one line of plain output, which tells a script that all is ready. */
        printf("%s\n", sim_port_path(&sim->port));
        fflush(stdout);
        status = loop(sim, control, &view, signals);
        sim_view_finish(&view);
    }
    sim_destroy(sim);
    return status;
}

int main(int argc, char **argv)
{
    struct sim_options options;
    enum sim_parse parse = sim_options_parse(&options, argc, argv);
    if (parse != SIM_RUN)
        return parse == SIM_DONE ? EXIT_SUCCESS : EXIT_MISUSE;

    int signals = open_signals();
    if (signals < 0) {
        sim_log("Could not catch signals: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    struct sim_control control;
    if (!sim_control_init(&control, options.control))
        return EXIT_FAILURE;
    int status = run(&options, &control, signals);
    sim_control_finish(&control);
    return status;
}
