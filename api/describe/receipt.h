/* The receipt, which is the answer to an accepted write. */
#pragma once

#include "daemon/sign/sign.h"

/* {"id", "state"}, with a "reason" if it waits. */
json_t *delivery_describe(const struct delivery *delivery);
/* The same with "lines" and "warnings". A dry run has "dry_run" in place of the delivery. */
json_t *receipt_describe(const struct write *write);
/* Brings "id", "state" and "reason" up to date. */
void receipt_set_delivery(json_t *receipt, const struct delivery *delivery);
