/* An access token, stored so that it can be compared in constant time. */
#pragma once

#include "api/body/encoding.h"

enum {
    TOKEN_MAX_LENGTH = 512
};

/* A zeroed one is not set, and matches nothing. */
struct access_token {
    size_t length;
    uint8_t bytes[TOKEN_MAX_LENGTH];
};

/* The file holds one line; white space round it is dropped. `setting` names it in errors. */
bool token_load(struct access_token *token, const char *setting, const char *path,
                struct problem *problem);
bool token_matches(const struct access_token *token, struct slice offered);
