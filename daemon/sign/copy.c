/* Copies a sign's values, glyphs and settings to the temporary sign that a preview runs on. */
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

void sign_copy_parts(struct sign *to, const struct sign *from, struct moment now)
{
    static const char *const darkening[] = {"power", "brightness", "night"};
    json_t *settings = json_deep_copy(from->settings.source);
    for (size_t i = 0; i < COUNT_OF(darkening); i++)
        json_object_del(settings, darkening[i]);
    json_t *saved = json_pack("{so so}", "settings", settings, "glyphs", glyphs_save(from->glyphs));
    struct problem unused;
    sign_restore(to, saved, now, &unused);
    json_decref(saved);
    values_assign(to->values, from->values);
}
