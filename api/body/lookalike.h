/* Warns when a body that was read as text was probably meant as JSON or as a form. */
#pragma once

#include "api/body/body.h"
#include "api/body/encoding.h"

/* For a body with no telling type that is about to be read as text. It stays text. */
void lookalike_warn(struct slice text, const struct body_shape *shape, json_t *warnings);
/* For a body that says it is text. Only whole JSON, or a whole form, gets the warning. */
void lookalike_warn_of_label(struct slice text, const struct body_shape *shape, json_t *warnings);
