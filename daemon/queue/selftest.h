/* The self-test: rows, columns, colours, contrast and the character set, as a sequence. */
#pragma once

#include "daemon/queue/sequence.h"

struct sequence *selftest_create(const struct capabilities *sign);
