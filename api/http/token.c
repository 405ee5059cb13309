/* Reads tokens, and compares them. No message from here holds any part of one. */
#include "api/http/token.h"

#include <ctype.h>
#include <string.h>

#include "daemon/config/secret_file.h"

static bool set_token(struct access_token *token, struct slice text)
{
    if (text.length == 0 || text.length > TOKEN_MAX_LENGTH)
        return false;
    for (size_t i = 0; i < text.length; i++) {
        if (iscntrl((unsigned char)text.data[i]))
            return false;
    }
    *token = (struct access_token){.length = text.length};
    memcpy(token->bytes, text.data, text.length);
    return true;
}

bool token_load(struct access_token *token, const char *setting, const char *path,
                struct problem *problem)
{
    struct buffer bytes = {0}, text = {0};
    bool ok = secret_file_read(setting, path, &bytes, problem);
    if (ok && !(encoding_decode(slice_of(&bytes), "", &text, NULL, problem) &&
                set_token(token, slice_trim(slice_of(&text))))) {
        ok = problem_set(problem, PROBLEM_INVALID,
                         "%s, %s, must hold one line of 1 to %d characters: make one with "
                         "\"openssl rand -hex 24\"",
                         setting, path, TOKEN_MAX_LENGTH);
    }
    buffer_finish(&bytes);
    buffer_finish(&text);
    return ok;
}

bool token_matches(const struct access_token *token, struct slice offered)
{
    if (token->length == 0 || offered.length > TOKEN_MAX_LENGTH)
        return false;
    /* The time depends on what was offered alone. Volatile, so that no compiler stops early. */
    volatile size_t difference = token->length ^ offered.length;
    for (size_t i = 0; i < offered.length; i++)
        difference |= token->bytes[i] ^ (uint8_t)offered.data[i];
    return difference == 0;
}
