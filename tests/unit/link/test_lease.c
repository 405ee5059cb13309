/* Raw clients in simulated time: their turns, and the sign that they leave behind. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/lease.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

#define SEND(client, bytes)                                                                        \
    borrower_send(&(client)->borrower, (const uint8_t *)(bytes), sizeof(bytes) - 1)

/* Blanks, "Raw" from the first cell, and a direct transfer with the correlator 42. */
#define DRAW "\x25\x07\0\x21\x01Raw\0\x31\x01\x42\0"

struct client {
    struct borrower borrower;
    uint8_t heard[64];
    size_t heard_count;
    bool ended;
    enum lease_end why;
    usec ended_at;
};

static struct world w;

static void on_reply(struct borrower *borrower, const uint8_t *bytes, size_t count)
{
    struct client *client = CONTAINER_OF(borrower, struct client, borrower);
    for (size_t i = 0; i < count && client->heard_count < sizeof client->heard; i++)
        client->heard[client->heard_count++] = bytes[i];
}

static void on_ended(struct borrower *borrower, enum lease_end why)
{
    struct client *client = CONTAINER_OF(borrower, struct client, borrower);
    assert_false(client->ended);
    client->ended = true;
    client->why = why;
    client->ended_at = w.now.mono;
}

static struct link *the_link(void)
{
    return sign_link(w.sign);
}

/* With the limits of the configuration. */
static bool join(struct client *client)
{
    const struct link_config *config = w.config->links;
    *client = (struct client){
        {"client", config->raw_idle, config->raw_wait, .receive = on_reply, .ended = on_ended}};
    return link_borrow(the_link(), &client->borrower, w.now.mono);
}

static void await_end(const struct client *client, enum lease_end why)
{
    usec limit = w.now.mono + 10 * MINUTE;
    while (!client->ended && w.now.mono < limit)
        world_step(&w, limit);
    assert_true(client->ended);
    assert_int_equal(client->why, why);
}

static void show(const char *text)
{
    uint64_t id = world_text(&w, world_json("{'text': '%s'}", text));
    assert_in_range(world_await_end(&w, id, 20 * SECOND), DELIVERY_SHOWN, DELIVERY_SENT);
    world_run_for(&w, 10 * MILLISECOND);
}

static void draw_and_leave(void)
{
    struct client client;
    join(&client);
    SEND(&client, DRAW);
    borrower_finish(&client.borrower);
    await_end(&client, LEASE_FINISHED);
}

TEST(a_turn_ends_a_second_after_the_effect_that_it_started)
{
    struct client client;
    world_init(&w, "");
    usec start = w.now.mono;
    join(&client);
    /* A character wipe of 8 steps a panel, at 0.2 s a step: 4.8 s with nothing on the line. */
    SEND(&client, "\x21\x01Slow\0\x31\x08\x42\x14\0");
    borrower_finish(&client.borrower);
    await_end(&client, LEASE_FINISHED);
    assert_in_range(client.ended_at - start, 5600 * MILLISECOND, 6200 * MILLISECOND);
    assert_int_equal(client.heard_count, 3);
    assert_memory_equal(client.heard, "\0\x10\x42", 3);
    world_finish(&w);
}

TEST(a_client_is_dropped_after_a_minute_of_silence)
{
    struct client client;
    world_init(&w, "");
    join(&client);
    world_run_for(&w, 59 * SECOND);
    usec spoke = w.now.mono;
    SEND(&client, DRAW);
    await_end(&client, LEASE_IDLE);
    assert_in_range(client.ended_at - spoke, MINUTE, MINUTE + 100 * MILLISECOND);
    world_finish(&w);
}

TEST(with_no_idle_limit_the_daemon_sends_nothing_for_a_day)
{
    struct client client;
    world_init(&w, "raw_idle = 0");
    join(&client);
    world_run_for(&w, SECOND);
    uint64_t sent = link_counters(the_link())->bytes_sent;
    uint64_t id = world_text(&w, world_json("{'text': 'Patient'}"));
    world_run_for(&w, 24 * HOUR);
    assert_int_equal(link_counters(the_link())->bytes_sent, sent);
    assert_string_equal(world_reason(&w, id), "raw client");

    assert_true(link_evict(the_link()));
    await_end(&client, LEASE_EVICTED);
    world_await_text(&w, "Patient", SECOND);
    world_finish(&w);
}

TEST(a_picture_stays_for_a_minute_if_there_are_pages_and_otherwise_for_good)
{
    world_init(&w, "");
    draw_and_leave();
    world_run_for(&w, HOUR);
    assert_string_equal(world_row(&w, 0), "Raw");

    show("Page");
    draw_and_leave();
    assert_in_range(world_await_text(&w, "Page", HOUR), MINUTE, MINUTE + SECOND);

    draw_and_leave();
    show("Page");
    assert_string_equal(world_row(&w, 0), "Page");
    world_finish(&w);
}

