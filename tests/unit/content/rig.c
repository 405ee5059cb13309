/* Lays content out for a sign. */
#include "tests/unit/content/rig.h"

#include <stdio.h>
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

int rig_create(void **state)
{
    setenv("TZ", "UTC0", 1);
    tzset();
    struct tm noon = {.tm_year = 130, .tm_mday = 7, .tm_hour = 12};
    struct rig *rig = *state = must_alloc(sizeof(*rig));
    *rig =
        (struct rig){rich_sign, values_create(), glyphs_create(), {HOUR, timegm(&noon) * SECOND}};
    rig->warnings = json_array();
    return 0;
}

static void forget(struct rig *rig)
{
    layout_destroy(rig->layout);
    content_destroy(rig->content);
    json_decref(rig->object);
    json_array_clear(rig->warnings);
    rig->layout = NULL;
}

int rig_destroy(void **state)
{
    struct rig *rig = *state;
    forget(rig);
    json_decref(rig->warnings);
    values_destroy(rig->values);
    glyphs_destroy(rig->glyphs);
    free(rig);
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

void rig_use(struct rig *rig, const struct capabilities *sign, int columns, int rows)
{
    rig->sign = *sign;
    rig->sign.columns = columns;
    rig->sign.rows = rows;
}

void rig_set(struct rig *rig, const char *values)
{
    json_t *changes = json_of(values);
    assert_true(values_patch(rig->values, changes, rig->now.mono, false, &rig->problem));
    json_decref(changes);
}

void rig_put_glyph(struct rig *rig, const char *name, const char *body)
{
    json_t *object = json_of(body);
    if (!glyphs_put(rig->glyphs, name, object, false, NULL, &rig->problem))
        fail_msg("%s", rig->problem.detail);
    json_decref(object);
}

static struct layout_context context_of(const struct rig *rig)
{
    return (struct layout_context){&rig->sign, rig->values, rig->glyphs, rig->now};
}

static void lay_out(struct rig *rig)
{
    const struct layout_context context = context_of(rig);
    rig->layout = layout_create(rig->content, &context, rig->warnings);
    assert_within_limits(rig->layout, &rig->sign);
    assert_true(rig->layout->next_change > rig->now.mono);
}

bool rig_try(struct rig *rig, json_t *object)
{
    forget(rig);
    rig->content = content_read(object, "", NULL, rig->now, rig->warnings, &rig->problem);
    rig->object = json_deep_copy(object);
    json_decref(object); /* the content has to do without it */

    const struct layout_context context = context_of(rig);
    if (!rig->content || !layout_check(rig->content, &context, &rig->problem))
        return false;
    lay_out(rig);
    return true;
}

void rig_show(struct rig *rig, const char *json)
{
    if (!rig_try(rig, json_of(json)))
        fail_msg("%s: %s", json, rig->problem.detail);
}

void rig_show_text(struct rig *rig, const char *text)
{
    assert_true(rig_try(rig, json_pack("{ss}", "text", text)));
}

void rig_wait(struct rig *rig, usec time)
{
    rig->now.mono += time;
    rig->now.wall += time;
    layout_destroy(rig->layout);
    json_array_clear(rig->warnings);
    lay_out(rig);
}

const struct cell *rig_cell(const struct rig *rig, int column, int row)
{
    return &rig->layout->screens[0]->cells[row * rig->sign.columns + column];
}

void assert_lines(const struct rig *rig, const char *expected)
{
    json_t *lines = layout_lines(rig->layout), *line;
    struct buffer text = {0};
    size_t index;
    json_array_foreach (lines, index, line)
        buffer_printf(&text, "%s%s", index ? "|" : "", json_string_value(line));
    assert_string_equal(buffer_text(&text), expected);
    buffer_finish(&text);
    json_decref(lines);
}

void assert_colors(const struct rig *rig, int row, const char *expected)
{
    char *found = must_strdup(expected);
    for (int x = 0; found[x]; x++) {
        const struct cell *cell = rig_cell(rig, x, row);
        found[x] = cell_is_blank(cell) ? ' ' : "yrgv"[cell->color];
    }
    assert_string_equal(found, expected);
    free(found);
}

void assert_warning(const struct rig *rig, const char *words)
{
    char *quoted = requote(words ? words : "");
    bool found = false;
    for (size_t i = 0; i < json_array_size(rig->warnings); i++)
        found |= strstr(json_string_value(json_array_get(rig->warnings, i)), quoted) != NULL;
    free(quoted);
    if (found != (words != NULL))
        fail_msg("wanted %s, not %s", words ? words : "no warning", json_dumps(rig->warnings, 0));
}

void assert_problem(const struct problem *problem, const char *field, const char *words)
{
    char *quoted = requote(words);
    if (!strstr(problem->detail, quoted))
        fail_msg("%s is not in: %s", quoted, problem->detail);
    free(quoted);
    assert_string_equal(problem->field, field);
}

void assert_refused(struct rig *rig, const char *json, const char *field, const char *words)
{
    if (rig_try(rig, json_of(json)))
        fail_msg("%s was accepted", json);
    assert_problem(&rig->problem, field, words);
}

void rig_show_span(struct rig *rig, const char *members)
{
    char json[400];
    snprintf(json, sizeof json, "{'lines': [['[', {%s}, ']']]}", members);
    rig_show(rig, json);
}

void assert_value(struct rig *rig, const char *value, const char *options, const char *expected)
{
    char json[300];
    snprintf(json, sizeof json, "{'v': %s}", value);
    rig_set(rig, json);
    snprintf(json, sizeof json, "'value': 'v'%s%s", *options ? ", " : "", options);
    rig_show_span(rig, json);
    assert_lines(rig, expected);
}

void assert_changes_in(const struct rig *rig, usec time)
{
    assert_int_equal(rig->layout->next_change - rig->now.mono, time);
}
