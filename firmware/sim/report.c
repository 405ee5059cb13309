/* What the sign holds, as JSON for the control socket. */
#include "firmware/sim/report.h"

#include <assert.h>
#include <stdio.h>
#include <utf8proc.h>

#include "firmware/panel/paint.h"

enum {
    USER_CHARACTERS = 0xE000, /* shown in Unicode's private use area, by their code */
    BYTES_PER_ANSWER = 16 * 1024,
};

static json_t *describe_register(const struct panel_register *item)
{
    if (item->type == PANEL_NUMBER)
        return json_integer(item->values[0]);
    if (item->type == PANEL_FLAG)
        return json_boolean(item->values[0]);
    if (item->type == PANEL_LETTER)
        return json_string((char[]){(char)item->values[0], '\0'});
    json_t *list = json_array();
    for (size_t i = 0; i < item->count; i++)
        json_array_append_new(list, json_integer(item->values[i]));
    return list;
}

static json_t *describe_lines(const struct panel_screen *screen)
{
    json_t *lines = json_array();
    const struct panel_cell *cell = screen->cells;
    for (int row = 0; row < screen->rows; row++) {
        uint8_t text[4 * PANEL_MAX_CELLS];
        size_t length = 0;
        for (int column = 0; column < screen->columns; column++, cell++) {
            int32_t ch = cell->ch ? (int32_t)cell->ch : USER_CHARACTERS + cell->code;
            length += (size_t)utf8proc_encode_char(ch, text + length);
        }
        json_array_append_new(lines, json_stringn((const char *)text, length));
    }
    return lines;
}

/* Its size, text and registers. Also fills in `screen`. */
static json_t *describe_sign(struct sim *sim, size_t unit, struct panel_screen *screen)
{
    int64_t now = sim_sign_time(sim);
    panel_screen(sim->panel, now, unit, screen);
    json_t *sign = json_pack("{si si sb so}", "columns", screen->columns, "rows", screen->rows,
                             "lit", screen->lit, "lines", describe_lines(screen));

    struct panel_registers registers;
    panel_registers(sim->panel, now, unit, &registers);
    for (size_t i = 0; i < registers.count; i++)
        json_object_set_new(sign, registers.items[i].name, describe_register(&registers.items[i]));
    return sign;
}

json_t *sim_report_state(struct sim *sim)
{
    int64_t now = sim_sign_time(sim);
    json_t *signs = json_array();
    json_t *state =
        json_pack("{ss ss? sb si sI sf sI sI sI so}", "model", sim->options->panel.family, "path",
                  sim_port_path(&sim->port), "plugged", sim->port.master >= 0, "host_baud",
                  sim_port_host_baud(&sim->port), "time_us", (json_int_t)now, "speed", sim->speed,
                  "received", (json_int_t)sim->received.count, "sent", (json_int_t)sim->sent.count,
                  "backlog", (json_int_t)panel_backlog(sim->panel, now), "units", signs);
    for (size_t unit = 0; state && unit < panel_sign_count(sim->panel); unit++) {
        struct panel_screen screen;
        json_array_append_new(signs, describe_sign(sim, unit, &screen));
    }
    return state;
}

json_t *sim_report_dots(const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    json_t *rows = json_array();
    for (int y = 0; y < PANEL_MAX_CELL_HEIGHT; y++)
        json_array_append_new(rows, json_integer(dots[y]));
    return rows;
}

static json_t *describe_cell(const struct panel_cell *cell)
{
    return json_pack("{si si ss? sb so}", "codes", cell->code, "attributes", cell->attribute,
                     "colors", cell->color, "blink", cell->blink, "dots",
                     sim_report_dots(cell->dots));
}

/* Each member of a cell becomes a grid of the answer: a list of rows, each a list of cells. */
json_t *sim_report_screen(struct sim *sim, size_t unit)
{
    struct panel_screen screen;
    json_t *answer = describe_sign(sim, unit, &screen);
    for (int i = 0; i < screen.columns * screen.rows; i++) {
        json_t *cell = describe_cell(&screen.cells[i]), *value;
        const char *key;
        json_object_foreach (cell, key, value) {
            if (i == 0)
                json_object_set_new(answer, key, json_array());
            json_t *grid = json_object_get(answer, key);
            if (i % screen.columns == 0)
                json_array_append_new(grid, json_array());
            json_array_append(json_array_get(grid, (size_t)(i / screen.columns)), value);
        }
        json_decref(cell);
    }
    return answer;
}

json_t *sim_report_picture(const struct panel_picture *picture)
{
    const struct panel_rgb *dot = picture->dots;
    json_t *rows = json_array();
    for (int y = 0; y < picture->rows * picture->cell_height; y++) {
        json_t *row = json_array();
        for (int x = 0; x < picture->columns * PANEL_CELL_WIDTH; x++, dot++) {
            bool dark = paint_same(*dot, picture->unlit) || paint_same(*dot, picture->background);
            json_array_append_new(row,
                                  json_integer(dark ? 0 : dot->r << 16 | dot->g << 8 | dot->b));
        }
        json_array_append_new(rows, row);
    }
    return json_pack("{so}", "dots", rows);
}

json_t *sim_report_recording(struct sim_recording *recording)
{
    assert(recording->taken <= recording->count);
    uint64_t waiting = recording->count - recording->taken;
    uint64_t room = recording->ring ? SIM_RECORDING_LENGTH : 0;
    uint64_t kept = waiting < room ? waiting : room;
    recording->taken += waiting - kept;

    char hex[2 * BYTES_PER_ANSWER + 1] = "";
    for (size_t i = 0; i < kept && i < BYTES_PER_ANSWER; i++)
        snprintf(&hex[2 * i], 3, "%02x",
                 recording->ring[recording->taken++ % SIM_RECORDING_LENGTH]);
    return json_pack("{sI ss sb}", "lost", (json_int_t)(waiting - kept), "hex", hex, "more",
                     recording->taken < recording->count);
}

json_t *sim_report_breaches(struct sim *sim)
{
    json_t *breaches = json_array();
    for (size_t i = 0; i < sim->breach_count; i++) {
        const struct panel_breach *breach = &sim->breaches[i];
        json_array_append_new(breaches,
                              json_pack("{ss ss sI}", "kind", breach->kind, "detail",
                                        breach->detail, "time_us", (json_int_t)breach->at));
    }
    sim->breach_count = 0;
    return json_pack("{so}", "breaches", breaches);
}
