/* A picture of a sign, in the compact form that browsers draw from. See docs/using/events.md. */
#pragma once

#include <jansson.h>

#include "firmware/panel/panel.h"

json_t *picture_encode(const struct panel_picture *picture);
