/* /preview. */
#include "api/deferred/recording.h"

#include "api/handlers/handlers.h"

struct preview_body {
    json_t *over;
};

const struct field preview_fields[] = {
    {FIELD(struct preview_body, over, FIELD_JSON)},
    {0},
};

/* Takes `over` out of the body, and gives it as a page's body, or NULL. */
static json_t *extract_over(json_t *body)
{
    json_t *over = json_incref(json_object_get(body, "over"));
    json_object_del(body, "over");
    if (!over || json_is_null(over))
        return NULL;
    if (json_is_object(over))
        return over;
    return json_pack("{so}", json_is_array(over) ? "lines" : "text", over);
}

bool handle_preview(struct call *call)
{
    json_t *over = extract_over(call->body);
    bool started = recording_start(call->api->recordings, call, over);
    json_decref(over);
    return started;
}
