/* A picture of a sign in the compact form that browsers draw from. docs/using/api.md describes it.
 */
#pragma once

#include <jansson.h>

#include "firmware/panel/panel.h"

json_t *picture_encode(const struct panel_picture *picture);
