/* The non-transfer effects, which change the contrast of planes and rows and never a dot. */
#include <stddef.h>

#include "firmware/edf/breach.h"
#include "firmware/edf/bytes.h"
#include "firmware/edf/contrast.h"
#include "firmware/edf/effects.h"
#include "firmware/edf/protocol.h"

enum {
    PLANES_PER_YELLOW = 2, /* green, then red */
    BOTH_YELLOWS = FW_NORMAL | FW_REVERSE,
};

static uint8_t fade_length(const struct fw_request *request)
{
    return request->to > request->from ? request->to - request->from : request->from - request->to;
}

/* Shows a fade `distance` steps away from its start value. */
static void show_fade(struct fw *fw, const struct fw_effect *effect, uint8_t distance)
{
    const struct fw_request *request = &fw->run.request;
    int16_t change = request->to > request->from ? distance : -distance;
    fw_contrast_set(&fw->live, effect->settings[0], FW_ALL_ROWS, request->from + change);
    fw_contrast_set(&fw->live, effect->settings[1], FW_ALL_ROWS, request->to - change);
}

/* Assumption: a fade shows its start value at once. If both values are equal, it then completes. */
static uint16_t start_fade(struct fw *fw, const struct fw_effect *effect)
{
    const struct fw_request *request = &fw->run.request;
    if (!fw_contrast_valid(request->from) || !fw_contrast_valid(request->to))
        return 0;
    fw_contrast_check(fw, FW_CMD_NON_TRANSFER_EFFECT, request->from);
    fw_contrast_check(fw, FW_CMD_NON_TRANSFER_EFFECT, request->to);
    show_fade(fw, effect, 0);
    return fade_length(request) * request->cycles;
}

static void step_fade(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t one_way = fade_length(&fw->run.request), there_and_back = 2 * one_way;
    uint8_t gone = step % there_and_back + 1;
    show_fade(fw, effect, gone <= one_way ? gone : there_and_back - gone);
}

/* Assumption: effects 40 to 62 are a breach unless every row and plane has been loaded. */
static void check_buffer(struct fw *fw, const struct fw_effect *effect)
{
    if (!fw_contrast_buffer_loaded(fw))
        fw_breach_note(fw, FW_BREACH_UNLOADED_BUFFER, FW_CMD_NON_TRANSFER_EFFECT, effect->number);
}

static uint8_t *segment_rows(struct fw *fw, uint8_t segment, uint8_t color)
{
    struct fw_contrasts *contrasts = segment & FW_BUFFER ? &fw->buffered : &fw->live;
    return contrasts->rows[(segment & FW_REVERSE ? FW_GREEN2 : FW_GREEN1) + color];
}

/* Turns by one row the ring that is made of an effect's segments in these `yellows`. */
static void turn_ring(struct fw *fw, const struct fw_effect *effect, uint8_t yellows)
{
    for (uint8_t color = 0; color < PLANES_PER_YELLOW; color++) {
        uint8_t *entrance = NULL;
        uint8_t carried = 0;
        for (uint8_t i = 0; i < FW_MAX_SEGMENTS; i++) {
            uint8_t segment = effect->settings[i];
            if (!(segment & yellows))
                continue;
            uint8_t *rows = segment_rows(fw, segment, color);
            bool down = !(segment & FW_UP);
            if (!entrance)
                entrance = down ? rows : rows + FW_CELL_HEIGHT - 1;
            carried = fw_shift(rows, FW_CELL_HEIGHT, down, carried);
        }
        if (entrance)
            *entrance = carried;
    }
}

static uint16_t start_roll(struct fw *fw, const struct fw_effect *effect)
{
    if (effect->settings[0] & FW_BUFFER)
        check_buffer(fw, effect);
    return FW_CELL_HEIGHT * fw->run.request.cycles;
}

static void step_roll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    (void)step;
    turn_ring(fw, effect, FW_NORMAL);
    turn_ring(fw, effect, FW_REVERSE);
}

static uint16_t start_long_roll(struct fw *fw, const struct fw_effect *effect)
{
    return 2 * start_roll(fw, effect);
}

/* Assumption: between the two yellows, a roll carries green to green and red to red. */
static void step_long_roll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    (void)step;
    turn_ring(fw, effect, BOTH_YELLOWS);
}

static uint16_t start_transpose(struct fw *fw, const struct fw_effect *effect)
{
    check_buffer(fw, effect);
    return fw->run.request.cycles;
}

static void step_transpose(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    (void)step;
    for (uint8_t plane = 0; plane < FW_PLANES; plane++) {
        if (!(effect->settings[0] & (1 << plane)))
            continue;
        uint8_t was_live[FW_CELL_HEIGHT];
        fw_copy(was_live, fw->live.rows[plane], FW_CELL_HEIGHT);
        fw_copy(fw->live.rows[plane], fw->buffered.rows[plane], FW_CELL_HEIGHT);
        fw_copy(fw->buffered.rows[plane], was_live, FW_CELL_HEIGHT);
    }
}

const struct fw_algorithm fw_fade = {FW_TAKES_CONTRASTS, false, start_fade, step_fade};
const struct fw_algorithm fw_roll = {FW_TAKES_CYCLES, false, start_roll, step_roll};
const struct fw_algorithm fw_long_roll = {FW_TAKES_CYCLES, false, start_long_roll, step_long_roll};
const struct fw_algorithm fw_transpose = {FW_TAKES_CYCLES, false, start_transpose, step_transpose};
