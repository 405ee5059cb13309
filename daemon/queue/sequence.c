/* Parses and checks a sequence's steps, and works out how long it takes. */
#include "daemon/queue/sequence.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/player/emulator.h"

enum {
    MAX_REPEAT = 1000000,
    MAX_PAUSE_SECONDS = 86400,
};

struct step_body {
    json_t *effect, *palette, *buffered_palette;
    int step_ms, cycles, from, to;
    usec pause, duration;
};

struct sequence_body {
    json_t *steps, *repeat;
    bool restore;
};

const struct field step_fields[] = {
    {FIELD(struct step_body, cycles, FIELD_INT), .min = 1, .max = EFFECT_MAX_CYCLES},
    {FIELD(struct step_body, from, FIELD_INT), .min = 1, .max = EFFECT_MAX_CONTRAST},
    {FIELD(struct step_body, to, FIELD_INT), .min = 1, .max = EFFECT_MAX_CONTRAST},
    {FIELD(struct step_body, palette, FIELD_JSON)},
    {FIELD(struct step_body, buffered_palette, FIELD_JSON)},
    {FIELD(struct step_body, pause, FIELD_DURATION), .max = MAX_PAUSE_SECONDS},
    {FIELD(struct step_body, duration, FIELD_DURATION), .max = MAX_PAUSE_SECONDS},
    {0},
};

/* What a step without content has in place of content_fields. */
static const struct field effect_fields[] = {
    {FIELD(struct step_body, effect, FIELD_JSON)},
    {FIELD(struct step_body, step_ms, FIELD_INT), .min = EFFECT_MIN_STEP_MS,
     .max = EFFECT_MAX_STEP_MS},
    {0},
};

const struct field sequence_fields[] = {
    {FIELD(struct sequence_body, steps, FIELD_JSON)},
    {FIELD(struct sequence_body, repeat, FIELD_JSON)},
    {FIELD(struct sequence_body, restore, FIELD_BOOL)},
    {0},
};

/* What reading a step needs besides the step. */
struct reader {
    const struct layout_context *context;
    json_t *warnings;
    struct problem *problem;
};

struct sequence *sequence_create(size_t step_count)
{
    struct sequence *sequence = must_alloc(sizeof *sequence + step_count * sizeof(struct step));
    sequence->references = 1;
    sequence->repeat = 1;
    sequence->step_count = step_count;
    return sequence;
}

void sequence_release(struct sequence *sequence)
{
    if (!sequence || --sequence->references > 0)
        return;
    for (size_t i = 0; i < sequence->step_count; i++) {
        struct step *step = &sequence->steps[i];
        if (step->content)
            content_destroy(step->content);
        free(step->frame);
        free(step->palettes);
    }
    json_decref(sequence->source);
    free(sequence);
}

static bool check_contrast(const struct reader *r, const char *path, const char *key, int contrast)
{
    int lowest = r->context->capabilities->min_contrast;
    if (contrast >= lowest)
        return true;
    return problem_in_field(r->problem, field_path_key(path, key).text,
                            "must be from %d to %d, not %d: a lower contrast can trip the sign's "
                            "power supply, and needs sign.allow_unsafe",
                            lowest, EFFECT_MAX_CONTRAST, contrast);
}

/* With no parameters, a fade goes down and comes back, and a roll comes full circle. */
static bool read_call(const struct reader *r, const struct step_body *body, const char *path,
                      struct effect_call *call)
{
    if (body->effect && !effect_read(body->effect, EFFECT_NON_TRANSFER, body->step_ms, path, call,
                                     r->warnings, r->problem))
        return false;

    bool fades = call->effect && (call->effect->traits & EFFECT_FADES);
    const char *stray = !fades && body->from            ? "from"
                        : !fades && body->to            ? "to"
                        : !call->effect && body->cycles ? "cycles"
                                                        : NULL;
    if (stray)
        return problem_in_field(r->problem, field_path_key(path, stray).text,
                                "is only for a %s, in a step of its own with no content",
                                *stray == 'c' ? "non-transfer effect" : "fade");
    if (!call->effect)
        return true;

    call->cycles = body->cycles ? body->cycles : body->from || body->to ? 1 : 2;
    if (!fades)
        return true;
    call->from = body->from ? body->from : EFFECT_MAX_CONTRAST;
    call->to = body->to ? body->to : EFFECT_MIN_SAFE_CONTRAST;
    if (call->from == call->to && !body->from)
        call->from = EFFECT_MIN_SAFE_CONTRAST;
    if (call->from == call->to && !body->to)
        call->to = EFFECT_MAX_CONTRAST;
    return check_contrast(r, path, "from", call->from) && check_contrast(r, path, "to", call->to);
}

/* A null stands for a field that was left out. An unknown one stays, to be refused. */
static void drop_nulls(json_t *object)
{
    const char *key;
    json_t *value;
    void *next;
    json_object_foreach_safe (object, next, key, value) {
        if (json_is_null(value) &&
            (fields_find(step_fields, key) || fields_find(content_fields, key) ||
             fields_find(content_option_fields, key)))
            json_object_del(object, key);
    }
}

/* Whether a step is meant to have content, so that its errors can speak of that. */
static bool means_content(json_t *object)
{
    const char *key;
    json_t *value;
    json_object_foreach (object, key, value) {
        if (!fields_find(step_fields, key) && !fields_find(effect_fields, key))
            return true;
    }
    return false;
}

