/* Gives a scratch sign all that decides how content would look on a real one. */
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

static void copy_value(struct values *to, const struct values *from, const char *name)
{
    struct value value;
    if (!values_find(from, name, &value))
        return;
    json_t *ttl = value.stale_at == NEVER
                      ? NULL
                      : json_real((double)(value.stale_at - value.set_at) / SECOND);
    json_t *change =
        json_pack("{s{so so*}}", name, "value", json_deep_copy(value.scalar), "ttl", ttl);
    struct problem unheeded;
    values_patch(to, change, value.set_at, false, NULL, &unheeded);
    json_decref(change);
}

void sign_copy_parts(struct sign *to, const struct sign *from, struct moment now)
{
    static const char *const darkening[] = {"power", "brightness", "night"};
    json_t *settings = json_deep_copy(from->settings.source);
    for (size_t i = 0; i < COUNT_OF(darkening); i++)
        json_object_del(settings, darkening[i]);
    json_t *saved = json_pack("{so so}", "settings", settings, "glyphs", glyphs_save(from->glyphs));
    struct problem unheeded;
    sign_restore(to, saved, now, &unheeded);
    json_decref(saved);

    json_t *values = values_list(from->values, now.mono), *value;
    size_t index;
    json_array_foreach (values, index, value)
        copy_value(to->values, from->values, json_string_value(json_object_get(value, "name")));
    json_decref(values);
}
