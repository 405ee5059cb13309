/*
 * How long a changed value or clock takes to reach the sign while a ticker runs beside it, in
 * simulated time. Prints a JSON object for each sign and page.
 *
 * The time runs from the change until the software panel holds the new character. The changes come
 * at uneven moments over two minutes, and so also meet the driver's refresh.
 */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define TITLE "A song title that is much too long for one row"

enum {
    CHANGES = 120
};

static struct world w;

static usec time_until_shown(int digit)
{
    usec began = w.now.mono;
    while (world_row(&w, 0)[1] != '0' + digit) {
        assert_true(w.now.mono - began < MINUTE);
        world_run_for(&w, MILLISECOND);
    }
    return w.now.mono - began;
}

static usec change_value(int round)
{
    world_run_for(&w, (600 + round * 61 % 500) * MILLISECOND);
    world_values(&w, world_json("{'n': %d}", 10 + round % 10));
    return time_until_shown(round % 10);
}

static usec change_clock(int round)
{
    (void)round;
    world_run_for(&w, SECOND - w.now.wall % SECOND);
    return time_until_shown((int)(w.now.wall / SECOND % 10));
}

static int compare_times(const void *a, const void *b)
{
    return (int)(*(const usec *)a - *(const usec *)b);
}

static void measure(const char *sign, const char *keys, int step_ms, bool clock, bool blinks)
{
    world_init(&w, keys);
    world_text(&w, world_json("{'lines': [[%s, ' ', {'text': 'FIRE', 'blink': %s}], '" TITLE "'], "
                              "'overflow': 'scroll', 'step_ms': %d}",
                              clock ? "{'clock': '%S'}" : "{'value': 'n'}",
                              blinks ? "true" : "false", step_ms));
    usec times[CHANGES];
    for (int round = 0; round < CHANGES; round++)
        times[round] = clock ? change_clock(round) : change_value(round);
    qsort(times, CHANGES, sizeof *times, compare_times);
    usec median = times[CHANGES / 2];
    printf(
        "{\"measure\": \"beside-ticker\", \"sign\": \"%s\", \"change\": \"%s\", \"step_ms\": %d, "
        "\"blinks\": %s, \"median_ms\": %.0f, \"worst_ms\": %.0f}\n",
        sign, clock ? "clock" : "value", step_ms, blinks ? "true" : "false",
        (double)median / MILLISECOND, (double)times[CHANGES - 1] / MILLISECOND);
    world_finish(&w);
}

int main(void)
{
    static const struct {
        const char *name, *keys;
    } signs[] = {
        {"edf", ""},
        {"qedd9008", "driver = qedd9008"},
        {"walldisplay", "driver = walldisplay\nmodel = WD2x24"},
        {"edc", "driver = edc"},
    };
    static const int paces[] = {10, 30, 100};
    for (size_t sign = 0; sign < COUNT_OF(signs); sign++) {
        for (size_t i = 0; i < 4 * COUNT_OF(paces); i++)
            measure(signs[sign].name, signs[sign].keys, paces[i / 4], i & 1, i & 2);
    }
    return 0;
}
