/* Runs episodes on each family of sign. Usage: mixed [EPISODES [FIRST [SCENARIO]]] */
#include "tests/mixed/mixed.h"

#include <limits.h>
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

static const struct action {
    void (*run)(struct episode *e);
    int shortest_interval; /* the least mean time between two of them, in seconds */
} actions[] = {
    {write_page, 4},      {post_message, 4},        {rewrite, 1},          {delete_any, 2},
    {flood, 120},         {report_alerts, 5},       {set_value, 1},        {use_queue, 5},
    {order_pages, 15},    {turn_page, 15},          {pause_or_resume, 20}, {patch_page, 8},
    {clear_messages, 10}, {back_up_or_restore, 20}, {change_settings, 15}, {unplug, 20},
    {cut_power, 30},      {set_clock_right, 15},
};

static int episodes = 25, first_episode = 1;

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

void episode_log_json(struct episode *e, const char *what, const json_t *json)
{
    char text[700] = {0};
    json_dumpb(json, text, sizeof text - 1, JSON_COMPACT);
    episode_log(e, "%s %s", what, text);
}

void episode_expect(struct episode *e, bool accepted)
{
    if (!accepted)
        episode_fail(e, "refused: %s", e->world.write.problem.detail);
}

/* The mean ticks between two of an action in this episode, or 0 if it takes no part. */
static int choose_interval(struct episode *e, const struct action *action)
{
    static const int factors[] = {0, 0, 1, 2, 8};
    int factor = factors[random_below(e, COUNT_OF(factors))] * (e->refreshing ? 20 : 1);
    return action->shortest_interval * TICKS_A_SECOND * factor;
}

static void run_tick(struct episode *e, const int *intervals)
{
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        if (intervals[i] && random_below(e, intervals[i]) == 0)
            actions[i].run(e);
    }
    if (e->refreshing && e->ticks % TICKS_A_SECOND == 0)
        rewrite(e);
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
    for (int i = 0; i < 3; i++) /* or neighbouring episodes would make the same first choices */
        e->seed = e->seed << 31 ^ (uint64_t)seeded_below(&(uint64_t){e->seed}, INT_MAX);
    for (int i = 0; i < LETTERS; i++)
        e->model.things[i].letter = (char)('A' + i);
    e->clock_error = -2 * DAY * random_below(e, 2);
    e->slow_effects = number % 4 == 0;
    e->refreshing = number % 5 == 1;
    int intervals[COUNT_OF(actions)];
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        intervals[i] = choose_interval(e, &actions[i]);

    world_init(&e->world, scenario->keys);
    e->world.now.wall -= 2 * MINUTE * random_below(e, 2); /* so that midnight may come */
    service_run(e->world.service, e->world.now);
    for (int i = random_below(e, 6); i >= 0; i--)
        write_page(e);
    while (e->ticks * TICK < EPISODE_LENGTH)
        run_tick(e, intervals);
    world_finish(&e->world);
    buffer_finish(&e->log);
    json_decref(e->backup);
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
