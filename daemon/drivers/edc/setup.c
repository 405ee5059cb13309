/* Creates an EDC device from its options and version word, and describes it for the status. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edc/edc.h"
#include "daemon/drivers/edc/state.h"
#include "firmware/panel/panel.h"

/* Short, as nothing that can be read from the device tells of a reboot, which leaves it dark. */
#define DEFAULT_REFRESH (5 * SECOND)

enum {
    DEFAULT_VERSION = 0x05E5, /* 4 lines of 20 on a backlit LCD, with a keypad */
};

struct options {
    int byte_order;
    int framing;
    int version;
    usec refresh;
};

/* The second of each is the one that sets a member of struct edc_format. */
static const char *const byte_orders[] = {"high-first", "low-first", NULL};
static const char *const framings[] = {"16bit", "32bit", NULL};

/* In the order of enum edc_medium. */
static const char *const media[] = {"reflective-lcd", "backlit-lcd", "vfd", "inverted-lcd"};

const struct field edc_option_fields[] = {
    {FIELD(struct options, byte_order, FIELD_CHOICE), .choices = byte_orders},
    {FIELD(struct options, framing, FIELD_CHOICE), .choices = framings},
    {FIELD(struct options, version, FIELD_INT), .max = UINT16_MAX},
    {FIELD(struct options, refresh, FIELD_DURATION), .max = 86400},
    {0},
};

bool edc_set_version(struct edc_device *edc, uint16_t version)
{
    struct edc_model *model = &edc->model;
    if (!edc_read_version(version, model))
        return false;
    edc->version = version;
    edc->screen.columns = model->columns;
    edc->screen.rows = model->rows;
    edc->capabilities = (struct capabilities){
        .columns = model->columns,
        .rows = model->rows,
        .cell_height = EDC_GLYPH_ROWS,
        .charset = &charset_ascii,
        .user_glyphs = EDC_GLYPHS,
        .features = CAN_ACKNOWLEDGE | CAN_CURSOR | (model->backlight ? CAN_BACKLIGHT : 0) |
                    (model->advanced ? CAN_KEYPAD | CAN_ACCESSORIES : 0),
    };
    if (edc->one_way)
        edc->capabilities.features &= ~(CAN_ACKNOWLEDGE | CAN_KEYPAD);
    return true;
}

struct device *edc_create(const struct device_setup *setup, size_t *unit, struct problem *problem)
{
    *unit = setup->sign_count > 1;
    if (setup->sign_count > 1) {
        problem_set(problem, PROBLEM_INVALID,
                    "The signs \"%s\" and \"%s\" are on one port, but an EDC has no address: give "
                    "each a device of its own",
                    setup->signs[0].name, setup->signs[1].name);
        return NULL;
    }
    struct options options = {.version = DEFAULT_VERSION, .refresh = DEFAULT_REFRESH};
    if (!driver_read_options(setup->signs, edc_option_fields, &options, problem))
        return NULL;

    struct edc_device *edc = must_alloc(sizeof *edc);
    if (!edc_set_version(edc, options.version)) {
        problem_in_field(
            problem, "version",
            "cannot be 0x%04X: it must be from 0x0401 to 0x07FF, and its low five bits (the number "
            "of columns divided by 4) cannot be 0. For example, 0x0625 is a VFD with 2 lines of 20",
            options.version);
        free(edc);
        return NULL;
    }
    work_queue_init(&edc->work_queue, &edc_driver, setup);
    edc->format = (struct edc_format){options.byte_order, options.framing};
    edc->version_given = json_object_get(setup->signs->options, "version");
    edc->screen.format = edc->format;
    edc->refresh = options.refresh ? usec_max(options.refresh, SECOND) : 0;
    edc->appearance = appearance_default();
    edc->control_override = edc->notify_override = EDC_UNKNOWN;
    return &edc->work_queue.device;
}

void edc_destroy(struct device *device)
{
    struct edc_device *edc = (struct edc_device *)device;
    work_queue_finish(&edc->work_queue);
    free(edc);
}

void edc_describe_panel(const struct device *device, struct panel_options *options)
{
    const struct edc_device *edc = (const struct edc_device *)device;
    options->family = edc_driver.name;
    options->version = edc->version;
    options->low_byte_first = edc->format.low_byte_first;
    options->padded = edc->format.padded;
}

void edc_describe_version(const struct edc_device *edc, json_t *object)
{
    json_object_set_new(object, "version", json_integer(edc->version));
    json_object_set_new(object, "medium", json_string(media[edc->model.medium]));
    json_object_set_new(object, "module", json_string(edc->model.advanced ? "advanced" : "basic"));
}

void edc_describe(const struct device *device, size_t unit, json_t *details)
{
    (void)unit;
    const struct edc_device *edc = (const struct edc_device *)device;
    json_object_set_new(details, "resyncs", json_integer((json_int_t)edc->resyncs));
    if (!edc->work_queue.found)
        return;
    edc_describe_version(edc, details);
    json_object_set_new(details, "glyphs_in_use",
                        json_integer(edc_screen_glyphs_in_use(&edc->screen)));
    if (edc->one_way) {
        json_object_set_new(details, "answers", json_false());
    } else if (edc->model.advanced) {
        json_object_set_new(details, "keys", json_integer(edc->keys));
        json_object_set_new(details, "pressed", keypad_list_keys(edc->keys));
    }
}
