/* Keeps tokens and passwords that a sender put in its text off the sign. */
#pragma once

#include "api/body/slice.h"

/* Whether a name ends in "token", "password" or the like, as "api_token" does. */
bool secret_is_named(struct slice name);
/* Adds `text` to `out`, with *** for the secret in token=x, "token": "x" and ftp://me:x@nas. */
void secrets_hide(const char *text, struct buffer *out);
