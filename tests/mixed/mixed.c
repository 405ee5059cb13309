/* Runs episodes on each family of sign. Usage: mixed [EPISODES [FIRST [SCENARIO]]] */
#include "tests/mixed/mixed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"

#define EPISODE_LENGTH (4 * MINUTE)

enum {
    LOG_BYTES = 5000
};

static const struct scenario {
    const char *name, *keys;
} scenarios[] = {
    {"edf", ""},
    {"edc", "driver = edc"},
    {"qedd9008", "driver = qedd9008"},
    {"walldisplay", "driver = walldisplay"},
};

static int episodes = 12, first_episode = 1;

void episode_log(struct episode *e, const char *format, ...)
{
    char line[800];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    buffer_printf(&e->log, "%6.1f %s\n", (double)(e->ticks * TICK) / SECOND, line);
}

void episode_fail(struct episode *e, const char *format, ...)
{
    char what[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    for (int row = 0; row < 2; row++)
        episode_log(e, "the sign says \"%s\"", world_row(&e->world, row));
    size_t skipped = e->log.length > LOG_BYTES ? e->log.length - LOG_BYTES : 0;
    fprintf(stderr, "%s", buffer_text(&e->log) + skipped);
    fail_msg("%s. To see it again: mixed 1 %d %s", what, e->number, e->scenario);
}

/* The mean ticks between two of an action in this episode, or 0 if it takes no part. */
static int choose_interval(struct episode *e, const struct action *action)
{
    static const int factors[] = {0, 0, 1, 2, 8};
    return action->shortest_interval * TICKS_A_SECOND * factors[random_below(e, COUNT_OF(factors))];
}

static void run_tick(struct episode *e, const int *intervals)
{
    for (size_t i = 0; i < action_count; i++) {
        if (intervals[i] && random_below(e, intervals[i]) == 0)
            actions[i].run(e);
    }
    if (e->unplugged_until && true_time(e) >= e->unplugged_until) {
        episode_log(e, "plug in");
        e->unplugged_until = 0;
        sim_port_plug(link_port(sign_link(e->world.sign)), true);
    }
    world_run_for(&e->world, TICK);
    model_advance(e);
    rules_check_panel(e);
}

static void run_episode(struct episode *e, const struct scenario *scenario, int number)
{
    *e = (struct episode){.scenario = scenario->name, .number = number};
    e->seed = (uint64_t)number * COUNT_OF(scenarios) + (uint64_t)(scenario - scenarios);
    for (int i = 0; i < LETTERS; i++)
        e->things[i].letter = (char)('A' + i);
    e->clock_error = -2 * DAY * random_below(e, 2);
    int *intervals = must_alloc(action_count * sizeof *intervals);
    for (size_t i = 0; i < action_count; i++)
        intervals[i] = choose_interval(e, &actions[i]);

    world_init(&e->world, scenario->keys);
    for (int i = random_below(e, 4); i >= 0; i--)
        actions[0].run(e); /* pages to begin with */
    while (e->ticks * TICK < EPISODE_LENGTH)
        run_tick(e, intervals);
    world_finish(&e->world);
    buffer_finish(&e->log);
    free(intervals);
}

static void the_sign_stays_true(void **state)
{
    static struct episode episode;
    const struct scenario *scenario = *state;
    long checks[RULES] = {0};
    for (int number = first_episode; number < first_episode + episodes; number++) {
        run_episode(&episode, scenario, number);
        for (int rule = 0; rule < RULES; rule++)
            checks[rule] += episode.checks[rule];
    }
    printf("# %s: %.1f hours. Checks of each rule:", scenario->name,
           (double)(episodes * EPISODE_LENGTH) / HOUR);
    for (int rule = 0; rule < RULES; rule++)
        printf(" %ld", checks[rule]);
    printf("\n");
    for (int rule = 0; episodes >= 10 && rule < RULES; rule++)
        assert_true(checks[rule] > 0);
}

int main(int argc, char **argv)
{
    setenv("TZ", "UTC0", 1);
    tzset();
    if (argc > 1)
        episodes = (int)strtol(argv[1], NULL, 10);
    if (argc > 2)
        first_episode = (int)strtol(argv[2], NULL, 10);
    if (argc > 3)
        cmocka_set_test_filter(argv[3]);

    struct CMUnitTest tests[COUNT_OF(scenarios)];
    for (size_t i = 0; i < COUNT_OF(scenarios); i++)
        tests[i] = (struct CMUnitTest){scenarios[i].name, the_sign_stays_true,
                                       .initial_state = (void *)&scenarios[i]};
    return cmocka_run_group_tests_name("mixed", tests, NULL, NULL);
}
