/* Files that embed.py has compiled into the binary. */
#pragma once

#include <stddef.h>

/* A table of them ends with a row that has no name. */
struct embedded_file {
    const char *name;  /* without its folder */
    const char *bytes; /* with a NUL after the last */
    size_t length;
    const char *etag; /* a digest of the bytes, in quotes */
};
