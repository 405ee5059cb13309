/* Splits text spans at line ends and tabs, for tables, headings and tall spans. */
#include "daemon/content/split.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/warnings.h"
#include "daemon/content/ansi.h"

struct splitter {
    struct content *content;
    struct reader *reader;
    const char *path;
    size_t column;
};

/* A piece starts with the code of the colour that the text before it has set. */
static json_t *make_piece(const char *text, const char *end, int *color)
{
    static const char *const codes[COLOR_COUNT] = {
        [COLOR_RED] = "\033[31m", [COLOR_GREEN] = "\033[32m", [COLOR_YELLOW] = "\033[33m"};
    struct buffer piece = {0};
    if (*color != UNSET && text < end)
        buffer_add_text(&piece, codes[*color]);
    buffer_add(&piece, text, (size_t)(end - text));
    while ((text = memchr(text, ESCAPE, (size_t)(end - text))))
        text = ansi_read(text, end, color, NULL);

    json_t *string = json_stringn_nocheck(buffer_text(&piece), piece.length);
    buffer_finish(&piece);
    return string;
}

static const char *find_piece_end(const struct splitter *splitter, const char *at, const char *end)
{
    for (; at < end && *at != '\n' && *at != '\r'; at++) {
        if (*at != '\t' || !splitter->content->columns)
            continue;
        if (splitter->column + 1 < COLUMNS_MAX)
            break;
        warnings_add(splitter->reader->warnings,
                     "A table has at most %d columns: further tabs are spaces", COLUMNS_MAX);
    }
    return at;
}

static bool add(struct splitter *splitter, struct span span)
{
    span.column = splitter->column;
    struct span *slot =
        content_add_span(splitter->content, splitter->path, splitter->reader->problem);
    if (slot)
        *slot = span;
    return slot != NULL;
}

static bool add_pieces(struct splitter *splitter, struct span span, bool ends_line)
{
    const char *at = json_string_value(span.text), *end = at + json_string_length(span.text);
    for (int color = UNSET;;) {
        const char *stop = find_piece_end(splitter, at, end);
        span.text = make_piece(at, stop, &color);
        json_array_append_new(splitter->content->strings, span.text);
        if (!add(splitter, span))
            return false;
        if (stop == end)
            return true;

        span.starts_line = *stop != '\t';
        splitter->column = span.starts_line ? 0 : splitter->column + 1;
        at = stop + 1 + (*stop == '\r' && stop + 1 < end && stop[1] == '\n');
        if (at == end && span.starts_line && ends_line) /* a final line end starts no line */
            return true;
    }
}

bool content_split_text(struct content *content, const char *path, struct reader *reader)
{
    struct span *spans = content->spans;
    size_t count = content->span_count, done = 0;
    content->spans = NULL;
    content->span_count = 0;

    struct splitter splitter = {content, reader, path};
    for (; done < count; done++) {
        const struct span *span = &spans[done];
        bool splits = span->kind == SPAN_TEXT && span->text && !span->width;
        if (span->starts_line)
            splitter.column = 0;
        if (!(splits ? add_pieces(&splitter, *span, done + 1 == count || span[1].starts_line)
                     : add(&splitter, *span)))
            break;
    }
    for (size_t i = done; i < count; i++)
        span_finish(&spans[i]);
    free(spans);
    return done == count;
}
