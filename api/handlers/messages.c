/* /messages. */
#include "api/handlers/handlers.h"

bool handle_list_messages(struct call *call)
{
    return call_answer_large(call, sign_list_messages(call->sign, call->write.now));
}

bool handle_post_message(struct call *call)
{
    return sign_post_message(call->sign, call->body, &call->write);
}

bool handle_get_message(struct call *call)
{
    json_t *message = sign_describe_message(call->sign, call->name, call->write.now);
    return message ? call_answer(call, message) : call_refuse_missing(call, "message", NULL);
}

bool handle_delete_message(struct call *call)
{
    return sign_delete_message(call->sign, call->name, &call->write);
}

bool handle_clear_messages(struct call *call)
{
    return sign_clear_messages(call->sign, call->body, &call->write);
}
