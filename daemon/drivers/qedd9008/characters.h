/* An owner's table of the characters above 127, of which the manual gives only one. */
#pragma once

#include "daemon/base/problem.h"
#include "proto/charset.h"

/* Adds runs such as "128:Çü?â 156:£" to the table, where a '?' passes over a code. */
bool qedd_read_characters(const char *text, uint32_t upper_half[CHARSET_HALF],
                          struct problem *problem);
