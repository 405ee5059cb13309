/* Applies changes to a sign's settings, checks them, and describes them as JSON. */
#include "daemon/stage/settings.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/queue/palette.h"
#include "daemon/stage/item.h"

static const char *const hold_names[] = {"running", "inactive", "active", NULL};
static const char *const cursor_names[] = {"off", "block", "underscore", NULL};
static const char *const scheme_names[] = {"yellow", "red", "green", "off", NULL};

struct settings_body {
    bool power, auto_flash, backlight;
    int brightness, auto_flash_ms, flash_hold;
    int accessory[ACCESSORY_LINES]; /* -1 where it is not given */
    double flash_hz;
    usec message_ttl;
    json_t *palette, *buffered_palette, *night, *cursor, *accessories, *color_scheme;
};

static const char *const accessory_names[ACCESSORY_LINES] = {"accessory_1", "accessory_2",
                                                             "accessory_3"};

const struct field settings_fields[] = {
    {FIELD(struct settings_body, brightness, FIELD_INT), .max = 100},
    {FIELD(struct settings_body, power, FIELD_BOOL)},
    {FIELD(struct settings_body, night, FIELD_JSON)},
    {FIELD(struct settings_body, message_ttl, FIELD_DURATION), .min = ITEM_SHORTEST_SECONDS,
     .max = ITEM_LONGEST_SECONDS},
    {FIELD(struct settings_body, palette, FIELD_JSON)},
    {FIELD(struct settings_body, buffered_palette, FIELD_JSON)},
    {FIELD(struct settings_body, auto_flash, FIELD_BOOL)},
    {FIELD(struct settings_body, auto_flash_ms, FIELD_INT), .min = 10, .max = 2540},
    {FIELD(struct settings_body, flash_hz, FIELD_NUMBER), .min = 0.1, .max = 20},
    {FIELD(struct settings_body, flash_hold, FIELD_CHOICE), .choices = hold_names},
    {FIELD(struct settings_body, backlight, FIELD_BOOL)},
    {FIELD(struct settings_body, cursor, FIELD_JSON)},
    {FIELD(struct settings_body, accessories, FIELD_JSON)},
    {"accessory_1", FIELD_SWITCH, .offset = offsetof(struct settings_body, accessory[0])},
    {"accessory_2", FIELD_SWITCH, .offset = offsetof(struct settings_body, accessory[1])},
    {"accessory_3", FIELD_SWITCH, .offset = offsetof(struct settings_body, accessory[2])},
    {FIELD(struct settings_body, color_scheme, FIELD_JSON)},
    {0},
};

/* The settings that only some signs have. */
static const struct {
    const char *name;
    enum feature feature;
} optional_settings[] = {
    {"palette", CAN_PALETTE},          {"buffered_palette", CAN_PALETTE},
    {"auto_flash", CAN_AUTO_FLASH},    {"auto_flash_ms", CAN_AUTO_FLASH},
    {"flash_hz", CAN_SET_FLASH_CLOCK}, {"flash_hold", CAN_SET_FLASH_CLOCK},
    {"backlight", CAN_BACKLIGHT},      {"cursor", CAN_CURSOR},
    {"accessories", CAN_ACCESSORIES},  {"color_scheme", CAN_COLOR_SCHEME},
};

/* Where the daemon does the blinking, the flash clock is its own to set. */
static unsigned settable_features(const struct capabilities *capabilities)
{
    return capabilities->features | (capable(capabilities, CAN_BLINK) ? 0 : CAN_SET_FLASH_CLOCK);
}

void settings_init(struct settings *settings)
{
    struct appearance appearance = appearance_default();
    *settings = (struct settings){.source = json_object(),
                                  .power = appearance.power,
                                  .brightness = appearance.brightness,
                                  .appearance = appearance};
}

void settings_finish(struct settings *settings)
{
    json_decref(settings->source);
    schedule_finish(&settings->night);
}

static bool means_none(const json_t *value)
{
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(value, space);
    bool truth;
    return text && parse_bool(text, &truth) && !truth;
}

struct night_body {
    struct window_body window;
    json_t *schedule; /* in place of the one window */
    int brightness;
    bool power, wake;
};

