/* The command line of ledsign-sim: one table for parsing, checking and help. */
#include "firmware/sim/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/panel/png.h"
#include "firmware/sim/log.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum flag_id {
    MODEL,
    LINK,
    CONTROL,
    BAUD,
    NO_PACING,
    LATENCY,
    DELAY,
    SPEED,
    FLASH_HZ,
    UNPLUGGED,
    MIRROR,
    PNG,
    PITCH,
    NO_VIEW,
    HELP,
    VERSION,
    PANELS,
    SLOW_PPM,
    FIRMWARE,
    FLUSH_KEEPS_BUS,
    TILES,
    ALTERNATIVE_TILES,
    DISPLAY,
    EDC_VERSION,
    LOW_BYTE_FIRST,
    FRAMING,
    PADDED_REPLIES,
    HWQ_ORDER,
    ACCESSORY,
    FLAG_COUNT,
};

static const struct flag {
    const char *name, *argument, *family, *help;
} flags[FLAG_COUNT] = {
    [MODEL] = {"model", "NAME", NULL, "edf (the default), qedd9008, walldisplay or edc"},
    [LINK] = {"link", "PATH", NULL, "make a symbolic link to the pty"},
    [CONTROL] = {"control", "PATH", NULL, "accept commands on this Unix socket"},
    [BAUD] = {"baud", "RATE", NULL, "the line's rate, 50 to 4000000 (default: the sign's)"},
    [NO_PACING] = {"no-pacing", NULL, NULL, "deliver bytes instantly"},
    [LATENCY] = {"latency", "MS", NULL, "deliver replies at this interval, like USB, 0 to 255"},
    [DELAY] = {"delay", "MS", NULL, "delay every reply, like a network, 0 to 10000"},
    [SPEED] = {"speed", "FACTOR", NULL, "run the sign 0.001 to 1000 times as fast"},
    [FLASH_HZ] = {"flash-hz", "RATE", NULL, "flashes a second, 0 to 100 (default: 2)"},
    [UNPLUGGED] = {"unplugged", NULL, NULL, "start with no pty, until the replug command"},
    [MIRROR] = {"mirror", NULL, NULL, "only listen: no replies and no breaches"},
    [PNG] = {"png", "FILE", NULL, "keep a picture of the first sign in this file"},
    [PITCH] = {"pitch", "PIXELS", NULL, "the distance between dots in a PNG, 2 to 16 (default: 8)"},
    [NO_VIEW] = {"no-view", NULL, NULL, "do not show the sign in the terminal"},
    [HELP] = {"help", NULL, NULL, "print this help"},
    [VERSION] = {"version", NULL, NULL, "print the version"},
    [PANELS] = {"panels", "N", "edf", "the number of panels, 1 to 3 (default: 3)"},
    [SLOW_PPM] = {"slow-ppm", "A,B,C", "edf",
                  "how slow each panel runs, 0 to 10000000 ppm (default: 0,2000,4000)"},
    [FIRMWARE] = {"firmware", "VERSION", "edf", "1.04, 1.05 or 1.06 (the default)"},
    [FLUSH_KEEPS_BUS] = {"flush-keeps-bus", NULL, "edf",
                         "do not answer a waiting Request Bus after a flush"},
    [TILES] = {"tiles", "N", "qedd9008", "the wall's tiles, 1 to 15 (default: 3)"},
    [ALTERNATIVE_TILES] = {"alternative-tiles", "N", "qedd9008",
                           "the tiles of a wall with JP4 3-4 linked, 1 to 15"},
    [DISPLAY] = {"display", "SPEC", "walldisplay",
                 "ADDRESS:MODEL[:6txt][:COLORS], up to 25 times (default: A:WD2x24)"},
    [EDC_VERSION] = {"edc-version", "WORD", "edc",
                     "a version word with 4 to 124 columns (default: 0x0625)"},
    [LOW_BYTE_FIRST] = {"low-byte-first", NULL, "edc", "put the low byte of each word first"},
    [FRAMING] = {"framing", "KIND", "edc", "16bit (the default) or 32bit"},
    [PADDED_REPLIES] = {"padded-replies", NULL, "edc", "pad the identity and the keys to 32 bits"},
    [HWQ_ORDER] = {"hwq-order", NULL, "edc", "send the identity in the order of a DCPU's HWQ"},
    [ACCESSORY] = {"accessory", NULL, "edc",
                   "attach an accessory whose registers return what was written"},
};

