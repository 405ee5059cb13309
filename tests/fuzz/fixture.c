/* The daemon that most targets drive, and the clock that stands in for daemon/base/clock.c. */
#include "tests/fuzz/fixture.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/store/format.h"

/* Monday 2 March 2026, 00:00 UTC. */
#define EPOCH (1772409600 * SECOND)

enum {
    MOST_WAKEUPS = 300,
    MOST_WAKEUPS_AT_ONE_INSTANT = 100,
};

static const char *const site_configs[SITE_COUNT] = {
    "[sign]\ndriver = edf",
    "[sign]\npanels = 1",
    "[sign]\npanels = 2\nflash_clock = software",
    "[sign]\ndriver = edc",
    "[sign]\ndriver = edc\nbyte_order = low-first",
    "[sign]\ndriver = edc\nframing = 32bit",
    "[sign]\ndriver = qedd9008",
    "[sign]\ndriver = walldisplay\nmodel = MCWD1x24",
};

static usec simulated_time;

usec clock_monotonic(void)
{
    return simulated_time;
}

struct moment clock_now(void)
{
    return (struct moment){simulated_time, EPOCH + simulated_time};
}

static void build(struct site *site, const char *text)
{
    struct problem problem = {0};
    site->config = config_parse(text, &problem);
    fuzz_require(site->config, "the site's configuration is good", problem.detail);
    site->service = service_create(site->config, NULL, NULL, clock_now());
    site->sign = service_sign(site->service, 0);
    site->link = sign_link(site->sign);
}

void site_init(struct site *site, uint8_t choice)
{
    simulated_time = HOUR;
    site->keys = site_configs[choice % SITE_COUNT];
    build(site, site->keys);
}

void site_finish(struct site *site)
{
    service_destroy(site->service, clock_now());
    config_destroy(site->config);
}

void site_run_for(struct site *site, usec duration)
{
    usec end = simulated_time + duration;
    for (int wakeups = 0, still = 0; simulated_time < end && wakeups < MOST_WAKEUPS; wakeups++) {
        usec next = service_run(site->service, clock_now());
        still = next > simulated_time ? 0 : still + 1;
        fuzz_require(still < MOST_WAKEUPS_AT_ONE_INSTANT, "the daemon never spins", "it does");
        simulated_time = earliest(next, end);
    }
}

void site_write(struct site *site, struct slice choice)
{
    static const char *const bodies[] = {
        "{\"text\": \"Plain\"}",
        "{\"text\": \"Łódź\", \"color\": \"red\", \"blink\": true}",
        "{\"text\": \"In\", \"effect\": \"scroll-left\", \"step_ms\": 10}",
        "{\"text\": \"A line that is too long for any of the signs\", \"overflow\": \"scroll\"}",
    };
    json_t *body = json_loads(bodies[input_byte(&choice) % COUNT_OF(bodies)], 0, NULL);
    struct write write = {.now = clock_now()};
    fuzz_require(sign_put_page(site->sign, "main", body, true, &write),
                 "a page is taken whatever the sign has said", write.problem.detail);
    json_decref(write.lines);
    json_decref(body);
}

void site_inspect(struct site *site)
{
    json_t *status = json_object();
    link_describe(site->link, 0, simulated_time, status);
    sign_describe(site->sign, status);
    fuzz_require(json_object_get(status, "link") && json_object_get(status, "columns"),
                 "the status is whole", "a part is missing");
    json_decref(status);
    json_decref(link_trace(site->link, simulated_time));
}

void site_check_saving(struct site *site)
{
    json_t *saved = sign_save(site->sign, clock_now());
    struct buffer text = {0};
    struct problem problem = {0};
    fuzz_require(state_encode(saved, &text), "the state can be saved", "it cannot");
    json_t *loaded = state_decode(&text, &problem);

    struct site next;
    build(&next, site->keys);
    fuzz_require(loaded && sign_restore(next.sign, loaded, clock_now(), &problem),
                 "what is saved can be restored", problem.detail);
    site_finish(&next);
    json_decref(loaded);
    buffer_finish(&text);
    json_decref(saved);
}
