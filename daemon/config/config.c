/* Makes a configuration from a file and the flags. */
#include "daemon/config/config.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/config/loader.h"

void *config_keep(struct config *config, void *block)
{
    struct config_memory *memory = config->memory;
    memory->blocks = must_resize(memory->blocks, memory->block_count + 1, sizeof block);
    memory->blocks[memory->block_count++] = block;
    return block;
}

/* The section or driver that a misplaced key belongs to, as the end of a sentence. */
static char *home_of(const char *key)
{
    for (const struct config_section *known = config_sections; known->name; known++) {
        if (config_key_find(known->keys, key))
            return must_format("under [%s]", known->name);
    }
    if (config_key_find(sign_keys, key))
        return must_strdup("under [sign]");
    for (size_t i = 0; drivers[i]; i++) {
        if (drivers[i]->options && fields_find(drivers[i]->options, key))
            return must_format("to a [sign] with driver = %s", drivers[i]->name);
    }
    return NULL;
}

static bool refuse_unknown(const struct section *section, const struct config_entry *entry,
                           const struct config_key *keys, const struct field *options,
                           struct problem *problem)
{
    struct suggestion nearest = {.word = entry->key};
    for (; keys->name; keys++)
        suggestion_offer(&nearest, keys->name);
    fields_offer(options, &nearest);

    char *home = home_of(entry->key);
    if (home)
        refuse_at(problem, entry->origin, "\"%s\" is not a key of this section: it belongs %s%s%s",
                  entry->key, home, nearest.closest ? ", or " : "", suggestion_text(&nearest, ""));
    else
        refuse_at(problem, entry->origin, "\"%.40s\" is not a key of [%s]: %s", entry->key,
                  section->kind, suggestion_text(&nearest, NULL));
    free(home);
    return false;
}

bool section_check_keys(const struct section *section, const struct config_key *keys,
                        const struct field *options, struct problem *problem)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct config_entry *entry = &section->entries[i];
        if (!config_key_find(keys, entry->key) && !(options && fields_find(options, entry->key)))
            return refuse_unknown(section, entry, keys, options, problem);
    }
    return true;
}

static bool read_section(const struct config_loader *loader, const struct config_section *known)
{
    struct config *config = loader->config;
    const struct section *section =
        document_open_section(&config->memory->document, known->name, "default", loader->problem);
    if (!section || !section_check_keys(section, known->keys, NULL, loader->problem))
        return false;
    for (const struct config_key *key = known->keys; key->name; key++) {
        if (!key_assign(loader, key, section_find(section, key->name),
                        (char *)config + known->offset))
            return false;
    }
    return true;
}

static bool check_http(const struct config_loader *loader)
{
    if (!endpoint_is_off(&loader->config->http.listen))
        return true;
    const struct section *http =
        document_open_section(&loader->config->memory->document, "http", "", loader->problem);
    return refuse_at(loader->problem, section_find(http, "listen")->origin,
                     "\"listen\" cannot be off: only the raw port can");
}

static bool read_document(struct document *document, const struct config_source *source,
                          struct problem *problem)
{
    if (source->bytes) {
        const char *path = source->path ? source->path : "configuration";
        if (!document_read(document, path, source->bytes, source->length, problem))
            return false;
    } else if (source->path && !document_read_file(document, source->path, problem)) {
        return false;
    }

    document_choose_default_sign(document);
    for (size_t i = 0; i < source->override_count; i++) {
        if (!document_override(document, &source->overrides[i], problem))
            return false;
    }
    document_choose_default_sign(document);
    if (!document->default_sign && !document_open_section(document, "sign", "default", problem))
        return false;
    document_choose_default_sign(document);
    return true;
}

struct config *config_load(const struct config_source *source, struct problem *problem)
{
    struct config *config = must_alloc(sizeof *config);
    config->memory = must_alloc(sizeof *config->memory);
    struct config_loader loader = {config, source->path, problem};

    bool good = read_document(&config->memory->document, source, problem);
    for (const struct config_section *known = config_sections; good && known->name; known++)
        good = read_section(&loader, known);
    if (good && check_http(&loader) && config_read_signs(&loader) && config_read_mqtt(&loader))
        return config;
    config_destroy(config);
    return NULL;
}

struct config *config_parse(const char *text, struct problem *problem)
{
    return config_load(&(struct config_source){.bytes = text, .length = strlen(text)}, problem);
}

void config_destroy(struct config *config)
{
    if (!config)
        return;
    for (size_t i = 0; i < config->link_count; i++) {
        for (size_t unit = 0; unit < config->links[i].sign_count; unit++)
            json_decref(config->links[i].signs[unit].options);
    }
    for (size_t i = 0; i < config->memory->block_count; i++)
        free(config->memory->blocks[i]);
    free(config->memory->blocks);
    document_finish(&config->memory->document);
    free(config->memory);
    free(config);
}

/* The raw port and the key bindings change with no new link. */
static bool shapes_link(const struct config_key *key)
{
    return strncmp(key->name, "raw_", 4) != 0 && key->type != KEY_KEYPAD;
}

bool link_config_same(const struct link_config *a, const struct link_config *b)
{
    for (const struct config_key *key = sign_keys; key->name; key++) {
        if (shapes_link(key) && !key_agrees(key, a, b))
            return false;
    }
    for (size_t i = 0; a->sign_count == b->sign_count && i < a->sign_count; i++) {
        if (strcmp(a->signs[i].name, b->signs[i].name) != 0 ||
            !json_equal(a->signs[i].options, b->signs[i].options))
            return false;
    }
    return a->sign_count == b->sign_count;
}

void config_print(const struct config *config, FILE *stream)
{
    fprintf(stream, "HTTP on %s\n", endpoint_format(&config->http.listen).text);
    if (config->mqtt.broker)
        fprintf(stream, "MQTT through %s, under %s/%s\n", config->mqtt.broker, config->mqtt.prefix,
                config->mqtt.name);
    for (size_t i = 0; i < config->link_count; i++) {
        const struct link_config *link = &config->links[i];
        fprintf(stream, "%s: %s at %d baud, raw port %s\n", link->device, link->driver->name,
                link->baud, endpoint_format(&link->raw_listen).text);
        for (size_t unit = 0; unit < link->sign_count; unit++) {
            const char *key;
            json_t *value;
            fprintf(stream, "  sign %s", link->signs[unit].name);
            json_object_foreach (link->signs[unit].options, key, value)
                fprintf(stream, ", %s %s", key, json_string_value(value));
            fputc('\n', stream);
        }
    }
}
