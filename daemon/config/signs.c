/* Reads the signs' sections, and gathers the signs that share a device into links. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/config/loader.h"

#define SIMULATED "sim"
#define TCP       "tcp://"

/* The sections of the signs on one link, by unit. */
struct group {
    const struct section **sections;
    size_t count;
};

static bool is_simulated(const char *device)
{
    size_t length = strlen(SIMULATED);
    return strncasecmp(device, SIMULATED, length) == 0 &&
           (!device[length] || device[length] == ':');
}

/* Also a mistyped one, which would otherwise be waited for as a serial port. */
static bool is_url(const char *device)
{
    return !is_simulated(device) && (strstr(device, "://") || strncasecmp(device, "tcp:", 4) == 0);
}

static const struct config_entry *group_find(const struct group *group, const char *key)
{
    for (size_t unit = 0; unit < group->count; unit++) {
        const struct config_entry *entry = section_find(group->sections[unit], key);
        if (entry)
            return entry;
    }
    return NULL;
}

static const char *origin_of(const struct group *group, const char *key)
{
    const struct config_entry *entry = group_find(group, key);
    return entry ? entry->origin : group->sections[0]->origin;
}

/* A port's key may stand in any of its signs' sections, or in several if they agree. */
static bool read_shared_key(const struct config_loader *loader, const struct group *group,
                            const struct config_key *key, struct link_config *link)
{
    const struct config_entry *first = group_find(group, key->name);
    if (!key_assign(loader, key, first, link))
        return false;
    for (size_t unit = 1; first && unit < group->count; unit++) {
        const struct config_entry *entry = section_find(group->sections[unit], key->name);
        struct link_config other = {0};
        if (!entry || strcasecmp(entry->value, first->value) == 0)
            continue;
        if (!key_assign(loader, key, entry, &other))
            return false;
        if (!key_agrees(key, link, &other))
            return refuse_at(loader->problem, entry->origin,
                             "\"%s\" is %.40s here and %.40s at %s, but signs on one port (%s) "
                             "must agree",
                             key->name, entry->value, first->value, first->origin, link->device);
    }
    return true;
}

static bool find_driver(const struct group *group, struct link_config *link,
                        struct problem *problem)
{
    link->driver = driver_find(link->driver_name);
    if (link->driver) {
        link->driver_name = link->driver->name;
        return true;
    }
    struct suggestion nearest = {.word = link->driver_name};
    for (size_t i = 0; drivers[i]; i++)
        suggestion_offer(&nearest, drivers[i]->name);
    return refuse_at(problem, origin_of(group, "driver"), "\"driver\" cannot be \"%.40s\": %s",
                     link->driver_name, suggestion_text(&nearest, NULL));
}

/* No error quotes the device, since a URL may hold a password. */
static bool read_device(const struct group *group, struct link_config *link,
                        struct problem *problem)
{
    const char *origin = origin_of(group, "device");
    link->simulated = is_simulated(link->device);
    if (is_url(link->device) && (strncasecmp(link->device, TCP, strlen(TCP)) != 0 ||
                                 !server_parse(link->device + strlen(TCP), &link->server)))
        return refuse_at(problem, origin,
                         "\"device\" on a network must be tcp://HOST:PORT, as in "
                         "tcp://nas.local:2000 or tcp://[::1]:2000. The server must pass raw "
                         "bytes: telnet and RFC 2217 are not supported");
    if (link->driver->talks_to_server && !link->simulated && !link->server.port)
        return refuse_at(problem, origin,
                         "\"device\" must be tcp://HOST:PORT: the %s driver talks to a server, "
                         "not to a serial port",
                         link->driver->name);
    return true;
}

