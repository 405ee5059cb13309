/* The answer for a page, message, value or glyph that is not there. */
#include "api/handlers/handlers.h"
#include "daemon/base/suggest.h"

bool call_refuse_missing(struct call *call, const char *noun, json_t *known)
{
    struct suggestion nearest = {.word = call->name};
    size_t index;
    json_t *item;
    json_array_foreach (known, index, item) {
        const char *name = json_string_value(json_object_get(item, "name"));
        if (name)
            suggestion_offer(&nearest, name);
    }

    const char *if_none = *nearest.list ? NULL : "it has ended, or was never sent";
    problem_set(&call->write.problem, PROBLEM_NOT_FOUND, "There is no %s \"%s\": %s", noun,
                call->name, suggestion_text(&nearest, if_none));
    json_decref(known);
    return false;
}
