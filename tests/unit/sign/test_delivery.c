/* How writes end: device commands, and more writes than a sign keeps open. */
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

static struct world w;

static uint64_t command(json_t *list)
{
    bool accepted = sign_command(w.sign, list, world_write(&w));
    json_decref(list);
    return world_written(&w, accepted);
}

static void plug(bool in)
{
    sim_port_plug(link_port(sign_link(w.sign)), in);
    world_run_for(&w, 10 * SECOND);
    assert_int_equal(link_health(sign_link(w.sign))->up, in);
}

TEST(commands_are_queued_and_then_shown_when_the_sign_answers)
{
    world_init(&w, "");
    uint64_t id = command(world_json("[{'command': 'request-id'}]"));
    assert_int_equal(world_outcome(&w, id)->delivery.id, id);
    assert_int_equal(world_outcome(&w, id)->delivery.state, DELIVERY_QUEUED);
    assert_int_equal(world_await_end(&w, id, SECOND), DELIVERY_SHOWN);
    world_finish(&w);
}

TEST(commands_that_the_sign_never_answers_fail)
{
    world_init(&w, "");
    uint64_t id = command(world_json("[{'command': 'request-id'}]"));
    plug(false);
    assert_int_equal(world_await_end(&w, id, 0), DELIVERY_FAILED);
    assert_false(command(world_json("[{'command': 'request-id'}]")));
    world_finish(&w);
}

TEST(commands_fail_when_a_reload_replaces_their_link)
{
    world_init(&w, "");
    uint64_t id = command(world_json("[{'command': 'request-id'}]"));
    struct config *old = w.config;
    w.config = world_configure("driver = edc");
    service_reload(w.service, w.config, w.now);
    config_destroy(old);
    assert_int_equal(world_await_end(&w, id, 0), DELIVERY_FAILED);
    world_finish(&w);
}

TEST(while_the_link_is_down_only_the_newest_2048_subjects_stay_open)
{
    world_init(&w, "");
    plug(false);
    uint64_t first = world_values(&w, world_json("{'v0': null}"));
    for (int i = 1; i < 2048 + 10; i++)
        world_values(&w, world_json("{'v%d': null}", i));
    assert_int_equal(world_outcome(&w, first + 9)->delivery.state, DELIVERY_SUPERSEDED);
    assert_string_equal(world_reason(&w, first + 10), "link down");

    plug(true);
    assert_int_equal(world_await_end(&w, first + 10, 0), DELIVERY_SHOWN);
    assert_int_equal(world_await_end(&w, first + 2057, 0), DELIVERY_SHOWN);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_are_queued_and_then_shown_when_the_sign_answers),
        cmocka_unit_test(commands_that_the_sign_never_answers_fail),
        cmocka_unit_test(commands_fail_when_a_reload_replaces_their_link),
        cmocka_unit_test(while_the_link_is_down_only_the_newest_2048_subjects_stay_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
