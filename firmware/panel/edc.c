/* The controller of a Meisaka EDC: its commands, its keypad and its accessory registers. */
#include "firmware/panel/edc.h"

#include <string.h>

enum {
    VENDOR_HIGH = 0x59EA,
    VENDOR_LOW = 0x5742,
    DEVICE_HIGH = 0x70E3,
    DEVICE_LOW = 0xE4FF,

    CLEAR_SCREEN = 0x0001,
    HOME_CURSOR = 0x0002,
    KEEP_CURSOR = 0x0100,
    PAIR_INDEX = 0x0007,
    NO_ACCESSORY = 0xFFFF,
};

static size_t size(const struct panel_options *options)
{
    (void)options;
    return sizeof(struct edc_module);
}

/* The version word is XXXXMMVI FRRCCCCC. Assumption: a module starts switched off. */
static size_t init(void *self, struct panel_base *base)
{
    struct edc_module *edc = self;
    uint16_t version = base->options.version;
    edc->base = base;
    base->bad_replies_excuse = true;
    edc->columns = (version & 0x1F) * 4;
    edc->rows = (version >> 5 & 3) + 1;
    edc->advanced = version >> 7 & 1;
    edc->medium = version >> 8 & 3;
    return edc->columns > 0;
}

static void send_word(struct edc_module *edc, uint16_t word)
{
    bool low_first = edc->base->options.low_byte_first;
    if (edc->mute) {
        panel_base_spoil_reply(edc->base);
        return;
    }
    panel_base_reply(edc->base, low_first ? word & 0xFF : word >> 8);
    panel_base_reply(edc->base, low_first ? word >> 8 : word & 0xFF);
}

static uint16_t keypad_state(const struct edc_module *edc)
{
    return edc->memory.control & PANEL_EDC_KEYPAD ? edc->keys : 0;
}

static void display_control(struct edc_module *edc, const uint16_t *parameters)
{
    edc->memory.control = parameters[0];
}

static void cursor_address(struct edc_module *edc, const uint16_t *parameters)
{
    if (parameters[0] < PANEL_EDC_RAM_END)
        edc->memory.cursor = parameters[0];
    else
        panel_base_breach(edc->base, "out-of-range", "cursor address %04X is above 03FF",
                          parameters[0]);
}

static void reset_control(struct edc_module *edc, const uint16_t *parameters)
{
    if (parameters[0] & CLEAR_SCREEN)
        memset(edc->memory.text, 0, sizeof edc->memory.text);
    if (parameters[0] & HOME_CURSOR)
        edc->memory.cursor = 0;
}

static void write_display(struct edc_module *edc, const uint16_t *parameters)
{
    struct edc_memory *memory = &edc->memory;
    edc->cursor_drags += (memory->control & PANEL_EDC_CURSOR) != 0;
    if (memory->cursor >= PANEL_EDC_GLYPH_RAM) {
        memory->glyphs[memory->cursor - PANEL_EDC_GLYPH_RAM] = parameters[0];
        memory->cursor = (memory->cursor + 1) % PANEL_EDC_RAM_END;
        return;
    }

    int row = memory->cursor / PANEL_EDC_LINE_STRIDE;
    if (memory->cursor % PANEL_EDC_LINE_STRIDE >= edc->columns || row >= edc->rows) {
        panel_base_breach(edc->base, "offscreen-write", "the character written at %04X is lost",
                          memory->cursor);
        /* Assumption: from the last line, the cursor goes to the first. */
        memory->cursor = row + 1 < edc->rows ? (row + 1) * PANEL_EDC_LINE_STRIDE : 0;
        return;
    }
    memory->text[memory->cursor] = parameters[0] & 0xFF;
    if (!(parameters[0] & KEEP_CURSOR))
        memory->cursor++;
}

static void read_keypad(struct edc_module *edc, const uint16_t *parameters)
{
    (void)parameters;
    if (edc->base->options.padded_replies)
        send_word(edc, 0);
    send_word(edc, keypad_state(edc));
}

static void set_keypad_notify(struct edc_module *edc, const uint16_t *parameters)
{
    edc->memory.notify = parameters[0];
}

static uint16_t *accessory_pair(struct edc_module *edc, uint16_t index)
{
    if (index > PAIR_INDEX)
        panel_base_breach(edc->base, "out-of-range", "accessory index %04X has upper bits set",
                          index);
    return &edc->memory.accessory[(index & PAIR_INDEX) * 2];
}

static void read_accessory(struct edc_module *edc, const uint16_t *parameters)
{
    const uint16_t *pair = accessory_pair(edc, parameters[0]);
    for (int i = 0; i < 2; i++)
        send_word(edc, edc->base->options.accessory ? pair[i] : NO_ACCESSORY);
}

static void write_accessory(struct edc_module *edc, const uint16_t *parameters)
{
    memcpy(accessory_pair(edc, parameters[0]), parameters + 1, 2 * sizeof *parameters);
}

