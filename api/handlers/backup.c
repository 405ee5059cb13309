/* /backup: one sign's part of the state file, marked with the same format. */
#include "api/handlers/handlers.h"
#include "daemon/store/format.h"

bool handle_get_backup(struct call *call)
{
    json_t *backup = json_pack("{s:i}", "format", STATE_FORMAT);
    json_object_update_new(backup, sign_save(call->sign, call->write.now));
    return call_answer(call, backup);
}

bool handle_put_backup(struct call *call)
{
    struct problem *problem = &call->write.problem, reason;
    if (!state_check_format(call->body, &reason))
        return problem_set(problem, PROBLEM_INVALID, "The backup cannot be used, as %s",
                           reason.detail);
    if (json_object_get(call->body, "signs"))
        return problem_set(problem, PROBLEM_INVALID,
                           "This is a whole state file, not one sign's backup: send the sign's "
                           "object under \"signs\", with \"format\" added to it");
    json_object_del(call->body, "format");
    return sign_replace_state(call->sign, call->body, &call->write);
}