static bool choose_flash_clock(const struct group *group, struct link_config *link,
                               struct problem *problem)
{
    bool asked = group_find(group, "flash_clock");
    if (link->flash_clock == FLASH_FROM_DTR && !link->driver->flash_on_dtr) {
        if (asked)
            return refuse_at(problem, origin_of(group, "flash_clock"),
                             "\"flash_clock\" cannot be dtr: a sign of the %s family has its own "
                             "flash clock. Leave the key out",
                             link->driver->name);
        link->flash_clock = FLASH_FROM_OUTSIDE;
    }
    if (link->flash_clock == FLASH_FROM_DTR && link->server.port) {
        if (asked)
            return refuse_at(problem, origin_of(group, "flash_clock"),
                             "\"flash_clock\" cannot be dtr: a TCP connection has no DTR line. Use "
                             "software, or external if the sign has a clock of its own");
        link->flash_clock = FLASH_FROM_SOFTWARE;
    }
    if (link->standby && link->flash_clock != FLASH_FROM_DTR)
        return refuse_at(problem, origin_of(group, "standby"),
                         "\"standby\" works by stopping DTR, %s",
                         link->server.port ? "and a TCP connection has no DTR line"
                                           : "so it needs flash_clock = dtr");
    return true;
}

static bool choose_raw_port(const struct group *group, struct link_config *link, bool is_first,
                            struct problem *problem)
{
    if (!group_find(group, "raw_listen") && !(is_first && link->driver->release))
        link->raw_listen = (struct endpoint){0};
    if (!link->driver->release && !endpoint_is_off(&link->raw_listen))
        return refuse_at(problem, origin_of(group, "raw_listen"),
                         "\"raw_listen\" must be off: the %s driver has no raw port",
                         link->driver->name);
    return true;
}

static json_t *options_of(const struct section *section, const struct driver *driver)
{
    json_t *options = json_object();
    for (const struct field *field = driver->options; field && field->name; field++) {
        const struct config_entry *entry = section_find(section, field->name);
        if (entry)
            json_object_set_new(options, field->name, json_string(entry->value));
    }
    return options;
}

static void ignore_event(void *context, const struct device_event *event)
{
    (void)context;
    (void)event;
}

static bool check_bindings(const struct group *group, const struct link_config *link,
                           bool has_keypad, struct problem *problem)
{
    const char *bound_by[KEYPAD_KEYS] = {0};
    for (const struct config_key *key = sign_keys; key->name; key++) {
        if (key->type != KEY_KEYPAD)
            continue;
        uint16_t keys;
        memcpy(&keys, (const char *)link + key->offset, sizeof keys);
        if (keys && !has_keypad)
            return refuse_at(problem, origin_of(group, key->name),
                             "\"%s\" needs a keypad, and this %s sign has none", key->name,
                             link->driver->name);
        for (int number = 0; number < KEYPAD_KEYS; number++) {
            if (!(keys >> number & 1))
                continue;
            if (bound_by[number])
                return refuse_at(problem, origin_of(group, key->name),
                                 "\"%s\" cannot use key %d, which \"%s\" already uses", key->name,
                                 number, bound_by[number]);
            bound_by[number] = key->name;
        }
    }
    return true;
}

/* Only the driver knows what its options may be, and which of them clash. */
static bool try_device(const struct group *group, struct link_config *link, struct problem *problem)
{
    struct problem refusal = {0};
    size_t unit = 0;
    struct device *device = link_config_create_device(link, ignore_event, NULL, &unit, &refusal);
    if (!device) {
        const struct section *section = group->sections[unit];
        const struct config_entry *entry = section_find(section, refusal.field);
        return refuse_at(problem, entry ? entry->origin : section->origin, "%s", refusal.detail);
    }
    if (link->driver->describe_panel)
        link->driver->describe_panel(device, &link->panel);
    bool has_keypad = capable(link->driver->capabilities(device, 0), CAN_KEYPAD);
    link->driver->destroy(device);
    return check_bindings(group, link, has_keypad, problem);
}

static bool read_link(const struct config_loader *loader, const struct group *group,
                      struct link_config *link)
{
    struct problem *problem = loader->problem;
    for (const struct config_key *key = sign_keys; key->name; key++) {
        if (!read_shared_key(loader, group, key, link))
            return false;
    }
    if (!find_driver(group, link, problem) || !read_device(group, link, problem))
        return false;
    link->baud_is_assumed = link->baud == 0;
    if (link->baud_is_assumed)
        link->baud = link->driver->baud;

