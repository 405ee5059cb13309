/* /commands, /trace and /keypad: direct access to the device, bypassing pages and messages. */
#include "api/describe/keypad.h"
#include "api/handlers/handlers.h"

struct command_body {
    json_t *commands;
    json_t *command;
};

/* The rest of a command's fields are the driver's. */
const struct field command_fields[] = {
    {FIELD(struct command_body, command, FIELD_TEXT)},
    {FIELD(struct command_body, commands, FIELD_JSON)},
    {0},
};

bool handle_commands(struct call *call)
{
    struct problem *problem = &call->write.problem;
    json_t *list = json_object_get(call->body, "commands");
    if (list && json_object_size(call->body) > 1) {
        return problem_in_field(
            problem, "commands",
            "must be the only field: put each command's fields inside the list");
    }
    if (list && json_array_size(list) == 0)
        return problem_in_field(problem, "commands", "must be a list of one command or more");

    call->await_replies = sign_command(call->sign, list ? list : call->body, &call->write);
    return call->await_replies;
}

bool handle_get_trace(struct call *call)
{
    return call_answer(call, link_trace(sign_link(call->sign), call->write.now.mono));
}

bool handle_get_keypad(struct call *call)
{
    json_t *keypad = keypad_describe(call->sign, call->write.now.mono);
    if (keypad)
        return call_answer(call, keypad);
    const struct link_health *health = link_health(sign_link(call->sign));
    return problem_set(&call->write.problem, PROBLEM_NOT_FOUND, "The sign \"%s\" has no keypad%s",
                       sign_name(call->sign),
                       health->up ? "" : ", or none has been detected because its link is down");
}
