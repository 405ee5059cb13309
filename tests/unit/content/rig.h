/*
 * Lays content out for a sign, and checks every layout against that sign's limits. In the JSON that
 * these take, ' stands for " and ` for '.
 */
#pragma once

#include "daemon/layout/layout.h"
#include "tests/unit/unit.h"

struct rig {
    struct capabilities sign;
    struct values *values;
    struct glyphs *glyphs;
    struct moment now;

    /* Of the last that was shown or refused. */
    json_t *object;
    struct content *content;
    struct layout *layout;
    json_t *warnings;
    struct problem problem;
};

/* One kind of each: four colours and 31 user glyphs; three colours; blink gaps; 8 dots high. */
extern const struct capabilities rich_sign, colored_sign, plain_sign, lcd_sign;

/* It starts with the rich sign, 24 by 4, at 12:00:00 UTC on Monday 7 January 2030. */
int rig_create(void **state);
int rig_destroy(void **state);

#define RIG_TEST(name)                                                                             \
    static void name##_at(struct rig *rig);                                                        \
    static void name(void **state)                                                                 \
    {                                                                                              \
        name##_at(*state);                                                                         \
    }                                                                                              \
    static void name##_at(struct rig *rig)
#define WITH_RIG(name) cmocka_unit_test_setup_teardown(name, rig_create, rig_destroy)

json_t *json_of(const char *text);
void assert_json(json_t *stolen, const char *expected);

void rig_use(struct rig *rig, const struct capabilities *sign, int columns, int rows);
void rig_set(struct rig *rig, const char *values);
void rig_put_glyph(struct rig *rig, const char *name, const char *body);

/* Takes the object. False if it is refused. */
bool rig_try(struct rig *rig, json_t *object);
void rig_show(struct rig *rig, const char *json);
void rig_show_text(struct rig *rig, const char *text);
/* Shows one span between brackets. */
void rig_show_span(struct rig *rig, const char *members);
/* Moves both clocks on, and lays the same content out again. */
void rig_wait(struct rig *rig, usec time);

/* On the first screen. */
const struct cell *rig_cell(const struct rig *rig, int column, int row);
/* The rows, with '|' between them. */
void assert_lines(const struct rig *rig, const char *expected);
/* The initials of the colours at the start of a row, with ' ' for a blank and 'v' for reverse. */
void assert_colors(const struct rig *rig, int row, const char *expected);
/* That a warning has these words in it; or, given NULL, that there are none. */
void assert_warning(const struct rig *rig, const char *words);
/* Sets the value "v", and shows it between brackets in a span with these options. */
void assert_value(struct rig *rig, const char *value, const char *options, const char *expected);
void assert_changes_in(const struct rig *rig, usec time);
void assert_refused(struct rig *rig, const char *json, const char *field, const char *words);
void assert_problem(const struct problem *problem, const char *field, const char *words);

/* Fails unless the layout keeps every promise of layout.h, frame.h and capabilities.h. */
void assert_within_limits(const struct layout *layout, const struct capabilities *sign);
