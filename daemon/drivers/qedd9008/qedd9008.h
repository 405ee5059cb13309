/* The driver for QEDD9008 panels with their original firmware. */
#pragma once

#include "daemon/drivers/driver.h"

extern const struct driver qedd9008_driver;
