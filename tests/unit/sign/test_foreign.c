/* How long a raw client's picture stays on the sign, in simulated time. */
#include "daemon/link/lease.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

static struct world w;
static bool turn_is_over;

static void ignore_reply(struct borrower *borrower, const uint8_t *bytes, size_t count)
{
    (void)borrower;
    (void)bytes;
    (void)count;
}

static void note_end(struct borrower *borrower, enum lease_end why)
{
    (void)borrower;
    assert_int_equal(why, LEASE_FINISHED);
    turn_is_over = true;
}

static void take_turn(const uint8_t *bytes, size_t count)
{
    struct borrower client = {.wait = MINUTE, .receive = ignore_reply, .ended = note_end};
    turn_is_over = false;
    assert_true(link_borrow(sign_link(w.sign), &client, w.now.mono));
    world_run_for(&w, SECOND);
    borrower_send(&client, bytes, count);
    borrower_finish(&client);
    world_run_for(&w, 9 * SECOND);
    assert_true(turn_is_over);
}

static int draw_over_a_page(void **state __attribute__((unused)))
{
    /* Blanks, the text from the first cell, and the direct transfer. */
    static const uint8_t raw[] = "\x25\x07\x00\x21\x01Raw\x00\x31\x01\x42";
    world_init(&w, "raw_hold = 10m");
    world_await_end(&w, world_text(&w, world_json("{'text': 'page'}")), SECOND);
    take_turn(raw, sizeof raw);
    assert_string_equal(world_row(&w, 0), "Raw");
    return 0;
}

static int tear_down(void **state __attribute__((unused)))
{
    world_finish(&w);
    return 0;
}

TEST(a_client_that_draws_nothing_leaves_the_picture_of_the_one_before)
{
    take_turn((const uint8_t *)"", 0);
    assert_string_equal(world_row(&w, 0), "Raw");
    assert_in_range(world_await_text(&w, "page", HOUR), 9 * MINUTE, 10 * MINUTE);
}

TEST(the_pages_return_as_soon_as_a_lost_sign_is_found)
{
    sim_port_plug(link_port(sign_link(w.sign)), false);
    world_run_for(&w, SECOND);
    sim_port_plug(link_port(sign_link(w.sign)), true);
    world_await_text(&w, "page", 15 * SECOND);
}

#define WORLD_TEST(name) cmocka_unit_test_setup_teardown(name, draw_over_a_page, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WORLD_TEST(a_client_that_draws_nothing_leaves_the_picture_of_the_one_before),
        WORLD_TEST(the_pages_return_as_soon_as_a_lost_sign_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
