/* Describes each effect as JSON, for GET /effects. */
#include "daemon/queue/catalogue.h"

#include <sys/param.h>

#include "daemon/player/emulator.h"

static void add_parameter(json_t *parameters, const char *name, int min, int max, int preset)
{
    json_object_set_new(parameters, name,
                        json_pack("{s:i, s:i, s:i}", "min", min, "max", max, "default", preset));
}

static json_t *describe_parameters(const struct effect_call *call, int min_contrast)
{
    json_t *parameters = json_object();
    if (call->step_ms)
        add_parameter(parameters, "step_ms", EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS, call->step_ms);
    if (call->effect->kind == EFFECT_NON_TRANSFER)
        add_parameter(parameters, "cycles", 1, EFFECT_MAX_CYCLES, call->cycles);
    if (call->effect->traits & EFFECT_FADES) {
        add_parameter(parameters, "from", min_contrast, EFFECT_MAX_CONTRAST, call->from);
        add_parameter(parameters, "to", min_contrast, EFFECT_MAX_CONTRAST, call->to);
    }
    return parameters;
}

static const char *support_for(const struct effect *effect, const struct capabilities *capabilities)
{
    if (capable(capabilities, CAN_EFFECTS) || effect == &effects[0])
        return "native";
    return effect_is_imitated(effect, capabilities) ? "imitated" : "none";
}

json_t *catalogue_list(const struct capabilities *capabilities)
{
    json_t *list = json_array();
    for (const struct effect *effect = effects; effect < effects + EFFECT_COUNT; effect++) {
        const struct effect_call call = {effect, effect->default_step_ms, .cycles = 2,
                                         .from = EFFECT_MAX_CONTRAST,
                                         .to = EFFECT_MIN_SAFE_CONTRAST};
        json_array_append_new(
            list, json_pack("{s:s, s:s, s:i, s:s, s:o, s:i, s:I, s:s}", "name", effect->name,
                            "kind", effect->kind == EFFECT_TRANSFER ? "transfer" : "non-transfer",
                            "code", effect->code, "description", effect->description, "parameters",
                            describe_parameters(&call, MAX(1, capabilities->min_contrast)), "steps",
                            effect_steps(&call, capabilities->columns), "length_ms",
                            (json_int_t)(effect_length(&call, capabilities) / MILLISECOND),
                            "support", support_for(effect, capabilities)));
    }
    return list;
}
