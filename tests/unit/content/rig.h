/*
 * Lays content out for a sign, and checks every layout against that sign's limits. In the JSON that
 * these take, ' stands for " and ` for '.
 */
#pragma once

#include "daemon/layout/layout.h"
#include "tests/unit/unit.h"

struct desk {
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
int desk_create(void **state);
int desk_destroy(void **state);

#define DESK_TEST(name)                                                                            \
    static void name##_at(struct desk *desk);                                                      \
    static void name(void **state)                                                                 \
    {                                                                                              \
        name##_at(*state);                                                                         \
    }                                                                                              \
    static void name##_at(struct desk *desk)
#define WITH_DESK(name) cmocka_unit_test_setup_teardown(name, desk_create, desk_destroy)

json_t *json_of(const char *text);
void assert_json(json_t *stolen, const char *expected);

void desk_use(struct desk *desk, const struct capabilities *sign, int columns, int rows);
void desk_set(struct desk *desk, const char *values);
void desk_put_glyph(struct desk *desk, const char *name, const char *body);

/* Takes the object. False if it is refused. */
bool desk_try(struct desk *desk, json_t *object);
void desk_show(struct desk *desk, const char *json);
void desk_show_text(struct desk *desk, const char *text);
/* Moves both clocks on, and lays the same content out again. */
void desk_wait(struct desk *desk, usec time);

/* On the first screen. */
const struct cell *desk_cell(const struct desk *desk, int column, int row);
/* The rows, with '|' between them. */
void assert_lines(const struct desk *desk, const char *expected);
/* The initials of the colours at the start of a row, with ' ' for a blank and 'v' for reverse. */
void assert_colors(const struct desk *desk, int row, const char *expected);
/* That a warning has these words in it; or, given NULL, that there are none. */
void assert_warning(const struct desk *desk, const char *words);
void assert_refused(struct desk *desk, const char *json, const char *field, const char *words);
void assert_problem(const struct problem *problem, const char *field, const char *words);

/* Fails unless the layout keeps every promise of layout.h, frame.h and capabilities.h. */
void assert_within_limits(const struct layout *layout, const struct capabilities *sign);
