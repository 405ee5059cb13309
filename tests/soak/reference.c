/* The pictures that the soak test expects, taken from signs that have had no fault. */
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

void reference_take(struct reference *reference, const struct scenario *scenario)
{
    struct world world;
    world_start(&world, scenario_configure(scenario));
    size_t count = service_sign_count(world.service);
    for (size_t i = 0; i < count; i++) {
        world.sign = service_sign(world.service, i);
        traffic_write_final(&world, &reference->contents[i]);
        world_await_end(&world, world.write.delivery.id, 10 * SECOND);
    }
    world_run_for(&world, SECOND);

    for (size_t i = 0; i < count; i++) {
        char text[8];
        final_content_text(&reference->contents[i], text);
        world.sign = service_sign(world.service, i);
        assert_memory_equal(world_row(&world, 0), text, strlen(text));
        panel_picture(world_panel(&world), world.now.mono, i, &reference->pictures[i]);
    }
    world_finish(&world);
}

bool reference_matches(const struct reference *reference, struct world *world)
{
    static struct panel_picture seen;
    for (size_t i = 0; i < service_sign_count(world->service); i++) {
        const struct panel_picture *right = &reference->pictures[i];
        size_t dots = (size_t)right->columns * right->rows * right->cell_height * PANEL_CELL_WIDTH;
        panel_picture(world_panel(world), world->now.mono, i, &seen);
        if (memcmp(seen.dots, right->dots, dots * sizeof *seen.dots) != 0)
            return false;
    }
    return true;
}
