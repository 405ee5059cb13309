/* /glyphs and /font. */
#include "api/describe/screen.h"
#include "api/handlers/handlers.h"

bool handle_list_glyphs(struct call *call)
{
    return call_answer(call, glyphs_list(sign_glyphs(call->sign)));
}

bool handle_get_glyph(struct call *call)
{
    const struct glyphs *glyphs = sign_glyphs(call->sign);
    json_t *glyph = glyphs_describe(glyphs, call->name);
    if (!glyph)
        return call_refuse_missing(call, "glyph", glyphs_list(glyphs));
    return call_answer(call, glyph);
}

bool handle_put_glyph(struct call *call)
{
    return sign_put_glyph(call->sign, call->name, call->body, &call->write);
}

bool handle_delete_glyph(struct call *call)
{
    return sign_delete_glyph(call->sign, call->name, &call->write);
}

bool handle_get_font(struct call *call)
{
    return call_answer(call, screen_describe_font(call->sign));
}
