/* Creates the wall displays of one port from their options, and describes them for the status. */
#include <ctype.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/walldisplay/state.h"
#include "daemon/drivers/walldisplay/walldisplay.h"
#include "firmware/panel/panel.h"

#define DEFAULT_REFRESH MINUTE

enum model {
    WD1X8,
    WD1X16,
    WD1X24,
    WD2X24,
    MCWD1X8,
    MCWD1X16,
    MCWD1X24,
    MODEL_COUNT,
};

static const char *const model_names[MODEL_COUNT + 1] = {
    "WD1x8", "WD1x16", "WD1x24", "WD2x24", "MCWD1x8", "MCWD1x16", "MCWD1x24", NULL,
};

static const struct {
    int columns, rows;
    bool color;
} models[MODEL_COUNT] = {
    [WD1X8] = {8, 1},           [WD1X16] = {16, 1},       [WD1X24] = {24, 1},
    [WD2X24] = {24, 2},         [MCWD1X8] = {8, 1, true}, [MCWD1X16] = {16, 1, true},
    [MCWD1X24] = {24, 1, true},
};

enum software {
    SOFTWARE_STANDARD,
    SOFTWARE_6TXT,
};

static const char *const software_names[] = {"standard", "6txt", NULL};

struct options {
    int model;
    json_t *address;
    int software;
    usec refresh;
};

const struct field wall_option_fields[] = {
    {FIELD(struct options, model, FIELD_CHOICE), .choices = model_names},
    {FIELD(struct options, address, FIELD_TEXT)},
    {FIELD(struct options, software, FIELD_CHOICE), .choices = software_names},
    {FIELD(struct options, refresh, FIELD_DURATION), .max = 86400},
    {0},
};

static bool read_options(const struct device_sign *sign, struct options *options,
                         struct problem *problem)
{
    *options = (struct options){.model = MODEL_COUNT, .refresh = DEFAULT_REFRESH};
    if (!driver_read_options(sign, wall_option_fields, options, problem))
        return false;

    bool lists = options->software == SOFTWARE_6TXT;
    if (options->model == MODEL_COUNT)
        options->model = lists ? WD1X24 : WD2X24;
    if (lists && models[options->model].rows > 1)
        return problem_in_field(problem, "software",
                                "cannot be 6txt on a %s: that software shows one line at a time, "
                                "so give a one-line model, such as WD1x24",
                                model_names[options->model]);
    return true;
}

static bool add_sign(struct wall_device *wall, const struct device_setup *setup, size_t unit,
                     struct problem *problem)
{
    struct options options;
    if (!read_options(&setup->signs[unit], &options, problem))
        return false;
    const char *letter = options.address ? json_string_value(options.address) : "A";
    char address = (char)toupper((unsigned char)*letter);
    if (address < WALLDISPLAY_FIRST_ADDRESS || address > WALLDISPLAY_LAST_ADDRESS || letter[1])
        return problem_in_field(problem, "address", "must be one letter from A to Y, not \"%.40s\"",
                                letter);
    for (size_t other = 0; other < unit; other++) {
        if (wall->signs[other].address == address)
            return problem_in_field(problem, "address",
                                    "is %c for both the signs \"%s\" and \"%s\": each display on a "
                                    "port needs its own, from A to Y",
                                    address, setup->signs[other].name, setup->signs[unit].name);
    }

    bool lists = options.software == SOFTWARE_6TXT;
    struct wall_sign *sign = &wall->signs[unit];
    *sign = (struct wall_sign){
        .address = address,
        .model = model_names[options.model],
        .lists = lists,
        .refresh = options.refresh,
    };
    sign->capabilities = (struct capabilities){
        .columns = models[options.model].columns,
        .rows = lists ? WALLDISPLAY_LIST_SIZE : models[options.model].rows,
        .cell_height = 7,
        .charset = &charset_ascii,
        .features = CAN_BLINK | (models[options.model].color ? CAN_COLOR_SCHEME : 0),
        .blink_needs_gaps = true,
        .blinks_as_a_whole = lists,
        .frame_time =
            wire_time(wall->work_queue.baud, WALLDISPLAY_MAX_FRAME + WALLDISPLAY_SHOW_FRAME) *
            (lists ? WALLDISPLAY_LIST_SIZE : 1),
        .row_time = lists ? WALL_LIST_TIME : 0,
    };
    return true;
}

struct device *wall_create(const struct device_setup *setup, size_t *unit, struct problem *problem)
{
    struct wall_device *wall = must_alloc(sizeof *wall + setup->sign_count * sizeof wall->signs[0]);
    work_queue_init(&wall->work_queue, &walldisplay_driver, setup);
    for (*unit = 0; *unit < setup->sign_count; ++*unit) {
        if (!add_sign(wall, setup, *unit, problem)) {
            wall_destroy(&wall->work_queue.device);
            return NULL;
        }
    }
    return &wall->work_queue.device;
}

void wall_destroy(struct device *device)
{
    struct wall_device *wall = (struct wall_device *)device;
    work_queue_finish(&wall->work_queue);
    free(wall);
}

void wall_describe_panel(const struct device *device, struct panel_options *options)
{
    const struct wall_device *wall = (const struct wall_device *)device;
    options->family = walldisplay_driver.name;
    options->sign_count = wall->work_queue.sign_count;
    for (size_t unit = 0; unit < options->sign_count; unit++) {
        const struct wall_sign *sign = &wall->signs[unit];
        options->signs[unit] = (struct panel_sign_options){
            .address = sign->address,
            .columns = sign->capabilities.columns,
            .rows = sign->lists ? 1 : sign->capabilities.rows,
            .color = capable(&sign->capabilities, CAN_COLOR_SCHEME),
            .lists = sign->lists,
        };
        if (sign->scheme.stored.known)
            walldisplay_spell_colors(&sign->scheme.stored.value,
                                     options->signs[unit].stored_colors);
    }
}

void wall_describe(const struct device *device, size_t unit, json_t *details)
{
    const struct wall_sign *sign = &((const struct wall_device *)device)->signs[unit];
    json_object_set_new(details, "model", json_string(sign->model));
    json_object_set_new(details, "address", json_stringn(&sign->address, 1));
    json_object_set_new(details, "software", json_string(software_names[sign->lists]));
}
