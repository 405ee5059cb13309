/* The table of configuration keys, which the file, --set, --help and the docs' test all read. */
#pragma once

#include "daemon/config/config.h"

/* With the type of the member that each fills. */
enum key_type {
    KEY_BOOL,     /* bool */
    KEY_INT,      /* int, from min to max */
    KEY_NUMBER,   /* double, from min to max */
    KEY_DURATION, /* usec, from min to max seconds */
    KEY_CHOICE,   /* int or an enum: an index into choices */
    KEY_TEXT,     /* const char * */
    KEY_PATH,     /* const char *; in a file, a relative one starts from that file's folder */
    KEY_LIST,     /* struct text_list, written with commas or spaces between */
    KEY_ENDPOINT, /* struct endpoint */
    KEY_NETWORKS, /* struct network_list */
    KEY_KEYPAD,   /* uint16_t: a set of a keypad's keys, written as a list of their numbers */
};

/* A table of these ends with one that has no name. */
struct config_key {
    const char *name;
    enum key_type type;
    size_t offset;
    const char *preset; /* the default, as it would be written; NULL leaves the member zero */
    const char *help;   /* for --help: at most 56 characters */
    double min, max;
    const char *const *choices; /* ends in NULL */
};

struct config_section {
    const char *name;
    const struct config_key *keys;
    size_t offset; /* of its struct in struct config */
};

/* The sections that there is one of. Ends with one that has no name. */
extern const struct config_section config_sections[];
/* What every sign's section takes, into struct link_config. Its driver's options come on top. */
extern const struct config_key sign_keys[];
/* What [mqtt] takes, and what each [follow NAME] takes, into struct follow_config. */
extern const struct config_key mqtt_keys[], follow_keys[];

const struct config_key *config_key_find(const struct config_key *keys, const char *name);
