/* The table of drivers. */
#include "daemon/drivers/driver.h"

#include <strings.h>

const struct driver *const drivers[] = {
    NULL,
};

const struct driver *driver_find(const char *name)
{
    for (size_t i = 0; drivers[i]; i++) {
        if (strcasecmp(drivers[i]->name, name) == 0)
            return drivers[i];
    }
    return NULL;
}
