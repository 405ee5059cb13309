/* The table of targets, and how they take their input apart. */
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/base/memory.h"

const struct fuzz_target fuzz_targets[] = {
    {"replies", fuzz_replies},
    {"raw", fuzz_raw},
    {"firmware", fuzz_firmware},
    {"panels", fuzz_panels},
    {"requests", fuzz_requests},
    {"webhooks", fuzz_webhooks},
    {"notify", fuzz_notify},
    {"config", fuzz_config},
    {"state", fuzz_state},
    {"lcdd", fuzz_lcdd},
    {0},
};

struct slice input_part(struct slice *input)
{
    return slice_cut(input, "||");
}

uint8_t input_byte(struct slice *input)
{
    if (input->length == 0)
        return 0;
    uint8_t byte = (uint8_t)input->data[0];
    *input = slice_from(*input, 1);
    return byte;
}

int64_t input_duration(struct slice *input)
{
    return MILLISECOND << (2 * (input_byte(input) % 8));
}

uint8_t *input_copy(struct slice input)
{
    uint8_t *copy = must_alloc(input.length ? input.length : 1);
    if (input.length)
        memcpy(copy, input.data, input.length);
    return copy;
}

void fuzz_require(bool holds, const char *rule, const char *detail)
{
    if (holds)
        return;
    fprintf(stderr, "It should hold that %s: %s\n", rule, detail);
    abort();
}
