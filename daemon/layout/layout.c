/* Runs the layout steps that draft.h lists, and has the functions that read the result. */
#include "daemon/layout/layout.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/arrange.h"
#include "daemon/layout/compose.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/paint.h"
#include "daemon/layout/scroller.h"

static int compare_wordings(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Of the lines as they were written, since a figure that grows can wrap them differently. */
static void note_wordings(const struct draft *draft, struct layout *layout)
{
    size_t lines = 0;
    for (size_t i = 0; i < draft->count; i++)
        lines += draft->tokens[i].kind == TOKEN_LINE_END;
    layout->wordings = must_resize(NULL, lines + 1, sizeof *layout->wordings);
    for (size_t from = 0, end = 0; end < draft->count; end++) {
        if (draft->tokens[end].kind != TOKEN_LINE_END)
            continue;
        if (!draft_is_blank(draft, from, end)) {
            struct strip line = strip_of(draft, from, end);
            layout->wordings[layout->wording_count++] = strip_wording(line);
            free(line.tokens);
        }
        from = end + 1;
    }
    qsort(layout->wordings, layout->wording_count, sizeof *layout->wordings, compare_wordings);
}

static enum overflow choose_overflow(const struct draft *draft)
{
    if (draft->content->overflow != OVERFLOW_SCROLL || !draft->sign->row_time)
        return draft->content->overflow;
    warnings_add(draft->warnings,
                 "This sign cannot scroll: long text wraps, and is shown a screenful at a time");
    return OVERFLOW_PAGE;
}

static struct layout *lay_out(const struct content *content, const struct layout_context *context,
                              bool with_gaps, json_t *warnings)
{
    const struct capabilities *sign = context->capabilities;
    struct draft draft = {content, context, sign, .next_change = NEVER, .warnings = warnings};
    draft.needs_gaps = with_gaps;
    draft.overflow = choose_overflow(&draft);
    compose(&draft);
    struct layout *layout = must_alloc(sizeof(*layout));
    note_wordings(&draft, layout);
    struct rows rows = arrange(&draft);
    paint(&draft, &rows, layout);
    layout->next_change = draft.next_change;
    assert(layout->screen_count > 0);
    assert(layout->next_change > context->now.mono); /* or the daemon would never sleep */

    free(rows.items);
    draft_finish(&draft);
    return layout;
}

struct layout *layout_create(const struct content *content, const struct layout_context *context,
                             json_t *warnings)
{
    if (!gaps_are_wanted(&(struct draft){content, context, context->capabilities}))
        return lay_out(content, context, false, warnings);
    struct layout *with = lay_out(content, context, true, NULL);
    struct layout *without = lay_out(content, context, false, NULL);
    bool takes_gaps = gaps_cost_nothing(with, without);
    struct layout *chosen = takes_gaps ? with : without;
    layout_destroy(takes_gaps ? without : with);
    if (!warnings)
        return chosen;
    layout_destroy(chosen); /* only now is it known whose warnings are the true ones */
    return lay_out(content, context, takes_gaps, warnings);
}

struct layout *layout_of_frame(const struct frame *frame, const struct capabilities *sign)
{
    struct frame *screen = frame_create(sign->columns, sign->rows);
    for (int row = 0; frame && row < frame->rows && row < screen->rows; row++) {
        memcpy(&screen->cells[row * screen->columns], &frame->cells[row * frame->columns],
               usec_min(frame->columns, screen->columns) * sizeof(struct cell));
    }
    struct layout *layout = must_alloc(sizeof *layout);
    *layout = (struct layout){must_alloc(sizeof(struct frame *)), 1, .next_change = NEVER};
    layout->screens[0] = screen;
    return layout;
}

void layout_destroy(struct layout *layout)
{
    if (!layout)
        return;
    for (size_t i = 0; i < layout->screen_count; i++)
        free(layout->screens[i]);
    for (size_t i = 0; i < layout->scroller_count; i++)
        free(layout->scrollers[i].cells);
    free(layout->screens);
    free(layout->scrollers);
    free(layout->wordings);
    free(layout);
}

void layout_keep(struct kept_layout *kept, const struct content *content, struct layout *layout)
{
    layout_destroy(kept->layout);
    *kept = (struct kept_layout){content, layout};
}

struct layout *layout_reuse(struct kept_layout *kept, const struct content *content,
                            const struct layout_context *context)
{
    struct layout *layout = kept->layout;
    if (kept->content != content || layout->next_change <= context->now.mono)
        return layout_create(content, context, NULL);
    *kept = (struct kept_layout){0};
    return layout;
}

const struct scroller *layout_scrollers(const struct layout *layout, size_t screen, size_t *count)
{
    size_t end = layout->scroller_count;
    while (end > 0 && layout->scrollers[end - 1].screen > screen)
        end--;
    for (*count = 0; *count < end && layout->scrollers[end - 1 - *count].screen == screen;)
        ++*count;
    return *count ? &layout->scrollers[end - *count] : NULL;
}

void scroller_draw(const struct scroller *scroller, size_t offset, struct frame *frame)
{
    assert(scroller->row < frame->rows && scroller->column + scroller->width <= frame->columns);
    struct cell *cells = &frame->cells[scroller->row * frame->columns + scroller->column];
    for (int x = 0; x < scroller->width; x++)
        cells[x] = scroller->cells[(offset + (size_t)x) % scroller->period];
}

size_t layout_shared_lines(const struct layout *a, const struct layout *b)
{
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < a->wording_count && j < b->wording_count;) {
        int order = compare_wordings(&a->wordings[i], &b->wordings[j]);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return shared;
}

/* One row as text, with each of its scrollers whole. `next` counts the scrollers that are past. */
static json_t *read_row(const struct layout *layout, size_t screen, int y, size_t *next)
{
    const struct frame *frame = layout->screens[screen];
    struct buffer text = {0};
    size_t length = 0;
    for (int x = 0; x < frame->columns; x++) {
        const struct cell *cells = &frame->cells[y * frame->columns + x];
        size_t count = 1;
        const struct scroller *scroller =
            *next < layout->scroller_count ? &layout->scrollers[*next] : NULL;
        if (scroller && scroller->screen == screen && scroller->row == y && scroller->column == x) {
            cells = scroller->cells;
            count = scroller->length;
            x += scroller->width - 1;
            ++*next;
        }
        for (size_t i = 0; i < count; i++) {
            buffer_add_utf8(&text, cells[i].ch);
            length = cells[i].ch == ' ' ? length : text.length;
        }
    }
    json_t *line = json_stringn(buffer_text(&text), length);
    buffer_finish(&text);
    return line;
}

json_t *layout_lines(const struct layout *layout)
{
    json_t *lines = json_array();
    for (size_t screen = 0, next = 0; screen < layout->screen_count; screen++) {
        for (int y = 0; y < layout->screens[screen]->rows; y++)
            json_array_append_new(lines, read_row(layout, screen, y, &next));
    }
    for (size_t count = json_array_size(lines);
         count > 0 && json_string_length(json_array_get(lines, count - 1)) == 0; count--)
        json_array_remove(lines, count - 1);
    return lines;
}

bool layout_check(const struct content *content, const struct layout_context *context,
                  struct problem *problem)
{
    const char *name;
    json_t *path;
    json_object_foreach (content->glyph_uses, name, path) {
        if (!glyphs_find(context->glyphs, name, &(struct glyph){0})) {
            return problem_in_field(
                problem, json_string_value(path), "cannot be \"%s\": %s", name,
                glyphs_suggest(context->glyphs, &(struct suggestion){.word = name}));
        }
    }
    return true;
}
