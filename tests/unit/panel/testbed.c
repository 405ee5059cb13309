/* A software sign in simulated time, and assertions about it. */
#include "tests/unit/panel/testbed.h"

#include <string.h>

#include "firmware/panel/paint.h"

struct testbed *testbed_create(struct panel_options options)
{
    struct testbed *bed = test_calloc(1, sizeof *bed);
    bed->panel = panel_create(&options, 0);
    assert_non_null(bed->panel);
    return bed;
}

void testbed_destroy(struct testbed *bed)
{
    struct panel_breach breach;
    panel_backlog(bed->panel, bed->now);
    if (panel_take_breach(bed->panel, &breach))
        fail_msg("%s: %s", breach.kind, breach.detail);
    panel_destroy(bed->panel);
    test_free(bed);
}

void testbed_send(struct testbed *bed, const void *bytes, size_t count)
{
    panel_write(bed->panel, bed->now, bytes, count);
}

void assert_heard(struct testbed *bed, const void *bytes, size_t count)
{
    uint8_t heard[64];
    assert_int_equal(panel_read(bed->panel, bed->now, heard, sizeof heard), count);
    assert_memory_equal(heard, bytes, count);
}

void assert_row(struct testbed *bed, size_t unit, int row, const char *text)
{
    const struct panel_cell *cells = testbed_cell(bed, unit, row, 0);
    char shown[PANEL_MAX_CELLS + 1] = "";
    for (int i = 0; i < bed->screen.columns && text[i]; i++)
        shown[i] = cells[i].ch >= ' ' && cells[i].ch <= '~' ? (char)cells[i].ch : '~';
    assert_string_equal(shown, text);
}

void assert_breach(struct testbed *bed, const char *kind)
{
    struct panel_breach breach = {.kind = "none"};
    panel_backlog(bed->panel, bed->now);
    panel_take_breach(bed->panel, &breach);
    assert_string_equal(breach.kind, kind);
}

void assert_inject(struct testbed *bed, enum panel_fault fault, int argument)
{
    assert_true(panel_inject(bed->panel, bed->now, fault, argument));
}

void assert_no_such_sign(struct panel_options options)
{
    assert_null(panel_create(&options, 0));
}

const struct panel_screen *testbed_screen(struct testbed *bed, size_t unit)
{
    panel_screen(bed->panel, bed->now, unit, &bed->screen);
    return &bed->screen;
}

const struct panel_cell *testbed_cell(struct testbed *bed, size_t unit, int row, int column)
{
    const struct panel_screen *screen = testbed_screen(bed, unit);
    assert_true(row < screen->rows && column < screen->columns);
    return &screen->cells[row * screen->columns + column];
}

int testbed_register(struct testbed *bed, size_t unit, const char *name, size_t index)
{
    struct panel_registers registers;
    panel_registers(bed->panel, bed->now, unit, &registers);
    for (size_t i = 0; i < registers.count; i++) {
        if (strcmp(registers.items[i].name, name) == 0 && index < registers.items[i].count)
            return registers.items[i].values[index];
    }
    fail_msg("there is no register %s[%zu]", name, index);
    return -1;
}

struct panel_rgb testbed_dot(struct testbed *bed, int x, int y)
{
    panel_picture(bed->panel, bed->now, 0, &bed->picture);
    return bed->picture.dots[y * bed->picture.columns * PANEL_CELL_WIDTH + x];
}

bool testbed_is_lit(struct testbed *bed, int x, int y)
{
    struct panel_rgb dot = testbed_dot(bed, x, y);
    return !paint_same(dot, bed->picture.unlit) && !paint_same(dot, bed->picture.background);
}
