/* Copies rows of tokens onto screens, and makes scrollers of what does not fit. */
#pragma once

#include "daemon/layout/arrange.h"

/* Gives the layout its scrollers, and at least one screen. */
void paint(struct draft *draft, const struct rows *rows, struct layout *layout);
