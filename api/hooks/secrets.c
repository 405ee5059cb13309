/* Finds secrets by the name that comes before them. "Wrong password: try again" is left alone. */
#include "api/hooks/secrets.h"

#include <string.h>

#include "daemon/base/memory.h"

#define SPACES " \t\r\n"
/* The send token may come next in the path. */
#define OWN_PATH "/hooks/notify/"

enum {
    SHORTEST_CODE = 6 /* so that "token: 30 days left" is a sentence */
};

bool secret_is_named(struct slice name)
{
    static const char *const endings[] = {"token",      "password",      "passwd",     "pwd",
                                          "secret",     "apikey",        "api_key",    "api-key",
                                          "api key",    "authorization", "passphrase", "secret_key",
                                          "access_key", "private_key"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t length = strlen(endings[i]);
        if (name.length >= length && slice_is(slice_from(name, name.length - length), endings[i]))
            return true;
    }
    return false;
}

/* The length of a value: up to its closing quote if it has an opening one. */
static size_t value_length(const char *value)
{
    if (*value != '"' && *value != '\'')
        return strcspn(value, "&" SPACES);
    const char *end = value + 1;
    while (*end && *end != *value)
        end += *end == '\\' && end[1] ? 2 : 1;
    return (size_t)(end - value) + (*end != 0);
}

/* "password: " or "password = " may start a sentence. A secret ends its line, or has a digit. */
static struct slice secret_in_prose(const char *rest)
{
    const char *word = rest + strspn(rest, " \t");
    bool has_scheme = strncasecmp(word, "Bearer ", strlen("Bearer ")) == 0 ||
                      strncasecmp(word, "Basic ", strlen("Basic ")) == 0;
    if (has_scheme)
        word = strchr(word, ' ') + 1;
    size_t length = *word == '"' || *word == '\'' ? value_length(word) : strcspn(word, SPACES);
    const char *next = word + length + strspn(word + length, " \t\r");
    bool is_code = length >= SHORTEST_CODE && strcspn(word, "0123456789") < length;
    return (struct slice){word, has_scheme || is_code || !*next || *next == '\n' ? length : 0};
}

/* If what is at `at` leads up to a secret, gives that secret. Otherwise it is empty. */
static struct slice secret_after(const char *text, const char *at)
{
    if (strncmp(at, "://", strlen("://")) == 0) {
        const char *user = at + strlen("://");
        const char *end = memrchr(user, '@', strcspn(user, "/" SPACES));
        return (struct slice){user, end ? (size_t)(end - user) : 0};
    }
    if (strncmp(at, OWN_PATH, strlen(OWN_PATH)) == 0)
        return (struct slice){at + strlen(OWN_PATH), strcspn(at + strlen(OWN_PATH), "?" SPACES)};
    bool quoted = (*at == '"' || *at == '\'') && at[1] == ':';
    bool spaced = *at == ' ' && at[1] == '=';
    if ((!quoted && !spaced && !strchr("=:>", *at)) ||
        !secret_is_named((struct slice){text, (size_t)(at - text)}))
        return (struct slice){0};
    if (*at == '>') {
        size_t length = strcspn(at + 1, "<");
        return (struct slice){at + 1, strncmp(at + 1 + length, "</", 2) == 0 ? length : 0};
    }
    if (*at == ':' || spaced)
        return secret_in_prose(at + 1 + spaced);
    const char *value = quoted ? at + 2 + strspn(at + 2, " ") : at + 1;
    return (struct slice){value, value_length(value)};
}

void secrets_hide(const char *text, struct buffer *out)
{
    for (const char *at = text; *at;) {
        struct slice secret = secret_after(text, at);
        if (secret.length == 0) {
            buffer_add_byte(out, (uint8_t)*at++);
            continue;
        }
        buffer_add(out, at, (size_t)(secret.data - at));
        buffer_add_text(out, "***");
        at = secret.data + secret.length;
    }
}
