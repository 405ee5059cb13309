/* --identify, against software signs that garble bytes sent at the wrong baud rate. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/identify/identify.h"
#include "daemon/drivers/identify/uart.h"
#include "firmware/panel/panel.h"
#include "tests/unit/unit.h"

#define BYTES(text) (&(struct buffer){.data = (uint8_t *)(text), .length = sizeof(text) - 1})

static struct identify_rig {
    struct identify_line line;
    struct panel *panel;
    struct uart receiver; /* the sign's */
    int baud;             /* the host's */
    usec now, power_at;
    size_t sent;
    struct buffer said, keys;
} rig;

static int open_line(struct identify_line *line, int baud)
{
    (void)line;
    return rig.baud = baud;
}

static bool exchange(struct identify_line *line, const struct buffer *out, usec wait,
                     struct buffer *reply)
{
    struct buffer heard = {0};
    uint8_t bytes[256];
    (void)line;
    rig.sent += out->length;
    uart_receive(&rig.receiver, out, rig.baud, 0, &heard);
    if (heard.length && rig.now >= rig.power_at)
        panel_write(rig.panel, rig.now, heard.data, heard.length);
    rig.now += (usec)out->length * 10 * SECOND / rig.baud + wait;
    size_t count = panel_read(rig.panel, rig.now, bytes, sizeof bytes);
    uart_receive(&(struct uart){rig.baud}, &(struct buffer){.data = bytes, .length = count},
                 (int)rig.receiver.baud, 0, reply);
    buffer_finish(&heard);
    return true;
}

static void say(struct identify_line *line, const char *text)
{
    (void)line;
    buffer_printf(&rig.said, "%s\n", text);
}

static int finish(void **state)
{
    (void)state;
    if (rig.panel)
        panel_destroy(rig.panel);
    buffer_finish(&rig.said);
    buffer_finish(&rig.keys);
    rig = (struct identify_rig){0};
    return 0;
}

/* A sign whose clock is a little fast, which has been on for ten seconds. */
static void start(struct panel_options options, int baud, enum uart_recovery recovery)
{
    finish(NULL);
    options.baud = baud;
    rig = (struct identify_rig){{open_line, exchange, say},
                                panel_create(&options, 0),
                                {baud * 1.001, recovery},
                                .now = 10 * SECOND};
    assert_non_null(rig.panel);
}

static bool run(const char *driver, int configured_baud)
{
    rig.line.baud = configured_baud;
    return identify(identifier_find(driver), &rig.line, &rig.keys);
}

static struct panel_options edf(int panels)
{
    return (struct panel_options){"edf", .panels = panels};
}

static const struct panel_options two_walls = {
    "qedd9008", .signs = {{.tiles = 15}, {.tiles = 1, .alternative = true}}, .sign_count = 2};
static const struct panel_options two_displays = {
    "walldisplay",
    .signs = {{.address = 'A', .columns = 24, .rows = 1, .color = true},
              {.address = 'Y', .columns = 8, .rows = 1}},
    .sign_count = 2};
static const struct panel_options advanced_edc = {"edc", .version = 0x05E5, .accessory = true};

static void assert_has(struct buffer *text, const char *words)
{
    if (!strstr(buffer_text(text), words))
        fail_msg("\"%s\" is not in:\n%s", words, buffer_text(text));
}

static void assert_row(size_t unit, int row, const char *start)
{
    static struct panel_screen screen;
    char text[128] = "";
    panel_screen(rig.panel, rig.now, unit, &screen);
    for (size_t i = 0; start[i]; i++)
        text[i] = (char)screen.cells[row * screen.columns + i].ch;
    assert_true(screen.lit);
    assert_string_equal(text, start);
}

