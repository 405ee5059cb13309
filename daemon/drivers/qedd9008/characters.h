/*
 * The configuration key `characters`: the owner's table of the ROM's characters above 127. The
 * manual gives only one of them.
 */
#pragma once

#include "daemon/base/problem.h"
#include "proto/charset.h"

/* Adds runs such as "128:Çü?â 156:£" to the table, where a '?' passes over a code. */
bool qedd_read_characters(const char *text, uint32_t upper_half[CHARSET_HALF],
                          struct problem *problem);
