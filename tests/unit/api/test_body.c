/* Every form of body and query is parsed into the intended JSON object. */
#include <stdlib.h>
#include <string.h>

#include "api/body/body.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "tests/unit/unit.h"

#define FORM       "application/x-www-form-urlencoded"
#define MULTIPART  "multipart/form-data; boundary=\"X y\""
#define PART(name) "--X y\r\nContent-Disposition: form-data; name=\"" name "\""

/* A string literal and its length, zeros and all. */
#define BYTES(literal) literal, sizeof(literal) - 1

static const struct field fields[] = {
    {"text", FIELD_TEXT}, {"color", FIELD_TEXT}, {"blink", FIELD_BOOL}, {"lines", FIELD_JSON}, {0},
};
static const struct body_shape texty = {{fields}, "text", "lines"};
static const struct body_shape textless = {{fields}};
static const struct body_shape numeric = {{fields}, "text", .numeric = true};
static const struct body_shape foreign = {.foreign = true};

struct outcome {
    char json[512]; /* with ' for " */
    size_t warnings;
    struct problem problem;
};

static struct outcome read_as(const struct body_shape *shape, const char *type, const char *bytes,
                              size_t length)
{
    /* A copy with nothing after it, so that the sanitiser sees a read past the end. */
    uint8_t *copy = malloc(length ? length : 1);
    memcpy(copy, bytes, length);
    struct request request = {.content_type = type, .body = copy, .body_length = length};
    struct outcome outcome = {0};
    json_t *warnings = json_array();
    json_t *body = body_read(&request, shape, warnings, &outcome.problem);
    if (body)
        json_dumpb(body, outcome.json, sizeof outcome.json - 1, JSON_TIDY | JSON_ENCODE_ANY);
    assert_true((body != NULL) == (outcome.problem.kind == 0));
    for (char *quote; (quote = strchr(outcome.json, '"'));)
        *quote = '\'';
    outcome.warnings = json_array_size(warnings);
    json_decref(warnings);
    json_decref(body);
    free(copy);
    return outcome;
}

static void assert_reads(const char *type, const char *bytes, size_t length, const char *expected)
{
    struct outcome outcome = read_as(&texty, type, bytes, length);
    assert_string_equal(outcome.problem.detail, "");
    assert_string_equal(outcome.json, expected);
    assert_int_equal(outcome.warnings, 0);
}

static void assert_refused(struct outcome outcome, enum problem_kind kind, const char *words)
{
    assert_int_equal(outcome.problem.kind, kind);
    if (!strstr(outcome.problem.detail, words))
        fail_msg("\"%s\" is not in: %s", words, outcome.problem.detail);
}

TEST(an_unsaid_type_is_told_by_how_the_body_starts)
{
    const char *const unsaid[] = {NULL, FORM, "application/octet-stream"};
    for (size_t i = 0; i < COUNT_OF(unsaid); i++) {
        assert_reads(unsaid[i], BYTES(" \r\n{ \"text\": \"a\"}"), "{'text':'a'}");
        assert_reads(unsaid[i], BYTES("color=red&text=a+b%21\n"), "{'color':'red','text':'a b!'}");
        assert_reads(unsaid[i], BYTES("50%25 + x=y&z"), "{'text':'50%25 + x=y&z'}");
        assert_reads(unsaid[i], BYTES("texts=1"), "{'text':'texts=1'}");
        assert_reads(unsaid[i], BYTES("{braces}"), "{'text':'{braces}'}");
        assert_string_equal(read_as(&texty, unsaid[i], BYTES("[1, 2]")).json, "{'text':'[1, 2]'}");
    }
}

TEST(a_declared_type_is_believed)
{
    assert_reads("TEXT/Plain", BYTES("color=red"), "{'text':'color=red'}");
    struct outcome mislabelled = read_as(&texty, "text/plain", BYTES("{\"a\":1}"));
    assert_string_equal(mislabelled.json, "{'text':'{\\'a\\':1}'}");
    assert_int_equal(mislabelled.warnings, 1);
    assert_reads("application/merge-patch+json", BYTES("{}"), "{}");
    assert_refused(read_as(&texty, TYPE_JSON, BYTES("Hello")), PROBLEM_INVALID, "line 1");
    assert_refused(read_as(&texty, "image/png", BYTES("x")), PROBLEM_WRONG_MEDIA, "image/png");
}

