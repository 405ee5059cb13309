/* A software sign in simulated time, and assertions about it. */
#pragma once

#include "firmware/panel/panel.h"
#include "tests/unit/unit.h"

enum {
    MS = 1000,
    SECOND = 1000 * MS,
};

struct testbed {
    struct panel *panel;
    int64_t now;
    struct panel_screen screen;
    struct panel_picture picture;
};

struct testbed *testbed_create(struct panel_options options);
/* Fails if there is a breach that the test has not taken. */
void testbed_destroy(struct testbed *bed);

/* Puts the bytes of a string literal on the wire now. */
#define SEND(bed, literal) testbed_send(bed, literal, sizeof(literal) - 1)
void testbed_send(struct testbed *bed, const void *bytes, size_t count);

/* Asserts that just these bytes have reached the host since it last read. */
#define ASSERT_HEARD(bed, literal) assert_heard(bed, literal, sizeof(literal) - 1)
void assert_heard(struct testbed *bed, const void *bytes, size_t count);

/* Asserts that a row begins with this ASCII text. */
void assert_row(struct testbed *bed, size_t unit, int row, const char *text);
/* Takes the oldest breach, which must be of this kind. */
void assert_breach(struct testbed *bed, const char *kind);
void assert_inject(struct testbed *bed, enum panel_fault fault, int argument);
void assert_no_such_sign(struct panel_options options);

/* Each looks at the sign afresh. */
const struct panel_screen *testbed_screen(struct testbed *bed, size_t unit);
const struct panel_cell *testbed_cell(struct testbed *bed, size_t unit, int row, int column);
int testbed_register(struct testbed *bed, size_t unit, const char *name, size_t index);
/* Counted across the whole of the first unit. */
struct panel_rgb testbed_dot(struct testbed *bed, int x, int y);
bool testbed_is_lit(struct testbed *bed, int x, int y);