TEST(clients_take_turns_in_order_and_the_line_is_bounded)
{
    struct client holder, waiting[LEASE_MAX_WAITING], surplus;
    world_init(&w, "");
    join(&holder);
    world_run_for(&w, SECOND);
    usec came = w.now.mono;
    for (size_t i = 0; i < COUNT_OF(waiting); i++) {
        assert_true(join(&waiting[i]));
        SEND(&waiting[i], DRAW);
    }
    assert_false(join(&surplus));

    borrower_hang_up(&holder.borrower);
    borrower_finish(&waiting[0].borrower);
    await_end(&waiting[0], LEASE_FINISHED);
    for (size_t i = 2; i < COUNT_OF(waiting); i++) {
        await_end(&waiting[i], LEASE_WAITED_TOO_LONG);
        assert_int_equal(waiting[i].ended_at - came, 30 * SECOND);
        assert_int_equal(waiting[i].heard_count, 0);
    }
    await_end(&waiting[1], LEASE_IDLE);
    assert_int_equal(waiting[1].heard_count, 3);
    world_finish(&w);
}

TEST(a_visitor_that_sends_nothing_cuts_no_effect_short)
{
    struct client port_check, browser;
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'Slow', 'effect': 'dissolve', 'step_ms': 100}"));
    world_run_for(&w, SECOND);

    join(&port_check);
    world_run_for(&w, 5 * MILLISECOND);
    borrower_finish(&port_check.borrower);
    await_end(&port_check, LEASE_FINISHED);
    join(&browser);
    world_run_for(&w, 5 * MILLISECOND);
    borrower_leave(&browser.borrower);

    world_run_for(&w, SECOND);
    assert_int_equal(world_register(&w, "busy", 0), 1);
    assert_int_equal(link_counters(the_link())->raw_turns, 0);
    world_finish(&w);
}

TEST(a_client_gets_an_idle_sign_at_any_moment_of_the_daemons_work)
{
    world_init(&w, "");
    for (int ms = 0; ms < 1000; ms += ms < 60 ? 3 : 37) {
        struct client client;
        world_text(&w, world_json("{'text': 'Busy with %d', 'effect': 'dissolve'}", ms));
        world_run_for(&w, ms * MILLISECOND);
        join(&client);
        SEND(&client, DRAW);
        borrower_finish(&client.borrower);
        while (!client.heard_count && !client.ended)
            world_step(&w, NEVER);
        assert_string_equal(world_row(&w, 0), "Raw");
        await_end(&client, LEASE_FINISHED);
        assert_int_equal(client.heard_count, 3);
        assert_memory_equal(client.heard, "\0\x10\x42", 3);
        world_run_for(&w, 2 * SECOND);
    }
    world_finish(&w);
}

TEST(a_stream_goes_at_the_pace_of_the_wire)
{
    static const uint8_t terminators[BORROWER_CAPACITY];
    struct client client;
    world_init(&w, "");
    join(&client);
    world_run_for(&w, SECOND);
    for (usec end = w.now.mono + 10 * SECOND; w.now.mono < end; world_step(&w, end)) {
        borrower_send(&client.borrower, terminators, borrower_room(&client.borrower));
        assert_in_range(panel_backlog(world_panel(&w), w.now.mono), 0, 65);
    }
    assert_in_range(client.borrower.bytes_sent, 12500, 12500 + 64);
    world_finish(&w);
}

TEST(an_unplugged_port_ends_the_turn_and_the_next_client_waits_for_it)
{
    struct client first, second;
    world_init(&w, "");
    join(&first);
    join(&second);
    SEND(&second, DRAW);
    world_run_for(&w, SECOND);
    sim_port_plug(link_port(the_link()), false);
    await_end(&first, LEASE_PORT_GONE);
    world_run_for(&w, 5 * SECOND);
    sim_port_plug(link_port(the_link()), true);
    world_await_text(&w, "Raw", 5 * SECOND);
    world_finish(&w);
}

TEST(a_client_waits_for_a_missing_port_no_longer_than_for_its_turn)
{
    struct client client;
    world_init(&w, "");
    sim_port_plug(link_port(the_link()), false);
    world_run_for(&w, SECOND);
    join(&client);
    SEND(&client, DRAW);
    await_end(&client, LEASE_WAITED_TOO_LONG);
    world_finish(&w);
}