static bool read_night_object(json_t *value, struct night_body *body, struct schedule *night,
                              json_t *warnings, struct problem *problem)
{
    static const struct field fields[] = {
        {FIELD(struct night_body, schedule, FIELD_JSON)},
        {FIELD(struct night_body, brightness, FIELD_INT), .max = 100},
        {FIELD(struct night_body, power, FIELD_BOOL)},
        {FIELD(struct night_body, wake, FIELD_BOOL)},
        {0},
    };
    struct window_body *window = &body->window;
    const struct field_target own = {fields, body};
    if (!fields_read(value, "night", &(struct field_target){window_fields, window, &own}, problem))
        return false;

    bool has_window = window->date || window->days || window->hours || window->from || window->to;
    if (has_window == (body->schedule != NULL))
        return problem_in_field(
            problem, "night",
            "needs either its own times (\"from\" and \"to\", or \"days\") or a \"schedule\"");
    return has_window ? schedule_from_body(window, "night", night, warnings, problem)
                      : schedule_read(body->schedule, "night.schedule", night, warnings, problem);
}

/* A schedule alone switches off for its hours; an object can dim instead. */
static bool read_night(json_t *value, struct settings *settings, json_t *warnings,
                       struct problem *problem)
{
    struct night_body body = {.power = true, .wake = true};
    struct schedule *night = &settings->night;
    if (json_is_object(value) ? !read_night_object(value, &body, night, warnings, problem)
                              : !schedule_read(value, "night", night, warnings, problem))
        return false;

    settings->night_brightness = body.power ? body.brightness : 0;
    settings->night_wakes = body.wake;
    json_t *standard = schedule_describe(night);
    if (night->count > 1)
        standard = json_pack("{s:o}", "schedule", standard);
    json_object_set_new(standard, "brightness", json_integer(settings->night_brightness));
    json_object_set_new(standard, "wake", json_boolean(body.wake));
    json_object_set_new(settings->source, "night", standard);
    return true;
}

/* Rows and columns count from 1 here, and must lie on the largest display. */
static bool read_cursor(json_t *value, struct cursor *cursor, struct problem *problem)
{
    static const struct field fields[] = {
        {FIELD(struct cursor, style, FIELD_CHOICE), .choices = cursor_names},
        {FIELD(struct cursor, blink, FIELD_BOOL)},
        {FIELD(struct cursor, row, FIELD_INT), .min = 1, .max = 4},
        {FIELD(struct cursor, column, FIELD_INT), .min = 1, .max = 124},
        {0},
    };
    *cursor = (struct cursor){.style = CURSOR_BLOCK, .row = 1, .column = 1};
    if (!fields_read(value, "cursor", &(struct field_target){fields, cursor}, problem))
        return false;
    cursor->row--;
    cursor->column--;
    return true;
}

static bool read_accessories(json_t *value, bool lines[ACCESSORY_LINES], struct problem *problem)
{
    bool good = json_array_size(value) == ACCESSORY_LINES;
    for (size_t i = 0; good && i < ACCESSORY_LINES; i++) {
        char space[SCALAR_TEXT_SIZE];
        const char *text = scalar_text(json_array_get(value, i), space);
        good = text && parse_bool(text, &lines[i]);
    }
    return good || problem_in_field(problem, "accessories",
                                    "must be a list of %d, each true or false", ACCESSORY_LINES);
}

/* One line that is set alone is kept as part of "accessories". */
static void apply_single_accessories(const struct settings_body *body, struct settings *settings)
{
    bool *lines = settings->appearance.accessories;
    for (size_t i = 0; i < ACCESSORY_LINES; i++) {
        if (body->accessory[i] < 0)
            continue;
        lines[i] = body->accessory[i];
        json_object_del(settings->source, accessory_names[i]);
        json_object_set_new(settings->source, "accessories",
                            json_pack("[b, b, b]", lines[0], lines[1], lines[2]));
    }
}

static bool is_accessory(const char *key)
{
    for (size_t i = 0; i < ACCESSORY_LINES; i++) {
        if (strcmp(key, accessory_names[i]) == 0)
            return true;
    }
    return false;
}

