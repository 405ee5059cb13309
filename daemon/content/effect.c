/* Reads an effect by its name or its number. */
#include "daemon/content/content.h"

#include <math.h>

#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"

enum {
    STEP_UNIT_MS = 10
};

static const struct effect *find(const char *text, enum effect_kind kind)
{
    double code;
    if (parse_number(text, &code)) {
        bool is_byte = code >= 0 && code <= UINT8_MAX && code == floor(code);
        return is_byte ? effect_by_code(kind, (int)code) : NULL;
    }
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        int index;
        if (effects[i].kind == kind &&
            parse_choice(text, (const char *const[]){effects[i].name, NULL}, &index))
            return &effects[i];
    }
    return NULL;
}

static bool refuse(const char *text, enum effect_kind kind, const char *field,
                   struct problem *problem)
{
    if (kind == EFFECT_TRANSFER && find(text, EFFECT_NON_TRANSFER)) {
        return problem_in_field(problem, field,
                                "cannot be \"%.40s\" here: that is a non-transfer effect, which "
                                "cannot show new text. Send it to /v1/queue as a step without text",
                                text);
    }
    if (kind == EFFECT_NON_TRANSFER && find(text, EFFECT_TRANSFER)) {
        return problem_in_field(problem, field,
                                "cannot be \"%.40s\" here: that is a transfer effect, which needs "
                                "\"text\" or \"lines\" to show",
                                text);
    }
    double code;
    if (parse_number(text, &code)) {
        return problem_in_field(problem, field,
                                "cannot be %.40s: no effect has that number. Write the manual's "
                                "numbers as in \"0x21\"; /v1/effects lists them",
                                text);
    }
    struct suggestion nearest = {.word = text};
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        if (effects[i].kind == kind)
            suggestion_offer(&nearest, effects[i].name);
    }
    return problem_in_field(problem, field, "cannot be \"%.40s\": %s", text,
                            suggestion_text(&nearest, "/v1/effects lists the effects"));
}

static bool read_name(const json_t *effect, enum effect_kind kind, const char *field,
                      struct effect_call *call, struct problem *problem)
{
    if (kind == EFFECT_TRANSFER && (!effect || json_is_null(effect))) {
        call->effect = &effects[0];
        return true;
    }
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(effect, space);
    if (!text)
        return problem_in_field(problem, field, "must be a name or a number from /v1/effects");
    call->effect = find(text, kind);
    return call->effect || refuse(text, kind, field, problem);
}

bool effect_read(json_t *effect, enum effect_kind kind, int step_ms, const char *path,
                 struct effect_call *call, json_t *warnings, struct problem *problem)
{
    if (!read_name(effect, kind, field_path_key(path, "effect").text, call, problem))
        return false;
    if (step_ms == 0) {
        int usual = call->effect->default_step_ms;
        call->step_ms = usual ? usual : EFFECT_MIN_STEP_MS;
        return true;
    }
    if (step_ms < EFFECT_MIN_STEP_MS || step_ms > EFFECT_MAX_STEP_MS) {
        return problem_in_field(problem, field_path_key(path, "step_ms").text,
                                "must be a whole number from %d to %d, not %d", EFFECT_MIN_STEP_MS,
                                EFFECT_MAX_STEP_MS, step_ms);
    }
    call->step_ms = (step_ms + STEP_UNIT_MS / 2) / STEP_UNIT_MS * STEP_UNIT_MS;
    if (call->step_ms != step_ms) {
        warnings_add(warnings, "\"step_ms\" was rounded from %d to %d: it must be a multiple of 10",
                     step_ms, call->step_ms);
    }
    return true;
}
