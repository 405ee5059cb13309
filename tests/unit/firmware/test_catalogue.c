/* The daemon's list of effects agrees with the firmware. Each was written from the manual. */
#include "proto/effects.h"
#include "tests/unit/firmware/rig.h"

/* Runs an effect over a full sign, and returns how long panel 1 took. */
static int64_t run_ms(const struct effect_call *call, int panels)
{
    struct rig rig;
    rig_start(&rig, panels);
    rig.count = 1;
    rig_fill(&rig, 'x', 0x03);
    SEND(&rig, call->effect->kind == EFFECT_TRANSFER ? 0x31 : 0x32, call->effect->code, 0x01,
         call->step_ms / 10, call->cycles, call->from, call->to);
    int64_t ms = 0;
    for (; fw_effect_running(&rig.panels[0]); ms += 10)
        rig_wait_ms(&rig, 10);
    assert_int_not_equal(rig.reply_counts[0], 0);

    struct fw_breach breach;
    bool needs_buffer =
        fw_take_breach(&rig.panels[0], &breach) && breach.kind == FW_BREACH_UNLOADED_BUFFER;
    assert_int_equal(needs_buffer, (call->effect->traits & EFFECT_BUFFERED) != 0);
    return ms;
}

TEST(every_effect_flat_out_takes_as_long_as_the_catalogue_says)
{
    for (const struct effect *effect = effects; effect < effects + EFFECT_COUNT; effect++) {
        for (int panels = 1; panels <= 3; panels++) {
            struct effect_call call = {effect, .step_ms = 10, .cycles = 2, .from = 30, .to = 21};
            int64_t took = run_ms(&call, panels);
            if (took != effect_length_ms(&call, 8 * panels))
                fail_msg("%s took %d ms on %d panels", effect->name, (int)took, panels);
            assert_true(took <= effect_longest_ms(&call, 8 * panels));
        }
    }
}

TEST(the_cell_scrolls_need_the_manuals_40_and_20_ms_a_step)
{
    struct effect_call sideways = {effect_by_code(EFFECT_TRANSFER, 0x28), .step_ms = 30};
    struct effect_call upwards = {effect_by_code(EFFECT_TRANSFER, 0x2B), .step_ms = 10};
    assert_int_equal(effect_length_ms(&sideways, 24), 5 * 40);
    assert_int_equal(effect_length_ms(&upwards, 24), 7 * 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_effect_flat_out_takes_as_long_as_the_catalogue_says),
        cmocka_unit_test(the_cell_scrolls_need_the_manuals_40_and_20_ms_a_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
