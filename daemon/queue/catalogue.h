/* The list of effects, with their parameters and how well one sign supports each. */
#pragma once

#include "daemon/display/capabilities.h"

json_t *catalogue_list(const struct capabilities *capabilities);