/* Each command leaves something to repair. The other families are cut in tests/unit/drivers. */
static const char exchange[] = "\0\xE1\x34\0"                           /* the bus */
                               "\x04\x08\0"                             /* dim */
                               "\x3F\x01\xF9\x89\x89\x89\x89\x89\xF9\0" /* a glyph */
                               "\x25\x07\0\x21\x01Raw\x01\0"            /* text */
                               "\x23\x01\x60\x09\0"                     /* blinking red */
                               "\x31\x21\x07\x19\0"                     /* a 30 s scroll */
                               "\x32\x03\x08\x05\x09\x24\x03\0"         /* a fade behind it */
                               "\x14\x34\x01\0"                         /* one panel */
                               "\x34\x01\0"                             /* no auto-flash */
                               "\xE0\x34\0"                             /* takes the bus */
                               "\x33\x03\0"                             /* aborts, unclean */
                               "\x13\x34\x56\x78\x80\x80\0"             /* stops the scan */
                               "\x11\0"                                 /* deaf for 320 ms */
                               "\x3E\x34\x03\0"                         /* and for 1.6 s */
                               "\x12\x34\x56\x78\0";                    /* reboots */

static void assert_same_sign(const struct panel_screen *screen,
                             const struct panel_registers *registers, size_t cut)
{
    static struct panel_screen screen_now;
    struct panel_registers registers_now;
    panel_screen(world_panel(&w), w.now.mono, 0, &screen_now);
    panel_registers(world_panel(&w), w.now.mono, 0, &registers_now);
    bool same = screen_now.lit == screen->lit;
    for (int i = 0; i < screen->columns * screen->rows; i++) {
        const struct panel_cell *cell = &screen_now.cells[i], *right = &screen->cells[i];
        same &= memcmp(cell->dots, right->dots, sizeof cell->dots) == 0 &&
                (right->ch == ' ' || cell->attribute == right->attribute);
    }
    if (!same)
        fail_msg("cut after %zu bytes, the sign says \"%s\"", cut, world_row(&w, 0));
    for (size_t i = 0; i < registers->count; i++) {
        const struct panel_register *right = &registers->items[i];
        if (memcmp(registers_now.items[i].values, right->values, right->count * sizeof(int)) != 0)
            fail_msg("cut after %zu bytes, \"%s\" is wrong", cut, right->name);
    }
}

/* Sends the start of an exchange and goes. What it breached on the way is not the daemon's doing.
 */
static void cut_off(size_t cut, bool abruptly)
{
    struct client client;
    struct panel_breach breach;
    join(&client);
    world_run_for(&w, SECOND);
    borrower_send(&client.borrower, (const uint8_t *)exchange, cut);
    (abruptly ? borrower_hang_up : borrower_finish)(&client.borrower);
    await_end(&client, LEASE_FINISHED);
    panel_backlog(world_panel(&w), w.now.mono); /* brings the sign up to date */
    while (panel_take_breach(world_panel(&w), &breach))
        continue;
}

/* The one way to end a command that was left half sent is to cut it. */
static void assert_repair_was_lawful(size_t cut)
{
    struct panel_breach breach;
    while (panel_take_breach(world_panel(&w), &breach)) {
        if (strcmp(breach.kind, "cut-command") != 0)
            fail_msg("cut after %zu bytes: %s: %s", cut, breach.kind, breach.detail);
    }
}

TEST(a_client_cut_off_at_any_byte_leaves_a_working_sign)
{
    static const char *const sizes[] = {"panels = 1", "panels = 2", "panels = 3"};
    static const char text[] = "Żółw: all of three panels";
    static struct panel_screen screen;
    struct panel_registers registers;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        world_init(&w, sizes[i]);
        show(text);
        panel_screen(world_panel(&w), w.now.mono, 0, &screen);
        panel_registers(world_panel(&w), w.now.mono, 0, &registers);
        for (size_t n = 0; n < 2 * sizeof exchange; n++) {
            cut_off(n / 2, n % 2);
            show(text);
            assert_same_sign(&screen, &registers, n / 2);
            assert_repair_was_lawful(n / 2);
        }
        world_finish(&w);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_turn_ends_a_second_after_the_effect_that_it_started),
        cmocka_unit_test(a_client_is_dropped_after_a_minute_of_silence),
        cmocka_unit_test(with_no_idle_limit_the_daemon_sends_nothing_for_a_day),
        cmocka_unit_test(a_picture_stays_for_a_minute_if_there_are_pages_and_otherwise_for_good),
        cmocka_unit_test(clients_take_turns_in_order_and_the_line_is_bounded),
        cmocka_unit_test(a_visitor_that_sends_nothing_cuts_no_effect_short),
        cmocka_unit_test(a_client_gets_an_idle_sign_at_any_moment_of_the_daemons_work),
        cmocka_unit_test(a_stream_goes_at_the_pace_of_the_wire),
        cmocka_unit_test(an_unplugged_port_ends_the_turn_and_the_next_client_waits_for_it),
        cmocka_unit_test(a_client_waits_for_a_missing_port_no_longer_than_for_its_turn),
        cmocka_unit_test(a_client_cut_off_at_any_byte_leaves_a_working_sign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
