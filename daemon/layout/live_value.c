/* Looks up a span's value, and shows a placeholder if it is missing or stale. */
#include "daemon/layout/live_value.h"

#include <math.h>

#include "daemon/content/span_reading.h"
#include "daemon/layout/typeset.h"

/* Green says that a reading is good, which is not known without one. */
static struct style placeholder_style(const struct span *span, const struct style *own)
{
    struct style outer = span->style;
    if (outer.color == COLOR_GREEN)
        outer.color = UNSET;
    return style_over(own, &outer);
}

static void add_placeholder(struct draft *draft, const json_t *text, size_t room,
                            const struct style *style)
{
    if (text)
        typeset_string(draft, text, style);
    else
        typeset_text(draft, "--", room > 1 ? 2 : 1, style);
}

void live_value_add_missing(struct draft *draft, const struct span *span, size_t room,
                            const char *text)
{
    const struct threshold *threshold = thresholds_match(&span->thresholds, NAN, text);
    const struct style *own = threshold ? &threshold->style : &span->missing.style;
    /* A plain value's own `missing` text may be good news, as in "No alarms". */
    bool keeps_color = span->missing.text && !span_expects_number(span) && !span->thresholds.count;
    struct style style = keeps_color ? style_over(own, &span->style) : placeholder_style(span, own);
    add_placeholder(draft, span->missing.text, room, &style);
}

bool live_value_find(struct draft *draft, const struct span *span, size_t room,
                     struct live_value *live)
{
    struct value value;
    if (!values_find(draft->context->values, span->name, &value)) {
        live_value_add_missing(draft, span, room, NULL);
        return false;
    }
    struct moment now = draft->context->now;
    usec stale_at = usec_min(value.stale_at, span->ttl ? value.set_at + span->ttl : NEVER);
    *live = (struct live_value){
        value.scalar, {value.set_at, now.wall - (now.mono - value.set_at)}, now.mono >= stale_at};
    if (!live->is_stale)
        draft_changes_at(draft, stale_at);
    if (!live->is_stale || (span->stale.is_given && !span->stale.text))
        return true;

    const struct placeholder *shown = span->stale.is_given ? &span->stale : &span->missing;
    struct style style = placeholder_style(span, &shown->style);
    add_placeholder(draft, shown->text, room, &style);
    return false;
}

struct style live_value_style(const struct span *span, bool is_stale, double number,
                              const char *text)
{
    if (is_stale)
        return placeholder_style(span, &span->stale.style);
    const struct threshold *threshold = thresholds_match(&span->thresholds, number, text);
    return threshold ? style_over(&threshold->style, &span->style) : span->style;
}
