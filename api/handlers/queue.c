/* /effects, /queue and /selftest. */
#include "api/handlers/handlers.h"

bool handle_list_effects(struct call *call)
{
    return call_answer(call, sign_list_effects(call->sign));
}

bool handle_list_queue(struct call *call)
{
    return call_answer_large(call, sign_list_queue(call->sign));
}

bool handle_enqueue(struct call *call)
{
    return sign_enqueue(call->sign, call->body, &call->write);
}

bool handle_get_sequence(struct call *call)
{
    json_t *sequence = sign_describe_sequence(call->sign, call->name);
    return sequence ? call_answer(call, sequence) : call_refuse_missing(call, "sequence", NULL);
}

/* With no name in the path, it clears the queue. */
bool handle_dequeue(struct call *call)
{
    return sign_dequeue(call->sign, call->name, &call->write);
}

bool handle_selftest(struct call *call)
{
    return sign_selftest(call->sign, &call->write);
}
