/* /backup. A backup is one sign's part of the state file, with the same format number. */
#include "api/handlers/handlers.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/sign/bulk.h"
#include "daemon/store/format.h"

struct download {
    json_t *saved;
    struct chores rest;
};

static void destroy_download(void *context)
{
    struct download *download = context;
    chores_do_all(&download->rest);
    json_decref(download->saved);
    free(download);
}

static bool encode_download(struct call *call)
{
    struct download *download = call->state;
    chores_do_all(&download->rest);
    json_t *backup = json_pack("{s:i}", "format", STATE_FORMAT);
    json_object_update(backup, download->saved);
    return call_answer(call, backup);
}

bool handle_get_backup(struct call *call)
{
    struct download *download = must_alloc(sizeof *download);
    download->saved = sign_snapshot(call->sign, call->write.now, &download->rest);
    call_keep(call, download, destroy_download);
    return call_offload(call, true, encode_download, NULL);
}

struct restore {
    char *sign_name;
    struct backup *backup;
};

static void destroy_restore(void *context)
{
    struct restore *restore = context;
    backup_destroy(restore->backup);
    free(restore->sign_name);
    free(restore);
}

static bool read_restore(struct call *call)
{
    struct restore *restore = call->state;
    restore->backup = backup_read(restore->sign_name, call->body, &call->write);
    return restore->backup;
}

static bool apply_restore(struct call *call)
{
    struct restore *restore = call->state;
    return sign_take_backup(call->sign, restore->backup, &call->write);
}

bool handle_put_backup(struct call *call)
{
    struct problem *problem = &call->write.problem, reason;
    if (!json_object_get(call->body, "format"))
        return problem_set(problem, PROBLEM_INVALID,
                           "This is not a backup, as it has no \"format\": send what GET /backup "
                           "gave as the whole body, as curl -T does");
    if (!state_check_format(call->body, &reason))
        return problem_set(problem, PROBLEM_INVALID, "The backup cannot be used, because %s",
                           reason.detail);
    if (json_object_get(call->body, "signs"))
        return problem_set(problem, PROBLEM_INVALID,
                           "This is a whole state file, not one sign's backup: send the sign's "
                           "object under \"signs\", with \"format\" added to it");
    json_object_del(call->body, "format");

    struct restore *restore = must_alloc(sizeof *restore);
    restore->sign_name = must_strdup(sign_name(call->sign));
    call_keep(call, restore, destroy_restore);
    return call_offload(call, true, read_restore, apply_restore);
}
