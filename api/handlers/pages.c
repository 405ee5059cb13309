/* /text and /pages. */
#include "api/handlers/handlers.h"
#include "daemon/content/content.h"

#define TEXT_PAGE "main"

static bool put_page(struct call *call, const char *name, bool turn)
{
    if (body_is_empty_text(&call->exchange->request) && !content_is_in(call->body))
        json_object_set_new(call->body, "text", json_string(""));
    return sign_put_page(call->sign, name, call->body, turn, &call->write);
}

bool handle_put_text(struct call *call)
{
    return put_page(call, TEXT_PAGE, true);
}

bool handle_delete_text(struct call *call)
{
    return sign_clear_page(call->sign, TEXT_PAGE, &call->write);
}

bool handle_list_pages(struct call *call)
{
    return call_answer_large(call, sign_list_pages(call->sign, call->write.now));
}

bool handle_get_page(struct call *call)
{
    json_t *page = sign_describe_page(call->sign, call->name, call->write.now);
    if (!page)
        return call_refuse_missing(call, "page", sign_list_pages(call->sign, call->write.now));
    return call_answer(call, page);
}

bool handle_put_page(struct call *call)
{
    return put_page(call, call->name, false);
}

bool handle_patch_page(struct call *call)
{
    return sign_patch_page(call->sign, call->name, call->body, &call->write);
}

bool handle_delete_page(struct call *call)
{
    return sign_delete_page(call->sign, call->name, &call->write);
}
