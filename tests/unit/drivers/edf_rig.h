/* What the tests of the EDF driver share. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/edf.h"
#include "tests/unit/drivers/rig.h"
#include "tests/unit/unit.h"

/* Long enough for anything but a long effect. */
#define SOON (5 * SECOND)

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* Panels 2 and 3 are 1% and 3% slower than panel 1. It runs until the sign is set up. */
void edf_start(struct rig *rig, int panels);
void edf_start_with(struct rig *rig, int panels, const char *options, bool allow_unsafe);

/* These run until the job is done, and check the panel. */
void edf_show(struct rig *rig, const char *text);
void edf_show_frame(struct rig *rig, const struct frame *frame);
/* Submits a job that brings in this text. `effect` may be NULL. */
uint64_t edf_submit_text(struct rig *rig, const char *text, const char *effect,
                         uint32_t moving_rows);
bool edf_shows_text(struct rig *rig, const char *text);

/* At 10 ms a step, in one cycle, and from 36 to 3. */
struct effect_call edf_call(const char *effect);
/* A shape of its own for each number below 1024. */
struct cell edf_drawn(int number);
/* An appearance in which no two planes or rows, live or buffered, have the same contrast pattern.
 */
struct appearance edf_colorful_appearance(void);

struct edf_light {
    int planes[4][7]; /* green1, red2, green2, red1 */
};

struct edf_light edf_light(struct rig *rig);

/* Checks what has been sent since the last check. */
void edf_assert_sent(struct rig *rig, const uint8_t *bytes, size_t count);
bool edf_has_sent(const struct rig *rig, const uint8_t *bytes, size_t count);
