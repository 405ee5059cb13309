/* The names of the states of a write, as the API gives them. */
#include "daemon/display/delivery.h"

const char *const delivery_state_names[DELIVERY_STATE_COUNT] = {
    "queued", "waiting", "shown", "sent", "superseded", "expired", "cancelled", "failed",
};
