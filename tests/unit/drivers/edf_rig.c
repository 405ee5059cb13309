/* Shorthand for the tests of the EDF driver. */
#include "tests/unit/drivers/edf_rig.h"

void edf_start_with(struct rig *rig, int panels, const char *options, bool allow_unsafe)
{
    const struct panel_options panel = {"edf", .panels = panels, .slow_ppm = {0, 10000, 30000}};
    rig_init(rig, &(struct rig_setup){&edf_driver, options, allow_unsafe, &panel});
    rig_await(rig, DEVICE_FOUND, SOON);
    rig_do(rig, 0, (struct job){0}, SOON);
    buffer_clear(&rig->sent);
}

void edf_start(struct rig *rig, int panels)
{
    edf_start_with(rig, panels, NULL, false);
}

void edf_show_frame(struct rig *rig, const struct frame *frame)
{
    rig_do(rig, 0, (struct job){.frame = frame}, SOON);
    assert_true(rig_shows(rig, 0, frame));
}

void edf_show(struct rig *rig, const char *text)
{
    struct frame *frame = rig_frame(rig, 0, text);
    edf_show_frame(rig, frame);
    free(frame);
}

uint64_t edf_submit_text(struct rig *rig, const char *text, const char *effect,
                         uint32_t moving_rows)
{
    struct frame *frame = rig_frame(rig, 0, text);
    struct job job = {.frame = frame};
    for (int row = 0; row < EFFECT_MAX_ROWS; row++)
        job.moving.rows[row] = moving_rows >> row & 1 ? UINT32_MAX : 0;
    if (effect)
        job.call = edf_call(effect);
    uint64_t id = rig_submit(rig, 0, job);
    free(frame);
    return id;
}

bool edf_shows_text(struct rig *rig, const char *text)
{
    struct frame *frame = rig_frame(rig, 0, text);
    bool shows = rig_shows(rig, 0, frame);
    free(frame);
    return shows;
}

struct effect_call edf_call(const char *effect)
{
    assert_non_null(effect_by_name(effect));
    return (struct effect_call){effect_by_name(effect), 10, .cycles = 1, .from = 36, .to = 3};
}

struct cell edf_drawn(int number)
{
    return (struct cell){'#', {number & 31, number >> 5, 0x15}, .flags = CELL_DRAWN};
}

struct appearance edf_colorful_appearance(void)
{
    struct appearance appearance = appearance_default();
    for (int row = 0; row < PALETTE_ROWS; row++) {
        appearance.palette.yellow[row] = (struct tint){100 - 5 * row, 30 + 10 * row};
        appearance.palette.reverse_yellow[row] = (struct tint){20 + 8 * row, 90 - 9 * row};
        appearance.buffered_palette.yellow[row] = (struct tint){15 + 4 * row, 95 - 3 * row};
        appearance.buffered_palette.reverse_yellow[row] =
            (struct tint){85 - 11 * row, 40 + 6 * row};
    }
    return appearance;
}

struct edf_light edf_light(struct rig *rig)
{
    static const char *const names[] = {"green1", "red2", "green2", "red1"};
    struct edf_light light;
    for (size_t plane = 0; plane < COUNT_OF(names); plane++) {
        struct panel_register rows = rig_register(rig, 0, names[plane]);
        memcpy(light.planes[plane], rows.values, sizeof light.planes[plane]);
    }
    return light;
}

void edf_assert_sent(struct rig *rig, const uint8_t *bytes, size_t count)
{
    assert_int_equal(rig->sent.length, count);
    assert_memory_equal(rig->sent.data, bytes, count);
    buffer_clear(&rig->sent);
}

bool edf_has_sent(const struct rig *rig, const uint8_t *bytes, size_t count)
{
    return rig->sent.data && memmem(rig->sent.data, rig->sent.length, bytes, count);
}
