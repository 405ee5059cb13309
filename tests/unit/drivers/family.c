/* What the tests of the QEDD9008, wall display and EDC drivers add to the rig. */
#include "tests/unit/drivers/family.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

static char *requote(const char *text)
{
    char *copy = must_strdup(text);
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    return copy;
}

static json_t *parse(const char *text)
{
    char *json = requote(text);
    json_t *value = json_loads(json, 0, NULL);
    free(json);
    assert_non_null(value);
    return value;
}

void family_start(struct rig *rig, const struct rig_setup *setup)
{
    struct rig_setup requoted = *setup;
    char *options = requote(setup->options ? setup->options : "{}");
    requoted.options = options;
    rig_init(rig, &requoted);
    free(options);
    rig_await(rig, DEVICE_FOUND, SECOND);
    rig_run_for(rig, 100 * MILLISECOND);
    buffer_clear(&rig->sent);
}

void family_show_frame(struct rig *rig, size_t unit, struct frame *frame)
{
    buffer_clear(&rig->sent);
    rig_do(rig, unit, (struct job){.frame = frame}, 10 * SECOND);
    free(frame);
}

void family_show(struct rig *rig, size_t unit, const char *text)
{
    family_show_frame(rig, unit, rig_frame(rig, unit, text));
}

uint64_t family_submit(struct rig *rig, size_t unit, const char *text)
{
    struct frame *frame = rig_frame(rig, unit, text);
    uint64_t id = rig_submit(rig, unit, (struct job){.frame = frame});
    free(frame);
    return id;
}

struct frame *family_flag(struct frame *frame, int first, int count, unsigned flags)
{
    for (int i = first; i < first + count; i++)
        frame->cells[i].flags |= flags;
    return frame;
}

static void trim(struct buffer *text, uint8_t unwanted)
{
    while (text->length > 0 && text->data[text->length - 1] == unwanted)
        text->data[--text->length] = 0;
}

bool family_reads(struct rig *rig, size_t unit, const char *text)
{
    struct panel_screen screen;
    struct buffer shown = {0};
    panel_screen(rig->panel, rig->now, unit, &screen);
    for (int row = 0; row < screen.rows; row++) {
        for (int column = 0; column < screen.columns; column++) {
            uint32_t ch = screen.cells[row * screen.columns + column].ch;
            buffer_add_utf8(&shown, ch ? ch : '#');
        }
        trim(&shown, ' ');
        buffer_add_byte(&shown, '\n');
    }
    trim(&shown, '\n');
    bool same = strcmp(buffer_text(&shown), text) == 0;
    buffer_finish(&shown);
    return same;
}

void family_pardon(struct rig *rig)
{
    struct panel_breach breach;
    while (panel_take_breach(rig->panel, &breach))
        continue;
}

static const struct rig_event *command(struct rig *rig, size_t unit, const char *commands,
                                       struct problem *problem)
{
    char *json = requote(commands);
    buffer_clear(&rig->sent);
    const struct rig_event *event = rig_command(rig, unit, json, problem);
    free(json);
    return event;
}

json_t *family_command(struct rig *rig, size_t unit, const char *commands)
{
    struct problem problem;
    const struct rig_event *event = command(rig, unit, commands, &problem);
    if (event && event->answer)
        return event->answer;
    fail_msg("%s", event ? event->problem->detail : problem.detail);
    return NULL;
}

void family_assert_json(const json_t *actual, const char *expected)
{
    json_t *value = parse(expected);
    if (!json_equal(actual, value))
        fail_msg("%s is not %s", json_dumps(actual, 0), expected);
    json_decref(value);
}

static void assert_problem(const struct problem *problem, const char *field, const char *words)
{
    assert_string_equal(problem->field, field);
    if (!strstr(problem->detail, words))
        fail_msg("\"%s\" is not in: %s", words, problem->detail);
}

void family_assert_refused(struct rig *rig, const char *commands, const char *field,
                           const char *words)
{
    struct problem problem;
    assert_null(command(rig, 0, commands, &problem));
    assert_problem(&problem, field, words);
    rig_step(rig, rig->now);
    assert_int_equal(rig->sent.length, 0);
}

void family_assert_misconfigured(const struct driver *driver, const char *signs, size_t unit,
                                 const char *field, const char *words)
{
    static const char *const names[] = {"first", "second", "third"};
    json_t *list = parse(signs);
    struct device_sign given[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        given[i] = (struct device_sign){names[i], json_array_get(list, i)};

    const struct device_setup setup = {.signs = given, .sign_count = json_array_size(list)};
    size_t at_fault;
    struct problem problem;
    assert_null(driver->create(&setup, &at_fault, &problem));
    assert_int_equal(at_fault, unit);
    assert_problem(&problem, field, words);
    json_decref(list);
}

void family_assert_explains(struct rig *rig, bool sent, const char *bytes, size_t count,
                            const char *expected)
{
    struct buffer words = {0};
    rig->driver->explain(rig->device, sent, (const uint8_t *)bytes, count, &words);
    assert_string_equal(buffer_text(&words), expected);
    buffer_finish(&words);
}

void family_assert_sent(const struct rig *rig, const char *bytes, size_t count)
{
    assert_int_equal(rig->sent.length, count);
    if (count > 0)
        assert_memory_equal(rig->sent.data, bytes, count);
}
