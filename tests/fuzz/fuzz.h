/*
 * The fuzz targets. Each takes any bytes, and aborts if the daemon does something wrong with them.
 * Most read them as a script: parts with "||" between, of which the first chooses the sign.
 */
#pragma once

#include "api/body/encoding.h"

struct fuzz_target {
    const char *name; /* also of its files in seeds/ and dictionaries/ */
    void (*run)(struct slice input);
};

/* It ends with one that has no name. */
extern const struct fuzz_target fuzz_targets[];

void fuzz_replies(struct slice input);
void fuzz_raw(struct slice input);
void fuzz_lcdd(struct slice input);
void fuzz_firmware(struct slice input);
void fuzz_panels(struct slice input);
void fuzz_requests(struct slice input);
void fuzz_webhooks(struct slice input);
void fuzz_notify(struct slice input);
void fuzz_config(struct slice input);
void fuzz_state(struct slice input);

enum {
    FUZZ_MOST_PARTS = 48 /* or the time would go into a few long scripts */
};

struct slice input_part(struct slice *input);
/* Takes the first byte; 0 if there is none. */
uint8_t input_byte(struct slice *input);
/* Takes a byte as a duration: '0' is a millisecond, and each digit after it four times as long. */
int64_t input_duration(struct slice *input);
/* A copy with nothing after it, so that reading too far is noticed. The caller frees it. */
uint8_t *input_copy(struct slice input);

/* Aborts unless it holds. */
void fuzz_require(bool holds, const char *rule, const char *detail);