static void query_display(struct edc_module *edc, const uint16_t *parameters)
{
    (void)parameters;
    uint16_t version = edc->base->options.version;
    uint16_t as_listed[] = {VENDOR_HIGH, VENDOR_LOW, DEVICE_HIGH, DEVICE_LOW, version};
    uint16_t as_hwq[] = {DEVICE_LOW, DEVICE_HIGH, version, VENDOR_LOW, VENDOR_HIGH};
    /*
     * The stream has no framing: only an answered query tells the host that it is in step. An
     * answer that is stuck behind a late one tells it nothing.
     */
    if (wire_deadline(&edc->base->replies) == PANEL_NEVER)
        edc->base->excused = false;
    for (size_t i = 0; i < sizeof as_listed / sizeof as_listed[0]; i++) {
        uint16_t word = edc->base->options.hwq_order ? as_hwq[i] : as_listed[i];
        if (word == version && edc->base->options.padded_replies)
            send_word(edc, 0);
        send_word(edc, word);
    }
}

static void restart_display(struct edc_module *edc, const uint16_t *parameters)
{
    (void)parameters;
    edc->memory = (struct edc_memory){0};
    edc->restarts++;
}

static const struct command {
    uint16_t index;
    uint8_t parameters;
    bool advanced;
    void (*run)(struct edc_module *edc, const uint16_t *parameters);
} commands[] = {
    {0x0000, 1, false, display_control}, {0x0001, 1, false, cursor_address},
    {0x0002, 1, false, reset_control},   {0x0003, 1, false, write_display},
    {0x0080, 0, true, read_keypad},      {0x0081, 1, true, set_keypad_notify},
    {0x0082, 1, true, read_accessory},   {0x0083, 3, true, write_accessory},
    {0xFFFE, 0, false, query_display},   {0xFFFF, 0, false, restart_display},
};

static const struct command *find_command(uint16_t index)
{
    for (size_t i = 0; i < sizeof commands / sizeof commands[0]; i++) {
        if (commands[i].index == index)
            return &commands[i];
    }
    return NULL;
}

static void receive(void *self, uint8_t byte)
{
    struct edc_module *edc = self;
    struct edc_memory *memory = &edc->memory;
    uint16_t *word = &memory->words[memory->bytes_received++ / 2];
    *word = edc->base->options.low_byte_first ? *word >> 8 | byte << 8 : *word << 8 | byte;
    if (memory->bytes_received % 2 == 1)
        return;

    const struct command *command = find_command(memory->words[0]);
    /* Assumption: an unknown command is one word long, or two with 32-bit framing. */
    size_t parameters = command ? command->parameters : 0;
    if (parameters == 0 && edc->base->options.padded)
        parameters = 1;
    if (memory->bytes_received / 2 <= parameters)
        return;

    memory->bytes_received = 0;
    if (!command)
        panel_base_breach(edc->base, "unknown-command", "there is no command %04X",
                          memory->words[0]);
    else if (command->advanced && !edc->advanced)
        panel_base_breach(edc->base, "not-supported", "a basic module has no command %04X",
                          command->index);
    else
        command->run(edc, memory->words + 1);
}

static bool reboot(void *self, int which)
{
    if (which <= 1)
        restart_display(self, NULL);
    return which <= 1;
}

static bool inject(void *self, enum panel_fault fault, int argument)
{
    struct edc_module *edc = self;
    if (fault != PANEL_FAULT_DEAD_TRANSMITTER || argument > 1)
        return false;
    edc->mute = argument == 1;
    return true;
}

static bool press_keys(void *self, uint16_t keys)
{
    struct edc_module *edc = self;
    if (!edc->advanced)
        return false;
    uint16_t before = keypad_state(edc);
    edc->keys = keys;
    if (edc->memory.notify && keypad_state(edc) != before) {
        send_word(edc, edc->memory.notify);
        send_word(edc, keypad_state(edc));
    }
    return true;
}

static void registers(void *self, size_t unit, struct panel_registers *registers)
{
    (void)unit;
    const struct edc_module *edc = self;
    const struct edc_memory *memory = &edc->memory;
    family_add_number(registers, "control", memory->control);
    family_add_flag(registers, "power", memory->control & PANEL_EDC_POWER);
    family_add_flag(registers, "backlight", memory->control & PANEL_EDC_BACKLIGHT);
    family_add_number(registers, "cursor", memory->cursor);
    family_add_number(registers, "restarts", edc->restarts);
    family_add_number(registers, "cursor_drags", edc->cursor_drags);
    if (!edc->advanced)
        return;
    family_add_number(registers, "keys", edc->keys);
    family_add_number(registers, "notify", memory->notify);
    int *accessory = family_add_list(registers, "accessory", PANEL_EDC_ACCESSORY_REGISTERS);
    for (int i = 0; i < PANEL_EDC_ACCESSORY_REGISTERS; i++)
        accessory[i] = memory->accessory[i];
}

const struct panel_family edc_family = {
    .name = "edc",
    .size = size,
    .init = init,
    .receive = receive,
    .reboot = reboot,
    .screen = edc_glass_screen,
    .picture = edc_glass_picture,
    .registers = registers,
    .next_change = edc_glass_next_change,
    .in_rom = family_is_ascii,
    .user_glyph = edc_glass_user_glyph,
    .inject = inject,
    .press_keys = press_keys,
};
