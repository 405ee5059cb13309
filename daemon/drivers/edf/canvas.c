/* Works out what each cell must hold for the next frame, and tracks what the sign holds. */
#include "daemon/drivers/edf/canvas.h"

#include "daemon/drivers/edf/cells.h"
#include "daemon/drivers/edf/encode.h"

enum {
    DEFINITION_BYTES = 3 + EDF_DOT_ROWS
};

/* Character 0 cannot be written to a cell. */
#define USABLE_SLOTS (~SLOT_BIT(0))

void canvas_init(struct canvas *canvas)
{
    slots_init(&canvas->slots, USABLE_SLOTS);
    canvas_disown(canvas);
}

/* A doubted cell counts, since it most likely still shows what it did. */
static uint32_t slots_of_cell(const struct sheet *display, int cell)
{
    uint8_t code = (uint8_t)display->cells[LAYER_TEXT][cell];
    bool toggles = display->cells[LAYER_ATTRIBUTES][cell] & EDF_TOGGLE;
    if (code == SHEET_NULL)
        return 0;
    if (code >= EDF_USER_CHARACTERS)
        return toggles ? SLOT_BIT(EDF_CURSOR_CHARACTER) : 0;
    return SLOT_BIT(code) | (toggles ? SLOT_BIT(code ^ 1) : 0);
}

uint32_t canvas_slots_on_show(const struct canvas *canvas)
{
    uint32_t slots = 0;
    for (int cell = 0; cell < EDF_CELLS; cell++)
        slots |= slots_of_cell(&canvas->display, cell);
    return slots;
}

bool canvas_flashes(const struct canvas *canvas)
{
    for (int cell = 0; cell < EDF_CELLS; cell++) {
        if (canvas->display.cells[LAYER_ATTRIBUTES][cell] & EDF_FLASHING)
            return true;
    }
    return false;
}

static bool is_still(const struct transition *transition, int cell)
{
    return transition->still.rows[cell / EDF_COLUMNS] >> (cell % EDF_COLUMNS) & 1;
}

/* The goal that leaves a cell of the display as it is. */
static struct goal keeping(const struct canvas *canvas, enum edf_layer layer, int cell)
{
    uint16_t shown = canvas->display.cells[layer][cell];
    return (struct goal){shown & SHEET_DOUBTED ? SHEET_NULL : shown, true};
}

/* The goal that makes a cell of the display right. */
static struct goal showing(const struct canvas *canvas, enum edf_layer layer, int cell,
                           uint16_t value)
{
    struct goal goal = {value};
    goal.or_null = goal_accepts(goal, canvas->display.cells[layer][cell]);
    return goal;
}

/* Aims to change the cells that are `chosen`. False if the display has them right already. */
static bool aim_at(const struct canvas *canvas, const struct sheet *picture,
                   const bool chosen[EDF_CELLS], struct goals *goals)
{
    bool changes = false;
    for (int layer = 0; layer < LAYERS; layer++) {
        for (int cell = 0; cell < EDF_CELLS; cell++) {
            uint16_t value = picture->cells[layer][cell];
            struct goal *goal = &goals->cells[layer][cell];
            *goal = chosen[cell] || value == GOAL_ANYTHING ? showing(canvas, layer, cell, value)
                                                           : keeping(canvas, layer, cell);
            changes |= !goal->or_null;
        }
    }
    return changes;
}

/* A user character is never redefined while it shows. If none is free, its cells go blank first. */
static void aim_to_blank(const struct canvas *canvas, const struct sheet *picture, uint32_t slots,
                         struct goals *goals)
{
    struct sheet blanked = *picture;
    bool chosen[EDF_CELLS];
    for (int cell = 0; cell < EDF_CELLS; cell++) {
        chosen[cell] = slots_of_cell(&canvas->display, cell) & slots;
        if (!chosen[cell])
            continue;
        blanked.cells[LAYER_TEXT][cell] = ' ';
        blanked.cells[LAYER_ATTRIBUTES][cell] = GOAL_ANY_COLOR;
    }
    aim_at(canvas, &blanked, chosen, goals);
}

/*
 * The effects differ in what they make of a Null cell, so none that moves is Null. One that stays
 * has Null text: in a row that stays, in all 24 columns, however wide the sign is.
 */
static void aim_to_animate(const struct canvas *canvas, const struct sheet *picture,
                           const struct transition *transition, struct goals *goals)
{
    for (int cell = 0; cell < EDF_CELLS; cell++) {
        struct goal *text = &goals->cells[LAYER_TEXT][cell];
        struct goal *attribute = &goals->cells[LAYER_ATTRIBUTES][cell];
        *text = (struct goal){picture->cells[LAYER_TEXT][cell]};
        *attribute = (struct goal){picture->cells[LAYER_ATTRIBUTES][cell]};
        if (!is_still(transition, cell))
            continue;
        *text = (struct goal){SHEET_NULL};
        if (attribute->value != GOAL_ANYTHING)
            *attribute = keeping(canvas, LAYER_ATTRIBUTES, cell);
    }
}

