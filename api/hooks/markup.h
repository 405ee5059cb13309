/* Turns a chat's markup into the plain text that a sign can show. */
#pragma once

#include "daemon/base/buffer.h"

/*
 * Adds `text` to `out` without Slack's or Discord's markup, Markdown, or simple HTML:
 * ":tada: *Deploy* <https://ci/7|seven>" becomes " Deploy seven". What only looks like markup, as
 * in "disk_a_1" or "2 * 3", stays. The time is the square of a line's length, so bound that.
 */
void markup_strip(const char *text, struct buffer *out);
