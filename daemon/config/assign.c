/* Parses one configuration key by its type, and stores it in its struct member. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/config/loader.h"

struct assignment {
    const struct config_loader *loader;
    const struct config_key *key;
    const char *text, *origin;
    bool from_file;
    void *member;
};

/* Single values are read as in a request, with the same words for what is wrong. */
static bool assign_scalar(const struct assignment *a)
{
    static const enum field_type types[] = {
        [KEY_BOOL] = FIELD_BOOL,         [KEY_INT] = FIELD_INT,       [KEY_NUMBER] = FIELD_NUMBER,
        [KEY_DURATION] = FIELD_DURATION, [KEY_CHOICE] = FIELD_CHOICE,
    };
    const struct config_key *key = a->key;
    const struct field fields[] = {
        {key->name, types[key->type], .min = key->min, .max = key->max, .choices = key->choices},
        {0},
    };
    struct problem problem;
    json_t *object = json_pack("{s:s}", key->name, a->text);
    bool good = fields_read(object, "", &(struct field_target){fields, a->member}, &problem);
    json_decref(object);
    return good || refuse_at(a->loader->problem, a->origin, "%s", problem.detail);
}

static bool assign_text(const struct assignment *a)
{
    const char *file = a->loader->path;
    const char *slash = file ? strrchr(file, '/') : NULL;
    const char *text = a->text;
    if (a->key->type == KEY_PATH && a->from_file && slash && text[0] != '/')
        text =
            config_keep(a->loader->config, must_format("%.*s/%s", (int)(slash - file), file, text));
    *(const char **)a->member = text;
    return true;
}

static struct text_list split(struct config *config, const char *text)
{
    char *rest = config_keep(config, must_strdup(text));
    struct text_list list = {0};
    list.items = config_keep(config, must_resize(NULL, strlen(text), sizeof *list.items));
    for (const char *item; (item = strsep(&rest, ", \"'"));) {
        if (*item)
            list.items[list.count++] = item;
    }
    return list;
}

static bool assign_list(const struct assignment *a)
{
    *(struct text_list *)a->member = split(a->loader->config, a->text);
    return true;
}

static bool assign_endpoint(const struct assignment *a)
{
    if (endpoint_parse(a->text, a->member))
        return true;
    return refuse_at(a->loader->problem, a->origin,
                     "\"%s\" must be an address and a port, as in 127.0.0.1:9008, [::1]:9008 or "
                     "*:9008, not \"%.60s\"",
                     a->key->name, a->text);
}

static bool assign_networks(const struct assignment *a)
{
    struct config *config = a->loader->config;
    struct text_list list = split(config, a->text);
    struct network *networks = config_keep(config, must_alloc(list.count * sizeof *networks));
    for (size_t i = 0; i < list.count; i++) {
        if (!network_parse(list.items[i], &networks[i]))
            return refuse_at(a->loader->problem, a->origin,
                             "\"%s\" takes addresses and networks, as in 192.168.1.7, "
                             "10.0.0.0/8, ::1, not \"%.60s\"",
                             a->key->name, list.items[i]);
    }
    *(struct network_list *)a->member = (struct network_list){networks, list.count};
    return true;
}

static bool assign_keypad(const struct assignment *a)
{
    struct text_list list = split(a->loader->config, a->text);
    uint16_t keys = 0;
    for (size_t i = 0; i < list.count; i++) {
        double key;
        if (!parse_number(list.items[i], &key) || key < 0 || key >= KEYPAD_KEYS || key != (int)key)
            return refuse_at(a->loader->problem, a->origin,
                             "\"%s\" takes the numbers of keys, from 0 at the top left to %d at "
                             "the bottom right, not \"%.60s\"",
                             a->key->name, KEYPAD_KEYS - 1, list.items[i]);
        keys |= 1U << (int)key;
    }
    *(uint16_t *)a->member = keys;
    return true;
}

static const struct {
    bool (*assign)(const struct assignment *assignment);
    size_t size; /* of a member that memcmp can compare */
} types[] = {
    [KEY_BOOL] = {assign_scalar, sizeof(bool)},
    [KEY_INT] = {assign_scalar, sizeof(int)},
    [KEY_NUMBER] = {assign_scalar, sizeof(double)},
    [KEY_DURATION] = {assign_scalar, sizeof(usec)},
    [KEY_CHOICE] = {assign_scalar, sizeof(int)},
    [KEY_TEXT] = {assign_text},
    [KEY_PATH] = {assign_text},
    [KEY_LIST] = {assign_list},
    [KEY_ENDPOINT] = {assign_endpoint},
    [KEY_NETWORKS] = {assign_networks},
    [KEY_KEYPAD] = {assign_keypad, sizeof(uint16_t)},
};

bool key_assign(const struct config_loader *loader, const struct config_key *key,
                const struct config_entry *entry, void *values)
{
    struct assignment assignment = {
        .loader = loader,
        .key = key,
        .text = entry ? entry->value : key->preset,
        .origin = entry ? entry->origin : "default",
        .from_file = entry && entry->from_file,
        .member = (char *)values + key->offset,
    };
    return !assignment.text || types[key->type].assign(&assignment);
}

static bool texts_agree(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool lists_agree(const struct text_list *a, const struct text_list *b)
{
    for (size_t i = 0; a->count == b->count && i < a->count; i++) {
        if (!texts_agree(a->items[i], b->items[i]))
            return false;
    }
    return a->count == b->count;
}

static bool networks_agree(const struct network_list *a, const struct network_list *b)
{
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->items, b->items, a->count * sizeof *a->items) == 0);
}

bool key_agrees(const struct config_key *key, const void *values, const void *others)
{
    const void *a = (const char *)values + key->offset, *b = (const char *)others + key->offset;
    switch (key->type) {
    case KEY_TEXT:
    case KEY_PATH:
        return texts_agree(*(const char *const *)a, *(const char *const *)b);
    case KEY_LIST:
        return lists_agree(a, b);
    case KEY_ENDPOINT:
        return endpoint_equal(a, b);
    case KEY_NETWORKS:
        return networks_agree(a, b);
    default:
        return memcmp(a, b, types[key->type].size) == 0;
    }
}
