/* The status of a sign, its link and the daemon, as one document. */
#pragma once

#include "api/api.h"

json_t *status_describe(const struct api *api, const struct sign *sign, usec now);

/* Monitors poll the status, and rendering it costs several times what serving it does. */
struct status_cache *status_cache_create(struct api *api);
void status_cache_destroy(struct status_cache *cache);
/* The status as text, good until the next call. It is never older than the last sign event. */
const struct buffer *status_cache_get(struct status_cache *cache, const struct sign *sign,
                                      usec now);
/* For a change that is no sign event, such as the end of a save. */
void status_cache_drop(struct status_cache *cache);
