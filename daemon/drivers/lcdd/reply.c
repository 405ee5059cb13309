/* Reads LCDd's replies. */
#include "daemon/drivers/lcdd/reply.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_SIDE = 256 /* LCDd's own limit on a display's width and height */
};

static const char *const keywords[LCDD_OTHER] = {
    [LCDD_CONNECT] = "connect LCDproc ", [LCDD_NOOP] = "noop complete", [LCDD_ERROR] = "huh? ",
    [LCDD_LISTEN] = "listen ",           [LCDD_IGNORE] = "ignore ",     [LCDD_KEY] = "key ",
};

/* The number after a word of the greeting, as in " wid 20". 0 if there is none that can be right.
 */
static int read_side(const char *greeting, const char *word)
{
    const char *at = strstr(greeting, word);
    long side = at ? strtol(at + strlen(word), NULL, 10) : 0;
    return side >= 1 && side <= MAX_SIDE ? (int)side : 0;
}

static struct lcdd_reply classify(const char *line)
{
    for (enum lcdd_reply_kind kind = 0; kind < LCDD_OTHER; kind++) {
        size_t length = strlen(keywords[kind]);
        if (strncmp(line, keywords[kind], length) != 0)
            continue;
        struct lcdd_reply reply = {kind, line + length};
        if (kind != LCDD_CONNECT)
            return reply;
        reply.columns = read_side(line, " wid ");
        reply.rows = read_side(line, " hgt ");
        if (reply.columns && reply.rows)
            return reply;
    }
    return (struct lcdd_reply){LCDD_OTHER, line};
}

bool lcdd_read_byte(struct lcdd_reader *reader, uint8_t byte, struct lcdd_reply *reply)
{
    bool ends = byte == '\n' || byte == '\r';
    if (reader->overlong) {
        reader->overlong = !ends;
        return false;
    }
    if (!ends && reader->length < LCDD_MAX_LINE) {
        reader->line[reader->length++] = (char)(byte >= ' ' && byte <= '~' ? byte : '?');
        return false;
    }
    if (reader->length == 0)
        return false;

    reader->line[reader->length] = '\0';
    reader->length = 0;
    reader->overlong = !ends;
    *reply = classify(reader->line);
    return true;
}
