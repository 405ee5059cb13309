/* The Unix socket on which ledsign-sim takes one command a line, and answers each with a line. */
#include "firmware/sim/control.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "firmware/sim/commands.h"
#include "firmware/sim/log.h"

/* The sign stands still while an answer waits for room, so a client gets only so long. */
static const struct timeval send_timeout = {.tv_sec = 5};

/* Whether this is a socket that an earlier run left behind. */
static bool is_stale(const struct sockaddr_un *address)
{
    struct stat status;
    if (lstat(address->sun_path, &status) < 0 || !S_ISSOCK(status.st_mode))
        return false;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return false;
    bool refused =
        connect(fd, (const struct sockaddr *)address, sizeof *address) < 0 && errno == ECONNREFUSED;
    close(fd);
    return refused;
}

static bool listen_at(int fd, const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(address.sun_path, path, strlen(path) + 1);
    if (is_stale(&address))
        unlink(path);

    /* A client can have files written in our name. */
    mode_t mask = umask(S_IRWXG | S_IRWXO);
    bool bound = bind(fd, (const struct sockaddr *)&address, sizeof address) == 0;
    umask(mask);
    return bound && listen(fd, SIM_MAX_CLIENTS) == 0;
}

bool sim_control_init(struct sim_control *control, const char *path)
{
    *control = (struct sim_control){.path = path, .listener = -1};
    for (int i = 0; i < SIM_MAX_CLIENTS; i++)
        control->clients[i].fd = -1;
    if (!path)
        return true;

    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || !listen_at(fd, path)) {
        sim_log("Could not listen on %s: %s", path, strerror(errno));
        if (fd >= 0)
            close(fd);
        return false;
    }
    control->listener = fd;
    return true;
}

static void drop(struct sim_client *client)
{
    if (client->fd >= 0)
        close(client->fd);
    *client = (struct sim_client){.fd = -1};
}

void sim_control_finish(struct sim_control *control)
{
    for (int i = 0; i < SIM_MAX_CLIENTS; i++)
        drop(&control->clients[i]);
    if (control->listener >= 0) {
        close(control->listener);
        unlink(control->path);
    }
}

static int free_place(const struct sim_control *control)
{
    for (int i = 0; i < SIM_MAX_CLIENTS; i++) {
        if (control->clients[i].fd < 0)
            return i;
    }
    return -1;
}

void sim_control_watch(const struct sim_control *control, struct pollfd fds[SIM_CONTROL_FDS])
{
    fds[0] = (struct pollfd){free_place(control) >= 0 ? control->listener : -1, POLLIN};
    for (int i = 0; i < SIM_MAX_CLIENTS; i++)
        fds[1 + i] = (struct pollfd){control->clients[i].fd, POLLIN};
}

static bool answer(struct sim_client *client, struct sim *sim)
{
    json_t *object;
    if (client->length < SIM_LONGEST_LINE) {
        client->line[client->length] = '\0';
        object = sim_command(sim, client->line);
    } else {
        object = json_pack("{ss}", "error", "the line is too long");
    }
    client->length = 0;

    char *text = json_dumps(object, JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(6));
    json_decref(object);
    if (!text)
        return false;
    size_t size = strlen(text);
    text[size++] = '\n';
    bool sent = send(client->fd, text, size, MSG_NOSIGNAL) == (ssize_t)size;
    free(text);
    return sent;
}

static bool serve(struct sim_client *client, struct sim *sim)
{
    char bytes[SIM_LONGEST_LINE];
    ssize_t count = recv(client->fd, bytes, sizeof bytes, MSG_DONTWAIT);
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] == '\n') {
            if (!answer(client, sim))
                return false;
        } else if (client->length++ < SIM_LONGEST_LINE) {
            client->line[client->length - 1] = bytes[i];
        }
    }
    return count > 0 || (count < 0 && errno == EAGAIN);
}

void sim_control_serve(struct sim_control *control, const struct pollfd fds[SIM_CONTROL_FDS],
                       struct sim *sim)
{
    for (int i = 0; i < SIM_MAX_CLIENTS; i++) {
        if (fds[1 + i].revents && !serve(&control->clients[i], sim))
            drop(&control->clients[i]);
    }
    int place = free_place(control);
    if (!fds[0].revents || place < 0)
        return;
    int fd = accept4(control->listener, NULL, NULL, SOCK_CLOEXEC);
    if (fd >= 0)
        setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &send_timeout, sizeof send_timeout);
    control->clients[place].fd = fd;
}
