/* A software sign on a pty: its clock, the bytes that pass, and the breaches that it has seen. */
#include "firmware/sim/sim.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "firmware/panel/png.h"
#include "firmware/sim/log.h"

enum {
    CHUNK = 1024,
    BAUD_TOLERANCE_PERCENT = 3,
};

int64_t sim_real_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int64_t sim_sign_time(const struct sim *sim)
{
    return sim->sign_then + (int64_t)((double)(sim_real_time() - sim->real_then) * sim->speed);
}

int64_t sim_when(const struct sim *sim, int64_t sign_time)
{
    if (sign_time == PANEL_NEVER)
        return PANEL_NEVER;
    return sim->real_then + (int64_t)ceil((double)(sign_time - sim->sign_then) / sim->speed);
}

void sim_set_speed(struct sim *sim, double speed)
{
    sim->sign_then = sim_sign_time(sim);
    sim->real_then = sim_real_time();
    sim->speed = speed;
}

struct sim *sim_create(const struct sim_options *options)
{
    struct sim *sim = calloc(1, sizeof *sim);
    if (!sim) {
        sim_log("Out of memory");
        return NULL;
    }
    sim->options = options;
    sim->real_then = sim_real_time();
    sim->speed = options->speed;
    sim_port_init(&sim->port, options->link, options->baud);
    if (options->control) {
        sim->received.ring = malloc(SIM_RECORDING_LENGTH);
        sim->sent.ring = malloc(SIM_RECORDING_LENGTH);
    }

    sim->panel = panel_create(&options->panel, 0);
    if (!sim->panel)
        sim_log("These signs cannot be set up together. Use each address or kind of wall only "
                "once, and write colours in the form GRN850F");
    if (!sim->panel || (!options->unplugged && !sim_port_plug(&sim->port))) {
        sim_destroy(sim);
        return NULL;
    }
    panel_set_adapter(sim->panel, options->latency_ms * 1000LL, options->delay_ms * 1000LL);
    return sim;
}

void sim_destroy(struct sim *sim)
{
    sim_port_unplug(&sim->port);
    panel_destroy(sim->panel);
    free(sim->received.ring);
    free(sim->sent.ring);
    free(sim);
}

static void record(struct sim_recording *recording, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; recording->ring && i < count; i++)
        recording->ring[(recording->count + i) % SIM_RECORDING_LENGTH] = bytes[i];
    recording->count += count;
}

static void report(struct sim *sim, const struct panel_breach *breach)
{
    sim_log("Breach at %.3f s: %s: %s", (double)breach->at / 1e6, breach->kind, breach->detail);
    if (sim->breach_count < SIM_MAX_BREACHES)
        sim->breaches[sim->breach_count++] = *breach;
}

static bool host_baud_is_right(struct sim *sim, int64_t now)
{
    int wanted = sim->options->baud;
    int baud = sim_port_host_baud(&sim->port);
    if (llabs((long long)baud - wanted) * 100 <= (long long)wanted * BAUD_TOLERANCE_PERCENT) {
        sim->wrong_baud = 0;
        return true;
    }
    if (baud != sim->wrong_baud) {
        struct panel_breach breach = {.kind = "wrong-baud", .at = now};
        snprintf(breach.detail, sizeof breach.detail,
                 "the host sends at %d baud, and the sign hears only %d", baud, wanted);
        report(sim, &breach);
    }
    sim->wrong_baud = baud;
    return false;
}

bool sim_has_room(struct sim *sim)
{
    return sim->port.master >= 0 && panel_backlog(sim->panel, sim_sign_time(sim)) < CHUNK;
}

static void take_from_host(struct sim *sim)
{
    uint8_t bytes[CHUNK];
    ssize_t count = sim_has_room(sim) ? read(sim->port.master, bytes, sizeof bytes) : 0;
    if (count <= 0)
        return;
    /* Read after the bytes, so that the sign never takes them to be earlier than they were. */
    int64_t now = sim_sign_time(sim);
    record(&sim->received, bytes, count);
    if (host_baud_is_right(sim, now))
        panel_write(sim->panel, now, bytes, count);
}

/* What the pty has no room for is lost, as it is when a UART overruns. */
static void give_to_host(struct sim *sim)
{
    uint8_t bytes[CHUNK];
    size_t count = panel_read(sim->panel, sim_sign_time(sim), bytes, sizeof bytes);
    if (count == 0 || sim->port.master < 0)
        return;
    ssize_t written = write(sim->port.master, bytes, count);
    if (written > 0)
        record(&sim->sent, bytes, written);
}

void sim_exchange(struct sim *sim)
{
    take_from_host(sim);
    give_to_host(sim);
    struct panel_breach breach;
    while (panel_take_breach(sim->panel, &breach))
        report(sim, &breach);
}

int64_t sim_deadline(struct sim *sim)
{
    /* A mirror has no deadlines, but its wire must still be seen to empty. */
    if (sim->options->panel.mirror)
        return panel_next_change(sim->panel, sim_sign_time(sim));
    return panel_deadline(sim->panel);
}

void sim_unplug(struct sim *sim)
{
    sim_port_unplug(&sim->port);
    panel_inject(sim->panel, sim_sign_time(sim), PANEL_FAULT_UNPLUG, 0);
}

const struct panel_picture *sim_picture(struct sim *sim, size_t unit)
{
    panel_picture(sim->panel, sim_sign_time(sim), unit, &sim->picture);
    return &sim->picture;
}

static bool write_file(const char *path, const char *mode, const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, mode);
    if (!file)
        return false;
    bool whole = fwrite(bytes, 1, size, file) == size;
    return fclose(file) == 0 && whole;
}

static bool replace_file(const char *path, const uint8_t *bytes, size_t size)
{
    /* A rename would put a plain file in the place of a device, a pipe or a link. */
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_file(path, "we", bytes, size);

    char draft[PATH_MAX + 16];
    snprintf(draft, sizeof draft, "%s.%d", path, (int)getpid());
    if (write_file(draft, "wxe", bytes, size) && rename(draft, path) == 0)
        return true;
    int reason = errno;
    if (reason != EEXIST)
        unlink(draft);
    errno = reason;
    return false;
}

bool sim_write_png(struct sim *sim, size_t unit, const char *path)
{
    size_t size;
    uint8_t *png = panel_png(sim_picture(sim, unit), sim->options->pitch, &size);
    bool written = png && replace_file(path, png, size);
    free(png);
    return written;
}
