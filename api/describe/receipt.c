/* A write and its delivery state as JSON. */
#include "api/describe/receipt.h"

void receipt_set_delivery(json_t *receipt, const struct delivery *delivery)
{
    json_object_set_new(receipt, "id", json_integer((json_int_t)delivery->id));
    json_object_set_new(receipt, "state", json_string(delivery_state_names[delivery->state]));
    if (delivery->reason)
        json_object_set_new(receipt, "reason", json_string(delivery->reason));
    else
        json_object_del(receipt, "reason");
}

json_t *delivery_describe(const struct delivery *delivery)
{
    json_t *description = json_object();
    receipt_set_delivery(description, delivery);
    return description;
}

json_t *receipt_describe(const struct write *write)
{
    json_t *receipt =
        write->dry_run ? json_pack("{sb}", "dry_run", true) : delivery_describe(&write->delivery);
    json_object_set_new(receipt, "lines", write->lines ? json_incref(write->lines) : json_array());
    json_object_set(receipt, "warnings", write->warnings);
    return receipt;
}
