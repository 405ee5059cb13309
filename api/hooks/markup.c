/*
 * Removes Slack's markup, Markdown and HTML in one pass, since many services mix them. Each rule
 * looks at the start of the remaining text, and either consumes some of it or returns false.
 */
#include "api/hooks/markup.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "api/body/slice.h"
#include "daemon/base/memory.h"

enum {
    MAX_NESTING = 4,
    LONGEST_EMPHASIS = 3, /* ***bold and italic*** */
};

struct stripper {
    struct slice rest;
    struct buffer *out;
    int nesting;
};

static void strip(struct slice text, struct buffer *out, int nesting);

/* 0 past the end. */
static char peek(const struct stripper *s, size_t at)
{
    if (at >= s->rest.length)
        return 0;
    return s->rest.data[at];
}

static bool is_one_of(char ch, const char *set)
{
    return ch && strchr(set, ch);
}

static uint8_t last_written(const struct stripper *s)
{
    return s->out->length > 0 ? s->out->data[s->out->length - 1] : '\n';
}

static bool is_inside_word(const struct stripper *s)
{
    return isalnum(last_written(s)) || last_written(s) >= 0x80;
}

/* The first place on this line, from `at` on, that has `ch`. 0 if there is none. */
static size_t find(const struct stripper *s, size_t at, char ch)
{
    while (peek(s, at) && peek(s, at) != '\n' && peek(s, at) != ch)
        at++;
    return peek(s, at) == ch ? at : 0;
}

static size_t run_length(const struct stripper *s, size_t at, const char *set)
{
    size_t length = 0;
    while (is_one_of(peek(s, at + length), set))
        length++;
    return length;
}

static struct slice part(const struct stripper *s, size_t from, size_t to)
{
    return (struct slice){s->rest.data + from, to - from};
}

static bool consume(struct stripper *s, size_t count)
{
    s->rest = slice_from(s->rest, count);
    return true;
}

static bool copy_byte(struct stripper *s)
{
    buffer_add(s->out, s->rest.data, 1);
    return consume(s, 1);
}