static const struct family {
    const char *name;
    int baud;
    struct panel_sign_options sign; /* when none is given */
} families[] = {
    {"edf", 12500},
    {"qedd9008", 12500, {.tiles = 3}},
    {"walldisplay", 9600, {.address = 'A', .columns = 24, .rows = 2}},
    {"edc", 9600},
};

static const struct {
    const char *name;
    int columns, rows;
} display_models[] = {
    {"WD1x8", 8, 1},   {"WD1x16", 16, 1},   {"WD1x24", 24, 1},   {"WD2x24", 24, 2},
    {"MCWD1x8", 8, 1}, {"MCWD1x16", 16, 1}, {"MCWD1x24", 24, 1},
};

bool sim_read_integer(const char *text, int min, int max, int *value)
{
    char *end;
    long long number = strtoll(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (end == text || *end || number < min || number > max)
        return false;
    *value = (int)number;
    return true;
}

bool sim_read_number(const char *text, double min, double max, double *value)
{
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end || !(number >= min && number <= max))
        return false;
    *value = number;
    return true;
}

static const struct family *find_family(const char *name)
{
    for (size_t i = 0; i < COUNT(families); i++) {
        if (strcmp(name, families[i].name) == 0)
            return &families[i];
    }
    return NULL;
}

static bool read_lags(const char *text, int lags[3])
{
    char copy[64];
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy)
        return false;
    char *rest = copy;
    for (int i = 0; i < 3; i++) {
        lags[i] = 0;
        if (rest && !sim_read_integer(strsep(&rest, ","), 0, 10000000, &lags[i]))
            return false;
    }
    return !rest;
}

static bool read_display(const char *text, struct panel_sign_options *sign)
{
    char copy[64];
    if (text[0] < 'A' || text[0] > 'Y' || text[1] != ':' ||
        snprintf(copy, sizeof copy, "%s", text + 2) >= (int)sizeof copy)
        return false;
    char *rest = copy;
    const char *model = strsep(&rest, ":");
    *sign = (struct panel_sign_options){.address = text[0], .color = !strncasecmp(model, "MC", 2)};
    for (size_t i = 0; i < COUNT(display_models); i++) {
        if (strcasecmp(model, display_models[i].name) == 0) {
            sign->columns = display_models[i].columns;
            sign->rows = display_models[i].rows;
        }
    }
    while (rest) {
        const char *extra = strsep(&rest, ":");
        if (strcasecmp(extra, "6txt") == 0)
            sign->lists = true;
        else if (sign->color && strlen(extra) == sizeof sign->stored_colors - 1)
            memcpy(sign->stored_colors, extra, sizeof sign->stored_colors);
        else
            return false;
    }
    return sign->columns > 0;
}

static bool add_sign(struct panel_options *panel, enum flag_id id, const char *text)
{
    if (panel->sign_count == PANEL_MAX_SIGNS)
        return false;
    struct panel_sign_options *sign = &panel->signs[panel->sign_count++];
    if (id == DISPLAY)
        return read_display(text, sign);
    sign->alternative = id == ALTERNATIVE_TILES;
    return sim_read_integer(text, 1, 15, &sign->tiles);
}

static bool read_version(const char *text, uint16_t *version)
{
    int word;
    if (!sim_read_integer(text, 0, UINT16_MAX, &word) || (word & 0x1F) == 0)
        return false;
    *version = word;
    return true;
}

static bool read_firmware(const char *text, int *version)
{
    if (strlen(text) != 4 || strncmp(text, "1.0", 3) != 0 || text[3] < '4' || text[3] > '6')
        return false;
    *version = 100 + text[3] - '0';
    return true;
}

