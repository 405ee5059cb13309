/* Chooses how this sign shows each character, and adds it to the tokens. */
#pragma once

#include "daemon/layout/draft.h"

void typeset_text(struct draft *draft, const char *text, size_t length, const struct style *style);
/* The same for a JSON string, which may be NULL. */
void typeset_string(struct draft *draft, const json_t *text, const struct style *style);
void typeset_glyph(struct draft *draft, const char *name, const struct style *style);
