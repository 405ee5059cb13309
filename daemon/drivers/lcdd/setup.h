/* The LCDd driver's configuration: its keys in a sign's section. */
#pragma once

#include "daemon/display/keypad.h"
#include "daemon/drivers/driver.h"

enum {
    LCDD_MAX_KEY_NAME = 31,
};

struct lcdd_setup {
    struct capabilities capabilities; /* with a guess at the size, until LCDd has given it */
    const char *priority;             /* as LCDd spells it */
    bool shares_display;              /* other clients' screens are meant to come before ours */
    char keys[KEYPAD_KEYS][LCDD_MAX_KEY_NAME + 1]; /* a key's number is its index */
    size_t key_count;
};

extern const struct field lcdd_options[];

bool lcdd_read_setup(const struct device_sign *sign, struct lcdd_setup *setup,
                     struct problem *problem);