TEST(a_flaw_in_a_string_loses_nothing_of_another_tools_json)
{
    const char *const cases[][2] = {
        {"[\"a\\ud83d\"]", "['a\uFFFD']"},
        {"[\"\\uDE00\\ud83d\\ud83d\\ude00\"]", "['\uFFFD\uFFFD\U0001F600']"},
        {"[\"\\\\ud83d\"]", "['\\\\ud83d']"},
        {"[\"a\nb\", \"C:\\dir\\u12\"]", "['a\\nb','C:\\\\dir\\\\u12']"},
        {"{\"a\\u0000\": 1}", "{'a ':1}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *body = cases[i][0];
        assert_string_equal(read_as(&foreign, TYPE_JSON, body, strlen(body)).json, cases[i][1]);
    }
    assert_refused(read_as(&foreign, TYPE_JSON, BYTES("[\"\t\t\" x]")), PROBLEM_INVALID,
                   "column 7");
    assert_refused(read_as(&texty, TYPE_JSON, BYTES("[\"\\ud83d\"]")), PROBLEM_INVALID, "Unicode");
}

TEST(a_bare_scalar_or_list_goes_to_its_field)
{
    assert_reads(TYPE_JSON, BYTES("\"a\""), "{'text':'a'}");
    assert_reads(TYPE_JSON, BYTES("false"), "{'text':false}");
    assert_reads(TYPE_JSON, BYTES("[\"a\"]"), "{'lines':['a']}");
    assert_refused(read_as(&texty, TYPE_JSON, BYTES("null")), PROBLEM_INVALID, "named fields");
    assert_refused(read_as(&textless, FORM, BYTES("words")), PROBLEM_INVALID, "named fields");
    assert_string_equal(read_as(&textless, FORM, BYTES("{}")).json, "{}");
    assert_string_equal(read_as(&foreign, "text/plain", BYTES("[1]")).json, "[1]");
}

TEST(only_one_final_line_end_is_dropped)
{
    assert_reads(NULL, BYTES("a\r\nb\r\n"), "{'text':'a\\nb'}");
    assert_reads(NULL, BYTES("a\n\n"), "{'text':'a\\n'}");
    assert_reads(NULL, BYTES("\n"), "{'text':''}");
}

TEST(every_marked_or_declared_encoding_reads_the_same)
{
    const char *expected = "{'text':'é€'}";
    assert_reads(NULL, BYTES("\xEF\xBB\xBFé€"), expected);
    assert_reads(NULL, BYTES("\xFF\xFE\xE9\0\xAC\x20\r\0\n\0"), expected);
    assert_reads(NULL, BYTES("\xFE\xFF\0\xE9\x20\xAC"), expected);
    assert_reads(NULL, BYTES("\xFF\xFE\0\0\xE9\0\0\0\xAC\x20\0\0"), expected);
    assert_reads("text/plain; charset=utf-16", BYTES("\xE9\0\xAC\x20"), expected);
    assert_reads("text/plain; charset=utf-16", BYTES("\0\xE9\x20\xAC"), expected);
    assert_reads("text/plain;x;CHARSET=\"ISO-8859-15\"", BYTES("\xE9\xA4"), expected);
    assert_reads("text/plain; charset=iso-8859-1", BYTES("\xE9\x80"), expected);
    assert_reads("text/plain; charset=us-ascii", BYTES("é€"), expected);
    assert_reads("text/plain; charset=koi8-r", BYTES("\xEF\xBB\xBFé€"), expected);
    assert_reads(FORM "; charset=iso-8859-15", BYTES("text=\xE9%A4"), expected);
    assert_reads(FORM, BYTES("\xEF\xBB\xBFtext=%C3%A9€"), expected);
    assert_reads(FORM, BYTES("\xFF\xFEt\0e\0x\0t\0=\0\xE9\0\xAC\x20"), expected);
    assert_reads(TYPE_JSON, BYTES("\xFF\xFE\"\0\xE9\0\xAC\x20\"\0"), expected);
}

TEST(undeclared_bytes_are_windows_1252_with_a_warning)
{
    /* DF 93 happens to be UTF-8 too. */
    struct outcome german = read_as(&texty, NULL, BYTES("\x84Gru\xDF\x93"));
    assert_string_equal(german.json, "{'text':'„Gruß“'}");
    assert_int_equal(german.warnings, 1);

    struct outcome cut = read_as(&texty, NULL, BYTES("Привет\xD0"));
    assert_string_equal(cut.json, "{'text':'ПриветÐ'}");
    assert_int_equal(cut.warnings, 1);
    assert_string_equal(read_as(&texty, FORM, BYTES("text=%E9")).json, "{'text':'é'}");
}

TEST(json_broken_by_a_wrong_guess_names_the_encoding)
{
    const char *body = "{\"text\": \"\x95\x5C\"}";
    assert_refused(read_as(&texty, NULL, body, strlen(body)), PROBLEM_INVALID, "declare a charset");
    assert_reads(TYPE_JSON "; charset=shift_jis", body, strlen(body), "{'text':'表'}");
}

TEST(bytes_that_are_not_as_declared_are_refused)
{
    assert_refused(read_as(&texty, "text/plain; charset=utf-8", BYTES("ab\xE9")), PROBLEM_INVALID,
                   "UTF-8 at byte 3");
    assert_refused(read_as(&texty, NULL, BYTES("\xFF\xFEx\0y")), PROBLEM_INVALID, "UTF-16LE");
    assert_refused(read_as(&texty, "text/plain; charset=klingon", BYTES("a")), PROBLEM_WRONG_MEDIA,
                   "klingon");
    assert_refused(read_as(&texty, "text/plain; charset=utf-7//IGNORE", BYTES("a")),
                   PROBLEM_WRONG_MEDIA, "not known");
}

TEST(numbers_stay_as_written)
{
    assert_reads(TYPE_JSON, BYTES("[21.1, -7, 5.0, 0, 0.001]"), "{'lines':[21.1,-7,5.0,0,0.001]}");
    assert_reads(TYPE_JSON, BYTES("[21.10, 1e3, -0, 1E999, 123456789012345678901234567890]"),
                 "{'lines':['21.10','1e3','-0','1E999','123456789012345678901234567890']}");
    assert_reads(TYPE_JSON, BYTES("[\"\\\"1.50\", \"\\\\\", 1.50]"),
                 "{'lines':['\\'1.50','\\\\','1.50']}");
    assert_string_equal(read_as(&numeric, NULL, BYTES("21.5\n")).json, "{'text':21.5}");
    assert_string_equal(read_as(&numeric, NULL, BYTES("007")).json, "{'text':'007'}");
    assert_string_equal(read_as(&numeric, NULL, BYTES("5\0")).json, "{'text':'5\\u0000'}");
}

TEST(keeping_numbers_does_not_mend_broken_json)
{
    const char *const broken[] = {"{1.50: 1}", "[01]", "[1.]", "[1e]", "[-]", "[1.50 2.50]"};
    for (size_t i = 0; i < COUNT_OF(broken); i++)
        assert_refused(read_as(&texty, TYPE_JSON, broken[i], strlen(broken[i])), PROBLEM_INVALID,
                       "line 1");
}

TEST(a_json_error_gives_its_place_in_what_was_sent)
{
    assert_refused(read_as(&texty, NULL, BYTES("{\"text\": 1,}")), PROBLEM_INVALID,
                   "line 1, column 12");
    assert_refused(read_as(&texty, NULL, BYTES("{\"a\": 1.50,\r\n\"é\": 2.50, ]")), PROBLEM_INVALID,
                   "line 2, column 12");
    assert_refused(read_as(&texty, NULL, BYTES("{\"a\":1,\n\"a\":2}")), PROBLEM_INVALID,
                   "line 2, column 3: duplicate");
    assert_string_equal(read_as(&foreign, NULL, BYTES("{\"a\":1,\"a\":2}")).json, "{'a':2}");
}

TEST(a_tab_or_line_break_in_a_string_is_told_its_escape)
{
    assert_refused(read_as(&texty, NULL, BYTES("{\"text\": \"a\tb\"}")), PROBLEM_INVALID,
                   "a tab in a string as \\t");
    assert_refused(read_as(&texty, NULL, BYTES("{\"text\": \"a\nb\"}")), PROBLEM_INVALID,
                   "its line break as \\n");
}

static struct outcome read_nested(size_t depth)
{
    char text[128];
    memset(text, '[', depth);
    memset(text + depth, ']', depth);
    return read_as(&texty, TYPE_JSON, text, 2 * depth);
}

TEST(json_may_be_32_deep)
{
    assert_int_equal(read_nested(32).problem.kind, 0);
    assert_refused(read_nested(33), PROBLEM_INVALID, "column 33");
}

TEST(json_that_would_swell_in_memory_is_refused)
{
    struct buffer text = {0};
    buffer_add_text(&text, "[");
    while (text.length < 1024 * 1024)
        buffer_add_text(&text, "{},");
    assert_refused(read_as(&foreign, TYPE_JSON, buffer_text(&text), text.length), PROBLEM_TOO_LARGE,
                   "too many values");
    buffer_finish(&text);
}

TEST(a_zero_in_text_is_kept_for_the_layout_to_drop)
{
    assert_reads(NULL, BYTES("{\"text\":\"a\\u0000b\"}"), "{'text':'a\\u0000b'}");
    assert_reads(NULL, BYTES("text\0=b"), "{'text':'text\\u0000=b'}");
    assert_reads(NULL, BYTES("text=a%00b"), "{'text':'a\\u0000b'}");
}

TEST(a_form_can_give_switches_and_lists)
{
    assert_reads(FORM, BYTES("text=5%+%zz%4&&blink"), "{'text':'5% %zz%4','blink':'true'}");
    assert_reads(FORM, BYTES("lines=a&lines=[ok]&lines=c"), "{'lines':['a','[ok]','c']}");
    assert_reads(FORM, BYTES("lines=[\"a\"]&text=[1]"), "{'lines':['a'],'text':'[1]'}");
    assert_refused(read_as(&texty, FORM, BYTES("text=a&text=b")), PROBLEM_INVALID, "twice");
    assert_refused(read_as(&texty, FORM, BYTES("text=a&color%00x=b")), PROBLEM_INVALID, "name");
}

TEST(multipart_parts_are_fields)
{
    assert_reads(MULTIPART,
                 BYTES("preamble\r\n" PART("color") "\r\n\r\nred\r\n" PART(
                     "text") "; filename=\"a;name=b\"\r\ncontent-type: text/plain; charset=cp437"
                             "\r\n\r\n\x82%21\r\n--X\r\n\r\n--X y--\r\n"),
                 "{'color':'red','text':'é%21\\n--X'}");
    assert_reads("multipart/form-data;boundary=b",
                 BYTES("--b\nContent-Disposition: form-data; name=text\n\nhi\n--b--"),
                 "{'text':'hi'}");
    assert_reads(MULTIPART, BYTES(PART("text") "\r\n\r\n\r\n--X y--"), "{'text':''}");
}

TEST(a_multipart_form_cut_anywhere_is_refused)
{
    static const char whole[] = PART("text") "\r\n\r\nhi\r\n--X y--";
    for (size_t length = 1; length < sizeof whole - 1; length++)
        assert_refused(read_as(&texty, MULTIPART, whole, length), PROBLEM_INVALID, "multipart");
    assert_refused(read_as(&texty, "multipart/form-data", BYTES(whole)), PROBLEM_INVALID,
                   "no boundary");
}

TEST(any_bytes_are_read_or_refused)
{
    static const char *const types[] = {NULL, TYPE_JSON, MULTIPART, "text/plain; charset=utf-16"};
    static const char *const pieces[] = {
        "{\"",  "\"",       "\\",    ":",  ",",         "[",    "]",    "}",
        "1.50", "-",        "e",     "%",  "&",         "=",    "\r\n", "text=",
        "\xFF", "\xFF\xFE", "--X y", "--", (PART("a")), "\xC3",
    };
    unsigned seed = 1;
    size_t accepted = 0;
    for (int round = 0; round < 10000; round++) {
        struct buffer text = {0};
        for (int count = rand_r(&seed) % 12; count >= 0; count--)
            buffer_add_text(&text, pieces[rand_r(&seed) % COUNT_OF(pieces)]);
        const char *type = types[round % COUNT_OF(types)];
        struct outcome outcome = read_as(&texty, type, buffer_text(&text), text.length);
        assert_true(outcome.problem.kind ? outcome.problem.detail[0] : outcome.json[0] == '{');
        accepted += !outcome.problem.kind;
        buffer_finish(&text);
    }
    assert_in_range(accepted, 1000, 9000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unsaid_type_is_told_by_how_the_body_starts),
        cmocka_unit_test(a_declared_type_is_believed),
        cmocka_unit_test(a_flaw_in_a_string_loses_nothing_of_another_tools_json),
        cmocka_unit_test(a_bare_scalar_or_list_goes_to_its_field),
        cmocka_unit_test(only_one_final_line_end_is_dropped),
        cmocka_unit_test(every_marked_or_declared_encoding_reads_the_same),
        cmocka_unit_test(undeclared_bytes_are_windows_1252_with_a_warning),
        cmocka_unit_test(json_broken_by_a_wrong_guess_names_the_encoding),
        cmocka_unit_test(bytes_that_are_not_as_declared_are_refused),
        cmocka_unit_test(numbers_stay_as_written),
        cmocka_unit_test(keeping_numbers_does_not_mend_broken_json),
        cmocka_unit_test(a_json_error_gives_its_place_in_what_was_sent),
        cmocka_unit_test(a_tab_or_line_break_in_a_string_is_told_its_escape),
        cmocka_unit_test(json_may_be_32_deep),
        cmocka_unit_test(json_that_would_swell_in_memory_is_refused),
        cmocka_unit_test(a_zero_in_text_is_kept_for_the_layout_to_drop),
        cmocka_unit_test(a_form_can_give_switches_and_lists),
        cmocka_unit_test(multipart_parts_are_fields),
        cmocka_unit_test(a_multipart_form_cut_anywhere_is_refused),
        cmocka_unit_test(any_bytes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
