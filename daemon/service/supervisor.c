/* The systemd integration: socket activation, readiness, the status line and the watchdog. */
#include "daemon/service/supervisor.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "daemon/base/memory.h"

static bool take_socket(struct inherited_sockets *sockets, int fd, const char *name,
                        struct problem *problem)
{
    int *place = strcmp(name, "http") == 0  ? &sockets->http
                 : strcmp(name, "raw") == 0 ? &sockets->raw
                                            : NULL;
    if (!place)
        return problem_set(problem, PROBLEM_INVALID,
                           "Could not use the socket named \"%s\": its unit needs "
                           "FileDescriptorName=http or FileDescriptorName=raw",
                           name);
    if (*place >= 0 || sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0)
        return problem_set(problem, PROBLEM_INVALID,
                           "Could not use the socket named \"%s\": its unit needs exactly one "
                           "ListenStream=, and Accept=no",
                           name);
    *place = fd;
    return true;
}

bool supervisor_take_sockets(struct inherited_sockets *sockets, struct problem *problem)
{
    *sockets = (struct inherited_sockets){-1, -1};
    char **names = NULL;
    int count = sd_listen_fds_with_names(true, &names);
    bool good = true;
    for (int i = 0; i < count; i++) {
        /* One socket that has no name, as from systemd-socket-activate, can only be for HTTP. */
        const char *name = count == 1 && strcmp(names[i], "unknown") == 0 ? "http" : names[i];
        good = good && take_socket(sockets, SD_LISTEN_FDS_START + i, name, problem);
        free(names[i]);
    }
    free(names);
    return good;
}

static void describe_signs(const struct service *service, struct buffer *line)
{
    size_t count = service_sign_count(service), up = 0;
    const struct sign *first_down = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct sign *sign = service_sign(service, i);
        if (link_health(sign_link(sign))->up)
            up++;
        else if (!first_down)
            first_down = sign;
    }

    const struct sign *first = service_sign(service, 0);
    if (count > 1)
        buffer_printf(line, "%zu of %zu signs %s up%s", up, count, up == 1 ? "is" : "are",
                      first_down ? ". " : "");
    else if (!first_down)
        buffer_printf(line, "Sign %s is up on %s", sign_name(first), link_name(sign_link(first)));
    if (first_down)
        buffer_printf(line, "Sign %s is down: %s", sign_name(first_down),
                      link_health(sign_link(first_down))->reason);
}

static void tell_status(const struct supervisor *supervisor, const char *before)
{
    struct buffer line = {0};
    describe_signs(supervisor->service, &line);
    if (supervisor->refused_reload.detail[0])
        buffer_printf(&line, ". Reload refused: %s", supervisor->refused_reload.detail);
    sd_notifyf(false, "%sSTATUS=%s", before, buffer_text(&line));
    buffer_finish(&line);
}

static void on_status_due(uv_timer_t *timer)
{
    tell_status(timer->data, "");
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct supervisor *supervisor = CONTAINER_OF(observer, struct supervisor, observer);
    if (event->kind == SIGN_LINK)
        uv_timer_start(&supervisor->status_due, on_status_due, 0, 0);
}

/* A missing sign is no reason for a restart. A loop that no longer turns is. */
static void on_watchdog(uv_timer_t *timer)
{
    (void)timer;
    sd_notify(false, "WATCHDOG=1");
}

void supervisor_init(struct supervisor *supervisor, uv_loop_t *loop, struct service *service)
{
    *supervisor = (struct supervisor){.observer.notify = on_sign_event, .service = service};
    uv_timer_init(loop, &supervisor->watchdog);
    uv_timer_init(loop, &supervisor->status_due);
    supervisor->status_due.data = supervisor;
    if (getenv("NOTIFY_SOCKET"))
        service_observe(service, &supervisor->observer);

    uint64_t limit;
    if (sd_watchdog_enabled(false, &limit) > 0)
        uv_timer_start(&supervisor->watchdog, on_watchdog, 0, limit / 2 / MILLISECOND + 1);
    tell_status(supervisor, "READY=1\n");
}

void supervisor_finish(struct supervisor *supervisor)
{
    sd_notify(false, "STOPPING=1\nSTATUS=Stopping");
    if (getenv("NOTIFY_SOCKET"))
        service_unobserve(supervisor->service, &supervisor->observer);
    uv_close((uv_handle_t *)&supervisor->watchdog, NULL);
    uv_close((uv_handle_t *)&supervisor->status_due, NULL);
}

void supervisor_begin_reload(struct supervisor *supervisor)
{
    supervisor->refused_reload.detail[0] = 0;
    sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_monotonic());
}

/* Ready again either way, or systemd would wait for the reload for ever. */
void supervisor_end_reload(struct supervisor *supervisor, const struct problem *refusal)
{
    if (refusal)
        supervisor->refused_reload = *refusal;
    tell_status(supervisor, "READY=1\n");
}
