/* Seeded random content on random signs. Every layout must be within its sign's limits. */
#include "daemon/display/blink_run.h"
#include "tests/unit/content/rig.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"

#define ANY(list) ((list)[below(COUNT_OF(list))])

static size_t below(size_t limit)
{
    return (size_t)lrand48() % limit;
}

static void use_any_sign(struct rig *rig)
{
    static const struct capabilities *const signs[] = {&rich_sign, &colored_sign, &plain_sign,
                                                       &lcd_sign};
    static const int sizes[][2] = {{8, 1},  {8, 4},  {9, 2},  {16, 1},  {16, 4},
                                   {24, 2}, {24, 4}, {40, 2}, {124, 4}, {24, 20}};
    const int *size = ANY(sizes);
    rig_use(rig, signs[below(4)], size[0], size[1]);
    if (rig->sign.user_glyphs && below(2))
        rig->sign.user_glyphs = 1 + (int)below(6);
}

static json_t *any_text(const char *const *pieces, size_t kinds, size_t most)
{
    struct buffer text = {0};
    for (size_t count = below(most); count > 0; count--)
        buffer_add_text(&text, pieces[below(kinds)]);
    json_t *string = json_string(buffer_text(&text));
    buffer_finish(&text);
    return string;
}

static void add_words(struct buffer *words, const char *text, bool parted)
{
    for (; *text; text++) {
        bool blank = *text == ' ' || *text == '\n';
        if (!blank)
            buffer_add_byte(words, (uint8_t)*text);
        else if (parted && words->length && words->data[words->length - 1] != ' ')
            buffer_add_byte(words, ' ');
    }
}

/* That the text is laid out with all its characters in order, and if `parted` its words too. */
static void assert_kept(const struct rig *rig, const json_t *text, bool parted)
{
    struct buffer sent = {0}, shown = {0};
    add_words(&sent, json_string_value(text), parted);
    add_words(&sent, " ", parted);
    json_t *lines = layout_lines(rig->layout);
    for (size_t i = 0; i < json_array_size(lines); i++) {
        add_words(&shown, json_string_value(json_array_get(lines, i)), parted);
        add_words(&shown, " ", parted);
    }
    assert_string_equal(buffer_text(&shown), buffer_text(&sent));
    json_decref(lines);
    buffer_finish(&sent);
    buffer_finish(&shown);
}

RIG_TEST(no_character_is_lost_or_moved_and_no_short_word_broken)
{
    static const char *const pieces[] = {"a ",   "bc ", "def ", "ghijk ", "lmnopqrs ",     " ",
                                         "    ", "\n",  "t",    "uv",     "wxyz0123456789"};
    static const char *const aligns[] = {"left", "center", "right"};
    srand48(1);
    for (int round = 0; round < 1000; round++) {
        use_any_sign(rig);
        bool all_short = below(2);
        json_t *text = any_text(pieces, all_short ? 8 : COUNT_OF(pieces), 60);
        assert_true(rig_try(rig, json_pack("{sO ss ss}", "text", text, "align", ANY(aligns),
                                           "overflow", below(3) ? "page" : "scroll")));
        assert_kept(rig, text, all_short);
        assert_warning(rig, NULL);
        json_decref(text);
    }
}

static json_t *any_awkward_text(size_t most)
{
    static const char *const pieces[] = {
        "a", "word", " ",  "  ",   "\n",     "\r",     "\t",     "1",      "2.5", "\033",
        "[", "31",   ";",  "m",    "]",      "38;5;",  "\a",     "é",      "ł",   "Ж",
        "щ", "ο",    "ế",  "€",    "→",      "…",      "½",      "°",      "日",  "🔴",
        "🇳", "👍",   "🏽", "\x7F", "\u0301", "\u0323", "\u200D", "\uFE0F", "ﷺ",   "\u00A0",
    };
    return any_text(pieces, COUNT_OF(pieces), most);
}

static void maybe_add(json_t *object, const char *const *options, size_t count)
{
    for (size_t left = below(4); left > 0; left--)
        json_object_update_new(object, json_of(options[below(count)]));
}

static const char *const styles[] = {
    "{'color': 'red'}",     "{'color': 'reverse-yellow'}",
    "{'blink': true}",      "{'blink': 'b'}",
    "{'blink': false}",     "{'flash_color': 'green'}",
    "{'flash_phase': 'b'}", "{'cursor': true}",
    "{'cursor': 'tall'}",   "{'reveal': true}",
    "{'align': 'right'}",   "{'align': 'center'}",
};

