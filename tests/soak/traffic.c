/* The writes of the soak: a mix of everything, and the known content that ends an episode. */
#include <stdio.h>

#include "daemon/base/memory.h"
#include "tests/soak/soak.h"

static const char *const words[] = {"Build passed", "Door open", "21.5 °C", "Ελληνικά", "Привет",
                                    "žluťoučký",    "← north ✓", "£9 €10",  "🔥 hot"};
static const char *const priorities[] = {"info", "warning", "critical"};
static const char *const palettes[] = {"plain", "sunset", "orange", "stripes"};
static const char *const overflows[] = {"page", "scroll", "clip"};

#define ANY(soak, list) ((list)[soak_random(soak, COUNT_OF(list))])

static const char *any_effect(struct soak *soak, enum effect_kind kind)
{
    for (;;) {
        const struct effect *effect = &ANY(soak, effects);
        if (effect->kind == kind)
            return effect->name;
    }
}

static json_t *any_span(struct soak *soak)
{
    const char *color = color_names[soak_random(soak, COLOR_COUNT)];
    switch (soak_random(soak, 8)) {
    case 0:
        return world_json("{'value': 'v%d', 'width': 4}", soak_random(soak, 3));
    case 1:
        return world_json("{'bar': 0.%d, 'width': 6, 'color': '%s'}", soak_random(soak, 99), color);
    case 2:
        return world_json("{'clock': '%%H:%%M:%%S'}");
    case 3:
        return world_json("{'glyph': '%s'}", soak_random(soak, 2) ? "spinner" : "bell");
    case 4:
        return world_json("{'text': '%s', 'blink': true}", ANY(soak, words));
    default:
        return world_json("{'text': '%s ', 'color': '%s'}", ANY(soak, words), color);
    }
}

static json_t *any_content(struct soak *soak)
{
    const char *effect = soak_random(soak, 2) ? "direct" : any_effect(soak, EFFECT_TRANSFER);
    json_t *body = world_json("{'lines': [], 'effect': '%s', 'overflow': '%s', 'step_ms': %d}",
                              effect, ANY(soak, overflows), 10 + 10 * soak_random(soak, 3));
    for (int lines = 1 + soak_random(soak, 4); lines > 0; lines--) {
        json_t *line = json_array();
        for (int spans = 1 + soak_random(soak, 3); spans > 0; spans--)
            json_array_append_new(line, any_span(soak));
        json_array_append_new(json_object_get(body, "lines"), line);
    }
    return body;
}

static json_t *content_with(struct soak *soak, json_t *more)
{
    json_t *body = any_content(soak);
    json_object_update_new(body, more);
    return body;
}

static uint64_t write_page(struct soak *soak)
{
    const char name[] = {(char)('a' + soak_random(soak, 3)), '\0'};
    json_t *more = world_json("{'duration': %d, 'ttl': %d}", 1 + soak_random(soak, 4),
                              1 + soak_random(soak, 40));
    return world_page(&soak->world, name, content_with(soak, more));
}

static uint64_t write_text(struct soak *soak)
{
    return world_text(&soak->world, any_content(soak));
}

static uint64_t write_message(struct soak *soak)
{
    json_t *more = world_json("{'key': 'k%d', 'priority': '%s', 'duration': %d, 'hold': %s}",
                              soak_random(soak, 4), ANY(soak, priorities), 1 + soak_random(soak, 3),
                              soak_random(soak, 8) ? "false" : "true");
    return world_message(&soak->world, content_with(soak, more));
}

static uint64_t write_value(struct soak *soak)
{
    return world_values(&soak->world,
                        world_json("{'v%d': %d}", soak_random(soak, 3), soak_random(soak, 1000)));
}

static uint64_t write_settings(struct soak *soak)
{
    return world_settings(&soak->world,
                          world_json("{'brightness': %d, 'palette': '%s', 'power': %s}",
                                     soak_random(soak, 101), ANY(soak, palettes),
                                     soak_random(soak, 6) ? "true" : "false"));
}

static uint64_t write_sequence(struct soak *soak)
{
    json_t *body = world_json("{'repeat': %d, 'steps': [{'effect': '%s', 'step_ms': 10}]}",
                              1 + soak_random(soak, 2), any_effect(soak, EFFECT_NON_TRANSFER));
    if (soak_random(soak, 2))
        json_array_insert_new(json_object_get(body, "steps"), 0, any_content(soak));
    return world_enqueue(&soak->world, body);
}

static void expect_accepted(struct world *world, bool accepted)
{
    if (!accepted)
        fail_msg("a write was refused: %s", world->write.problem.detail);
}

void traffic_write(struct soak *soak)
{
    static uint64_t (*const writers[])(struct soak *) = {
        write_text,  write_text,  write_page,     write_message,
        write_value, write_value, write_settings, write_sequence,
    };
    expect_accepted(&soak->world, ANY(soak, writers)(soak));
}

struct final_content traffic_choose_final(struct soak *soak)
{
    return (struct final_content){
        .number = soak_random(soak, 1000),
        .color = soak_random(soak, COLOR_COUNT),
        .brightness = 1 + soak_random(soak, 100),
        .shape = 1 + soak_random(soak, 31),
        .effect = soak_random(soak, 2) ? "direct" : "wipe-down",
        .palette = soak_random(soak, 2),
    };
}

void final_content_text(const struct final_content *content, char text[8])
{
    snprintf(text, 8, "No %03d", content->number);
}

static void clear_away(struct world *world)
{
    expect_accepted(world, sign_dequeue(world->sign, NULL, world_write(world)));
    for (char key[] = "k0"; key[1] < '4'; key[1]++)
        sign_delete_message(world->sign, key, world_write(world));
    for (char name[] = "a"; name[0] < 'd'; name[0]++)
        sign_delete_page(world->sign, name, world_write(world));
}

void traffic_write_final(struct world *world, const struct final_content *content)
{
    clear_away(world);
    json_t *settings = world_json("{'power': true, 'brightness': %d, 'palette': '%s'}",
                                  content->brightness, content->palette ? "sunset" : "plain");
    expect_accepted(world, world_settings(world, settings));
    expect_accepted(world, world_values(world, world_json("{'v0': '%03d'}", content->number)));

    json_t *glyph =
        world_json("{'rows': [31, %d, 17, %d, 17, 4, 31]}", content->shape, 31 - content->shape);
    expect_accepted(world, sign_put_glyph(world->sign, "mark", glyph, world_write(world)));
    json_decref(glyph);

    json_t *page = world_json("{'overflow': 'clip', 'color': '%s', 'effect': '%s', 'lines': ["
                              " ['No ', {'value': 'v0'}, {'glyph': 'mark'}],"
                              " [{'text': 'Red ', 'color': 'red'}, 'Жук on all panels'],"
                              " [{'bar': 0.63, 'color': 'green'}], 'The last of four lines']}",
                              color_names[content->color], content->effect);
    expect_accepted(world, world_text(world, page));
}
