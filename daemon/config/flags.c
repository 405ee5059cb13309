/* The command line, and --help. */
#include "daemon/config/flags.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/config/keys.h"

enum flag_kind {
    FLAG_ACTION,
    FLAG_CONFIG,
    FLAG_STATE_DIR,
    FLAG_KEY,
};

static const struct flag {
    const char *name, *argument, *help;
    enum flag_kind kind;
    enum action action;
    const char *prefix; /* what goes before the argument to make an assignment */
    const char *alias;
} known_flags[] = {
    {"--config", "FILE", "Read this configuration file", FLAG_CONFIG, .alias = "-c"},
    {"--device", "PATH|URL|sim", "The default sign's serial port, or tcp://HOST:PORT", FLAG_KEY,
     .prefix = "sign.device="},
    {"--driver", "NAME", "The default sign's family", FLAG_KEY, .prefix = "sign.driver="},
    {"--listen", "HOST:PORT", "The address of the API and the control page", FLAG_KEY,
     .prefix = "http.listen="},
    {"--raw-listen", "HOST:PORT|off", "The raw port's address", FLAG_KEY,
     .prefix = "sign.raw_listen="},
    {"--state-dir", "DIR", "Where pages and settings are saved", FLAG_STATE_DIR},
    {"--set", "SECTION.KEY=VALUE", "Set any key, as in sign.baud=6250 or sign.door.address=C",
     FLAG_KEY, .prefix = ""},
    {"--check-config", NULL, "Check the configuration, and exit", .action = ACTION_CHECK_CONFIG},
    {"--probe", NULL, "Say whether each sign answers, or why not", .action = ACTION_PROBE},
    {"--identify", NULL, "Find an unlabelled sign's rate, address and size",
     .action = ACTION_IDENTIFY},
    {"--version", NULL, "Print the version", .action = ACTION_VERSION, .alias = "-V"},
    {"--help", NULL, "Print this help", .action = ACTION_HELP, .alias = "-h"},
};

static const struct flag *find_flag(const char *word, struct problem *problem)
{
    char name[48];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    struct suggestion nearest = {.word = name};
    for (size_t i = 0; i < COUNT_OF(known_flags); i++) {
        const struct flag *flag = &known_flags[i];
        if (strcmp(name, flag->name) == 0 || (flag->alias && strcmp(name, flag->alias) == 0))
            return flag;
        suggestion_offer(&nearest, flag->name);
    }
    if (word[0] != '-')
        problem_set(problem, PROBLEM_INVALID, "\"%s\" needs a flag before it: see --help", name);
    else if (nearest.closest)
        problem_set(problem, PROBLEM_INVALID, "%s is not a known flag: did you mean %s?", name,
                    nearest.closest);
    else
        problem_set(problem, PROBLEM_INVALID, "%s is not a known flag: %s", name,
                    suggestion_text(&nearest, NULL));
    return NULL;
}

static void apply(struct flags *flags, const struct flag *flag, const char *argument)
{
    struct config_source *source = &flags->source;
    struct config_override *overrides = (struct config_override *)source->overrides;
    if (flag->kind == FLAG_CONFIG) {
        source->path = argument;
    } else if (flag->kind == FLAG_STATE_DIR) {
        free(flags->state_dir);
        flags->state_dir = must_strdup(argument);
    } else {
        overrides[source->override_count++] =
            (struct config_override){flag->name, must_format("%s%s", flag->prefix, argument)};
    }
}

static char *default_state_dir(void)
{
    const char *service = getenv("STATE_DIRECTORY");
    const char *xdg = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    /* systemd joins several folders with colons. */
    if (service && *service)
        return must_format("%.*s", (int)strcspn(service, ":"), service);
    if (xdg && xdg[0] == '/')
        return must_format("%s/ledsignd", xdg);
    return home && *home ? must_format("%s/.local/state/ledsignd", home) : NULL;
}

bool flags_parse(struct flags *flags, int argc, char **argv, struct problem *problem)
{
    *flags = (struct flags){.source.overrides = must_alloc(argc * sizeof(struct config_override))};
    for (int i = 1; i < argc; i++) {
        const struct flag *flag = find_flag(argv[i], problem);
        if (!flag)
            return false;
        const char *argument = strchr(argv[i], '=');
        if (flag->kind == FLAG_ACTION) {
            if (argument)
                return problem_set(problem, PROBLEM_INVALID, "%s takes no value", flag->name);
            flags->action = flag->action;
            continue;
        }
        argument = argument ? argument + 1 : argv[++i];
        if (!argument || !*argument || strncmp(argument, "--", 2) == 0)
            return problem_set(problem, PROBLEM_INVALID, "%s needs a value: %s", flag->name,
                               flag->argument);
        apply(flags, flag, argument);
    }
    if (!flags->state_dir)
        flags->state_dir = default_state_dir();
    return true;
}

void flags_finish(struct flags *flags)
{
    for (size_t i = 0; i < flags->source.override_count; i++)
        free((char *)flags->source.overrides[i].assignment);
    free((void *)flags->source.overrides);
    free(flags->state_dir);
}

static void print_row(FILE *stream, const char *name, const char *joint, const char *value,
                      const char *help)
{
    char left[80];
    snprintf(left, sizeof left, "%s%s%s", name, value ? joint : "", value ? value : "");
    fprintf(stream, "  %-28s  %s\n", left, help);
}

static void print_keys(FILE *stream, const char *heading, const struct config_key *keys)
{
    fprintf(stream, "\n%s\n", heading);
    for (; keys->name; keys++)
        print_row(stream, keys->name, " = ", keys->preset, keys->help);
}

static void print_drivers(FILE *stream)
{
    fputs("\nDrivers, with the keys that each adds to a sign's section\n", stream);
    for (size_t i = 0; drivers[i]; i++) {
        struct buffer keys = {0};
        for (const struct field *field = drivers[i]->options; field && field->name; field++)
            buffer_printf(&keys, "%s%s", keys.length ? ", " : "", field->name);
        fprintf(stream, "  %-12s %s\n", drivers[i]->name, buffer_text(&keys));
        buffer_finish(&keys);
    }
}

void flags_print_help(FILE *stream)
{
    fputs("Usage: ledsignd [FLAG]...\n"
          "Turns a serial LED sign into a network service. With no flags it runs a software\n"
          "sign. Try: curl -d 'Hello, world' localhost:9008/v1/text\n\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(known_flags); i++)
        print_row(stream, known_flags[i].name, " ", known_flags[i].argument, known_flags[i].help);

    fputs("\nThese keys go in the configuration file or in --set. Defaults follow the = sign.\n",
          stream);
    print_keys(stream, "[sign], or [sign NAME] for each extra sign", sign_keys);
    for (const struct config_section *section = config_sections; section->name; section++) {
        char heading[32];
        snprintf(heading, sizeof heading, "[%s]", section->name);
        print_keys(stream, heading, section->keys);
    }
    print_keys(stream, "[follow NAME], for each value that follows an MQTT topic", follow_keys);
    print_drivers(stream);
}
