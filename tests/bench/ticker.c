/*
 * How long a ticker on three EDF panels stands still between two pieces, in simulated time, beside
 * the least that the manual's synchronisation allows. Prints a JSON object for each set of panels.
 *
 * The gap runs from the end of one scroll on panel 1 to the start of the next.
 */
#include <stdio.h>

#include "tests/unit/drivers/edf_rig.h"

#define BYTE       800 /* microseconds */
#define BUS_GAP    3200
#define RESOLUTION 100

enum {
    PIECES = 40,
    STEP_MS = 30,
    STEPS = 120,
};

/*
 * No terminator is counted that can travel beside a reply. Panel 1 sends 00 10 nn and 00 E0, and
 * the bus gap passes. Each other panel gets 15 nn, no sooner than it has finished, and answers in
 * three bytes. Then come E1 34 00 and 31 21 nn tt.
 */
static usec least_gap(const int slow_ppm[3])
{
    usec at = 5 * BYTE + BUS_GAP;
    for (int panel = 1; panel < 3; panel++) {
        usec lag = (usec)STEPS * STEP_MS * (slow_ppm[panel] - slow_ppm[0]) / 1000;
        at = usec_max(at + 2 * (usec)BYTE, lag) + 3 * (usec)BYTE;
    }
    return at + 7 * (usec)BYTE;
}

static void submit_piece(struct rig *rig, int piece)
{
    struct frame *frame = rig_frame(rig, 0, "NEWS");
    for (int column = 0; column < frame->columns; column++)
        frame->cells[frame->columns + column].ch = 'a' + (piece * 7 + column) % 26;
    const struct effect_call scroll = {effect_by_name("scroll-left"), STEP_MS};
    rig_submit(rig, 0, (struct job){.frame = frame, .call = scroll, .moving.rows[1] = UINT32_MAX});
    free(frame);
}

static usec run_until_busy_is(struct rig *rig, bool busy)
{
    while (rig_register(rig, 0, "panel_busy").values[0] != busy)
        rig_run_for(rig, RESOLUTION);
    return rig->now;
}

static int compare_times(const void *a, const void *b)
{
    return (int)(*(const usec *)a - *(const usec *)b);
}

static void measure(const int slow_ppm[3])
{
    struct panel_options panel = {"edf", .panels = 3};
    memcpy(panel.slow_ppm, slow_ppm, sizeof panel.slow_ppm);
    struct rig rig;
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_await(&rig, DEVICE_FOUND, SOON);
    edf_show(&rig, "NEWS");
    submit_piece(&rig, 0);
    run_until_busy_is(&rig, true);

    usec gaps[PIECES];
    usec total = 0;
    for (int piece = 0; piece < PIECES; piece++) {
        submit_piece(&rig, piece + 1);
        rig_run_for(&rig, MILLISECOND * (STEPS - 1) * STEP_MS);
        usec ended = run_until_busy_is(&rig, false);
        gaps[piece] = run_until_busy_is(&rig, true) - ended;
        total += gaps[piece];
    }
    qsort(gaps, PIECES, sizeof *gaps, compare_times);
    double least = (double)least_gap(slow_ppm);
    usec median = gaps[PIECES / 2];
    printf("{\"measure\": \"ticker-gap\", \"slow_ppm\": [%d, %d, %d], \"pieces\": %d, "
           "\"least_ms\": %.1f, \"median_ms\": %.1f, \"worst_ms\": %.1f, \"median_ratio\": %.3f, "
           "\"mean_ratio\": %.3f}\n",
           slow_ppm[0], slow_ppm[1], slow_ppm[2], PIECES, least / MILLISECOND,
           (double)median / MILLISECOND, (double)gaps[PIECES - 1] / MILLISECOND,
           (double)median / least, (double)total / PIECES / least);
    rig_finish(&rig);
}

int main(void)
{
    static const int panels[][3] = {{0, 0, 0},     {0, 2000, 5000},   {0, 5000, 0},
                                    {0, 0, 10000}, {0, 10000, 30000}, {0, 60000, 30000}};
    for (size_t i = 0; i < COUNT_OF(panels); i++)
        measure(panels[i]);
    return 0;
}
