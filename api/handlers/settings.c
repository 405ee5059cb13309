/* /settings and /palettes. */
#include "api/handlers/handlers.h"

bool handle_get_settings(struct call *call)
{
    return call_answer(call, sign_describe_settings(call->sign, call->write.now));
}

bool handle_patch_settings(struct call *call)
{
    return sign_patch_settings(call->sign, call->body, &call->write);
}

bool handle_list_palettes(struct call *call)
{
    return call_answer(call, palette_list_presets());
}
