/* How text looks: its colour, and the ways in which it can flash. */
#include "daemon/content/style.h"

#include "daemon/base/scalar.h"

const char *const blink_names[] = {"false", "true", "a", "b", "both", NULL};
const char *const phase_names[] = {"a", "b", NULL};

void style_resolve(struct style *style, json_t *object, const char *path, struct reader *reader)
{
    if (style->blink == BLINK_NO || style->blink == BLINK_YES)
        json_object_set_new(object, "blink", json_boolean(style->blink == BLINK_YES));

    bool wanted;
    if (style->cursor && parse_bool(style->cursor, &wanted)) {
        style->cursor = wanted ? "block" : "";
        json_object_set_new(object, "cursor", json_boolean(wanted));
    }
    if (style->cursor && *style->cursor)
        reader_note_glyph(reader, style->cursor, path, "cursor");
}

static int either(int inner, int outer)
{
    return inner == UNSET ? outer : inner;
}

struct style style_over(const struct style *inner, const struct style *outer)
{
    return (struct style){
        .color = either(inner->color, outer->color),
        .flash_color = either(inner->flash_color, outer->flash_color),
        .blink = either(inner->blink, outer->blink),
        .flash_phase = either(inner->flash_phase, outer->flash_phase),
        .reveal = either(inner->reveal, outer->reveal),
        .cursor = inner->cursor ? inner->cursor : outer->cursor,
    };
}
