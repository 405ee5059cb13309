/* What the tests of the QEDD9008, wall display and EDC drivers add to the rig. */
#pragma once

#include "tests/unit/drivers/rig.h"
#include "tests/unit/unit.h"

/* Runs until the signs are found and set up, and clears what has been sent. */
void family_start(struct rig *rig, const struct rig_setup *setup);
/* Takes the frame, and runs until it is done. `sent` then holds only what that took. */
void family_show_frame(struct rig *rig, size_t unit, struct frame *frame);
void family_show(struct rig *rig, size_t unit, const char *text);
uint64_t family_submit(struct rig *rig, size_t unit, const char *text);
/* Sets flags on some cells of a frame, which it returns. */
struct frame *family_flag(struct frame *frame, int first, int count, unsigned flags);

/* Compares the panel's rows, without their final blanks and with '\n' between them. */
bool family_reads(struct rig *rig, size_t unit, const char *text);
/* Drops the breaches so far, which the test itself has committed. */
void family_pardon(struct rig *rig);

/* In the JSON given to these, ' stands for ". */
/* Returns the answer, which lasts as long as the rig. */
json_t *family_command(struct rig *rig, size_t unit, const char *commands);
void family_assert_json(const json_t *actual, const char *expected);
void family_assert_refused(struct rig *rig, const char *commands, const char *field,
                           const char *words);
void family_assert_misconfigured(const struct driver *driver, const char *signs, size_t unit,
                                 const char *field, const char *words);

void family_assert_explains(struct rig *rig, bool sent, const char *bytes, size_t count,
                            const char *expected);

/* For string literals, which may hold zeros. */
#define BYTES(literal) literal, sizeof(literal) - 1
void family_assert_sent(const struct rig *rig, const char *bytes, size_t count);
