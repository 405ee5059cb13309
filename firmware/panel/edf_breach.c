/* Writes the message for each breach that the EDF firmware records. */
#include "firmware/panel/edf_wall.h"

#include "firmware/edf/protocol.h"

static const struct {
    const char *kind;
    const char *before, *after; /* the breach's value */
} wording[FW_BREACH_KINDS] = {
    [FW_BREACH_EFFECT_WHILE_BUSY] = {"effect-while-busy", "effect ", " came while one was running"},
    [FW_BREACH_POLL_WITHOUT_BUS] = {"poll-without-bus", "panel ", " was polled without E0"},
    [FW_BREACH_HARMFUL_CONTRAST] = {"harmful-contrast", "contrast ", " can trip the power supply"},
    [FW_BREACH_UNLOADED_BUFFER] = {"unloaded-buffer", "effect ", " needs the buffer loaded by 06"},
    [FW_BREACH_SCAN_STOPPED] = {"scan-stopped", "the scan of panel ", " was stopped"},
    [FW_BREACH_CUT_COMMAND] = {"cut-command", "00 came after only ", " of its parameters"},
    [FW_BREACH_OVERFLOW] = {"overflow", "byte ", " was lost from a full receive buffer"},
};

void edf_collect_breaches(struct edf_wall *wall)
{
    unsigned reported = 0;
    for (int i = 0; i < wall->count; i++) {
        struct fw_breach breach;
        while (fw_take_breach(&wall->boards[i].fw, &breach)) {
            if (reported >> breach.kind & 1)
                continue;
            reported |= 1U << breach.kind;
            panel_base_breach(wall->base, wording[breach.kind].kind,
                              "panel %d, command %02X: %s%02X%s", i + 1, breach.command,
                              wording[breach.kind].before, breach.value,
                              wording[breach.kind].after);
        }
    }
}

/* A blank that toggles is a cursor. Any other flashing of a blank only costs the panel time. */
static int count_flashing_blanks(const struct fw *fw)
{
    const uint8_t flashing =
        FW_ATTR_FLASH_A | FW_ATTR_FLASH_B | FW_ATTR_RED_FLASH | FW_ATTR_GREEN_FLASH;
    int count = 0;
    for (int line = 0; line < FW_LINES; line++) {
        for (int column = 0; column < FW_COLUMNS; column++) {
            uint8_t attribute = fw_attribute(fw, column, line);
            count += fw_text(fw, column, line) == ' ' && attribute & flashing &&
                     !(attribute & FW_ATTR_TOGGLE);
        }
    }
    return count;
}

void edf_check_flashing(struct edf_wall *wall)
{
    for (int i = 0; i < wall->count; i++) {
        struct edf_board *board = &wall->boards[i];
        int count = count_flashing_blanks(&board->fw);
        bool overflashing = count > FW_LINES * FW_COLUMNS / 2;
        if (overflashing && !board->overflashing)
            panel_base_breach(wall->base, "needless-flashing",
                              "%d blanks flash on panel %d, which slows its fades and rolls", count,
                              i + 1);
        board->overflashing = overflashing;
    }
}
