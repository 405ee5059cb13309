/* The status of a sign, its link and the daemon, as one document. */
#pragma once

#include "api/api.h"

json_t *status_describe(const struct api *api, const struct sign *sign, usec now);
