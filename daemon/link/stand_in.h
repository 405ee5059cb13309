/*
 * The stand-in takes the place of a driver that has no software panel, for `device = sim` and for
 * previews. It sends nothing and reports every job done, so that the mirror shows each frame.
 */
#pragma once

#include "daemon/drivers/driver.h"

/* Its signs are like those of `original`, of which it borrows nothing. */
struct device *stand_in_create(const struct device *original, size_t sign_count,
                               device_listener *listener, void *context);
