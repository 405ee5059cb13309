/* The table of drivers, and the reading of their options. */
#include "daemon/drivers/driver.h"

#include <strings.h>

#include "daemon/drivers/edc/edc.h"
#include "daemon/drivers/edf/edf.h"
#include "daemon/drivers/qedd9008/qedd9008.h"
#include "daemon/drivers/walldisplay/walldisplay.h"

const struct driver *const drivers[] = {
    &edf_driver, &qedd9008_driver, &walldisplay_driver, &edc_driver, NULL,
};

const struct driver *driver_find(const char *name)
{
    for (size_t i = 0; drivers[i]; i++) {
        if (strcasecmp(drivers[i]->name, name) == 0)
            return drivers[i];
    }
    return NULL;
}

bool driver_read_options(const struct device_sign *sign, const struct field *fields, void *values,
                         struct problem *problem)
{
    /* Reading rewrites the values, and the configuration compares them at a reload. */
    json_t *copy = sign->options ? json_copy(sign->options) : json_object();
    bool valid = fields_read(copy, "", &(struct field_target){fields, values}, problem);
    json_decref(copy);
    return valid;
}
