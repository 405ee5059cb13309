/* /messages. */
#include "api/handlers/handlers.h"
#include "daemon/sign/bulk.h"

bool handle_list_messages(struct call *call)
{
    return call_answer_large(call, sign_list_messages(call->sign, call->write.now));
}

static void destroy_message(void *message)
{
    item_destroy(message);
}

static bool read_message(struct call *call)
{
    struct write *write = &call->write;
    call_keep(call, message_read(call->body, write->now, write->warnings, &write->problem),
              destroy_message);
    return call->state;
}

static bool apply_message(struct call *call)
{
    struct item *message = call->state;
    call->state = NULL;
    return sign_take_message(call->sign, message, &call->write);
}

bool handle_post_message(struct call *call)
{
    return call_offload(call, call_is_large(call), read_message, apply_message);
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
