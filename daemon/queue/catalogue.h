/* The effects as one sign has them, for people to choose from. */
#pragma once

#include "daemon/display/capabilities.h"

json_t *catalogue_list(const struct capabilities *capabilities);
