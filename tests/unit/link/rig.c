#include "tests/unit/link/rig.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"

static struct bench *bench_of(const struct port *port)
{
    return CONTAINER_OF(port, struct bench, port);
}

static bool bench_open(struct port *port, usec now, struct fault *fault)
{
    struct bench *bench = bench_of(port);
    bench->opens++;
    if (bench->open_error)
        return fault_from_errno(fault, "ttyTEST", bench->open_error);
    return bench->sign->ops->open(bench->sign, now, fault);
}

static void bench_close(struct port *port, usec now)
{
    struct port *sign = bench_of(port)->sign;
    sign->ops->close(sign, now);
}

static void bench_destroy(struct port *port)
{
    struct port *sign = bench_of(port)->sign;
    sign->ops->destroy(sign);
}

static ssize_t bench_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct port *sign = bench_of(port)->sign;
    return sign->ops->read(sign, now, bytes, capacity);
}

static ssize_t bench_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    struct bench *bench = bench_of(port);
    count = count < bench->write_limit ? count : bench->write_limit;
    bench->longest_backlog = usec_max(bench->longest_backlog, bench->wire_free_at - now);
    bench->wire_free_at = usec_max(bench->wire_free_at, now) + port_time(port, count);
    return count ? bench->sign->ops->write(bench->sign, now, bytes, count) : 0;
}

static usec bench_deadline(const struct port *port)
{
    const struct port *sign = bench_of(port)->sign;
    return sign->ops->deadline(sign);
}

static void bench_set_dtr(struct port *port, bool high)
{
    struct bench *bench = bench_of(port);
    bench->edges += bench->dtr != high;
    bench->dtr = high;
}

void bench_init(struct bench *bench, const char *keys)
{
    static const struct port_ops ops = {
        .open = bench_open,
        .close = bench_close,
        .destroy = bench_destroy,
        .read = bench_read,
        .write = bench_write,
        .deadline = bench_deadline,
        .set_dtr = bench_set_dtr,
    };
    *bench = (struct bench){.now = HOUR, .write_limit = SIZE_MAX};
    struct problem problem;
    char *text = must_format("[sign]\ndevice = ttyTEST\n%s\n", keys);
    bench->config = config_parse(text, &problem);
    free(text);
    if (!bench->config) {
        fail_msg("%s", problem.detail);
        return;
    }

    const struct link_config *link = bench->config->links;
    bench->log = memfd_create("log", MFD_CLOEXEC);
    bench->port = (struct port){&ops, link->baud, .has_dtr = true};
    bench->sign = sim_port_create(&link->panel, link->baud, bench->now);
    bench->link = link_create(link, &bench->port, bench->now, NULL, NULL);
}

void bench_finish(struct bench *bench)
{
    struct panel_breach breach;
    if (panel_take_breach(sim_port_panel(bench->sign), &breach))
        fail_msg("breach of the manual: %s: %s", breach.kind, breach.detail);
    link_destroy(bench->link, bench->now);
    config_destroy(bench->config);
    close(bench->log);
}

void bench_run_for(struct bench *bench, usec duration)
{
    usec end = bench->now + duration;
    FILE *real_stderr = stderr;
    stderr = fdopen(dup(bench->log), "a");
    for (usec due; (due = link_deadline(bench->link)) <= end;) {
        bench->wake_ups += due > bench->now;
        bench->now = usec_max(bench->now, due);
        link_run(bench->link, bench->now);
    }
    fclose(stderr);
    stderr = real_stderr;
    bench->now = end;
}

void bench_set_appearance(struct bench *bench, struct appearance appearance)
{
    const struct capabilities *size = link_capabilities(bench->link, 0);
    struct frame *frame = frame_create(size->columns, size->rows);
    link_set_appearance(bench->link, 0, &appearance);
    link_submit(bench->link, 0, &(struct job){++bench->jobs, frame});
    free(frame);
}

const char *bench_health(const struct bench *bench)
{
    const struct link_health *health = link_health(bench->link);
    return health->up ? "up" : health->cause;
}

int bench_logged(const struct bench *bench, const char *words)
{
    char log[8192] = "";
    assert_in_range(pread(bench->log, log, sizeof log - 1, 0), 0, sizeof log - 2);
    int count = 0;
    for (const char *at = log; (at = strstr(at, words)); at++)
        count++;
    return count;
}
