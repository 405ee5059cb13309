/*
 * The exhaustive search, by dynamic programming. Three facts reduce it without losing the shortest
 * sequence:
 *
 *   - Anything sent before a flush of the same layer is wasted.
 *   - A command whose end is overwritten later costs no more with that end cut off, so commands
 *     can be assumed to nest.
 *   - A loaded cell may as well get its final value.
 *
 * For each range of cells and each background, the table holds the cheapest first command, over
 * every length, value and tail.
 */
#include "tests/bench/least.h"

#include <stdlib.h>
#include <string.h>

enum {
    FLUSH_BYTES = 3,
    LOAD_BYTES = 3,
    FILL_BYTES = 5,
    TRANSFER_BYTES = 4,
    YELLOW = 0x03,
    FLASHING = 0x7C,
    EDGES = LEAST_CELLS + 1,
};

/* The backgrounds that a layer can start from. The values of fills come after them. */
enum start {
    AS_IT_IS,
    BLANKS,
    NULLS,
    STARTS,
};

struct background {
    bool right[LEAST_CELLS];
    int16_t cost[EDGES][EDGES]; /* of putting right the cells from one edge to another */
};

struct layer {
    const struct least_sign *sign;
    const struct least_buffer *frame;
    bool attributes;
};

struct least_buffer least_buffer_of(const struct frame *frame)
{
    static const uint8_t bits[] = {[COLOR_YELLOW] = 3, [COLOR_RED] = 1, [COLOR_GREEN] = 2};
    struct least_buffer buffer = {0};
    for (int i = 0; i < (int)frame_cell_count(frame); i++) {
        int cell = i / frame->columns * LEAST_WIDTH + i % frame->columns;
        buffer.text[cell] = frame->cells[i].ch;
        buffer.attributes[cell] = bits[frame->cells[i].color];
    }
    return buffer;
}

static void transfer(const struct least_sign *sign, const uint8_t *entry, uint8_t *display)
{
    for (int cell = 0; cell < LEAST_CELLS; cell++) {
        if (entry[cell] && cell % LEAST_WIDTH < sign->columns)
            display[cell] = entry[cell];
    }
}

static void obey_command(struct least_sign *sign, const uint8_t *command)
{
    uint8_t opcode = command[0];
    if (opcode >= 0x21 && opcode <= 0x24) {
        bool text = opcode == 0x21 || opcode == 0x24;
        uint8_t *cursor = (text ? sign->entry.text : sign->entry.attributes) + command[1] - 1;
        const uint8_t *values = command + 2;
        if (opcode >= 0x23) {
            cursor = (uint8_t *)memset(cursor, values[1], values[0]) + values[0];
            values += 2;
        }
        while (*values)
            *cursor++ = *values++;
    } else if (opcode == 0x25) {
        if (command[1] & 2)
            memset(sign->entry.text, command[1] & 1 ? ' ' : 0, LEAST_CELLS);
        if (command[1] & 4)
            memset(sign->entry.attributes, command[1] & 1 ? YELLOW : 0, LEAST_CELLS);
    } else if (opcode == 0x31) {
        transfer(sign, sign->entry.text, sign->display.text);
        transfer(sign, sign->entry.attributes, sign->display.attributes);
    }
}

void least_obey(struct least_sign *sign, const uint8_t *bytes, size_t count)
{
    for (size_t at = 0; at < count; at += strlen((const char *)bytes + at) + 1)
        obey_command(sign, bytes + at);
}

static const uint8_t *cells_of(struct layer layer, const struct least_buffer *buffer)
{
    return layer.attributes ? buffer->attributes : buffer->text;
}

/* Whether the display will be right if the entry buffer has this value there. */
static bool is_right(struct layer layer, int cell, uint8_t value)
{
    uint8_t shown = value ? value : cells_of(layer, &layer.sign->display)[cell];
    if (cell % LEAST_WIDTH >= layer.sign->columns)
        return true;
    if (layer.attributes && layer.frame->text[cell] == ' ')
        return !(shown & FLASHING);
    return shown == cells_of(layer, layer.frame)[cell];
}

/* A fill of a value that the frame lacks is right in no cell where one of blanks is wrong. */
static int list_backgrounds(struct layer layer, struct background *backgrounds)
{
    uint8_t blank = layer.attributes ? YELLOW : ' ';
    uint8_t values[STARTS + UINT8_MAX] = {[BLANKS] = blank};
    int count = STARTS;
    for (int value = 1; value <= UINT8_MAX; value++) {
        if (value == blank || memchr(cells_of(layer, layer.frame), value, LEAST_CELLS))
            values[count++] = value;
    }
    const uint8_t *entry = cells_of(layer, &layer.sign->entry);
    for (int i = 0; i < count; i++) {
        for (int cell = 0; cell < LEAST_CELLS; cell++)
            backgrounds[i].right[cell] =
                is_right(layer, cell, i == AS_IT_IS ? entry[cell] : values[i]);
    }
    return count;
}

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

/* Skips the first cell, or starts with a command that stops short of the end. */
static int cost_in_parts(const struct background *background, const int *commands, int from, int to)
{
    int best = background->right[from] ? background->cost[from + 1][to] : INT16_MAX;
    for (int edge = from + 1; edge < to; edge++)
        best = lesser(best, commands[edge] + background->cost[edge][to]);
    return best;
}

static void search_from(struct background *backgrounds, int count, int from)
{
    /* The cheapest command from here to each edge, with all that is written on top of it. */
    int commands[EDGES];
    commands[from] = LOAD_BYTES;
    for (int to = from + 1; to < EDGES; to++) {
        commands[to] = commands[to - 1] + 1;
        for (int i = 0; i < count; i++) {
            int cost = cost_in_parts(&backgrounds[i], commands, from, to);
            backgrounds[i].cost[from][to] = (int16_t)cost;
            if (i >= STARTS)
                commands[to] = lesser(commands[to], FILL_BYTES + cost);
        }
        for (int i = 0; i < count; i++)
            backgrounds[i].cost[from][to] =
                (int16_t)lesser(backgrounds[i].cost[from][to], commands[to]);
    }
}

static void search_layer(struct layer layer, int costs[STARTS])
{
    struct background *backgrounds = calloc(STARTS + LEAST_CELLS + 1, sizeof *backgrounds);
    if (!backgrounds)
        abort();
    int count = list_backgrounds(layer, backgrounds);
    for (int from = LEAST_CELLS - 1; from >= 0; from--)
        search_from(backgrounds, count, from);
    for (int start = 0; start < STARTS; start++)
        costs[start] = backgrounds[start].cost[0][LEAST_CELLS];
    free(backgrounds);
}

int least_bytes(const struct least_sign *sign, const struct least_buffer *frame)
{
    const struct layer text = {sign, frame, false};
    const struct layer attributes = {sign, frame, true};
    bool shown = true;
    for (int cell = 0; cell < LEAST_CELLS; cell++)
        shown = shown && is_right(text, cell, 0) && is_right(attributes, cell, 0);
    if (shown)
        return 0;

    int text_costs[STARTS];
    int attribute_costs[STARTS];
    search_layer(text, text_costs);
    search_layer(attributes, attribute_costs);
    int best = INT16_MAX;
    for (int t = 0; t < STARTS; t++) {
        for (int a = 0; a < STARTS; a++) {
            /* One flush serves both layers, if it is of the same kind. */
            int flushes = (t != AS_IT_IS) + (a != AS_IT_IS && a != t);
            best = lesser(best, flushes * FLUSH_BYTES + text_costs[t] + attribute_costs[a]);
        }
    }
    return best + TRANSFER_BYTES;
}
