/* Detects key presses on a sign's keypad, and runs the actions that are bound to them. */
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

void sign_bind_keys(struct sign *sign, const struct key_bindings *bindings)
{
    sign->keypad.bindings = *bindings;
}

uint16_t keypad_notice(struct sign *sign, uint16_t keys)
{
    struct keypad *keypad = &sign->keypad;
    uint16_t changed = keys ^ keypad->keys;
    keypad->keys = keys;
    for (enum key_action action = 0; action < ACTION_COUNT; action++) {
        if ((changed & keys & keypad->bindings.keys[action]) &&
            keypad->pending_count < COUNT_OF(keypad->pending))
            keypad->pending[keypad->pending_count++] = action;
    }
    return changed;
}

static void act(struct sign *sign, enum key_action action, struct moment now)
{
    struct write write = {now};
    if (action == ACTION_DISMISS) {
        json_t *filter = json_pack("{s:b}", "showing", true);
        sign_clear_messages(sign, filter, &write);
        json_decref(filter);
    } else {
        sign_turn_page(sign, action == ACTION_PREVIOUS, &write);
    }
    json_decref(write.lines);
}

void keypad_run(struct sign *sign, struct moment now)
{
    if (sign->write || sign->keypad.pending_count == 0)
        return;
    /* Each write runs the sign, which must not start on the later presses. */
    const struct keypad taken = sign->keypad;
    sign->keypad.pending_count = 0;
    for (size_t i = 0; i < taken.pending_count; i++)
        act(sign, taken.pending[i], now);
}
