/* Converts a value to the number or time that a span needs, and warns if it cannot. */
#pragma once

#include "daemon/content/reading.h"
#include "daemon/content/span.h"

/* Whether it draws, rounds, scales or compares its value. A span that does not shows any text. */
bool span_expects_number(const struct span *span);
/* Whether it shows this text, which is no number, as it is and without a warning. */
bool span_accepts_text(const struct span *span, const char *text);

/*
 * Warns if the scalar is neither a number nor text that the span accepts. `name` is the value's, or
 * NULL for a bar's fixed number.
 */
struct reading span_reading(const struct span *span, const char *name, const json_t *scalar,
                            json_t *warnings);
/* A number of the value's history, in the span's own scale. */
double span_scale(const struct span *span, double number);
/* The value that a bar or chart takes an end from. NAN, with a warning, if it is no number. */
double span_end_reading(const struct span *span, const char *name, const json_t *scalar,
                        json_t *warnings);
/* The value that a countdown or `since` takes its instant from. False, with a warning, if not one.
 */
bool span_instant(const struct span *span, const json_t *scalar, struct moment set_at,
                  struct deadline *instant, json_t *warnings);

/* Gives the warnings that the span would, once these changes (see values_patch) were made. */
void span_check_values(const struct span *span, const json_t *changes, struct moment now,
                       json_t *warnings);