/* By the software panel's own account, which shares nothing with the guard's. NULL for none. */
static const char *find_harm(void)
{
    static const char *const kinds[] = {"debugger", "download", "harmful-contrast", "scan-stopped"};
    for (struct panel_breach breach; panel_take_breach(rig.panel, &breach);) {
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            if (strcmp(breach.kind, kinds[i]) == 0)
                return kinds[i];
        }
    }
    static struct panel_registers all;
    panel_registers(rig.panel, rig.now, 0, &all);
    for (const struct panel_register *each = all.items; each < all.items + all.count; each++) {
        bool is_store = !strcmp(each->name, "eeprom_writes") || !strcmp(each->name, "accessory");
        int harmful_bits = is_store ? ~0 : strcmp(each->name, "control") == 0 ? 0x0E00 : 0;
        for (size_t i = 0; i < each->count; i++) {
            if (each->values[i] & harmful_bits)
                return each->name;
        }
    }
    return NULL;
}

static void assert_hears(struct uart uart, const struct buffer *sent, int baud,
                         const struct buffer *expected)
{
    struct buffer heard = {0};
    uart_receive(&uart, sent, baud, 0, &heard);
    assert_int_equal(heard.length, expected->length);
    assert_memory_equal(buffer_text(&heard), expected->data, heard.length);
    buffer_finish(&heard);
}

TEST(a_receiver_hears_what_the_waveform_gives)
{
    /* The QEDD9008's manual: a PC at 12800 is near enough. */
    assert_hears((struct uart){12500}, BYTES("\x00\x55\xFF"), 12800, BYTES("\x00\x55\xFF"));
    /*
     * At half the rate, 34 is low for 6 of the receiver's bits, then high for 2, low for 2, high
     * for 4 and low for 4. The first ten make 60 with a low stop bit. The next byte starts at the
     * last fall, or else in that stop bit.
     */
    assert_hears((struct uart){12510}, BYTES("\x34"), 6250, BYTES("\x60\xF8"));
    assert_hears((struct uart){12510, .drops_bad_bytes = true}, BYTES("\x34"), 6250, BYTES("\xF8"));
    assert_hears((struct uart){12510, UART_HUNTS_LOW}, BYTES("\x34"), 6250, BYTES("\x60\x0F"));
    /* At a sixth, FF is low for 6 bits and FE for 12. A 16550 reads on: two low, six high. */
    assert_hears((struct uart){57600}, BYTES("\xFF\xFE"), 9600, BYTES("\xE0\x00"));
    assert_hears((struct uart){57600, UART_RESYNCS}, BYTES("\xFE"), 9600, BYTES("\x00\xFC"));
    /* At four times the rate, FF is over before the middle of a start bit. */
    assert_hears((struct uart){9600}, BYTES("\xFF"), 38400, BYTES(""));
}

