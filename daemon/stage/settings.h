/* A sign's settings, such as its power, brightness, palette and night hours. */
#pragma once

#include "daemon/display/appearance.h"
#include "daemon/display/capabilities.h"
#include "daemon/stage/schedule.h"

struct settings {
    json_t *source; /* every field that has been set, in standard spelling */
    bool power;
    int brightness;        /* 0 to 100 */
    struct schedule night; /* it has no windows if there is no night */
    int night_brightness;  /* 0 for off */
    bool night_wakes;
    usec message_ttl;             /* or 0 */
    struct appearance appearance; /* all but its power and brightness */
};

extern const struct field settings_fields[];

void settings_init(struct settings *settings);
void settings_finish(struct settings *settings);

/*
 * Makes `changed` from `settings` and a body, in which null brings a default back. What the sign
 * lacks is kept, with a warning. On success the caller owns `changed`.
 */
bool settings_patch(const struct settings *settings, json_t *body,
                    const struct capabilities *capabilities, struct settings *changed,
                    json_t *warnings, struct problem *problem);
/* Those warnings alone, for the settings that `body` names. */
void settings_warn_unsupported(const json_t *body, const struct settings *settings,
                               const struct capabilities *capabilities, json_t *warnings);

/* Every setting that the sign has, defaults included. */
json_t *settings_describe(const struct settings *settings, const struct capabilities *capabilities);
