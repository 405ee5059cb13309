/* The command line. */
#pragma once

#include "daemon/config/config.h"

enum action {
    ACTION_RUN,
    ACTION_CHECK_CONFIG,
    ACTION_PROBE,
    ACTION_IDENTIFY,
    ACTION_VERSION,
    ACTION_HELP,
};

struct flags {
    enum action action;
    struct config_source source;
    /* --state-dir, else $STATE_DIRECTORY, else the XDG state folder; NULL if there is none. */
    char *state_dir;
};

/* Borrows from `argv`. Call flags_finish whatever it returns. */
bool flags_parse(struct flags *flags, int argc, char **argv, struct problem *problem);
void flags_finish(struct flags *flags);
void flags_print_help(FILE *stream);
