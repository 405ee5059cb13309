/* How soon the sign is right again after a fault, whenever that strikes. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

#define REPAINT_LIMIT (5 * SECOND)

static const char *const sizes[] = {"panels = 1", "panels = 2", "panels = 3"};

static struct world w;
static struct panel_screen wanted;

static void inject(enum panel_fault fault, int argument)
{
    assert_true(panel_inject(world_panel(&w), w.now.mono, fault, argument));
}

static bool sign_is_right(void)
{
    static struct panel_screen screen;
    panel_screen(world_panel(&w), w.now.mono, 0, &screen);
    for (int i = 0; i < wanted.columns * wanted.rows; i++) {
        const struct panel_cell *cell = &screen.cells[i], *right = &wanted.cells[i];
        if (memcmp(cell->dots, right->dots, sizeof cell->dots) != 0 ||
            (right->ch != ' ' && cell->attribute != right->attribute))
            return false;
    }
    return screen.lit;
}

/* Every cell in use, with user characters among them. */
static void start_full(const char *keys)
{
    world_init(&w, keys);
    const char *line = "Zażółć-gęślą-jaźń-012345";
    json_t *body = world_json("{'lines': ['%s', '%s', '%s', '%s'], 'overflow': 'clip', "
                              "'color': 'green'}",
                              line, line, line, line);
    assert_int_equal(world_await_end(&w, world_text(&w, body), MINUTE), DELIVERY_SHOWN);
    panel_screen(world_panel(&w), w.now.mono, 0, &wanted);
}

TEST(a_silent_reboot_is_repainted_within_five_seconds_at_any_moment)
{
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        start_full(sizes[size]);
        for (usec pause = 0; pause < 12 * SECOND; pause += 230 * MILLISECOND) {
            world_run_for(&w, pause);
            inject(PANEL_FAULT_REBOOT, 0);
            assert_false(sign_is_right());
            world_run_for(&w, REPAINT_LIMIT);
            if (!sign_is_right())
                fail_msg("%s, after a pause of %d ms", sizes[size], (int)(pause / MILLISECOND));
        }
        world_finish(&w);
    }
}

TEST(a_further_panel_that_reboots_alone_is_repainted_by_the_refresh)
{
    start_full("panels = 3");
    for (int panel = 2; panel <= 3; panel++) {
        inject(PANEL_FAULT_REBOOT, panel);
        assert_false(sign_is_right());
        world_run_for(&w, MINUTE);
        assert_true(sign_is_right());
    }
    world_finish(&w);
}

TEST(a_replug_at_any_moment_of_a_write_loses_nothing)
{
    world_init(&w, "");
    struct port *port = link_port(sign_link(w.sign));
    for (int ms = 0; ms < 900; ms += ms < 40 ? 2 : 43) {
        uint64_t id = world_text(&w, world_json("{'text': 'At %d', 'effect': 'dissolve'}", ms));
        world_run_for(&w, ms * MILLISECOND);
        sim_port_plug(port, false);
        world_run_for(&w, 2 * SECOND);
        assert_string_equal(link_health(sign_link(w.sign))->cause, "no-device");
        sim_port_plug(port, true);
        world_run_for(&w, REPAINT_LIMIT);

        char text[16];
        snprintf(text, sizeof text, "At %d", ms);
        assert_string_equal(world_row(&w, 0), text);
        assert_int_equal(world_outcome(&w, id)->delivery.state, DELIVERY_SHOWN);
    }
    world_finish(&w);
}

TEST(a_write_is_shown_whichever_byte_of_the_replies_is_damaged)
{
    static const enum panel_fault faults[] = {PANEL_FAULT_DROP_REPLY, PANEL_FAULT_FLIP_REPLY};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        world_init(&w, sizes[size]);
        for (int n = 0; n < 24; n++) {
            inject(faults[n % 2], n / 2);
            uint64_t id = world_text(&w, world_json("{'text': '%d', 'effect': 'dissolve'}", n));
            assert_int_equal(world_await_end(&w, id, MINUTE), DELIVERY_SHOWN);
            char text[16];
            snprintf(text, sizeof text, "%d", n);
            assert_string_equal(world_row(&w, 0), text);
            world_run_for(&w, 20 * SECOND);
        }
        assert_true(link_counters(sign_link(w.sign))->cause_count > 0);
        world_finish(&w);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_silent_reboot_is_repainted_within_five_seconds_at_any_moment),
        cmocka_unit_test(a_further_panel_that_reboots_alone_is_repainted_by_the_refresh),
        cmocka_unit_test(a_replug_at_any_moment_of_a_write_loses_nothing),
        cmocka_unit_test(a_write_is_shown_whichever_byte_of_the_replies_is_damaged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