/* For the flags that have an argument. */
static bool take(struct sim_options *options, enum flag_id id, const char *text)
{
    struct panel_options *panel = &options->panel;
    switch (id) {
    case MODEL:
        panel->family = text;
        return find_family(text);
    case LINK:
        return *(options->link = text);
    case CONTROL:
        return *(options->control = text);
    case PNG:
        return *(options->png = text);
    case BAUD:
        return sim_read_integer(text, 50, 4000000, &options->baud);
    case LATENCY:
        return sim_read_integer(text, 0, 255, &options->latency_ms);
    case DELAY:
        return sim_read_integer(text, 0, 10000, &options->delay_ms);
    case FIRMWARE:
        return read_firmware(text, &panel->firmware);
    case SPEED:
        return sim_read_number(text, 1.0 / SIM_MAX_SPEED, SIM_MAX_SPEED, &options->speed);
    case FLASH_HZ:
        return sim_read_number(text, 0, SIM_MAX_FLASH_HZ, &panel->flash_hz);
    case PITCH:
        return sim_read_integer(text, PANEL_PNG_MIN_PITCH, PANEL_PNG_MAX_PITCH, &options->pitch);
    case PANELS:
        return sim_read_integer(text, 1, 3, &panel->panels);
    case SLOW_PPM:
        return read_lags(text, panel->slow_ppm);
    case EDC_VERSION:
        return read_version(text, &panel->version);
    case FRAMING:
        panel->padded = strcmp(text, "32bit") == 0;
        return panel->padded || strcmp(text, "16bit") == 0;
    default:
        return add_sign(panel, id, text);
    }
}

static void print_help(void)
{
    puts("Usage: ledsign-sim [OPTION]...\nPuts a software LED sign on a pty.\n");
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
        if (flag->family && (!flag[-1].family || strcmp(flag->family, flag[-1].family) != 0))
            printf("\nWith --model %s:\n", flag->family);
        char usage[32];
        snprintf(usage, sizeof usage, "%s %s", flag->name, flag->argument ? flag->argument : "");
        printf("  --%-20s %s\n", usage, flag->help);
    }
}

static enum sim_parse finish(struct sim_options *options, const bool given[FLAG_COUNT])
{
    struct panel_options *panel = &options->panel;
    for (int id = 0; id < FLAG_COUNT; id++) {
        if (given[id] && flags[id].family && strcmp(flags[id].family, panel->family) != 0) {
            sim_log("--%s needs --model %s", flags[id].name, flags[id].family);
            return SIM_MISUSE;
        }
    }
    if (given[UNPLUGGED] && !options->control) {
        sim_log("--unplugged needs --control, or nothing could plug the sign in");
        return SIM_MISUSE;
    }

    const struct family *family = find_family(panel->family);
    if (panel->sign_count == 0)
        panel->signs[panel->sign_count++] = family->sign;
    if (!given[BAUD])
        options->baud = family->baud;
    options->unplugged = given[UNPLUGGED];
    options->no_view = given[NO_VIEW];
    panel->baud = given[NO_PACING] ? 0 : options->baud;
    panel->mirror = given[MIRROR];
    panel->low_byte_first = given[LOW_BYTE_FIRST];
    panel->flush_keeps_bus = given[FLUSH_KEEPS_BUS];
    panel->padded_replies = given[PADDED_REPLIES];
    panel->hwq_order = given[HWQ_ORDER];
    panel->accessory = given[ACCESSORY];
    return SIM_RUN;
}

enum sim_parse sim_options_parse(struct sim_options *options, int argc, char **argv)
{
    *options = (struct sim_options){
        .panel = {"edf", .flash_hz = 2, .panels = 3, .slow_ppm = {0, 2000, 4000}, .version = 0x625},
        .speed = 1,
        .pitch = PANEL_PNG_DEFAULT_PITCH,
    };
    struct option table[FLAG_COUNT + 1] = {0};
    for (int id = 0; id < FLAG_COUNT; id++)
        table[id] = (struct option){flags[id].name, flags[id].argument != NULL, NULL, id};

    bool given[FLAG_COUNT] = {0};
    for (int id; (id = getopt_long(argc, argv, "", table, NULL)) != -1;) {
        if (id >= FLAG_COUNT) {
            sim_log("See --help for the options");
            return SIM_MISUSE;
        }
        if (flags[id].argument && !take(options, id, optarg)) {
            sim_log("--%s cannot be '%s'. It takes %s: %s", flags[id].name, optarg,
                    flags[id].argument, flags[id].help);
            return SIM_MISUSE;
        }
        given[id] = true;
    }
    if (optind < argc) {
        sim_log("'%s' is not an option. See --help", argv[optind]);
        return SIM_MISUSE;
    }
    if (given[HELP])
        print_help();
    else if (given[VERSION])
        puts("ledsign-sim " LEDSIGND_VERSION);
    return given[HELP] || given[VERSION] ? SIM_DONE : finish(options, given);
}
