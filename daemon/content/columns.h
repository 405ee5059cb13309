/* The `columns` of a table, whose cells are the text between tabs. */
#pragma once

#include "daemon/content/style.h"

enum {
    COLUMNS_MAX = 16,
    COLUMN_AUTO = 0,  /* as wide as its widest cell */
    COLUMN_FILL = -1, /* as wide as the other columns leave */
};

struct column {
    struct style style;
    int width;    /* in cells, or one of the above */
    int align;    /* enum align, or UNSET */
    int overflow; /* enum span_overflow, or UNSET */
};

/*
 * Reads the object's `columns`: "auto", a list, or a text such as "5,fill:scroll,7:right", and
 * rewrites it as "auto" or a list of objects. All COLUMNS_MAX are filled in, the rest as "auto".
 */
bool columns_read(struct column columns[COLUMNS_MAX], json_t *object, const char *path,
                  struct reader *reader);
