/* Reads tokens, and compares them. No message from here holds any part of one. */
#include "api/http/token.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    FILE_LIMIT = 256 * 1024
};

bool secret_file_read(const char *key, const char *path, struct buffer *out,
                      struct problem *problem)
{
    /* Without O_NONBLOCK, a named pipe would stop the loop. */
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    ssize_t count = fd < 0 ? -1 : 1;
    while (count > 0 && out->length <= FILE_LIMIT) {
        char chunk[1024];
        count = read(fd, chunk, sizeof chunk);
        buffer_add(out, chunk, count > 0 ? (size_t)count : 0);
    }
    int error = count < 0 ? errno : EFBIG;
    if (fd >= 0)
        close(fd);
    return count == 0 || problem_set(problem, PROBLEM_INVALID, "Could not read http.%s, %s: %s",
                                     key, path, strerror(error));
}

static struct slice trim(struct slice text)
{
    while (text.length > 0 && isspace((unsigned char)text.data[0]))
        text = slice_from(text, 1);
    while (text.length > 0 && isspace((unsigned char)text.data[text.length - 1]))
        text.length--;
    return text;
}

static bool take_token(struct token *token, struct slice text)
{
    if (text.length == 0 || text.length > TOKEN_MAX_LENGTH)
        return false;
    for (size_t i = 0; i < text.length; i++) {
        if (iscntrl((unsigned char)text.data[i]))
            return false;
    }
    *token = (struct token){.length = text.length};
    memcpy(token->bytes, text.data, text.length);
    return true;
}

bool token_load(struct token *token, const char *key, const char *path, struct problem *problem)
{
    struct buffer bytes = {0}, text = {0};
    bool ok = secret_file_read(key, path, &bytes, problem);
    if (ok && !(encoding_decode(slice_of(&bytes), "", &text, NULL, problem) &&
                take_token(token, trim(slice_of(&text))))) {
        ok = problem_set(problem, PROBLEM_INVALID,
                         "http.%s, %s, must hold one line of 1 to %d characters: make one with "
                         "\"openssl rand -hex 24\"",
                         key, path, TOKEN_MAX_LENGTH);
    }
    buffer_finish(&bytes);
    buffer_finish(&text);
    return ok;
}

bool token_matches(const struct token *token, struct slice offered)
{
    if (token->length == 0 || offered.length > TOKEN_MAX_LENGTH)
        return false;
    /* The time depends on what was offered alone. Volatile, so that no compiler stops early. */
    volatile size_t difference = token->length ^ offered.length;
    for (size_t i = 0; i < offered.length; i++)
        difference |= token->bytes[i] ^ (uint8_t)offered.data[i];
    return difference == 0;
}
