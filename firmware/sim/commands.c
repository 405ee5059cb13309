/* The commands of the control socket. */
#include "firmware/sim/commands.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/sim/report.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum {
    MAX_SKIP_SECONDS = 24 * 60 * 60,
};

/* A command that is being carried out. Its function returns NULL, or what went wrong. */
struct call {
    struct sim *sim;
    int64_t now;
    const char *first, *rest; /* the first argument, and all that follows it; "" if none */
    json_t *answer;
};

static const char bad_arguments[] = "bad arguments";

/* Takes `members`, and adds them to the answer. */
static const char *answer(const struct call *call, json_t *members)
{
    return json_object_update_new(call->answer, members) == 0 ? NULL : "could not make the answer";
}

static bool read_unit(const struct call *call, int *unit)
{
    *unit = 0;
    int last = (int)panel_sign_count(call->sim->panel) - 1;
    return !*call->first || sim_read_integer(call->first, 0, last, unit);
}

static const char *do_state(const struct call *call)
{
    return answer(call, sim_report_state(call->sim));
}

static const char *do_screen(const struct call *call)
{
    int unit;
    if (!read_unit(call, &unit))
        return bad_arguments;
    return answer(call, sim_report_screen(call->sim, unit));
}

static const char *do_picture(const struct call *call)
{
    int unit;
    if (!read_unit(call, &unit))
        return bad_arguments;
    return answer(call, sim_report_picture(sim_picture(call->sim, unit)));
}

static const char *do_glyph(const struct call *call)
{
    int code;
    uint8_t dots[PANEL_MAX_CELL_HEIGHT];
    if (!sim_read_integer(call->first, 0, UINT8_MAX, &code))
        return bad_arguments;
    if (!panel_user_glyph(call->sim->panel, call->now, code, dots) &&
        !panel_rom_glyph(call->sim->panel, code, dots))
        return "this sign has no character with that code";
    return answer(call, json_pack("{so}", "dots", sim_report_dots(dots)));
}

static const char *do_rom_glyph(const struct call *call)
{
    int code;
    uint8_t dots[PANEL_MAX_CELL_HEIGHT];
    size_t digits = strlen(call->rest);
    if (!sim_read_integer(call->first, 0, UINT8_MAX, &code) || digits != 2 * sizeof dots ||
        strspn(call->rest, "0123456789abcdefABCDEF") != digits)
        return bad_arguments;
    if (!panel_rom_glyph(call->sim->panel, code, dots))
        return "this sign has no ROM character with that code";
    uint64_t rows = strtoull(call->rest, NULL, 16);
    for (size_t row = sizeof dots; row-- > 0; rows >>= CHAR_BIT)
        dots[row] = rows & ((1 << PANEL_CELL_WIDTH) - 1);
    panel_set_rom_glyph(call->sim->panel, code, dots);
    return NULL;
}

static const char *do_png(const struct call *call)
{
    int unit;
    if (!read_unit(call, &unit) || !*call->rest)
        return bad_arguments;
    return sim_write_png(call->sim, unit, call->rest) ? NULL : strerror(errno);
}

static const char *do_received(const struct call *call)
{
    return answer(call, sim_report_recording(&call->sim->received));
}

static const char *do_sent(const struct call *call)
{
    return answer(call, sim_report_recording(&call->sim->sent));
}

static const char *do_breaches(const struct call *call)
{
    return answer(call, sim_report_breaches(call->sim));
}

static const char *do_fault(const struct call *call)
{
    static const char *const names[] = {
        [PANEL_FAULT_REBOOT] = "reboot",
        [PANEL_FAULT_DROP_SENT] = "drop-sent",
        [PANEL_FAULT_FLIP_SENT] = "flip-sent",
        [PANEL_FAULT_DROP_REPLY] = "drop-reply",
        [PANEL_FAULT_FLIP_REPLY] = "flip-reply",
        [PANEL_FAULT_LATE_REPLY] = "late-reply",
        [PANEL_FAULT_NOISE] = "noise",
        [PANEL_FAULT_OVERFLOW] = "overflow",
        [PANEL_FAULT_DEAD_TRANSMITTER] = "dead-transmitter",
        [PANEL_FAULT_ECHO] = "echo",
    };
    int argument = 0;
    if (*call->rest && !sim_read_integer(call->rest, 0, INT_MAX, &argument))
        return bad_arguments;
    for (size_t fault = 0; fault < COUNT(names); fault++) {
        if (strcmp(call->first, names[fault]) != 0)
            continue;
        if (!panel_inject(call->sim->panel, call->now, fault, argument))
            return "this sign cannot have that fault, or not with that argument";
        return NULL;
    }
    return bad_arguments;
}

static const char *do_unplug(const struct call *call)
{
    sim_unplug(call->sim);
    return NULL;
}

