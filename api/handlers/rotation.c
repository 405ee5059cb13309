/* /rotation. */
#include "api/handlers/handlers.h"

bool handle_get_rotation(struct call *call)
{
    return call_answer(call, sign_describe_rotation(call->sign));
}

bool handle_patch_rotation(struct call *call)
{
    return sign_patch_rotation(call->sign, call->body, &call->write);
}

bool handle_next_page(struct call *call)
{
    return sign_turn_page(call->sign, false, &call->write);
}

bool handle_previous_page(struct call *call)
{
    return sign_turn_page(call->sign, true, &call->write);
}
