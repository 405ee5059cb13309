/* Runs the soak on each scenario, and prints what it saw. Usage: soak [EPISODES [SEED [SCENARIO]]]
 */
#include "tests/soak/soak.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"

/* 10,000 episodes then take 30 days. */
#define EPISODE        (260 * SECOND)
#define LONGEST_BURST  (20 * SECOND)
#define CHECK_INTERVAL (100 * MILLISECOND)
#define TRACE_LINES    30

/* Text, a scroll, the bus taken and given, a new size, glyph and contrast, and a reboot. */
#define EDF_RAW                                                                                    \
    BYTES("\x21\x01RAW\0\x31\x21\x07\x02\0\xE0\x34\0\xE1\x34\0\x14\x34\x01\0"                      \
          "\x3F\x01\x01\x05\x09\x11\x21\x41\x81\0\x04\x05\0\x12\x34\x56\x78\0")

#define EDC_RAW BYTES("\0\x01\0\x02\0\x03\0R\0\x01\x02\x00\0\x03\x1F\x11\0\0\0\x05\xFF\xFE\xFF\xFF")

static const struct scenario scenarios[] = {
    {"edf-1", "", 1, 25 * SECOND, EDF_RAW},
    {"edf-2", "", 2, 25 * SECOND, EDF_RAW},
    {"edf-3", "", 3, 25 * SECOND, EDF_RAW},
    {"qedd9008",
     "driver = qedd9008\ntiles = 6\n"
     "[sign back]\ndevice = sim\ndriver = qedd9008\nalternative = yes",
     0, 32 * SECOND,
     BYTES("\x01\x80Raw text\x02\x80"
           "AABB\x04\x50\x05\x86other")},
    {"walldisplay",
     "driver = walldisplay\n"
     "[sign b]\ndevice = sim\ndriver = walldisplay\naddress = B\nmodel = MCWD1x16\n"
     "[sign c]\ndevice = sim\ndriver = walldisplay\naddress = C\nmodel = WD1x8",
     0, 62 * SECOND,
     /* 0D + "AO0001" + 48 × 'X' adds up to 11DE. */
     BYTES("\rAO0001XXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXDE\n\rZD0013C\n")},
    {"walldisplay-2400", "driver = walldisplay\nbaud = 2400", 0, 62 * SECOND,
     BYTES("\rAO0001Hi0F\n\rZD0013C\n")},
    {"edc", "driver = edc", 0, 12 * SECOND, EDC_RAW},
    {"edf-2-16ms", "", 2, 25 * SECOND, EDF_RAW, 16 * MILLISECOND},
    {"edf-3-16ms", "", 3, 25 * SECOND, EDF_RAW, 16 * MILLISECOND},
    {"edc-16ms", "driver = edc", 0, 12 * SECOND, EDC_RAW, 16 * MILLISECOND},
};

static int episodes = 12, first_seed = 1;

/* How long the signs stayed wrong, after the last write and the end of the fault. */
struct tally {
    int count;
    usec total, longest;
};

struct run {
    struct soak soak;
    struct reference reference;
    int episode;
    const struct soak_fault *last;
    usec last_at, next_fault;
    usec client_excused_until;
    int faults_left, fault_count;
    struct tally tallies[FAULT_COUNT];
};

static void print_trace(struct world *world)
{
    json_t *trace = link_trace(sign_link(world->sign), world->now.mono), *entry;
    size_t index;
    json_array_foreach (trace, index, entry) {
        if (index + TRACE_LINES >= json_array_size(trace))
            print_error("%8.4f s ago, %s: %s\n", json_number_value(json_object_get(entry, "ago")),
                        json_string_value(json_object_get(entry, "direction")),
                        json_string_value(json_object_get(entry, "meaning")));
    }
    json_decref(trace);
}

