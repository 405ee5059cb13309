/* ledsignd's entry point: starts the service and the API's servers, and handles signals. */
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "api/http/server.h"
#include "api/mqtt/mqtt.h"
#include "api/raw/server.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/config/flags.h"
#include "daemon/service/identify_port.h"
#include "daemon/service/probe.h"
#include "daemon/service/supervisor.h"
#include "daemon/service/viewer.h"

enum {
    EXIT_USAGE = 2
};

static const int handled_signals[] = {SIGHUP, SIGINT, SIGTERM};

struct program {
    struct flags flags;
    struct config *config;
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(handled_signals)];
    bool running, had_terminal;

    struct service *service;
    struct api *api;
    struct http_server *http;
    struct raw_server *raw;
    struct mqtt *mqtt;
    struct viewer *viewer;
    struct supervisor supervisor;
};

static void shut_down(struct program *program)
{
    viewer_destroy(program->viewer);
    if (program->http)
        http_server_destroy(program->http);
    mqtt_destroy(program->mqtt);
    api_destroy(program->api);
    service_destroy(program->service, clock_now());
    raw_server_destroy(program->raw);
}

static bool start_up(struct program *program, struct problem *problem)
{
    uv_loop_t *loop = &program->loop;
    const struct config *config = program->config;
    struct inherited_sockets sockets;
    if (!supervisor_take_sockets(&sockets, problem))
        return false;
    if (!program->flags.state_dir)
        log_warning("Nothing will be saved: there is no home folder, and no --state-dir");

    program->service = service_create(config, loop, program->flags.state_dir, clock_now());
    program->api = api_create(loop, program->service);
    program->api->raw = program->raw = raw_server_create(loop, program->service, sockets.raw);
    program->api->mqtt = program->mqtt = mqtt_create(loop, program->api);
    program->http = http_server_create(loop, program->api, config, sockets.http, problem);
    if (program->http && config->links[0].simulated)
        program->viewer = viewer_create(loop, program->service);
    if (!program->http || !raw_server_listen(program->raw, config, problem) ||
        !mqtt_prepare(program->mqtt, config, problem)) {
        shut_down(program);
        return false;
    }
    mqtt_apply(program->mqtt, config);
    log_info("Listening on %s", http_server_url(program->http));
    return true;
}

/* Read again, a pipe would stop the loop, or be empty and so put every key back to its default. */
static bool check_rereadable(const char *path, struct problem *problem)
{
    struct stat status;
    return !path || stat(path, &status) != 0 || !S_ISFIFO(status.st_mode) ||
           problem_set(problem, PROBLEM_INVALID,
                       "%s is a pipe, which can be read only once: give --config a file", path);
}

/* What can fail comes first, and is undone if it does. */
static bool reconfigure(struct program *program, struct problem *problem)
{
    if (!check_rereadable(program->flags.source.path, problem))
        return false;
    struct config *config = config_load(&program->flags.source, problem);
    if (!config)
        return false;
    if (!mqtt_prepare(program->mqtt, config, problem) ||
        !raw_server_listen(program->raw, config, problem) ||
        !http_server_reload(program->http, config, problem)) {
        struct problem another;
        if (!raw_server_listen(program->raw, program->config, &another))
            log_error("%s", another.detail);
        config_destroy(config);
        return false;
    }
    tzset();
    log_set_level(config_log_priority(config));
    service_reload(program->service, config, clock_now());
    mqtt_apply(program->mqtt, config);
    config_destroy(program->config);
    program->config = config;
    return true;
}

static void reload(struct program *program)
{
    struct problem problem;
    supervisor_begin_reload(&program->supervisor);
    bool taken = reconfigure(program, &problem);
    if (taken)
        log_info("Reloaded the configuration. Listening on %s", http_server_url(program->http));
    else
        log_error("Could not reload, and kept the old configuration: %s", problem.detail);
    supervisor_end_reload(&program->supervisor, taken ? NULL : &problem);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct program *program = handle->data;
    bool terminal_closed = program->had_terminal && !isatty(STDERR_FILENO);
    if (!program->running)
        return;
    if (number == SIGHUP && !terminal_closed) {
        reload(program);
        return;
    }
    program->running = false;
    supervisor_finish(&program->supervisor);
    shut_down(program);
}

/* The signals stay caught to the end, so that a second one does not cut the last save short. */
static bool serve(struct program *program, struct problem *problem)
{
    uv_loop_t *loop = &program->loop;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    program->had_terminal = isatty(STDERR_FILENO);
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
        uv_signal_init(loop, &program->signals[i]);
        program->signals[i].data = program;
        uv_signal_start(&program->signals[i], on_signal, handled_signals[i]);
        uv_unref((uv_handle_t *)&program->signals[i]);
    }

    bool started = program->running = start_up(program, problem);
    if (started)
        supervisor_init(&program->supervisor, loop, program->service);
    uv_run(loop, UV_RUN_DEFAULT);

    for (size_t i = 0; i < COUNT_OF(handled_signals); i++)
        uv_close((uv_handle_t *)&program->signals[i], NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    return started;
}

static bool check_config(const struct config *config, struct problem *problem)
{
    if (!http_server_check(config, problem) || !mqtt_check(config, problem))
        return false;
    puts("The configuration is good.");
    config_print(config, stdout);
    return true;
}

/* False with no detail in the problem if the failure has been reported already. */
static bool act(struct program *program, struct problem *problem)
{
    enum action action = program->flags.action;
    if (action == ACTION_VERSION)
        return puts("ledsignd " LEDSIGND_VERSION) >= 0;
    if (action == ACTION_HELP) {
        flags_print_help(stdout);
        return true;
    }

    program->config = config_load(&program->flags.source, problem);
    if (!program->config)
        return false;
    log_set_level(config_log_priority(program->config));
    if (action == ACTION_CHECK_CONFIG)
        return check_config(program->config, problem);

    int error = uv_loop_init(&program->loop);
    if (error)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "Could not start: %s", uv_strerror(error));
    bool good;
    if (action == ACTION_PROBE)
        good = probe_links(&program->loop, program->config);
    else if (action == ACTION_IDENTIFY)
        good = identify_port(&program->loop, &program->config->links[0]);
    else
        good = serve(program, problem);
    if (uv_loop_close(&program->loop) != 0)
        return problem_set(problem, PROBLEM_UNAVAILABLE,
                           "Stopped with a libuv handle still open, which is a bug in ledsignd");
    return good;
}

int main(int argc, char **argv)
{
    struct program program = {0};
    struct problem problem = {0};
    /* The pool has a save, a request and a look-up at most, and each thread costs memory. */
    setenv("UV_THREADPOOL_SIZE", "3", false);
    /* glibc would save up small freed blocks, and then hold the loop to merge a million at once. */
    mallopt(M_MXFAST, 0);

    int status = EXIT_USAGE;
    if (flags_parse(&program.flags, argc, argv, &problem))
        status = act(&program, &problem) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (status != EXIT_SUCCESS && problem.detail[0])
        log_error("%s", problem.detail);
    config_destroy(program.config);
    flags_finish(&program.flags);
    return status;
}
