/* Splits text spans at line ends and tabs, for tables, headings and tall spans. */
#pragma once

#include "daemon/content/content_internal.h"

/*
 * Afterwards each line of text starts a span. With `columns`, so does each cell, and every span has
 * its `column`. A span with a `width` stays whole. False if that makes too many spans.
 */
bool content_split_text(struct content *content, const char *path, struct reader *reader);
