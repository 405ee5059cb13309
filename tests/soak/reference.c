/* What "the right content" is in the soak: the appearance of signs to which nothing has happened.
 */
#include <string.h>

#include "tests/soak/soak.h"

struct config *scenario_configure(const struct scenario *scenario)
{
    struct config *config = world_configure(scenario->keys);
    config->links[0].raw_hold = 2 * SECOND;
    struct panel_options *panel = &config->links[0].panel;
    if (scenario->panels) {
        panel->panels = scenario->panels;
        panel->slow_ppm[1] = 3000;
        panel->slow_ppm[2] = 1000;
    }
    return config;
}

void likeness_take(struct likeness *likeness, const struct scenario *scenario)
{
    struct world world;
    world_start(&world, scenario_configure(scenario));
    size_t count = service_sign_count(world.service);
    for (size_t i = 0; i < count; i++) {
        world.sign = service_sign(world.service, i);
        traffic_close(&world, &likeness->closings[i]);
        world_await_end(&world, world.write.delivery.id, 10 * SECOND);
    }
    world_run_for(&world, SECOND);

    for (size_t i = 0; i < count; i++) {
        char text[8];
        closing_text(&likeness->closings[i], text);
        world.sign = service_sign(world.service, i);
        assert_memory_equal(world_row(&world, 0), text, strlen(text));
        panel_picture(world_panel(&world), world.now.mono, i, &likeness->pictures[i]);
    }
    world_finish(&world);
}

bool likeness_holds(const struct likeness *likeness, struct world *world)
{
    static struct panel_picture seen;
    for (size_t i = 0; i < service_sign_count(world->service); i++) {
        const struct panel_picture *right = &likeness->pictures[i];
        size_t dots = (size_t)right->columns * right->rows * right->cell_height * PANEL_CELL_WIDTH;
        panel_picture(world_panel(world), world->now.mono, i, &seen);
        if (memcmp(seen.dots, right->dots, dots * sizeof *seen.dots) != 0)
            return false;
    }
    return true;
}