static bool read_color_scheme(json_t *value, struct color_scheme *scheme, struct problem *problem)
{
    static const struct field fields[] = {
        {FIELD(struct color_scheme, normal, FIELD_CHOICE), .choices = scheme_names},
        {FIELD(struct color_scheme, blink_on, FIELD_CHOICE), .choices = scheme_names},
        {FIELD(struct color_scheme, blink_off, FIELD_CHOICE), .choices = scheme_names},
        {FIELD(struct color_scheme, blank_minutes, FIELD_INT), .max = 127},
        {FIELD(struct color_scheme, blink_ms, FIELD_INT), .min = 33, .max = 8500},
        {0},
    };
    scheme->chosen = true;
    return fields_read(value, "color_scheme", &(struct field_target){fields, scheme}, problem);
}

/* Fills fresh settings from their source. */
static bool read_source(struct settings *settings, json_t *warnings, struct problem *problem)
{
    struct appearance *appearance = &settings->appearance;
    struct settings_body body = {.power = settings->power,
                                 .brightness = settings->brightness,
                                 .auto_flash = true,
                                 .accessory = {-1, -1, -1},
                                 .auto_flash_ms = appearance->auto_flash_ms,
                                 .backlight = appearance->backlight};
    struct palette_pair palettes;
    if (!fields_read(settings->source, "", &(struct field_target){settings_fields, &body},
                     problem) ||
        !palette_pair_read(body.palette, body.buffered_palette, "", &palettes, problem))
        return false;

    settings->power = body.power;
    settings->brightness = body.brightness;
    settings->message_ttl = body.message_ttl;
    appearance->palette = palettes.live;
    appearance->buffered_palette = palettes.buffered;
    appearance->auto_flash_ms = body.auto_flash ? body.auto_flash_ms : 0;
    appearance->flash_hz = body.flash_hz;
    appearance->flash_hold = body.flash_hold;
    appearance->backlight = body.backlight;
    if (body.accessories && !read_accessories(body.accessories, appearance->accessories, problem))
        return false;
    apply_single_accessories(&body, settings);
    return (!body.night || read_night(body.night, settings, warnings, problem)) &&
           (!body.cursor || read_cursor(body.cursor, &appearance->cursor, problem)) &&
           (!body.color_scheme ||
            read_color_scheme(body.color_scheme, &appearance->color_scheme, problem));
}

/* The cursor and the colour scheme change member by member; the rest are replaced. */
static void merge(json_t *source, const char *key, json_t *value)
{
    bool by_member = strcmp(key, "cursor") == 0 || strcmp(key, "color_scheme") == 0;
    bool switchable = strcmp(key, "cursor") == 0 || strcmp(key, "night") == 0;
    json_t *old = json_object_get(source, key);

    if (is_accessory(key) && json_is_null(value))
        json_object_set_new(source, key, json_false());
    else if (fields_find(settings_fields, key) &&
             (json_is_null(value) || (switchable && means_none(value))))
        json_object_del(source, key);
    else if (by_member && json_is_object(old) && json_is_object(value))
        json_object_update(old, value);
    else
        json_object_set(source, key, value);
}

void settings_warn_unsupported(const json_t *body, const struct settings *settings,
                               const struct capabilities *capabilities, json_t *warnings)
{
    for (size_t i = 0; i < COUNT_OF(optional_settings); i++) {
        const char *name = optional_settings[i].name;
        if (json_object_get(body, name) && json_object_get(settings->source, name) &&
            !(settable_features(capabilities) & optional_settings[i].feature))
            warnings_add(warnings, "\"%s\" has no effect on this sign", name);
    }
    for (size_t i = 0; i < ACCESSORY_LINES && !capable(capabilities, CAN_ACCESSORIES); i++) {
        if (json_object_get(body, accessory_names[i]))
            warnings_add(warnings, "\"%s\" has no effect on this sign", accessory_names[i]);
    }
    bool dims = (json_object_get(body, "brightness") && settings->brightness % 100) ||
                (json_object_get(body, "night") && settings->night_brightness % 100);
    if (dims && !capable(capabilities, CAN_DIM))
        warnings_add(warnings, "This sign cannot dim: any brightness above 0 is full");

    const struct cursor *cursor = &settings->appearance.cursor;
    if (json_object_get(body, "cursor") &&
        (cursor->row >= capabilities->rows || cursor->column >= capabilities->columns))
        warnings_add(warnings, "The cursor is beyond the edge of this sign");
}

