/* --probe: opens each link and reports its health. It creates no signs, so nothing is drawn. */
#include "daemon/service/probe.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/link/link.h"
#include "daemon/service/ports.h"
#include "daemon/service/runner.h"

/* A control board that DTR has just woken needs a moment to boot the panels. */
#define TIMEOUT (5 * SECOND)
/* A server has first to be looked up, and each of its addresses tried. */
#define REMOTE_TIMEOUT (12 * SECOND)

struct probe {
    const struct config *config;
    struct link **links;
    struct runner *runner;
    usec give_up_at;
    bool all_up;
};

static void print_details(const struct link *link, size_t unit, usec now)
{
    json_t *status = json_object(), *value;
    const char *key;
    link_describe(link, unit, now, status);
    json_object_foreach (json_object_get(status, "details"), key, value) {
        char space[SCALAR_TEXT_SIZE];
        const char *text = scalar_text(value, space);
        if (text)
            printf("    %s: %s\n", key, text);
    }
    json_decref(status);
}

/* Says what "up" leaves unknown. */
static void print_caveat(const struct link *link, const struct link_config *config)
{
    if (config->simulated) {
        printf("  This is the software sign, so nothing real was tried. Give --device %s\n",
               config->driver->talks_to_server ? "tcp://HOST:PORT" : "and the sign's port");
        return;
    }
    if (capable(link_capabilities(link, 0), CAN_ACKNOWLEDGE))
        return;
    if (config->driver->talks_to_server)
        puts("  The server answers. It does not say whether its display works");
    else
        puts("  The port works. Signs of this family never answer, so that is all that is known");
}

static void print_link(const struct link *link, const struct link_config *config, usec now)
{
    const struct link_health *health = link_health(link);
    printf("%s (%s", config->device, config->driver->name);
    if (!config->driver->talks_to_server)
        printf(" at %d baud", config->baud);
    printf("): %s\n", health->up ? "up" : "down");
    if (!health->up) {
        printf("  %s\n  %s\n", health->reason, health->advice);
        return;
    }
    for (size_t unit = 0; unit < config->sign_count; unit++) {
        const struct capabilities *capabilities = link_capabilities(link, unit);
        printf("  sign %s: %d column%s by %d row%s\n", config->signs[unit].name,
               capabilities->columns, plural(capabilities->columns), capabilities->rows,
               plural(capabilities->rows));
        print_details(link, unit, now);
    }
    print_caveat(link, config);
}

static void conclude(struct probe *probe, usec now)
{
    probe->all_up = true;
    for (size_t i = 0; i < probe->config->link_count; i++) {
        print_link(probe->links[i], &probe->config->links[i], now);
        probe->all_up &= link_health(probe->links[i])->up;
        link_destroy(probe->links[i], now);
    }
    runner_destroy(probe->runner);
}

static usec run(void *context, struct moment now)
{
    struct probe *probe = context;
    usec deadline = probe->give_up_at;
    bool known = true;
    for (size_t i = 0; i < probe->config->link_count; i++) {
        struct link *link = probe->links[i];
        link_run(link, now.mono);
        deadline = usec_min(deadline, link_deadline(link));
        known &= link_health(link)->up ? link_is_quiet(link)
                                       : !link_is_open(link) && !link_is_opening(link);
    }
    if (!known && now.mono < probe->give_up_at)
        return deadline;
    conclude(probe, now.mono);
    return NEVER;
}

bool probe_links(uv_loop_t *loop, const struct config *config)
{
    usec now = clock_monotonic();
    struct probe probe = {config, must_alloc(config->link_count * sizeof(struct link *)),
                          .give_up_at = now + TIMEOUT};
    log_set_level(LOG_ERR);
    for (size_t i = 0; i < config->link_count; i++) {
        const struct link_config *link = &config->links[i];
        probe.links[i] = link_create(link, port_create(link, loop, now), now, NULL, NULL);
        if (link->server.port)
            probe.give_up_at = now + REMOTE_TIMEOUT;
    }
    probe.runner = runner_create(loop, run, &probe);
    uv_run(loop, UV_RUN_DEFAULT);
    free(probe.links);
    return probe.all_up;
}