/* "# Heading", "> quote", and Discord's "-# small print". */
static bool strip_line_prefix(struct stripper *s)
{
    static const char *const prefixes[] = {"# ",  "## ", "### ", "#### ",
                                           "-# ", "> ",  ">>> ", "&gt; "};
    for (size_t i = 0; last_written(s) == '\n' && i < COUNT_OF(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        bool is_comparison = !strchr(prefixes[i], '#') && isdigit((unsigned char)peek(s, length));
        if (slice_starts_with(s->rest, prefixes[i]) && !is_comparison)
            return consume(s, length);
    }
    return false;
}

static bool strip_entity(struct stripper *s)
{
    static const struct {
        const char *entity, *text;
    } entities[] = {{"&amp;", "&"},  {"&lt;", "<"},  {"&gt;", ">"},  {"&quot;", "\""},
                    {"&#34;", "\""}, {"&#39;", "'"}, {"&nbsp;", " "}};
    for (size_t i = 0; peek(s, 0) == '&' && i < COUNT_OF(entities); i++) {
        if (slice_starts_with(s->rest, entities[i].entity)) {
            buffer_add_text(s->out, entities[i].text);
            return consume(s, strlen(entities[i].entity));
        }
    }
    return false;
}

static bool strip_backslash(struct stripper *s)
{
    return peek(s, 0) == '\\' && is_one_of(peek(s, 1), "*_~`|[]()#>") && consume(s, 1) &&
           copy_byte(s);
}

/* `code` keeps what is inside it. A fence goes, with the language that may end its line. */
static bool strip_code(struct stripper *s)
{
    size_t ticks = run_length(s, 0, "`"), end = ticks;
    if (ticks >= 3) {
        while (last_written(s) == '\n' && islower((unsigned char)peek(s, end)))
            end++;
        return consume(s, peek(s, end) == '\n' ? end : ticks);
    }
    end = ticks ? find(s, ticks, '`') : 0;
    if (!end)
        return false;
    /* Slack has "&" and "<" escaped inside code too. */
    for (struct stripper code = {part(s, ticks, end), s->out}; code.rest.length > 0;) {
        if (!strip_entity(&code))
            copy_byte(&code);
    }
    return consume(s, end + run_length(s, end, "`"));
}

/* *bold*, _italic_, ~struck~ and ||hidden||: from the start of a word to the end of one. */
static bool strip_emphasis(struct stripper *s)
{
    const char mark[] = {peek(s, 0), 0};
    if (!is_one_of(*mark, "*_~|") || is_inside_word(s))
        return false;
    size_t marks = run_length(s, 0, mark);
    if (marks > LONGEST_EMPHASIS || (*mark == '|' && marks != 2) ||
        isspace((unsigned char)peek(s, marks)))
        return false;
    for (size_t end = marks; (end = find(s, end, *mark)); end += run_length(s, end, mark)) {
        size_t after = end + run_length(s, end, mark);
        if (after - end >= marks && !isspace((unsigned char)peek(s, end - 1)) &&
            !isalnum((unsigned char)peek(s, after))) {
            strip(part(s, marks, after - marks), s->out, s->nesting + 1);
            return consume(s, after);
        }
    }
    return false;
}

/* [label](address) and ![label](address). */
static bool strip_markdown_link(struct stripper *s)
{
    size_t open = peek(s, 0) == '!';
    size_t close = peek(s, open) == '[' ? find(s, open, ']') : 0;
    size_t end = close && peek(s, close + 1) == '(' ? find(s, close, ')') : 0;
    if (!end || !memchr(s->rest.data + close, '/', end - close))
        return false;
    strip(part(s, open + 1, close), s->out, s->nesting + 1);
    return consume(s, end + 1);
}

static bool strip_html_tag(struct slice inside, struct buffer *out)
{
    static const char *const breaking[] = {"br", "p", "div", "li", "h1", "h2", "h3"};
    static const char *const plain[] = {"a",    "b",   "i",    "u",    "em", "strong",
                                        "code", "pre", "font", "span", "ul", "ol"};
    struct slice name = slice_from(inside, slice_starts_with(inside, "/"));
    name = slice_cut(&name, " ");
    name = slice_cut(&name, "/");
    for (size_t i = 0; i < COUNT_OF(breaking); i++) {
        if (slice_is(name, breaking[i])) {
            buffer_add_byte(out, '\n');
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        if (slice_is(name, plain[i]))
            return true;
    }
    return false;
}

/* Discord's <t:1800000000:R>, in local time. `digits` ends at the ':' or '>'. */
static void add_time(const char *digits, struct buffer *out)
{
    time_t instant = (time_t)strtoll(digits, NULL, 10);
    struct tm local;
    char text[64];
    if (localtime_r(&instant, &local) && strftime(text, sizeof text, "%F %R", &local))
        buffer_add_text(out, text);
}

/* Slack's <address|label>, <@U12|name> and <!here>; Discord's <@12> and <:emoji:12>; and HTML. */
static bool strip_angle_brackets(struct stripper *s)
{
    size_t end = peek(s, 0) == '<' ? find(s, 1, '>') : 0;
    if (!end)
        return false;
    struct slice label = part(s, 1, end), target = slice_cut(&label, "|");
    char kind = peek(s, 1);
    bool is_address =
        !memchr(target.data, ' ', target.length) &&
        (memmem(target.data, target.length, "://", 3) || slice_starts_with(target, "mailto:"));
    if (slice_starts_with(target, "t:") && isdigit((unsigned char)peek(s, 3))) {
        add_time(target.data + 2, s->out);
    } else if (is_address || is_one_of(kind, "@#!:") || slice_starts_with(target, "a:")) {
        /* A mention without a label is only a number, which means nothing to a reader. */
        if (label.length > 0 && is_one_of(kind, "@#") && label.data[0] != kind)
            buffer_add_byte(s->out, (uint8_t)kind);
        strip(label.length == 0 && is_address ? target : label, s->out, s->nesting + 1);
    } else if (!strip_html_tag(part(s, 1, end), s->out)) {
        return false;
    }
    return consume(s, end + 1);
}

/* :tada: and :+1:, but no part of 12:30:45 or fe80::a:1. */
static bool strip_emoji(struct stripper *s)
{
    if (peek(s, 0) != ':' || is_inside_word(s) || last_written(s) == ':')
        return false;
    size_t end = 1 + run_length(s, 1, "abcdefghijklmnopqrstuvwxyz0123456789_+-");
    return end > 1 + run_length(s, 1, "0123456789") && peek(s, end) == ':' && consume(s, end + 1);
}

static void strip(struct slice text, struct buffer *out, int nesting)
{
    struct stripper s = {text, out, nesting};
    while (s.rest.length > 0) {
        if (strip_line_prefix(&s) || strip_entity(&s) || strip_backslash(&s) || strip_code(&s) ||
            strip_emoji(&s))
            continue;
        if (nesting < MAX_NESTING &&
            (strip_emphasis(&s) || strip_markdown_link(&s) || strip_angle_brackets(&s)))
            continue;
        copy_byte(&s);
    }
}

void markup_strip(const char *text, struct buffer *out)
{
    strip(slice_of_text(text), out, 0);
}