static const char *do_replug(const struct call *call)
{
    if (!sim_port_plug(&call->sim->port))
        return "could not make the pty or its link: see the log";
    return answer(call, json_pack("{ss}", "path", sim_port_path(&call->sim->port)));
}

static const char *do_keys(const struct call *call)
{
    int keys;
    if (!sim_read_integer(call->first, 0, UINT16_MAX, &keys))
        return bad_arguments;
    return panel_press_keys(call->sim->panel, call->now, keys) ? NULL : "this sign has no keypad";
}

static const char *do_flash(const struct call *call)
{
    static const char *const names[] = {
        [PANEL_FLASH_RUNNING] = "running",
        [PANEL_FLASH_INACTIVE] = "inactive",
        [PANEL_FLASH_ACTIVE] = "active",
    };
    int clock;
    if (!sim_read_integer(call->first, 1, 2, &clock))
        return bad_arguments;
    for (size_t flash = 0; flash < COUNT(names); flash++) {
        if (strcmp(call->rest, names[flash]) == 0) {
            panel_set_flash(call->sim->panel, call->now, clock, flash);
            return NULL;
        }
    }
    return bad_arguments;
}

static const char *do_flash_hz(const struct call *call)
{
    double hz;
    if (!sim_read_number(call->first, 0, SIM_MAX_FLASH_HZ, &hz))
        return bad_arguments;
    panel_set_flash_hz(call->sim->panel, call->now, hz);
    return NULL;
}

static const char *do_speed(const struct call *call)
{
    double speed;
    if (!sim_read_number(call->first, 1.0 / SIM_MAX_SPEED, SIM_MAX_SPEED, &speed))
        return bad_arguments;
    sim_set_speed(call->sim, speed);
    return NULL;
}

static const char *do_skip(const struct call *call)
{
    double seconds;
    if (!sim_read_number(call->first, 0, MAX_SKIP_SECONDS, &seconds))
        return bad_arguments;
    call->sim->sign_then += (int64_t)(seconds * 1e6);
    return NULL;
}

static const struct command {
    const char *name;
    int arguments; /* at most */
    const char *(*run)(const struct call *call);
    const char *usage;
} commands[] = {
    {"state", 0, do_state, "state"},
    {"screen", 1, do_screen, "screen [UNIT], counting from 0"},
    {"picture", 1, do_picture, "picture [UNIT], counting from 0"},
    {"glyph", 1, do_glyph, "glyph CODE, from 0 to 255"},
    {"rom-glyph", 2, do_rom_glyph, "rom-glyph CODE ROWS, eight rows of two hex digits each"},
    {"png", 2, do_png, "png UNIT FILE"},
    {"received", 0, do_received, "received"},
    {"sent", 0, do_sent, "sent"},
    {"breaches", 0, do_breaches, "breaches"},
    {"fault", 2, do_fault,
     "fault reboot|drop-sent|flip-sent|drop-reply|flip-reply|late-reply|noise|overflow|"
     "dead-transmitter|echo [NUMBER]"},
    {"unplug", 0, do_unplug, "unplug"},
    {"replug", 0, do_replug, "replug"},
    {"keys", 1, do_keys, "keys MASK, from 0 to 0xFFFF"},
    {"flash", 2, do_flash, "flash 1|2 running|active|inactive"},
    {"flash-hz", 1, do_flash_hz, "flash-hz RATE, from 0 to 100"},
    {"speed", 1, do_speed, "speed FACTOR, from 0.001 to 1000"},
    {"skip", 1, do_skip, "skip SECONDS, from 0 to 86400"},
};

static const char *take_word(char **rest)
{
    char *word = *rest + strspn(*rest, " \t");
    char *end = word + strcspn(word, " \t");
    *rest = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

static void run(const struct command *command, const struct call *call)
{
    int arguments = *call->rest ? 2 : *call->first != '\0';
    const char *error = arguments > command->arguments ? bad_arguments : command->run(call);
    if (error)
        json_object_set_new(call->answer, "error", json_string(error));
    if (error == bad_arguments)
        json_object_set_new(call->answer, "usage", json_string(command->usage));
}

static json_t *refuse(void)
{
    json_t *names = json_array();
    for (size_t i = 0; i < COUNT(commands); i++)
        json_array_append_new(names, json_string(commands[i].name));
    return json_pack("{ss so}", "error", "no such command", "commands", names);
}

json_t *sim_command(struct sim *sim, char *line)
{
    /* What the host wrote before the command was given comes before it. */
    sim_exchange(sim);

    line[strcspn(line, "\r")] = '\0';
    const char *name = take_word(&line);
    const char *first = take_word(&line);
    for (size_t i = 0; i < COUNT(commands); i++) {
        if (strcmp(name, commands[i].name) != 0)
            continue;
        struct call call = {sim, sim_sign_time(sim), first, line, json_object()};
        run(&commands[i], &call);
        return call.answer;
    }
    return refuse();
}
