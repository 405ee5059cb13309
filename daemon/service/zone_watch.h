/* Notices when the system's time zone changes. */
#pragma once

#include <uv.h>

struct zone_watch;

/* `changed` is called once local time is in the new zone. */
struct zone_watch *zone_watch_create(uv_loop_t *loop, void (*changed)(void *context),
                                     void *context);
/* It is freed as the loop runs on. */
void zone_watch_destroy(struct zone_watch *watch);