static json_t *any_span(void)
{
    static const char *const subjects[] = {
        "{'text': ' '}",
        "{'value': 'a'}",
        "{'value': 'b', 'decimals': 2, 'thresholds': [{'above': 5, 'blink': true}]}",
        "{'bar': 'b', 'max': 10, 'thresholds': [{'below': 5, 'flash_color': 'red'}]}",
        "{'bar': 0.33}",
        "{'glyph': 'tall'}",
        "{'glyph': 'spinner'}",
        "{'clock': '%c%n%e'}",
        "{'countdown': '3d'}",
        "{'countdown': {'value': 'a'}, 'missing': {'blink': true}}",
        "{'since': '2026-03-01', 'size': 'big'}",
        "{'clock': '%H:%M', 'zone': 'Asia/Tokyo', 'size': 'big', 'height': 2}",
        "{'value': 'b', 'size': 'big', 'unit': '°C'}",
        "{'value': 'a', 'scale': 0.5, 'unit': ' kW', 'overflow': 'scroll'}",
        "{'value': 'b', 'format': 'bytes', 'scale': 1024}",
        "{'value': 'b', 'format': 'duration'}",
        "{'bar': 3, 'max': 'b', 'empty': true}",
        "{'bar': 0.2, 'empty': {'text': '·', 'blink': true}}",
        "{'chart': 'b'}",
        "{'chart': 'b', 'height': 3, 'thresholds': [{'above': 5, 'blink': true}]}",
        "{'text': '12\\t34'}",
    };
    json_t *span =
        below(3) ? json_of(ANY(subjects)) : json_pack("{so}", "text", any_awkward_text(20));
    maybe_add(span, styles, COUNT_OF(styles));
    if (below(3) == 0)
        json_object_set_new(span, "width", json_integer(1 + (json_int_t)below(30)));
    return span;
}

static json_t *any_content(void)
{
    static const char *const options[] = {"{'overflow': 'scroll'}",
                                          "{'overflow': 'clip'}",
                                          "{'valign': 'middle'}",
                                          "{'valign': 'bottom'}",
                                          "{'columns': 'auto'}",
                                          "{'columns': '5,fill:scroll,7:right:red'}",
                                          "{'columns': [{'blink': true}, 30]}",
                                          "{'heading': 1}"};
    json_t *lines = json_array();
    for (size_t count = below(6); count > 0; count--) {
        json_t *line = json_array();
        for (size_t spans = below(5); spans > 0; spans--)
            json_array_append_new(line, any_span());
        json_array_append_new(lines, line);
    }
    json_t *content = json_pack("{so}", "lines", lines);
    maybe_add(content, options, COUNT_OF(options));
    maybe_add(content, styles, COUNT_OF(styles));
    return content;
}

static void set_any_values(struct rig *rig)
{
    static const double numbers[] = {0, 3.25, 7, -12.5, 99999.99, 1e200};
    json_t *changes = json_pack("{so sf}", "a", any_awkward_text(12), "b", ANY(numbers));
    assert_true(values_patch(rig->values, changes, rig->now.mono, false, &rig->problem));
    json_decref(changes);
}

static void put_tall_glyph(struct rig *rig)
{
    rig_put_glyph(rig, "tall", "{'rows': [1, 2, 3, 4, 5, 6, 7, 8], 'fallback': '→'}");
}

RIG_TEST(any_content_fits_any_sign_and_reads_back_the_same)
{
    srand48(2);
    put_tall_glyph(rig);
    json_t *charted = json_of("{'b': null}");
    set_any_values(rig);
    values_keep_histories(rig->values, charted);
    json_decref(charted);
    for (int round = 0; round < 1500; round++) {
        use_any_sign(rig);
        set_any_values(rig);
        assert_true(rig_try(rig, any_content()));

        struct layout *first = rig->layout;
        rig->layout = NULL;
        assert_true(rig_try(rig, json_incref(rig->object)));
        assert_int_equal(first->screen_count, rig->layout->screen_count);
        for (size_t i = 0; i < first->screen_count; i++)
            assert_true(frame_equal(first->screens[i], rig->layout->screens[i]));
        layout_destroy(first);
    }
}

RIG_TEST(a_value_changes_no_more_cells_than_its_width)
{
    srand48(3);
    for (int round = 0; round < 500; round++) {
        use_any_sign(rig);
        rig->sign.rows = 8;
        size_t width = 1 + below(6), changed = 0;
        json_t *span =
            json_of(below(2) ? "{'value': 'a'}"
                             : "{'value': 'b', 'thresholds': [{'above': 5, 'blink': 1}]}");
        json_object_set_new(span, "width", json_integer((json_int_t)width));
        set_any_values(rig);
        assert_true(rig_try(rig, json_pack("{s[[sos]] ss}", "lines", "In the lab:", span,
                                           "C and rising", "align", "center")));
        struct frame *before = frame_clone(rig->layout->screens[0]);
        set_any_values(rig);
        rig_wait(rig, 0);
        for (size_t i = 0; i < frame_cell_count(before); i++)
            changed += !!memcmp(&before->cells[i], &rig->layout->screens[0]->cells[i],
                                sizeof(struct cell));
        assert_in_range(changed, 0, width);
        free(before);
    }
}

