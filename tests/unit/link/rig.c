#include "tests/unit/link/rig.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"

static struct rig *rig_of(const struct port *port)
{
    return CONTAINER_OF(port, struct rig, port);
}

static bool rig_open(struct port *port, usec now, struct fault *fault)
{
    struct rig *rig = rig_of(port);
    rig->opens++;
    if (rig->open_error)
        return fault_from_errno(fault, "ttyTEST", rig->open_error);
    return rig->sign->ops->open(rig->sign, now, fault);
}

static void rig_close(struct port *port, usec now)
{
    struct port *sign = rig_of(port)->sign;
    sign->ops->close(sign, now);
}

static void rig_destroy(struct port *port)
{
    struct port *sign = rig_of(port)->sign;
    sign->ops->destroy(sign);
}

static ssize_t rig_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct port *sign = rig_of(port)->sign;
    return sign->ops->read(sign, now, bytes, capacity);
}

static ssize_t rig_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    struct rig *rig = rig_of(port);
    count = count < rig->write_limit ? count : rig->write_limit;
    rig->longest_backlog = usec_max(rig->longest_backlog, rig->wire_free_at - now);
    rig->wire_free_at = usec_max(rig->wire_free_at, now) + port_time(port, count);
    return count ? rig->sign->ops->write(rig->sign, now, bytes, count) : 0;
}

static usec rig_deadline(const struct port *port)
{
    const struct port *sign = rig_of(port)->sign;
    return sign->ops->deadline(sign);
}

static void rig_set_dtr(struct port *port, bool high)
{
    struct rig *rig = rig_of(port);
    rig->edges += rig->dtr != high;
    rig->dtr = high;
}

void rig_init(struct rig *rig, const char *keys)
{
    static const struct port_ops ops = {
        .open = rig_open,
        .close = rig_close,
        .destroy = rig_destroy,
        .read = rig_read,
        .write = rig_write,
        .deadline = rig_deadline,
        .set_dtr = rig_set_dtr,
    };
    *rig = (struct rig){.now = HOUR, .write_limit = SIZE_MAX};
    struct problem problem;
    char *text = must_format("[sign]\ndevice = ttyTEST\n%s\n", keys);
    rig->config = config_parse(text, &problem);
    free(text);
    if (!rig->config) {
        fail_msg("%s", problem.detail);
        return;
    }

    const struct link_config *link = rig->config->links;
    rig->log = memfd_create("log", MFD_CLOEXEC);
    rig->port = (struct port){&ops, link->baud, .has_dtr = true};
    rig->sign = sim_port_create(&link->panel, link->baud, rig->now);
    rig->link = link_create(link, &rig->port, rig->now, NULL, NULL);
}

void rig_finish(struct rig *rig)
{
    struct panel_breach breach;
    if (panel_take_breach(sim_port_panel(rig->sign), &breach))
        fail_msg("breach of the manual: %s: %s", breach.kind, breach.detail);
    link_destroy(rig->link, rig->now);
    config_destroy(rig->config);
    close(rig->log);
}

void rig_run_for(struct rig *rig, usec duration)
{
    usec end = rig->now + duration;
    int real_stderr = dup(STDERR_FILENO);
    dup2(rig->log, STDERR_FILENO);
    for (usec due; (due = link_deadline(rig->link)) <= end;) {
        rig->wake_ups += due > rig->now;
        rig->now = usec_max(rig->now, due);
        link_run(rig->link, rig->now);
    }
    dup2(real_stderr, STDERR_FILENO);
    close(real_stderr);
    rig->now = end;
}

void rig_set_appearance(struct rig *rig, struct appearance appearance)
{
    const struct capabilities *size = link_capabilities(rig->link, 0);
    struct frame *frame = frame_create(size->columns, size->rows);
    link_set_appearance(rig->link, 0, &appearance);
    link_submit(rig->link, 0, &(struct job){++rig->jobs, frame});
    free(frame);
}

const char *rig_health(const struct rig *rig)
{
    const struct link_health *health = link_health(rig->link);
    return health->up ? "up" : health->cause;
}

int rig_logged(const struct rig *rig, const char *words)
{
    char log[8192] = "";
    assert_in_range(pread(rig->log, log, sizeof log - 1, 0), 0, sizeof log - 2);
    int count = 0;
    for (const char *at = log; (at = strstr(at, words)); at++)
        count++;
    return count;
}
