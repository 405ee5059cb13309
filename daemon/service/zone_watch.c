/* Watches /etc/localtime, and reloads the time zone when it changes. */
#include "daemon/service/zone_watch.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"

struct zone_watch {
    uv_fs_event_t folder;
    void (*changed)(void *context);
    void *context;
};

static void on_event(uv_fs_event_t *folder, const char *name, int events, int status)
{
    struct zone_watch *watch = folder->data;
    (void)events;
    if (status < 0 || !name || strcmp(name, "localtime") != 0)
        return;
    tzset(); /* localtime_r never looks at the file again by itself */
    watch->changed(watch->context);
}

struct zone_watch *zone_watch_create(uv_loop_t *loop, void (*changed)(void *context), void *context)
{
    struct zone_watch *watch = must_alloc(sizeof *watch);
    *watch = (struct zone_watch){.changed = changed, .context = context};
    uv_fs_event_init(loop, &watch->folder);
    watch->folder.data = watch;
    /* The folder, because timedatectl replaces the link, and a watch would stay on its old target.
     */
    int error = uv_fs_event_start(&watch->folder, on_event, "/etc", 0);
    if (error)
        log_warning("Could not watch /etc/localtime: %s. A new time zone will need a reload",
                    uv_strerror(error));
    return watch;
}

static void on_closed(uv_handle_t *handle)
{
    free(handle->data);
}

void zone_watch_destroy(struct zone_watch *watch)
{
    uv_close((uv_handle_t *)&watch->folder, on_closed);
}
