/* The driver for the Meisaka Embedded Display Controller. */
#pragma once

#include "daemon/drivers/driver.h"

extern const struct driver edc_driver;
