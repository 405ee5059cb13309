/* The escape sequences of terminals (ECMA-48), as they turn up in the output of programs. */
#include "daemon/content/ansi.h"

#include <string.h>

#include "daemon/base/warnings.h"
#include "daemon/content/style.h"

enum {
    MAX_PARAMETERS = 16,
    LARGEST_PARAMETER = 9999,

    SGR_RESET = 0,
    SGR_FOREGROUND = 30,
    SGR_EXTENDED_FOREGROUND = 38,
    SGR_DEFAULT_FOREGROUND = 39,
    SGR_EXTENDED_BACKGROUND = 48,
    SGR_EXTENDED_UNDERLINE = 58,
    SGR_BRIGHT_FOREGROUND = 90,
    EXTENDED_RGB = 2,
    EXTENDED_INDEXED = 5,

    /* The 256 indexed colours: eight, their bright forms, a 6x6x6 cube, and greys. */
    BASIC_COLORS = 8,
    FIRST_OF_CUBE = 16,
    FIRST_GREY = 232,
};

/* By ANSI's numbers, in which bit 0 is red, bit 1 green and bit 2 blue. */
static const struct {
    int color;
    const char *change;
} hues[BASIC_COLORS] = {
    {UNSET},
    {COLOR_RED},
    {COLOR_GREEN},
    {COLOR_YELLOW},
    {COLOR_GREEN, "blue is shown as green"},
    {COLOR_RED, "magenta is shown as red"},
    {COLOR_GREEN, "cyan is shown as green"},
    {UNSET},
};

/* A primary counts if it has more than half the strength of the strongest. */
static int hue_of_mix(int red, int green, int blue)
{
    int most = red > green ? red : green;
    most = blue > most ? blue : most;
    return (2 * red > most) | (2 * green > most) << 1 | (2 * blue > most) << 2;
}

static int hue_of_index(int index)
{
    if (index < FIRST_OF_CUBE)
        return index % BASIC_COLORS;
    int cube = index - FIRST_OF_CUBE;
    return index < FIRST_GREY ? hue_of_mix(cube / 36, cube / 6 % 6, cube % 6) : 0;
}

/* Returns how many parameters one rendition takes, and its hue if it sets the text's. */
static size_t read_rendition(const int *p, int *hue)
{
    if (p[0] == SGR_EXTENDED_FOREGROUND || p[0] == SGR_EXTENDED_BACKGROUND ||
        p[0] == SGR_EXTENDED_UNDERLINE) {
        if (p[0] == SGR_EXTENDED_FOREGROUND)
            *hue = p[1] == EXTENDED_RGB ? hue_of_mix(p[2], p[3], p[4]) : hue_of_index(p[2]);
        return p[1] == EXTENDED_INDEXED ? 3 : 5;
    }
    if (p[0] == SGR_RESET || p[0] == SGR_DEFAULT_FOREGROUND)
        *hue = 0;
    else if (p[0] >= SGR_FOREGROUND && p[0] < SGR_FOREGROUND + BASIC_COLORS)
        *hue = p[0] - SGR_FOREGROUND;
    else if (p[0] >= SGR_BRIGHT_FOREGROUND && p[0] < SGR_BRIGHT_FOREGROUND + BASIC_COLORS)
        *hue = p[0] - SGR_BRIGHT_FOREGROUND;
    return 1;
}

/* Bold, underline and backgrounds mean nothing on a sign, and are not worth a warning. */
static void select_rendition(const char *at, const char *end, int *color, json_t *warnings)
{
    int parameters[MAX_PARAMETERS + 4] = {0}; /* so that one cut short reads zeros */
    size_t count = 1;
    for (; at < end && count <= MAX_PARAMETERS; at++) {
        int *last = &parameters[count - 1];
        if (*at >= '0' && *at <= '9')
            *last = *last > LARGEST_PARAMETER ? *last : *last * 10 + (*at - '0');
        else if (*at != ':' || at[-1] != ':') /* 38:2::R:G:B leaves out a colour space */
            count++;
    }

    int hue = UNSET;
    for (size_t i = 0; i < count && i < MAX_PARAMETERS;)
        i += read_rendition(&parameters[i], &hue);
    if (hue == UNSET)
        return;
    *color = hues[hue].color;
    if (hues[hue].change)
        warnings_add(warnings, "The ANSI colour %s", hues[hue].change);
}

static const char *skip_range(const char *at, const char *end, char low, char high)
{
    while (at < end && *at >= low && *at <= high)
        at++;
    return at;
}

static const char *skip_final(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '~' ? at + 1 : at;
}

/* A title or a link. It stops before the ESC of its terminator, or at the end of the line. */
static const char *skip_string(const char *at, const char *end)
{
    while (at < end && *at != '\a' && *at != ESCAPE && *at != '\n')
        at++;
    return at < end && *at == '\a' ? at + 1 : at;
}

const char *ansi_read(const char *at, const char *end, int *color, json_t *warnings)
{
    const char *start = ++at;
    if (at < end && *at == '[') {
        const char *final = skip_range(at + 1, end, ' ', '?');
        at = skip_final(final, end);
        if (at > final && *final == 'm' && skip_range(start + 1, end, '0', ';') == final) {
            select_rendition(start + 1, final, color, warnings);
            return at;
        }
        if (at > final && *final == 'K') /* grep and gcc erase the line after each colour */
            return at;
    } else if (at < end && *at && strchr("]PX^_", *at)) {
        at = skip_string(at + 1, end);
    } else {
        at = skip_final(skip_range(at, end, ' ', '/'), end);
        if (at - start == 2 && memcmp(start, "(B", 2) == 0) /* a part of `tput sgr0` */
            return at;
    }
    warnings_add(warnings, "Escape sequences that are not colours were dropped");
    return at;
}