static bool read_fields(const struct reader *r, json_t *object, const char *path,
                        struct step_body *body, struct step *step)
{
    struct field_target own = {step_fields, body};
    drop_nulls(object);
    if (!means_content(object))
        return fields_read(object, path, &(struct field_target){effect_fields, body, &own},
                           r->problem);
    step->content = content_read(object, path, &own, r->context->now, r->warnings, r->problem);
    return step->content && layout_check(step->content, r->context, r->problem);
}

static bool read_step(const struct reader *r, json_t *object, const char *path, struct step *step)
{
    struct step_body body = {.pause = -1, .duration = -1};
    if (!read_fields(r, object, path, &body, step) || !read_call(r, &body, path, &step->call))
        return false;

    const struct capabilities *capabilities = r->context->capabilities;
    if (body.palette || body.buffered_palette) {
        step->palettes = must_alloc(sizeof *step->palettes);
        if (!palette_pair_read(body.palette, body.buffered_palette, path, step->palettes,
                               r->problem))
            return false;
        if (!capable(capabilities, CAN_PALETTE))
            warnings_add(r->warnings, "This sign has no palette, so the step's palette is ignored");
    }
    step->pause = usec_max(body.pause, 0) + usec_max(body.duration, 0);
    if (!step->content && !step->call.effect && !step->palettes && body.pause < 0 &&
        body.duration < 0)
        return problem_set(r->problem, PROBLEM_INVALID,
                           "%s needs \"text\", \"lines\", \"effect\", \"palette\" or \"pause\"",
                           *path ? path : "A step");

    effect_warn(step->content ? content_effect(step->content)->effect : step->call.effect,
                capabilities, r->warnings);
    return true;
}

static bool read_repeat(const json_t *value, int *repeat, struct problem *problem)
{
    static const char *const words[] = {"forever", NULL};
    char space[SCALAR_TEXT_SIZE];
    const char *text = value && !json_is_null(value) ? scalar_text(value, space) : "1";
    double count;
    int word;
    if (text && parse_choice(text, words, &word))
        *repeat = REPEAT_FOREVER;
    else if (text && parse_number(text, &count) && count >= 1 && count <= MAX_REPEAT &&
             count == (int)count)
        *repeat = (int)count;
    else
        return problem_in_field(problem, "repeat",
                                "must be a whole number from 1 to %d, or \"forever\"", MAX_REPEAT);
    return true;
}

/* The body in its long form, as a new reference. A body without `steps` is itself the one step. */
static json_t *with_steps(json_t *body)
{
    if (json_object_get(body, "steps"))
        return json_incref(body);
    json_t *whole = json_object(), *step = json_copy(body);
    for (const struct field *field = sequence_fields; field->name; field++) {
        json_t *member = json_object_get(body, field->name);
        if (member)
            json_object_set(whole, field->name, member);
        json_object_del(step, field->name);
    }
    json_object_set_new(whole, "steps", json_pack("[o]", step));
    return whole;
}

/* Everything but the steps themselves, which are left empty. NULL if it is refused. */
static struct sequence *read_outline(json_t *whole, struct problem *problem)
{
    struct sequence_body fields = {0};
    int repeat = 1;
    if (!fields_read(whole, "", &(struct field_target){sequence_fields, &fields}, problem))
        return NULL;
    if (json_array_size(fields.steps) < 1 || json_array_size(fields.steps) > QUEUE_MAX_STEPS) {
        problem_in_field(problem, "steps", "must be a list of 1 to %d steps", QUEUE_MAX_STEPS);
        return NULL;
    }
    if (!read_repeat(fields.repeat, &repeat, problem))
        return NULL;

    struct sequence *sequence = sequence_create(json_array_size(fields.steps));
    sequence->repeat = repeat;
    sequence->cleans_up = fields.restore;
    sequence->source =
        json_pack("{s:O, s:o, s:o*}", "steps", fields.steps, "repeat",
                  repeat == REPEAT_FOREVER ? json_string("forever") : json_integer(repeat),
                  "restore", fields.restore ? json_true() : NULL);
    return sequence;
}

struct sequence *sequence_read(json_t *body, const struct layout_context *context, json_t *warnings,
                               struct problem *problem)
{
    json_t *whole = with_steps(body);
    struct sequence *sequence = read_outline(whole, problem);
    json_decref(whole);
    if (!sequence)
        return NULL;

    json_t *steps = json_object_get(sequence->source, "steps");
    bool good = true;
    const struct reader reader = {context, warnings, problem};
    bool listed = json_object_get(body, "steps");
    for (size_t i = 0; good && i < sequence->step_count; i++) {
        struct field_path path = field_path_index("steps", i);
        good = read_step(&reader, json_array_get(steps, i), listed ? path.text : "",
                         &sequence->steps[i]);
    }
    if (good)
        return sequence;
    sequence_release(sequence);
    return NULL;
}

usec sequence_length(const struct sequence *sequence, const struct capabilities *capabilities)
{
    usec pass = 0;
    for (size_t i = 0; i < sequence->step_count; i++) {
        const struct step *step = &sequence->steps[i];
        pass +=
            step->pause + effect_length(step->content ? content_effect(step->content) : &step->call,
                                        capabilities);
        if (step_has_picture(step))
            pass += step->reading + capabilities->frame_time;
    }
    /* A year stands for anything longer, which keeps sums with it in range. */
    const usec year = 365 * DAY;
    int passes = sequence->repeat == REPEAT_FOREVER ? 1 : sequence->repeat;
    return pass > year / passes ? year : pass * passes;
}
