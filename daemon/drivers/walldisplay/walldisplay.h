/* The driver for CyberTech wall displays. */
#pragma once

#include "daemon/drivers/driver.h"

extern const struct driver walldisplay_driver;
