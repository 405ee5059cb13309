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

static const char *const fixture_configs[FIXTURE_COUNT] = {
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

static void build(struct fixture *fixture, const char *text)
{
    struct problem problem = {0};
    fixture->config = config_parse(text, &problem);
    fuzz_require(fixture->config, "the fixture's configuration is valid", problem.detail);
    fixture->service = service_create(fixture->config, NULL, NULL, clock_now());
    fixture->sign = service_sign(fixture->service, 0);
    fixture->link = sign_link(fixture->sign);
}

void fixture_init(struct fixture *fixture, uint8_t choice)
{
    simulated_time = HOUR;
    fixture->keys = fixture_configs[choice % FIXTURE_COUNT];
    build(fixture, fixture->keys);
}

void fixture_finish(struct fixture *fixture)
{
    service_destroy(fixture->service, clock_now());
    config_destroy(fixture->config);
}

void fixture_run_for(struct fixture *fixture, usec duration)
{
    usec end = simulated_time + duration;
    for (int wakeups = 0, still = 0; simulated_time < end && wakeups < MOST_WAKEUPS; wakeups++) {
        usec next = service_run(fixture->service, clock_now());
        still = next > simulated_time ? 0 : still + 1;
        fuzz_require(still < MOST_WAKEUPS_AT_ONE_INSTANT, "the daemon never spins", "it does");
        simulated_time = usec_min(next, end);
    }
}

void fixture_write(struct fixture *fixture, struct slice choice)
{
    static const char *const bodies[] = {
        "{\"text\": \"Plain\"}",
        "{\"text\": \"Łódź\", \"color\": \"red\", \"blink\": true}",
        "{\"text\": \"In\", \"effect\": \"scroll-left\", \"step_ms\": 10}",
        "{\"text\": \"A line that is too long for any of the signs\", \"overflow\": \"scroll\"}",
    };
    json_t *body = json_loads(bodies[input_byte(&choice) % COUNT_OF(bodies)], 0, NULL);
    struct write write = {.now = clock_now()};
    fuzz_require(sign_put_page(fixture->sign, "main", body, true, &write),
                 "a page is taken whatever the sign has said", write.problem.detail);
    json_decref(write.lines);
    json_decref(body);
}

void fixture_inspect(struct fixture *fixture)
{
    json_t *status = json_object();
    link_describe(fixture->link, 0, simulated_time, status);
    sign_describe(fixture->sign, status);
    fuzz_require(json_object_get(status, "link") && json_object_get(status, "columns"),
                 "the status is whole", "a part is missing");
    json_decref(status);
    json_decref(link_trace(fixture->link, simulated_time));
}

void fixture_check_saving(struct fixture *fixture)
{
    json_t *saved = sign_save(fixture->sign, clock_now());
    struct buffer text = {0};
    struct problem problem = {0};
    fuzz_require(state_encode(saved, &text), "the state can be saved", "it cannot");
    json_t *loaded = state_decode(&text, &problem);

    struct fixture next;
    build(&next, fixture->keys);
    fuzz_require(loaded && sign_restore(next.sign, loaded, clock_now(), &problem),
                 "what is saved can be restored", problem.detail);
    fixture_finish(&next);
    json_decref(loaded);
    buffer_finish(&text);
    json_decref(saved);
}