RIG_TEST(the_columns_of_any_table_line_up)
{
    static const char *const columns[] = {"auto", "3", "fill,auto,4", "auto,fill,fill", "40,40"};
    srand48(6);
    for (int round = 0; round < 500; round++) {
        use_any_sign(rig);
        struct buffer text = {0};
        int lines = 1 + (int)below(6);
        for (int cell = 0; cell < 3 * lines; cell++)
            buffer_printf(&text, "%c%.*s%c", "ABC"[cell % 3], (int)below(20),
                          "bcd efgh ijklmnop qrs", "\t\t\n"[cell % 3]);
        assert_true(rig_try(
            rig, json_pack("{ss ss}", "text", buffer_text(&text), "columns", ANY(columns))));
        buffer_finish(&text);

        json_t *rows = layout_lines(rig->layout);
        assert_int_equal(json_array_size(rows), lines);
        const char *first = json_string_value(json_array_get(rows, 0));
        for (int cell = 0; cell < 3 * lines; cell++) {
            const char *row = json_string_value(json_array_get(rows, (size_t)cell / 3));
            assert_non_null(strchr(row, "ABC"[cell % 3]));
            assert_int_equal(strchr(row, "ABC"[cell % 3]) - row,
                             strchr(first, "ABC"[cell % 3]) - first);
        }
        json_decref(rows);
    }
}

RIG_TEST(random_bytes_are_survived)
{
    srand48(4);
    for (int round = 0; round < 500; round++) {
        use_any_sign(rig);
        struct buffer text = {0};
        for (size_t count = below(100); count > 0; count--) {
            if (below(2))
                buffer_add_byte(&text, (uint8_t)below(256));
            else
                buffer_add_utf8(&text, below(4) ? below(0x3000) : 0xE000 + below(0x12000));
        }
        json_t *string = json_stringn_nocheck(buffer_text(&text), text.length);
        buffer_finish(&text);
        assert_true(rig_try(rig, json_pack("{so}", "text", string)));
    }
}

/* Puts something of the wrong kind, or under the wrong name, somewhere in the JSON. */
static void damage(json_t *json)
{
    static const char *const keys[] = {
        "text",   "lines",      "title", "effect", "width",       "bar",     "clock", "countdown",
        "cursor", "thresholds", "rows",  "value",  "flash_color", "columns", "since", "zone",
        "locale", "max",        "stale", "empty",  "chart",       "size"};
    static const char *const junk[] = {"null",      "[]",    "{}",      "[[{}]]",
                                       "-1",        "1e308", "true",    "''",
                                       "'\\u0000'", "'%E'",  "'24:61'", "'9999-1-1'"};
    size_t size = json_array_size(json);
    json_t *inner = size ? json_array_get(json, below(size)) : json_object_get(json, "lines");
    if (inner && below(5))
        damage(inner);
    else if (json_is_array(json))
        json_array_append_new(json, json_of(ANY(junk)));
    else
        json_object_set_new(json, ANY(keys), json_of(ANY(junk)));
}

RIG_TEST(damaged_json_is_laid_out_or_refused_by_field)
{
    srand48(5);
    put_tall_glyph(rig);
    int refused = 0;
    for (int round = 0; round < 1500; round++) {
        json_t *content = any_content();
        damage(content);
        rig->problem.field[0] = 0;
        if (!rig_try(rig, content)) {
            assert_string_not_equal(rig->problem.field, "");
            refused++;
        }
    }
    assert_in_range(refused, 1, 1499);
}

/* If it has no room for the codes, the sign gets the very layout of one that needs none. */
RIG_TEST(blinking_either_has_its_gaps_or_moves_nothing_and_never_adds_a_screen)
{
    srand48(7);
    put_tall_glyph(rig);
    int cramped = 0;
    for (int round = 0; round < 1000; round++) {
        rig_use(rig, &plain_sign, 8 * (1 + (int)below(3)), 1 + (int)below(2));
        set_any_values(rig);
        assert_true(rig_try(rig, any_content()));
        struct layout *gapped = rig->layout;
        const struct capabilities sign = rig->sign;
        rig->layout = NULL;
        rig->sign.blink_needs_gaps = false;
        rig_wait(rig, 0);
        assert_int_equal(gapped->screen_count, rig->layout->screen_count);

        bool has_room = true;
        for (size_t i = 0; i < gapped->screen_count; i++)
            has_room &= blink_has_room(gapped->screens[i], &sign);
        if (!has_room) {
            json_t *lines = layout_lines(gapped), *plain = layout_lines(rig->layout);
            assert_true(json_equal(lines, plain));
            json_decref(lines);
            json_decref(plain);
            cramped++;
        }
        layout_destroy(gapped);
    }
    assert_in_range(cramped, 1, 999);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(no_character_is_lost_or_moved_and_no_short_word_broken),
        WITH_RIG(any_content_fits_any_sign_and_reads_back_the_same),
        WITH_RIG(a_value_changes_no_more_cells_than_its_width),
        WITH_RIG(the_columns_of_any_table_line_up),
        WITH_RIG(random_bytes_are_survived),
        WITH_RIG(damaged_json_is_laid_out_or_refused_by_field),
        WITH_RIG(blinking_either_has_its_gaps_or_moves_nothing_and_never_adds_a_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