__attribute__((format(printf, 2, 3))) static void fail_run(struct run *run, const char *format, ...)
{
    char what[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    print_trace(&run->soak.world);
    fail_msg("episode %d, %.4f s after a %s: %s", run->episode,
             (double)(run->soak.world.now.mono - run->last_at) / SECOND,
             run->last ? run->last->name : "good start", what);
}

/* A command that a raw client left unfinished is not the daemon's breach. */
static void check_breaches(struct run *run)
{
    struct world *world = &run->soak.world;
    if (link_is_lent(sign_link(world->sign)))
        run->client_excused_until = world->now.mono + SECOND;
    struct panel_breach breach;
    while (panel_take_breach(world_panel(world), &breach)) {
        if (breach.at > run->client_excused_until)
            fail_run(run, "breach of the manual: %s: %s", breach.kind, breach.detail);
    }
}

/* Goes on to the daemon's next deadline, a fault's beginning or end, or `limit`. */
static void step(struct run *run, usec limit)
{
    struct soak *soak = &run->soak;
    world_step(&soak->world, usec_min(limit, usec_min(run->next_fault, soak->fault_ends)));
    check_breaches(run);

    usec now = soak->world.now.mono;
    if (now >= soak->fault_ends)
        soak_fault_end(soak);
    if (now >= run->next_fault) {
        run->last = soak_fault_begin(soak);
        run->last_at = now;
        run->fault_count++;
        run->next_fault = --run->faults_left ? now + soak_random_time(soak, 3 * SECOND) : NEVER;
    }
}

static void run_until(struct run *run, usec end)
{
    while (run->soak.world.now.mono < end)
        step(run, end);
}

static void write_burst(struct run *run, usec length)
{
    struct soak *soak = &run->soak;
    struct world *world = &soak->world;
    size_t signs = service_sign_count(world->service);
    for (usec end = world->now.mono + length; world->now.mono < end;) {
        world->sign = service_sign(world->service, soak_random(soak, signs));
        traffic_write(soak);
        run_until(run, usec_min(end, world->now.mono + soak_random_time(soak, 5 * SECOND)));
    }
    for (size_t i = 0; i < signs; i++) {
        world->sign = service_sign(world->service, i);
        run->reference.contents[i] = traffic_choose_final(soak);
        traffic_write_final(world, &run->reference.contents[i]);
    }
}

/* Looks at the signs whenever anything has happened, and returns their longest time wrong. */
static usec watch(struct run *run, usec end, usec time_limit)
{
    struct soak *soak = &run->soak;
    struct world *world = &soak->world;
    usec longest = 0, wrong_since = soak->fault ? NEVER : world->now.mono;
    while (world->now.mono < end) {
        int faults_before = run->fault_count;
        step(run, end);
        run_until(run, usec_min(end, world->now.mono + CHECK_INTERVAL));

        usec now = world->now.mono;
        if (wrong_since != NEVER)
            longest = usec_max(longest, now - wrong_since);
        if (longest > time_limit)
            fail_run(run, "still wrong after %.1f s: \"%s\"", (double)longest / SECOND,
                     world_row(world, 0));
        if (soak->fault || reference_matches(&run->reference, world))
            wrong_since = NEVER;
        else if (wrong_since == NEVER || run->fault_count != faults_before)
            wrong_since = now;
    }
    if (wrong_since != NEVER)
        fail_run(run, "wrong at the end: \"%s\"", world_row(world, 0));
    return longest;
}

static void check_writes_ended(struct run *run, size_t first)
{
    const struct world *world = &run->soak.world;
    for (size_t i = first; i < world->outcome_count; i++) {
        const struct delivery *delivery = &world->outcomes[i].delivery;
        if (delivery->id && !world->outcomes[i].ends)
            fail_run(run, "a write is still %s: %s", delivery_state_names[delivery->state],
                     delivery->reason);
    }
}

static void run_episode(struct run *run)
{
    struct soak *soak = &run->soak;
    usec began = soak->world.now.mono;
    usec burst = soak_random_time(soak, LONGEST_BURST);
    size_t first_write = soak->world.outcome_count;

    /* Among the writes, as the final content goes out, or when all is quiet. */
    const usec moments[] = {burst - soak_random_time(soak, burst),
                            burst + soak_random_time(soak, SECOND),
                            burst + 3 * SECOND + soak_random_time(soak, 30 * SECOND)};
    run->next_fault = began + moments[soak_random(soak, COUNT_OF(moments))];
    run->faults_left = soak_random(soak, 5) ? 1 : 2;
    bool alone = run->faults_left == 1;

    write_burst(run, burst);
    reference_take(&run->reference, soak->scenario);
    usec wrong_for = watch(run, began + EPISODE, (alone ? 1 : 2) * soak->scenario->time_limit);
    check_writes_ended(run, first_write);
    if (!link_health(sign_link(soak->world.sign))->up)
        fail_run(run, "the link is down: %s", link_health(sign_link(soak->world.sign))->reason);

    struct tally *tally = &run->tallies[run->last - faults];
    tally->count += alone;
    tally->total += alone * wrong_for;
    tally->longest = usec_max(tally->longest, alone * wrong_for);
}

static void report(const struct run *run)
{
    const struct world *world = &run->soak.world;
    size_t ends[DELIVERY_STATE_COUNT] = {0};
    for (size_t i = 0; i < world->outcome_count; i++)
        ends[world->outcomes[i].delivery.state] += world->outcomes[i].ends;

    printf("# %s: %.1f days, %d faults. Writes:", run->soak.scenario->name,
           (double)(episodes * EPISODE) / DAY, run->fault_count);
    for (int state = DELIVERY_SHOWN; state < DELIVERY_STATE_COUNT; state++)
        printf(" %zu %s", ends[state], delivery_state_names[state]);
    printf("\n#   %-20s %6s  seconds until right: mean, longest\n", "fault, when alone", "count");
    for (size_t i = 0; i < FAULT_COUNT; i++) {
        const struct tally *tally = &run->tallies[i];
        if (tally->count)
            printf("#   %-20s %6d  %6.1f %6.1f\n", faults[i].name, tally->count,
                   (double)tally->total / tally->count / SECOND, (double)tally->longest / SECOND);
    }
}

static void the_signs_come_back_after_every_fault(void **state)
{
    static struct run run;
    const struct scenario *scenario = *state;
    run = (struct run){
        .soak = {scenario, .seed = {first_seed, scenario - scenarios}, .fault_ends = NEVER}};
    world_start(&run.soak.world, scenario_configure(scenario));
    panel_set_adapter(world_panel(&run.soak.world), scenario->latency, 0);
    for (run.episode = 1; run.episode <= episodes; run.episode++)
        run_episode(&run);
    report(&run);
    world_finish(&run.soak.world);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        episodes = (int)strtol(argv[1], NULL, 10);
    if (argc > 2)
        first_seed = (int)strtol(argv[2], NULL, 10);
    if (argc > 3)
        cmocka_set_test_filter(argv[3]);

    struct CMUnitTest tests[COUNT_OF(scenarios)];
    for (size_t i = 0; i < COUNT_OF(scenarios); i++)
        tests[i] = (struct CMUnitTest){scenarios[i].name, the_signs_come_back_after_every_fault,
                                       .initial_state = (void *)&scenarios[i]};
    return cmocka_run_group_tests_name("soak", tests, NULL, NULL);
}
