/* What a sign shows, read from its link's mirror. The caller frees each result. */
#pragma once

#include "daemon/sign/sign.h"

/* A string for each row, padded to the width. */
json_t *screen_lines(const struct sign *sign, usec now);
/* {"columns", "rows", "lit", "lines", "cells"}. */
json_t *screen_describe(const struct sign *sign, usec now);
/* Released with free. */
struct panel_picture *screen_picture(const struct sign *sign, usec now);

/* {"charset", "cell_width", "cell_height", "characters"}. */
json_t *screen_describe_font(const struct sign *sign);
