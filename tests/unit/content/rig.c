/* Lays content out for a sign. */
#include "tests/unit/content/rig.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"

const struct capabilities rich_sign = {.columns = 24,
                                       .rows = 4,
                                       .cell_height = 7,
                                       .charset = &charset_dos,
                                       .user_glyphs = 31,
                                       .colors = 0xF,
                                       .features = FLASH_FEATURES};
const struct capabilities colored_sign = {.columns = 24,
                                          .rows = 20,
                                          .cell_height = 7,
                                          .charset = &charset_qedd9008,
                                          .colors = 0x7,
                                          .features = CAN_BLINK | CAN_REVEAL};
const struct capabilities plain_sign = {.columns = 24,
                                        .rows = 2,
                                        .cell_height = 7,
                                        .charset = &charset_ascii,
                                        .features = CAN_BLINK,
                                        .blink_needs_gaps = true};
const struct capabilities lcd_sign = {
    .columns = 40, .rows = 4, .cell_height = 8, .charset = &charset_ascii, .user_glyphs = 128};

int desk_create(void **state)
{
    setenv("TZ", "UTC0", 1);
    tzset();
    struct tm noon = {.tm_year = 130, .tm_mday = 7, .tm_hour = 12};
    struct desk *desk = *state = must_alloc(sizeof(*desk));
    *desk =
        (struct desk){rich_sign, values_create(), glyphs_create(), {HOUR, timegm(&noon) * SECOND}};
    desk->warnings = json_array();
    return 0;
}

static void forget(struct desk *desk)
{
    layout_destroy(desk->layout);
    content_destroy(desk->content);
    json_decref(desk->object);
    json_array_clear(desk->warnings);
    desk->layout = NULL;
}

int desk_destroy(void **state)
{
    struct desk *desk = *state;
    forget(desk);
    json_decref(desk->warnings);
    values_destroy(desk->values);
    glyphs_destroy(desk->glyphs);
    free(desk);
    return 0;
}

static char *requote(const char *text)
{
    char *copy = must_strdup(text);
    for (char *at = copy; *at; at++)
        *at = *at == '\'' ? '"' : *at == '`' ? '\'' : *at;
    return copy;
}

json_t *json_of(const char *text)
{
    char *quoted = requote(text);
    json_error_t error;
    json_t *json = json_loads(quoted, JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
    free(quoted);
    if (!json)
        fail_msg("%s in %s", error.text, text);
    return json;
}

void assert_json(json_t *stolen, const char *expected)
{
    json_t *wanted = json_of(expected);
    if (!json_equal(stolen, wanted))
        fail_msg("%s is not %s", json_dumps(stolen, JSON_ENCODE_ANY), expected);
    json_decref(wanted);
    json_decref(stolen);
}

void desk_use(struct desk *desk, const struct capabilities *sign, int columns, int rows)
{
    desk->sign = *sign;
    desk->sign.columns = columns;
    desk->sign.rows = rows;
}

void desk_set(struct desk *desk, const char *values)
{
    json_t *changes = json_of(values);
    assert_true(values_patch(desk->values, changes, desk->now.mono, false, NULL, &desk->problem));
    json_decref(changes);
}

void desk_put_glyph(struct desk *desk, const char *name, const char *body)
{
    json_t *object = json_of(body);
    if (!glyphs_put(desk->glyphs, name, object, false, NULL, &desk->problem))
        fail_msg("%s", desk->problem.detail);
    json_decref(object);
}

static struct layout_context context_of(const struct desk *desk)
{
    return (struct layout_context){&desk->sign, desk->values, desk->glyphs, desk->now};
}

static void lay_out(struct desk *desk)
{
    const struct layout_context context = context_of(desk);
    desk->layout = layout_create(desk->content, &context, desk->warnings);
    assert_within_limits(desk->layout, &desk->sign);
    assert_true(desk->layout->next_change > desk->now.mono);
}

bool desk_try(struct desk *desk, json_t *object)
{
    forget(desk);
    desk->content = content_read(object, "", NULL, desk->now, desk->warnings, &desk->problem);
    desk->object = json_deep_copy(object);
    json_decref(object); /* the content has to do without it */

    const struct layout_context context = context_of(desk);
    if (!desk->content || !layout_check(desk->content, &context, &desk->problem))
        return false;
    lay_out(desk);
    return true;
}

void desk_show(struct desk *desk, const char *json)
{
    if (!desk_try(desk, json_of(json)))
        fail_msg("%s: %s", json, desk->problem.detail);
}

void desk_show_text(struct desk *desk, const char *text)
{
    assert_true(desk_try(desk, json_pack("{ss}", "text", text)));
}

void desk_wait(struct desk *desk, usec time)
{
    desk->now.mono += time;
    desk->now.wall += time;
    layout_destroy(desk->layout);
    json_array_clear(desk->warnings);
    lay_out(desk);
}

const struct cell *desk_cell(const struct desk *desk, int column, int row)
{
    return &desk->layout->screens[0]->cells[row * desk->sign.columns + column];
}

void assert_lines(const struct desk *desk, const char *expected)
{
    json_t *lines = layout_lines(desk->layout), *line;
    struct buffer text = {0};
    size_t index;
    json_array_foreach (lines, index, line)
        buffer_printf(&text, "%s%s", index ? "|" : "", json_string_value(line));
    assert_string_equal(buffer_text(&text), expected);
    buffer_finish(&text);
    json_decref(lines);
}

void assert_colors(const struct desk *desk, int row, const char *expected)
{
    char *found = must_strdup(expected);
    for (int x = 0; found[x]; x++) {
        const struct cell *cell = desk_cell(desk, x, row);
        found[x] = cell_is_blank(cell) ? ' ' : "yrgv"[cell->color];
    }
    assert_string_equal(found, expected);
    free(found);
}

void assert_warning(const struct desk *desk, const char *words)
{
    char *quoted = requote(words ? words : "");
    bool found = false;
    for (size_t i = 0; i < json_array_size(desk->warnings); i++)
        found |= strstr(json_string_value(json_array_get(desk->warnings, i)), quoted) != NULL;
    free(quoted);
    if (found != (words != NULL))
        fail_msg("wanted %s, not %s", words ? words : "no warning", json_dumps(desk->warnings, 0));
}

void assert_problem(const struct problem *problem, const char *field, const char *words)
{
    char *quoted = requote(words);
    if (!strstr(problem->detail, quoted))
        fail_msg("%s is not in: %s", quoted, problem->detail);
    free(quoted);
    assert_string_equal(problem->field, field);
}

void assert_refused(struct desk *desk, const char *json, const char *field, const char *words)
{
    if (desk_try(desk, json_of(json)))
        fail_msg("%s was accepted", json);
    assert_problem(&desk->problem, field, words);
}