static enum canvas_next aim(const struct canvas *canvas, const struct sheet *picture,
                            const struct transition *transition, struct goals *goals)
{
    bool by_direct_transfer[EDF_CELLS];
    for (int cell = 0; cell < EDF_CELLS; cell++)
        by_direct_transfer[cell] = !transition->animated || is_still(transition, cell);
    if (aim_at(canvas, picture, by_direct_transfer, goals))
        return transition->animated ? CANVAS_PREPARE : CANVAS_TRANSFER;
    if (!transition->animated)
        return CANVAS_NOTHING;
    aim_to_animate(canvas, picture, transition, goals);
    return CANVAS_TRANSFER;
}

static void define(struct canvas *canvas, uint32_t slots, size_t room, struct buffer *out)
{
    for (int slot = 0; slot < EDF_USER_CHARACTERS; slot++) {
        if (!(slots & SLOT_BIT(slot)))
            continue;
        if (room < DEFINITION_BYTES) {
            slots_doubt(&canvas->slots, SLOT_BIT(slot));
            continue;
        }
        const uint8_t *dots = canvas->slots.dots[slot];
        buffer_add_command(out, dots[0] == SHAPE_FROM_ROM ? edf_copy_character(slot, dots[1])
                                                          : edf_define_character(slot, dots));
        room -= DEFINITION_BYTES;
    }
}

enum canvas_next canvas_load(struct canvas *canvas, const struct transition *transition,
                             struct buffer *out)
{
    struct slots slots = canvas->slots;
    struct sheet picture;
    struct slot_changes changes =
        cells_translate(transition->frame, &slots, canvas_slots_on_show(canvas), &picture);

    struct goals goals;
    enum canvas_next next = CANVAS_PREPARE;
    if (changes.blank) {
        aim_to_blank(canvas, &picture, changes.blank, &goals);
    } else {
        canvas->slots = slots;
        define(canvas, changes.define, SIZE_MAX, out);
        next = aim(canvas, &picture, transition, &goals);
    }
    if (next != CANVAS_NOTHING)
        planner_load(&canvas->entry, &goals, out);
    return next;
}

void canvas_preload(struct canvas *canvas, const struct transition *transition, size_t room,
                    struct buffer *out)
{
    struct slots slots = canvas->slots;
    struct sheet picture;
    struct slot_changes changes = cells_translate(
        transition->frame, &slots, canvas_slots_on_show(canvas) | canvas->slots_leaving, &picture);
    /* The job may yet be replaced, so it takes none of the owner's characters. */
    if (changes.blank || slots.pinned != canvas->slots.pinned)
        return;
    canvas->slots = slots;

    struct goals goals;
    struct sheet entry = canvas->entry;
    struct buffer loads = {0};
    if (aim(canvas, &picture, transition, &goals) != CANVAS_NOTHING)
        planner_load(&entry, &goals, &loads);
    if (loads.length <= room) {
        canvas->entry = entry;
        buffer_add(out, loads.data, loads.length);
        room -= loads.length;
    }
    buffer_finish(&loads);
    define(canvas, changes.define, room, out);
}

void canvas_transferred(struct canvas *canvas, int columns)
{
    canvas->slots_leaving = canvas_slots_on_show(canvas);
    for (int layer = 0; layer < LAYERS; layer++) {
        for (int cell = 0; cell < EDF_CELLS; cell++) {
            uint16_t value = canvas->entry.cells[layer][cell];
            if (value != SHEET_NULL && cell % EDF_COLUMNS < columns)
                canvas->display.cells[layer][cell] = value;
        }
    }
}

void canvas_restore_pinned(struct canvas *canvas, struct buffer *out)
{
    struct slots *slots = &canvas->slots;
    uint32_t owed = slots->pinned & slots->filled & ~slots->sent;
    slots_mark_sent(slots, owed);
    define(canvas, owed, SIZE_MAX, out);
}

static void doubt_cells(struct sheet *sheet, int first, int count)
{
    for (int layer = 0; layer < LAYERS; layer++) {
        for (int cell = first; cell < first + count; cell++)
            sheet->cells[layer][cell] |= SHEET_DOUBTED;
    }
}

void canvas_doubt_row(struct canvas *canvas, int row)
{
    doubt_cells(&canvas->entry, row * EDF_COLUMNS, EDF_COLUMNS);
    doubt_cells(&canvas->display, row * EDF_COLUMNS, EDF_COLUMNS);
}

void canvas_doubt_display(struct canvas *canvas)
{
    doubt_cells(&canvas->display, 0, EDF_CELLS);
}

void canvas_doubt_all(struct canvas *canvas)
{
    doubt_cells(&canvas->entry, 0, EDF_CELLS);
    canvas_doubt_display(canvas);
    slots_forget(&canvas->slots);
}

void canvas_disown(struct canvas *canvas)
{
    canvas->entry = (struct sheet){0};
    doubt_cells(&canvas->entry, 0, EDF_CELLS);
    canvas->display = canvas->entry;
    canvas->slots_leaving = 0;
}
