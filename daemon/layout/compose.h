/* Turns the content's spans into tokens, line by line, with each field at its width. */
#pragma once

#include "daemon/layout/draft.h"

void compose(struct draft *draft);
