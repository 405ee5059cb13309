/* /status, /v1/signs and /healthz. */
#include "api/describe/status.h"

#include "api/handlers/handlers.h"

bool handle_get_status(struct call *call)
{
    return call_answer(call, status_describe(call->api, call->sign, call->write.now.mono));
}

bool handle_list_signs(struct call *call)
{
    const struct service *service = call->api->service;
    json_t *signs = json_array();
    for (size_t i = 0; i < service_sign_count(service); i++) {
        json_t *status = status_describe(call->api, service_sign(service, i), call->write.now.mono);
        json_object_set_new(status, "default", json_boolean(i == 0));
        json_array_append_new(signs, status);
    }
    return call_answer(call, signs);
}

/* Anyone may ask, so it names no sign and no device. */
bool handle_get_health(struct call *call)
{
    const struct service *service = call->api->service;
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const struct link_health *health = link_health(sign_link(service_sign(service, i)));
        if (!health->up) {
            return problem_set(&call->write.problem, PROBLEM_UNAVAILABLE,
                               "A link is down (%s): GET /v1/signs says which, and what to try",
                               health->cause);
        }
    }
    return call_answer(call, json_pack("{ss}", "status", "ok"));
}