    link->signs = config_keep(loader->config, must_alloc(group->count * sizeof *link->signs));
    for (size_t unit = 0; unit < group->count; unit++) {
        const struct section *section = group->sections[unit];
        if (!section_check_keys(section, sign_keys, link->driver->options, problem))
            return false;
        link->signs[link->sign_count++] =
            (struct device_sign){section->name, options_of(section, link->driver)};
    }
    return choose_raw_port(group, link, link == loader->config->links, problem) &&
           choose_flash_clock(group, link, problem) && try_device(group, link, problem);
}

static bool check_addresses(const struct config *config, const struct group *groups,
                            struct problem *problem)
{
    for (size_t i = 0; i < config->link_count; i++) {
        const struct endpoint *raw = &config->links[i].raw_listen;
        const char *user = endpoint_overlaps(raw, &config->http.listen) ? "HTTP" : NULL;
        for (size_t j = 0; j < i; j++) {
            if (endpoint_overlaps(raw, &config->links[j].raw_listen))
                user = config->links[j].device;
        }
        if (user)
            return refuse_at(problem, origin_of(&groups[i], "raw_listen"),
                             "\"raw_listen\" is %s, which is already used for %s: choose another "
                             "port, or off",
                             endpoint_format(raw).text, user);
    }
    return true;
}

static bool same_device(const char *a, const char *b)
{
    return (is_simulated(a) || is_url(a) ? strcasecmp(a, b) : strcmp(a, b)) == 0;
}

/* A further sign with no device would otherwise be simulated without a word. */
static bool add_sign(const struct config_loader *loader, const struct section *section,
                     struct group *groups)
{
    struct config *config = loader->config;
    const struct config_entry *entry = section_find(section, "device");
    if (!entry && config->sign_count > 0)
        return refuse_at(loader->problem, section->origin,
                         "[sign %s] needs a \"device\": a serial port, or sim:%s", section->name,
                         section->name);

    const char *device = entry ? entry->value : SIMULATED;
    size_t link = 0;
    while (link < config->link_count && !same_device(config->links[link].device, device))
        link++;
    struct group *group = &groups[link];
    if (link == config->link_count) {
        size_t most = config->memory->document.section_count;
        config->links[config->link_count++].device = device;
        group->sections = config_keep(config, must_alloc(most * sizeof(struct section *)));
    }
    config->signs[config->sign_count++] = (struct sign_config){section->name, link, group->count};
    group->sections[group->count++] = section;
    return true;
}

static bool add_signs(const struct config_loader *loader, struct group *groups, bool defaults)
{
    const struct document *document = &loader->config->memory->document;
    for (size_t i = 0; i < document->section_count; i++) {
        const struct section *section = &document->sections[i];
        if (strcmp(section->kind, SIGN_SECTION) == 0 &&
            (section->name == document->default_sign) == defaults &&
            !add_sign(loader, section, groups))
            return false;
    }
    return true;
}

bool config_read_signs(const struct config_loader *loader)
{
    struct config *config = loader->config;
    size_t most = config->memory->document.section_count;
    struct group *groups = config_keep(config, must_alloc(most * sizeof *groups));
    config->signs = config_keep(config, must_alloc(most * sizeof *config->signs));
    config->links = config_keep(config, must_alloc(most * sizeof *config->links));

    if (!add_signs(loader, groups, true) || !add_signs(loader, groups, false))
        return false;
    for (size_t i = 0; i < config->link_count; i++) {
        if (!read_link(loader, &groups[i], &config->links[i]))
            return false;
    }
    return check_addresses(config, groups, loader->problem);
}

struct device *link_config_create_device(const struct link_config *link, device_listener *listener,
                                         void *context, size_t *unit, struct problem *problem)
{
    /* Reading the options rewrites them, and the next device must get strings too. */
    struct device_sign *signs = must_alloc(link->sign_count * sizeof *signs);
    for (size_t i = 0; i < link->sign_count; i++)
        signs[i] = (struct device_sign){link->signs[i].name, json_copy(link->signs[i].options)};
    struct device_setup setup = {link->baud,       link->allow_unsafe, signs,
                                 link->sign_count, listener,           context};
    struct device *device = link->driver->create(&setup, unit, problem);
    for (size_t i = 0; i < link->sign_count; i++)
        json_decref(signs[i].options);
    free(signs);
    return device;
}