TEST(the_guard_knows_each_harm_in_the_manuals)
{
    const struct {
        const char *driver;
        int baud;
        const struct buffer *first, *second;
        const char *harm;
    } cases[] = {
        {"qedd9008", 12500, BYTES("\x01\x80"), BYTES("\x0E"), "debugger"},
        {"qedd9008", 12500, BYTES("\x01\x80"), BYTES("\x0F"), "download"},
        {"qedd9008", 12500, BYTES("\x04"), BYTES("\x40"), "contrast"},
        {"edf", 12500, BYTES("\x00\x05\x7F"), BYTES("\x02"), "contrast"},
        {"edf", 12500, BYTES("\x00\x13"), BYTES("\x34\x56\x78"), "scan"},
        {"edf", 12500, BYTES("\x00"), BYTES("\xE2"), "command of its own"},
        {"walldisplay", 2400, BYTES("\rZ"), BYTES("P"), "EEPROM"},
        {"edc", 57600, BYTES("\x00"), BYTES("\x83"), "accessories"},
        {"edc", 57600, BYTES("\x00"), BYTES("\x00"), "accessories"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct guard *guard = guard_create(identifier_find(cases[i].driver)->bystanders);
        struct danger danger;
        assert_true(guard_admit(guard, cases[i].first, cases[i].baud, &danger));
        assert_false(guard_admit(guard, cases[i].second, cases[i].baud, &danger));
        assert_non_null(strstr(danger.harm, cases[i].harm));
        guard_destroy(guard);
    }
}

TEST(a_rate_at_which_the_call_does_harm_is_left_out)
{
    start(two_walls, 12500, UART_HUNTS_LOW);
    rig.line.fixed = true;
    assert_false(run("edf", 6250));
    assert_has(&rig.said, "Leaving out 6250 baud");
    assert_int_equal(rig.sent, 0);

    struct buffer call = {0}, reply = {0};
    edf_identifier.call(6250, &call);
    exchange(&rig.line, &call, SECOND, &reply);
    assert_string_equal(find_harm(), "download");
    buffer_finish(&call);
    buffer_finish(&reply);
}

/* No sign is heard, so that every rate is tried, and the configured one last. */
static bool deaf_exchange(struct identify_line *line, const struct buffer *out, usec wait,
                          struct buffer *reply)
{
    exchange(line, out, wait, reply);
    buffer_clear(reply);
    return true;
}

TEST(no_sign_is_harmed_at_any_rate_or_under_the_other_firmwares_name)
{
    const struct {
        const char *driver;
        struct panel_options sign;
        int rates[8], configured[4];
    } cases[] = {
        {"edf", edf(1), {12500, 6250}, {6250, 9600, 19200}},
        {"edf", two_walls, {12500}, {6250, 9600, 19200}},
        {"qedd9008", edf(1), {12500, 6250}, {6250, 9600}},
        {"qedd9008", two_walls, {12500}, {6250, 9600}},
        {"walldisplay", two_displays, {1200, 2400, 4800, 9600, 19200}, {9600}},
        {"edc", advanced_edc, {1200, 2400, 4800, 9600, 19200, 38400, 57600}, {9600, 300}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (const int *rate = cases[i].rates; *rate; rate++) {
            for (const int *configured = cases[i].configured; *configured; configured++) {
                for (enum uart_recovery way = 0; way <= UART_HUNTS_LOW; way++) {
                    start(cases[i].sign, *rate, way);
                    rig.line.exchange = deaf_exchange;
                    run(cases[i].driver, *configured);
                    const char *harm = find_harm();
                    assert_true(rig.sent > 0);
                    if (harm)
                        fail_msg("%s to a %s at %d:\n%s", harm, cases[i].sign.family, *rate,
                                 buffer_text(&rig.said));
                }
            }
        }
    }
}

TEST(edf_panels_are_counted_at_either_rate_and_show_their_numbers)
{
    start(edf(3), 12500, UART_AWAITS_EDGE);
    assert_true(run("edf", 12500));
    assert_has(&rig.keys, "baud = 12500\n");
    assert_has(&rig.keys, "24 columns by 4 rows");
    assert_row(0, 0, "Panel 1 Panel 2 Panel 3 ");
    assert_row(0, 1, "12500   12500   12500   ");

    start(edf(2), 6250, UART_AWAITS_EDGE);
    assert_true(run("edf", 12500));
    assert_has(&rig.keys, "baud = 6250\n");
    assert_has(&rig.keys, "16 columns by 4 rows");
    assert_row(0, 1, "6250    6250    ");
}

TEST(an_edf_panel_with_a_dead_transmitter_still_shows_its_number)
{
    start(edf(3), 12500, UART_AWAITS_EDGE);
    panel_inject(rig.panel, rig.now, PANEL_FAULT_DEAD_TRANSMITTER, 3);
    assert_true(run("edf", 12500));
    assert_has(&rig.keys, "answered: 2,");
    assert_row(0, 0, "Panel 1 Panel 2 Panel 3 ");
}

TEST(panels_that_dtr_has_to_wake_are_waited_for)
{
    start(edf(1), 12500, UART_AWAITS_EDGE);
    rig.line.wakes = true;
    rig.power_at = rig.now + 12 * SECOND;
    assert_true(run("edf", 12500));

    start(two_walls, 12500, UART_AWAITS_EDGE);
    rig.line.wakes = true;
    rig.power_at = rig.now + 15 * SECOND;
    assert_true(run("qedd9008", 12500));
    assert_row(0, 0, "Tile 1  ");
}

TEST(each_tile_shows_its_number_and_its_wall)
{
    start(two_walls, 12500, UART_AWAITS_EDGE);
    assert_true(run("qedd9008", 12500));
    assert_row(0, 0, "Tile 1  Tile 2  Tile 3  ");
    assert_row(0, 16, "Tile 13 Tile 14 Tile 15 ");
    assert_row(0, 17, "12500   12500   12500   ");
    assert_row(0, 18, "alt no  alt no  alt no  ");
    assert_row(1, 2, "alt yes ");
}

TEST(each_wall_display_is_left_unharmed_and_showing_its_own_address_rate_and_width)
{
    const struct {
        int baud;
        const char *wide, *narrow;
    } cases[] = {
        {1200, "A 1200 8......16......24", "Y 1200 8"},
        {2400, "A 2400 8......16......24", "Y 2400 8"},
        {4800, "A 4800 8......16......24", "Y 4800 8"},
        {9600, "A 9600 8......16......24", "Y 9600 8"},
        {19200, "A19200 8......16......24", "Y19200 8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(two_displays, cases[i].baud, i % (UART_RESYNCS + 1));
        assert_true(run("walldisplay", 9600));
        assert_row(0, 0, cases[i].wide);
        assert_row(1, 0, cases[i].narrow);
        assert_null(find_harm());
    }
}

TEST(an_edc_is_found_in_every_format_however_far_out_of_step)
{
    static const char *const rates[] = {"9600", "19200", "38400", "57600", "115200"};
    static const int bauds[] = {9600, 19200, 38400, 57600, 115200};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        for (int way = 0; way < 16; way++) {
            struct panel_options sign = advanced_edc;
            sign.low_byte_first = way & 1;
            sign.padded = way & 2;
            sign.padded_replies = sign.padded && i % 2;
            start(sign, bauds[i], UART_RESYNCS);
            panel_write(rig.panel, 0, (const uint8_t *)"xxx", way / 4);
            assert_true(run("edc", 9600));
            assert_has(&rig.keys, rates[i]);
            assert_has(&rig.keys, sign.low_byte_first ? "= low-first\n" : "= high-first\n");
            assert_has(&rig.keys, sign.padded ? "= 32bit\n" : "= 16bit\n");
            assert_has(&rig.keys, "20 columns by 4 rows");
            assert_row(0, 0, rates[i]);
            assert_null(find_harm());
        }
    }
}

/* The two low bits that start FE are 24 bits at 57600, and so the code of DISPLAY_CONTROL. */
TEST(an_edc_is_not_called_below_9600)
{
    start(advanced_edc, 2400, UART_RESYNCS);
    assert_false(run("edc", 4800));
    assert_has(&rig.said, "Trying 9600 baud\nLeaving out 4800 baud");
    assert_has(&rig.said, "No sign answered");
    assert_int_equal(rig.keys.length, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_receiver_hears_what_the_waveform_gives),
        cmocka_unit_test(the_guard_knows_each_harm_in_the_manuals),
        cmocka_unit_test(a_rate_at_which_the_call_does_harm_is_left_out),
        cmocka_unit_test(no_sign_is_harmed_at_any_rate_or_under_the_other_firmwares_name),
        cmocka_unit_test(edf_panels_are_counted_at_either_rate_and_show_their_numbers),
        cmocka_unit_test(an_edf_panel_with_a_dead_transmitter_still_shows_its_number),
        cmocka_unit_test(panels_that_dtr_has_to_wake_are_waited_for),
        cmocka_unit_test(each_tile_shows_its_number_and_its_wall),
        cmocka_unit_test(
            each_wall_display_is_left_unharmed_and_showing_its_own_address_rate_and_width),
        cmocka_unit_test(an_edc_is_found_in_every_format_however_far_out_of_step),
        cmocka_unit_test(an_edc_is_not_called_below_9600),
    };
    return cmocka_run_group_tests(tests, NULL, finish);
}
