/* /text and /pages. */
#include "api/handlers/handlers.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/sign/bulk.h"

#define TEXT_PAGE "main"

struct new_page {
    char *name;
    bool turn;
    struct item *item; /* from when it is read until the sign takes it */
};

static void destroy_new_page(void *context)
{
    struct new_page *page = context;
    item_destroy(page->item);
    free(page->name);
    free(page);
}

static bool read_page(struct call *call)
{
    struct new_page *page = call->state;
    struct write *write = &call->write;
    page->item = page_read(page->name, call->body, write->now, write->warnings, &write->problem);
    return page->item;
}

static bool apply_page(struct call *call)
{
    struct new_page *page = call->state;
    struct item *item = page->item;
    page->item = NULL;
    return sign_take_page(call->sign, item, page->turn, &call->write);
}

static bool put_page(struct call *call, const char *name, bool turn)
{
    if (body_is_empty_text(&call->exchange->request) && !content_is_in(call->body))
        json_object_set_new(call->body, "text", json_string(""));
    struct new_page *page = must_alloc(sizeof *page);
    *page = (struct new_page){must_strdup(name), turn};
    call_keep(call, page, destroy_new_page);
    return call_offload(call, call_is_large(call), read_page, apply_page);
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
