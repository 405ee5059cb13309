/* Tells what the sign holds, as members of a JSON object that is open. */
#include "firmware/sim/report.h"

#include "firmware/panel/paint.h"

enum {
    USER_CHARACTERS = 0xE000, /* shown in Unicode's private use area, by their code */
    BYTES_PER_ANSWER = 16 * 1024,
};

static void put_register(struct json *json, const struct panel_register *item)
{
    switch (item->type) {
    case PANEL_NUMBER:
        json_put_integer(json, item->name, item->values[0]);
        break;
    case PANEL_FLAG:
        json_put_flag(json, item->name, item->values[0]);
        break;
    case PANEL_LETTER:
        json_put_text(json, item->name, (char[]){(char)item->values[0], '\0'});
        break;
    case PANEL_LIST:
        json_open(json, item->name, '[');
        for (size_t i = 0; i < item->count; i++)
            json_put_integer(json, NULL, item->values[i]);
        json_close(json, ']');
        break;
    }
}

/* Its size, text and registers. */
static void put_unit(struct json *json, struct sim *sim, size_t unit, struct panel_screen *screen)
{
    int64_t now = sim_sign_time(sim);
    panel_screen(sim->panel, now, unit, screen);
    json_put_integer(json, "columns", screen->columns);
    json_put_integer(json, "rows", screen->rows);
    json_put_flag(json, "lit", screen->lit);

    uint32_t text[PANEL_MAX_CELLS];
    for (int i = 0; i < screen->columns * screen->rows; i++) {
        const struct panel_cell *cell = &screen->cells[i];
        text[i] = cell->ch ? cell->ch : (uint32_t)USER_CHARACTERS + cell->code;
    }
    json_open(json, "lines", '[');
    for (int row = 0; row < screen->rows; row++)
        json_put_characters(json, NULL, &text[row * screen->columns], screen->columns);
    json_close(json, ']');

    struct panel_registers registers;
    panel_registers(sim->panel, now, unit, &registers);
    for (size_t i = 0; i < registers.count; i++)
        put_register(json, &registers.items[i]);
}

void sim_report_state(struct json *json, struct sim *sim)
{
    int64_t now = sim_sign_time(sim);
    json_put_text(json, "model", sim->options->panel.family);
    json_put_text(json, "path", sim_port_path(&sim->port));
    json_put_flag(json, "plugged", sim->port.master >= 0);
    json_put_integer(json, "host_baud", sim_port_host_baud(&sim->port));
    json_put_integer(json, "time_us", now);
    json_put_number(json, "speed", sim->speed);
    json_put_integer(json, "received", (int64_t)sim->received.count);
    json_put_integer(json, "sent", (int64_t)sim->sent.count);
    json_put_integer(json, "backlog", (int64_t)panel_backlog(sim->panel, now));

    json_open(json, "units", '[');
    for (size_t unit = 0; unit < panel_sign_count(sim->panel); unit++) {
        struct panel_screen screen;
        json_open(json, NULL, '{');
        put_unit(json, sim, unit, &screen);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void sim_report_dots(struct json *json, const char *key, const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    json_open(json, key, '[');
    for (int y = 0; y < PANEL_MAX_CELL_HEIGHT; y++)
        json_put_integer(json, NULL, dots[y]);
    json_close(json, ']');
}

enum cell_part {
    CODES,
    ATTRIBUTES,
    COLORS,
    BLINK,
    DOTS
};

static void put_grid(struct json *json, const char *key, const struct panel_screen *screen,
                     enum cell_part part)
{
    json_open(json, key, '[');
    for (int row = 0; row < screen->rows; row++) {
        json_open(json, NULL, '[');
        for (int column = 0; column < screen->columns; column++) {
            const struct panel_cell *cell = &screen->cells[row * screen->columns + column];
            if (part == COLORS)
                json_put_text(json, NULL, cell->color);
            else if (part == BLINK)
                json_put_flag(json, NULL, cell->blink);
            else if (part == DOTS)
                sim_report_dots(json, NULL, cell->dots);
            else
                json_put_integer(json, NULL, part == CODES ? cell->code : cell->attribute);
        }
        json_close(json, ']');
    }
    json_close(json, ']');
}

void sim_report_screen(struct json *json, struct sim *sim, size_t unit)
{
    struct panel_screen screen;
    put_unit(json, sim, unit, &screen);
    put_grid(json, "codes", &screen, CODES);
    put_grid(json, "attributes", &screen, ATTRIBUTES);
    put_grid(json, "colors", &screen, COLORS);
    put_grid(json, "blink", &screen, BLINK);
    put_grid(json, "dots", &screen, DOTS);
}

void sim_report_picture(struct json *json, const struct panel_picture *picture)
{
    const struct panel_rgb *dot = picture->dots;
    json_open(json, "dots", '[');
    for (int y = 0; y < picture->rows * picture->cell_height; y++) {
        json_open(json, NULL, '[');
        for (int x = 0; x < picture->columns * PANEL_CELL_WIDTH; x++, dot++) {
            bool dark = paint_same(*dot, picture->unlit) || paint_same(*dot, picture->background);
            json_put_integer(json, NULL, dark ? 0 : dot->r << 16 | dot->g << 8 | dot->b);
        }
        json_close(json, ']');
    }
    json_close(json, ']');
}

void sim_report_recording(struct json *json, struct sim_recording *recording)
{
    uint64_t waiting = recording->count - recording->taken;
    uint64_t kept = !recording->ring                 ? 0
                    : waiting < SIM_RECORDING_LENGTH ? waiting
                                                     : SIM_RECORDING_LENGTH;
    recording->taken += waiting - kept;

    char hex[2 * BYTES_PER_ANSWER + 1] = "";
    for (size_t i = 0; i < kept && i < BYTES_PER_ANSWER; i++)
        snprintf(&hex[2 * i], 3, "%02x",
                 recording->ring[recording->taken++ % SIM_RECORDING_LENGTH]);
    json_put_integer(json, "lost", (int64_t)(waiting - kept));
    json_put_text(json, "hex", hex);
    json_put_flag(json, "more", recording->taken < recording->count);
}

void sim_report_breaches(struct json *json, struct sim *sim)
{
    json_open(json, "breaches", '[');
    for (size_t i = 0; i < sim->breach_count; i++) {
        json_open(json, NULL, '{');
        json_put_text(json, "kind", sim->breaches[i].kind);
        json_put_text(json, "detail", sim->breaches[i].detail);
        json_put_integer(json, "time_us", sim->breaches[i].at);
        json_close(json, '}');
    }
    json_close(json, ']');
    sim->breach_count = 0;
}
