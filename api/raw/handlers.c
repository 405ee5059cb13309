/* /raw: shows which client has the raw port, and disconnects it. */
#include "api/handlers/handlers.h"
#include "api/raw/server.h"
#include "daemon/link/lease.h"

static json_t *describe(const struct call *call)
{
    const struct link *link = sign_link(call->sign);
    const char *address = call->api->raw ? raw_server_address(call->api->raw, link) : NULL;
    json_t *raw = json_pack("{s:s?}", "listen", address);
    json_object_update_new(raw, link_describe_lease(link, call->write.now.mono));
    return raw;
}

bool handle_get_raw(struct call *call)
{
    return call_answer(call, describe(call));
}

bool handle_delete_raw(struct call *call)
{
    json_t *raw = describe(call);
    json_t *answer = json_pack("{s:O}", "disconnected", json_object_get(raw, "holder"));
    json_decref(raw);
    if (!call->write.dry_run)
        link_evict(sign_link(call->sign));
    return call_answer(call, answer);
}
