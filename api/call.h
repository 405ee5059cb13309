/* Private to the dispatcher: call.c runs a request's steps, and dispatch.c defines them. */
#pragma once

#include "api/route.h"

/* Makes a call for an exchange that has its route, and takes it from `first` to its answer. */
void call_run(struct api *api, struct exchange *exchange, route_handler *first);

/* Sets `sign`, which a reload may have removed while the call was in the pool. */
bool call_find_sign(struct call *call);
/* After the last step: sets the response or defers it, if the handler has not. */
void call_conclude(struct call *call, bool good);
