/* /screen, /screen.txt and /screen.png. */
#include "api/describe/screen.h"

#include <stdlib.h>

#include "api/handlers/handlers.h"
#include "daemon/base/memory.h"
#include "firmware/panel/png.h"

struct png_query {
    int pitch;
    json_t *t; /* ignored: a browser fetches an <img> again only if its address changes */
};

const struct field png_fields[] = {
    {FIELD(struct png_query, pitch, FIELD_INT), PANEL_PNG_MIN_PITCH, PANEL_PNG_MAX_PITCH},
    {FIELD(struct png_query, t, FIELD_TEXT)},
    {0},
};

bool handle_get_screen(struct call *call)
{
    return call_answer(call, screen_describe(call->sign, call->write.now.mono));
}

bool handle_get_screen_text(struct call *call)
{
    response_set(call->response, STATUS_OK, TYPE_TEXT, NULL, 0);
    json_t *lines = screen_lines(call->sign, call->write.now.mono), *line;
    size_t index;
    json_array_foreach (lines, index, line)
        buffer_printf(&call->response->body, "%s\n", json_string_value(line));
    json_decref(lines);
    return true;
}

struct png_task {
    struct panel_picture picture;
    int pitch;
};

static bool draw_png(struct call *call)
{
    const struct png_task *png_task = call->state;
    size_t size;
    uint8_t *png = panel_png(&png_task->picture, png_task->pitch, &size);
    if (!png) {
        return problem_set(&call->write.problem, PROBLEM_UNAVAILABLE,
                           "There is not enough memory for the picture: try a smaller \"pitch\"");
    }
    response_set(call->response, STATUS_OK, "image/png", png, size);
    free(png);
    return true;
}

bool handle_get_screen_png(struct call *call)
{
    struct png_query query = {.pitch = PANEL_PNG_DEFAULT_PITCH};
    if (!call_read(call, &query))
        return false;

    struct png_task *png_task = must_alloc(sizeof *png_task);
    png_task->pitch = query.pitch;
    mirror_picture(link_mirror(sign_link(call->sign)), call->write.now.mono, sign_unit(call->sign),
                   &png_task->picture);
    call_keep(call, png_task, free);
    return call_offload(call, true, draw_png, NULL);
}
