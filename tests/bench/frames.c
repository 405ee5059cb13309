/*
 * The bytes that the EDF driver spends on a frame, beside the fewest that least.h can find.
 * Frames come a second apart in simulated time. Prints a JSON object for each sequence and size.
 */
#include <stdio.h>

#include "tests/bench/least.h"
#include "tests/unit/drivers/edf_rig.h"
#include "tests/unit/seeded.h"

enum {
    FRAMES = 120
};

struct script {
    struct frame *frame;
    int second;
    uint64_t seed;
    int readings[4];
};

static int put(struct script *script, int row, int column, enum color color, const char *text)
{
    struct frame *frame = script->frame;
    for (; *text && column < frame->columns; text++, column++)
        frame->cells[row * frame->columns + column] = (struct cell){(uint8_t)*text, .color = color};
    return column;
}

static void clear(struct script *script)
{
    for (size_t i = 0; i < frame_cell_count(script->frame); i++)
        script->frame->cells[i] = CELL_BLANK;
}

static void draw_one_character(struct script *script)
{
    put(script, 0, 0, COLOR_GREEN, "Serving");
    put(script, 1, 0, COLOR_YELLOW, "Desk");
    put(script, 1, 5, COLOR_YELLOW, (char[]){(char)('0' + script->second % 10), 0});
}

/* It passes midnight at the end of a month. */
static void draw_clock(struct script *script)
{
    int time = 24 * 3600 - FRAMES / 2 + script->second;
    int margin = (script->frame->columns - 8) / 2;
    char text[24];
    snprintf(text, sizeof text, "%02d:%02d:%02d", time / 3600 % 24, time / 60 % 60, time % 60);
    put(script, 1, margin, COLOR_YELLOW, text);
    put(script, 2, margin, COLOR_GREEN, time < 24 * 3600 ? " 31 Jan " : "  1 Feb ");
}

/* Four readings that wander, each with a bar and coloured by its thresholds. */
static void draw_dashboard(struct script *script)
{
    static const char *const labels[] = {"CPU", "Mem", "Net", "I/O"};
    clear(script);
    for (int row = 0; row < 4; row++) {
        int *reading = &script->readings[row];
        *reading = abs(*reading + seeded_below(&script->seed, 21) - 10) % 101;
        enum color color = *reading > 80 ? COLOR_RED : *reading > 50 ? COLOR_YELLOW : COLOR_GREEN;
        char text[24];
        snprintf(text, sizeof text, "%4d%% %.*s", *reading, *reading * 15 / 100, "###############");
        put(script, row, put(script, row, 0, COLOR_YELLOW, labels[row]), color, text);
    }
}

/* The words stay. One line changes its colour, and now and then all of them. */
static void draw_color_change(struct script *script)
{
    static const char *const lines[] = {"build    main    4 min", "tests    unit   12 min",
                                        "deploy   stage   1 min", "backup   night  38 min"};
    int chosen = seeded_below(&script->seed, 4);
    enum color color = seeded_below(&script->seed, 3);
    for (int row = 0; row < 4; row++) {
        if (row == chosen || script->second % 5 == 0)
            put(script, row, 0, color, lines[row]);
    }
}

/* A heading, at times a rule, and some words wrapped below. */
static void draw_new_page(struct script *script)
{
    static const char *const words[] = {
        "Welcome", "to",   "the",   "workshop", "Next", "train", "12:45", "is",    "on",  "time",
        "Door",    "open", "Lunch", "at",       "noon", "21",    "rain",  "later", "All", "clear"};
    uint64_t *seed = &script->seed;
    int columns = script->frame->columns;
    clear(script);
    const char *heading = words[seeded_below(seed, COUNT_OF(words))];
    if (seeded_below(seed, 3) == 0)
        put(script, 0, 0, COLOR_GREEN, "========================");
    put(script, 0, (columns - (int)strlen(heading)) / 2, seeded_below(seed, 3), heading);

    int row = 1;
    int column = 0;
    for (int left = 1 + seeded_below(seed, columns / 2); left > 0; left--) {
        const char *word = words[seeded_below(seed, COUNT_OF(words))];
        if (column + (int)strlen(word) > columns) {
            column = 0;
            if (++row == 4)
                return;
        }
        column =
            1 + put(script, row, column, seeded_below(seed, 8) ? COLOR_YELLOW : COLOR_RED, word);
    }
}

static const struct sequence {
    const char *name;
    void (*draw)(struct script *script);
} sequences[] = {
    {"one-character", draw_one_character}, {"clock", draw_clock},
    {"dashboard", draw_dashboard},         {"color-change", draw_color_change},
    {"new-page", draw_new_page},
};

/* Tells the search what has been sent, and returns how much that is. */
static size_t take_sent(struct rig *rig, struct least_sign *sign)
{
    size_t count = rig->sent.length;
    least_obey(sign, rig->sent.data, count);
    buffer_clear(&rig->sent);
    return count;
}

/* The first frame is not counted: it goes to a sign whose buffers the driver does not know. */
static void measure(const struct sequence *sequence, int panels)
{
    struct rig rig;
    edf_start(&rig, panels);
    struct least_sign sign = {.columns = 8 * panels};
    struct script script = {rig_frame(&rig, 0, ""), .seed = 1, .readings = {45, 78, 20, 55}};
    sequence->draw(&script);
    edf_show_frame(&rig, script.frame);
    take_sent(&rig, &sign);

    double sent = 0;
    double least = 0;
    double idle = 0;
    double worst = 0;
    for (script.second = 1; script.second <= FRAMES; script.second++) {
        rig_run_for(&rig, SECOND - rig.now % SECOND);
        idle += (double)take_sent(&rig, &sign);
        sequence->draw(&script);
        const struct least_buffer wanted = least_buffer_of(script.frame);
        int fewest = least_bytes(&sign, &wanted);
        edf_show_frame(&rig, script.frame);
        double bytes = (double)take_sent(&rig, &sign);
        sent += bytes;
        least += fewest;
        if (bytes > worst * fewest)
            worst = bytes / (fewest ? fewest : 1);
    }
    printf("{\"measure\": \"frame-bytes\", \"sequence\": \"%s\", \"panels\": %d, \"frames\": %d, "
           "\"bytes_per_frame\": %.2f, \"least_per_frame\": %.2f, \"ratio\": %.4f, "
           "\"worst_ratio\": %.4f, \"idle_bytes_per_second\": %.1f}\n",
           sequence->name, panels, FRAMES, sent / FRAMES, least / FRAMES, sent / least, worst,
           idle / FRAMES);
    free(script.frame);
    rig_finish(&rig);
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(sequences); i++) {
        measure(&sequences[i], 1);
        measure(&sequences[i], 3);
    }
    return 0;
}
