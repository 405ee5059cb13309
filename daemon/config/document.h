/* The configuration as it was written: sections of keys and texts, each with where it came from. */
#pragma once

#include "daemon/config/config.h"

#define SIGN_SECTION   "sign"
#define FOLLOW_SECTION "follow"
#define DEFAULT_SIGN   "main"

struct config_entry {
    char *key;    /* in lower case, with '_' between words */
    char *value;  /* without quotes or comment; empty asks for the default */
    char *origin; /* "ledsignd.conf:12" or "--set" */
    bool from_file;
};

struct section {
    const char *kind; /* SIGN_SECTION, FOLLOW_SECTION, or a name in config_sections */
    char *name;       /* a sign's or a value's, in lower case; otherwise empty */
    char *origin;
    struct config_entry *entries;
    size_t entry_count;
};

/* A zeroed one is empty and ready. Headings that are repeated make one section. */
struct document {
    struct section *sections;
    size_t section_count;
    /* The sign that a flag's "sign.KEY" means, if the file has named signs only. */
    const char *default_sign;
};

void document_finish(struct document *document);

/* `path` is for errors. These are in ini.c. */
bool document_read(struct document *document, const char *path, const void *bytes, size_t length,
                   struct problem *problem);
bool document_read_file(struct document *document, const char *path, struct problem *problem);

/* Call these after the file has been read. */
void document_choose_default_sign(struct document *document);
bool document_override(struct document *document, const struct config_override *override,
                       struct problem *problem);

/* Finds or adds the section with a heading such as "Sign Lobby". Good until the next is added. */
struct section *document_open_section(struct document *document, const char *heading,
                                      const char *origin, struct problem *problem);
/* A flag replaces what is there. A file may not contradict itself. */
bool section_set(struct section *section, const char *key, const char *value, const char *origin,
                 bool from_file, struct problem *problem);
/* NULL if the key is absent or empty. */
const struct config_entry *section_find(const struct section *section, const char *key);

/* Takes spaces, a comment and quotes off a value, in place. NULL if a quote is left open. */
char *value_unwrap(char *text, bool has_comments);

/* Sets a problem of the form "origin: what format says", and returns false. */
bool refuse_at(struct problem *problem, const char *origin, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
