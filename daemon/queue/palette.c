/* Parses palettes, and holds the table of named ones. */
#include "daemon/queue/palette.h"

#include <string.h>

#include "daemon/base/fields.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

/* Mixes spread evenly from the top row to the bottom one. */
struct gradient {
    size_t count;
    struct tint stops[PALETTE_ROWS];
};

static const struct preset {
    const char *name;
    struct gradient gradient; /* {red, green} */
} presets[] = {
    {"plain", {1, {{100, 100}}}},
    {"orange", {1, {{100, 40}}}},
    {"lime", {1, {{40, 100}}}},
    {"sunset", {2, {{100, 100}, {100, 0}}}},
    {"meadow", {2, {{100, 100}, {0, 100}}}},
    {"spectrum", {3, {{0, 100}, {100, 100}, {100, 0}}}},
    {"ember", {3, {{60, 0}, {100, 90}, {60, 0}}}},
    {"shimmer", {2, {{100, 100}, {15, 15}}}},
    {"stripes", {7, {{100, 0}, {100, 0}, {100, 100}, {100, 100}, {100, 100}, {0, 100}, {0, 100}}}},
};

static uint8_t between(int a, int b, int part, int whole)
{
    return (uint8_t)((a * (whole - part) + b * part + whole / 2) / whole);
}

static void spread(const struct gradient *gradient, struct tint rows[PALETTE_ROWS])
{
    const int spaces = PALETTE_ROWS - 1;
    for (int row = 0; row < PALETTE_ROWS; row++) {
        int position = row * ((int)gradient->count - 1);
        int part = position % spaces;
        const struct tint *above = &gradient->stops[position / spaces];
        const struct tint *below = part ? above + 1 : above;
        rows[row] = (struct tint){between(above->red, below->red, part, spaces),
                                  between(above->green, below->green, part, spaces)};
    }
}

static void turn_over(const struct tint from[PALETTE_ROWS], struct tint to[PALETTE_ROWS])
{
    for (int row = 0; row < PALETTE_ROWS; row++)
        to[row] = from[PALETTE_ROWS - 1 - row];
}

static bool read_preset(const char *name, const char *path, struct gradient *gradient,
                        struct problem *problem)
{
    const char *names[COUNT_OF(presets) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        names[i] = presets[i].name;

    int index;
    if (!parse_choice(name, names, &index)) {
        struct suggestion known = {.word = name};
        suggestion_offer_all(&known, names);
        return problem_in_field(problem, path, "cannot be \"%.40s\": %s", name,
                                suggestion_text(&known, NULL));
    }
    *gradient = presets[index].gradient;
    return true;
}

static bool read_tint(json_t *object, const char *path, struct tint *tint, struct problem *problem)
{
    struct mix {
        int red, green;
    } mix = {0};
    static const struct field fields[] = {
        {FIELD(struct mix, red, FIELD_INT), .max = 100, .required = true},
        {FIELD(struct mix, green, FIELD_INT), .max = 100, .required = true},
        {0},
    };
    if (!fields_read(object, path, &(struct field_target){fields, &mix}, problem))
        return false;
    *tint = (struct tint){(uint8_t)mix.red, (uint8_t)mix.green};
    return true;
}

static bool read_gradient(json_t *value, const char *path, struct gradient *gradient,
                          struct problem *problem)
{
    if (json_is_string(value))
        return read_preset(json_string_value(value), path, gradient, problem);
    if (json_is_object(value)) {
        gradient->count = 1;
        return read_tint(value, path, gradient->stops, problem);
    }

    gradient->count = json_array_size(value);
    if (gradient->count < 1 || gradient->count > PALETTE_ROWS)
        return problem_in_field(problem, path,
                                "must be a palette's name, a mix such as {\"red\": 100, \"green\": "
                                "40}, or a list of 1 to %d mixes from top to bottom",
                                PALETTE_ROWS);
    for (size_t i = 0; i < gradient->count; i++) {
        if (!read_tint(json_array_get(value, i), field_path_index(path, i).text,
                       &gradient->stops[i], problem))
            return false;
    }
    return true;
}

static bool read_rows(json_t *value, const char *path, struct tint rows[PALETTE_ROWS],
                      struct problem *problem)
{
    struct gradient gradient = presets[0].gradient;
    if (value && !read_gradient(value, path, &gradient, problem))
        return false;
    spread(&gradient, rows);
    return true;
}

/* Unless it is given, the reverse yellow is the other upside down, as the full rolls want it. */
static bool read_palette(json_t *value, const char *path, struct palette *palette,
                         struct problem *problem)
{
    struct yellows {
        json_t *yellow, *reverse_yellow;
    } given = {value, NULL};
    static const struct field fields[] = {
        {FIELD(struct yellows, yellow, FIELD_JSON)},
        {FIELD(struct yellows, reverse_yellow, FIELD_JSON)},
        {0},
    };

    bool split =
        json_is_object(value) && !json_object_get(value, "red") && !json_object_get(value, "green");
    if (split) {
        given.yellow = NULL;
        if (!fields_read(value, path, &(struct field_target){fields, &given}, problem))
            return false;
    }
    struct field_path yellow_path = field_path_key(path, "yellow");
    if (!read_rows(given.yellow, split ? yellow_path.text : path, palette->yellow, problem))
        return false;
    turn_over(palette->yellow, palette->reverse_yellow);
    return !given.reverse_yellow ||
           read_rows(given.reverse_yellow, field_path_key(path, "reverse_yellow").text,
                     palette->reverse_yellow, problem);
}

bool palette_pair_read(json_t *live, json_t *buffered, const char *path, struct palette_pair *pair,
                       struct problem *problem)
{
    if (!read_palette(live, field_path_key(path, "palette").text, &pair->live, problem))
        return false;
    turn_over(pair->live.yellow, pair->buffered.yellow);
    turn_over(pair->live.reverse_yellow, pair->buffered.reverse_yellow);
    return !buffered || read_palette(buffered, field_path_key(path, "buffered_palette").text,
                                     &pair->buffered, problem);
}

bool palette_pair_is_flat(const struct palette_pair *pair)
{
    const struct tint *const all[] = {pair->live.yellow, pair->live.reverse_yellow,
                                      pair->buffered.yellow, pair->buffered.reverse_yellow};
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        for (int row = 0; row < PALETTE_ROWS; row++) {
            if (memcmp(&all[i][row], all[0], sizeof(struct tint)) != 0)
                return false;
        }
    }
    return true;
}

static json_t *describe_rows(const struct tint rows[PALETTE_ROWS])
{
    json_t *list = json_array();
    for (int row = 0; row < PALETTE_ROWS; row++)
        json_array_append_new(
            list, json_pack("{s:i, s:i}", "red", rows[row].red, "green", rows[row].green));
    return list;
}

json_t *palette_list_presets(void)
{
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        struct palette palette;
        spread(&presets[i].gradient, palette.yellow);
        turn_over(palette.yellow, palette.reverse_yellow);
        json_array_append_new(list, json_pack("{s:s, s:o, s:o}", "name", presets[i].name, "yellow",
                                              describe_rows(palette.yellow), "reverse_yellow",
                                              describe_rows(palette.reverse_yellow)));
    }
    return list;
}