static void warn_of_side_effects(const json_t *body, const struct settings *settings,
                                 const struct capabilities *capabilities, json_t *warnings)
{
    enum flash_hold hold =
        json_object_get(body, "flash_hold") ? settings->appearance.flash_hold : FLASH_RUNNING;
    if (hold != FLASH_RUNNING && capable(capabilities, CAN_SET_FLASH_CLOCK))
        warnings_add(warnings,
                     "\"flash_hold\" stops DTR, so a QUICC-IDM board will switch the sign "
                     "off until it is \"running\" again, even after a restart");
    if (hold == FLASH_HELD_ACTIVE && settable_features(capabilities) & CAN_SET_FLASH_CLOCK)
        warnings_add(warnings,
                     "Blinking text stays dark while \"flash_hold\" is \"active\", unless "
                     "a critical message is showing");

    const json_t *scheme = json_object_get(settings->source, "color_scheme");
    if (json_object_get(body, "color_scheme") && scheme &&
        capable(capabilities, CAN_COLOR_SCHEME) &&
        !json_is_string(json_object_get(scheme, "normal")))
        warnings_add(warnings, "This sign sets its whole colour scheme at once, so normal text is "
                               "now yellow: give \"color_scheme.normal\" to choose the colour");
}

bool settings_patch(const struct settings *settings, json_t *body,
                    const struct capabilities *capabilities, struct settings *changed,
                    json_t *warnings, struct problem *problem)
{
    if (!json_is_object(body))
        return problem_set(problem, PROBLEM_INVALID, "The settings must be a JSON object");

    settings_init(changed);
    json_decref(changed->source);
    changed->source = json_deep_copy(settings->source);
    const char *key;
    json_t *value;
    json_object_foreach (body, key, value)
        merge(changed->source, key, value);

    if (!read_source(changed, warnings, problem)) {
        settings_finish(changed);
        return false;
    }
    changed->appearance.color_scheme.writes =
        settings->appearance.color_scheme.writes + (json_object_get(body, "color_scheme") != NULL);
    settings_warn_unsupported(body, changed, capabilities, warnings);
    warn_of_side_effects(body, changed, capabilities, warnings);
    return true;
}

static json_t *describe_cursor(const struct cursor *cursor)
{
    return json_pack("{s:s, s:b, s:i, s:i}", "style", cursor_names[cursor->style], "blink",
                     cursor->blink, "row", cursor->row + 1, "column", cursor->column + 1);
}

static json_t *describe_color_scheme(const struct color_scheme *scheme)
{
    if (!scheme->chosen)
        return json_null();
    return json_pack("{s:s, s:s, s:s, s:i, s:i}", "normal", scheme_names[scheme->normal],
                     "blink_on", scheme_names[scheme->blink_on], "blink_off",
                     scheme_names[scheme->blink_off], "blank_minutes", scheme->blank_minutes,
                     "blink_ms", scheme->blink_ms);
}

json_t *settings_describe(const struct settings *settings, const struct capabilities *capabilities)
{
    const struct appearance *appearance = &settings->appearance;
    json_t *all = json_pack("{s:i, s:b, s:n, s:s, s:n, s:b, s:i, s:n, s:s, s:b}", "brightness",
                            settings->brightness, "power", settings->power, "night", "palette",
                            "plain", "buffered_palette", "auto_flash", true, "auto_flash_ms",
                            appearance_default().auto_flash_ms, "flash_hz", "flash_hold",
                            hold_names[appearance->flash_hold], "backlight", appearance->backlight);
    json_object_set_new(all, "message_ttl", json_null());
    json_object_update(all, settings->source);
    json_object_set_new(all, "cursor", describe_cursor(&appearance->cursor));
    json_object_set_new(all, "accessories",
                        json_pack("[b, b, b]", appearance->accessories[0],
                                  appearance->accessories[1], appearance->accessories[2]));
    json_object_set_new(all, "color_scheme", describe_color_scheme(&appearance->color_scheme));

    for (size_t i = 0; i < COUNT_OF(optional_settings); i++) {
        if (!(settable_features(capabilities) & optional_settings[i].feature))
            json_object_del(all, optional_settings[i].name);
    }
    return all;
}
