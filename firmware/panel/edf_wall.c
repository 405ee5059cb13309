/* One to three EDF panels on their shared bus, each running its own copy of the firmware. */
#include "firmware/panel/edf_wall.h"

enum {
    MILLION = 1000000,
    MAX_SLOW_PPM = 10 * MILLION,
    BUS_GAP = 3200,

    SEPARATOR = 0x00,
    MAGIC = 0x34,
    SYSTEM_CONFIGURE = 0x14,
    SYSTEM_POLL = 0x15,
    RELINQUISH_BUS = 0xE1,

    EFFECT_COMPLETE = 0x10,
    FLUSH_COMPLETE = 0x13,
    BUS_FREE = 0xE0,

    GARBLE = 0x5B, /* the bits that come out wrong when drivers fight */
};

static void remember(struct edf_recent *recent, uint8_t byte)
{
    *recent = (struct edf_recent){{byte, recent->bytes[0], recent->bytes[1]}};
}

/* Whether the newest byte is the code of a message (0 back), or its first parameter (1 back). */
static bool began(const struct edf_recent *recent, uint8_t code, int back)
{
    return recent->bytes[back] == code && recent->bytes[back + 1] == SEPARATOR;
}

static size_t size(const struct panel_options *options)
{
    bool sound = options->panels >= 1 && options->panels <= FW_MAX_PANELS;
    return sizeof(struct edf_wall) + (sound ? options->panels : 0) * sizeof(struct edf_board);
}

/* How many of our microseconds make a million of a panel's. */
static int64_t period(const struct edf_wall *wall, int index)
{
    bool slowed = fw_effect_running(&wall->boards[index].fw);
    return MILLION + (slowed ? wall->base->options.slow_ppm[index] : 0);
}

void edf_wall_advance(struct edf_wall *wall)
{
    const struct panel_base *base = wall->base;
    /* Only idle time can be longer than this, as each event of the firmware's is a deadline. */
    int64_t elapsed = panel_base_sooner(base->now - wall->advanced_to, INT32_MAX);
    uint8_t clocks =
        (panel_base_flash(base, 1) ? FW_CLOCK_A : 0) | (panel_base_flash(base, 2) ? FW_CLOCK_B : 0);
    wall->advanced_to = base->now;

    for (int i = 0; i < wall->count; i++) {
        struct edf_board *board = &wall->boards[i];
        int64_t scaled = elapsed * MILLION + board->fraction;
        int64_t own_period = period(wall, i);
        board->fraction = scaled % own_period;
        fw_advance(&board->fw, (uint32_t)(scaled / own_period));
        fw_set_flash_clocks(&board->fw, clocks);
    }
}

static int64_t deadline(const void *self)
{
    const struct edf_wall *wall = self;
    int64_t next = PANEL_NEVER;
    for (int i = 0; i < wall->count; i++) {
        const struct edf_board *board = &wall->boards[i];
        next = panel_base_sooner(next, board->uart_free_at);
        uint32_t own = fw_next_event(&board->fw);
        if (own != FW_NEVER) {
            int64_t wait = (own * period(wall, i) - board->fraction + MILLION - 1) / MILLION;
            next = panel_base_sooner(next, wall->advanced_to + (wait > 0 ? wait : 0));
        }
    }
    return next;
}

static void drive_bus(struct edf_wall *wall, struct edf_board *sender, uint8_t byte)
{
    struct panel_base *base = wall->base;
    bool opposed = false;
    bool overlaps = false;
    for (struct edf_board *other = wall->boards; other < wall->boards + wall->count; other++) {
        if (other != sender && !other->mute) {
            opposed |= fw_transmitter_on(&other->fw);
            overlaps |= other->driving_until > base->now;
        }
    }
    sender->driving_until = base->now + base->replies.byte_time;

    struct wire_byte *on_its_way = wire_last(&base->replies);
    if (overlaps && on_its_way) {
        /* The host's UART is in the middle of the other byte, and makes one of the two. */
        on_its_way->value = (on_its_way->value & byte) ^ GARBLE;
        return;
    }
    panel_base_reply(base, opposed ? byte ^ GARBLE : byte);

    remember(&wall->replies, byte);
    if (began(&wall->replies, EFFECT_COMPLETE, 0))
        edf_check_flashing(wall);
    if (began(&wall->replies, BUS_FREE, 0))
        wall->bus_free_at = sender->driving_until + BUS_GAP;
}

static void serve_uart(struct edf_wall *wall, struct edf_board *board)
{
    const struct panel_base *base = wall->base;
    if (board->uart_free_at != PANEL_NEVER && board->uart_free_at > base->now)
        return;
    board->uart_free_at = PANEL_NEVER;

    for (;;) {
        bool heard = fw_transmitter_on(&board->fw) && !board->mute;
        uint8_t byte;
        if (!fw_transmit(&board->fw, &byte))
            return;
        if (base->options.mirror)
            continue;
        if (heard)
            drive_bus(wall, board, byte);
        board->uart_free_at = base->now + base->replies.byte_time +
                              (fw_dumping(&board->fw) ? base->options.dump_pause : 0);
        return;
    }
}

/* What follows anything that the firmware has been given to do. */
static void settle(struct edf_wall *wall)
{
    for (int i = 0; i < wall->count; i++)
        serve_uart(wall, &wall->boards[i]);
    edf_collect_breaches(wall);
}

static void run(void *self)
{
    edf_wall_advance(self);
    settle(self);
}

static bool all_keep_up(const struct edf_wall *wall)
{
    for (int i = 0; i < wall->count; i++) {
        if (fw_backlog(&wall->boards[i].fw) > 0)
            return false;
    }
    return true;
}

static void receive(void *self, uint8_t byte)
{
    struct edf_wall *wall = self;
    struct panel_base *base = wall->base;
    edf_wall_advance(wall);

    remember(&wall->commands, byte);
    if (began(&wall->commands, SYSTEM_POLL, 1) && base->now < wall->bus_free_at)
        panel_base_breach(base, "poll-too-soon",
                          "panel %d was polled %d us before the bus was free", byte,
                          (int)(wall->bus_free_at - base->now));
    /* A host that has noticed trouble starts again, and tells the panels how many they are. */
    if (began(&wall->commands, SYSTEM_CONFIGURE, 1) && byte == MAGIC && all_keep_up(wall))
        base->excused = false;

    for (int i = 0; i < wall->count; i++)
        fw_receive(&wall->boards[i].fw, byte);
    settle(wall);
}

static size_t init(void *self, struct panel_base *base)
{
    struct edf_wall *wall = self;
    const struct panel_options *options = &base->options;
    if (options->panels < 1 || options->panels > FW_MAX_PANELS)
        return 0;
    *wall = (struct edf_wall){.base = base, .advanced_to = base->now, .count = options->panels};
    wall->bus_free_at = base->now;
    for (int i = 0; i < wall->count; i++) {
        if (options->slow_ppm[i] <= -MILLION || options->slow_ppm[i] > MAX_SLOW_PPM)
            return 0;
        fw_power_on(&wall->boards[i].fw, i + 1);
        fw_set_variant(&wall->boards[i].fw, options->firmware ? options->firmware : FW_VERSION,
                       options->flush_keeps_bus);
        wall->boards[i].uart_free_at = PANEL_NEVER;
        wall->boards[i].driving_until = base->now;
    }

    /* The sign that a mirror follows has just been found, so it has had this much already. */
    uint8_t found[] = {RELINQUISH_BUS, MAGIC,       SEPARATOR, SYSTEM_CONFIGURE,
                       MAGIC,          wall->count, SEPARATOR};
    for (size_t i = 0; options->mirror && i < sizeof found; i++)
        receive(wall, found[i]);
    return 1;
}

/* Hurries a mirror's panel on until it has dealt with every byte that it was sent. */
static void hurry(struct edf_wall *wall, struct edf_board *board)
{
    while (fw_backlog(&board->fw) > 0 && fw_next_event(&board->fw) != FW_NEVER) {
        fw_advance(&board->fw, fw_next_event(&board->fw));
        serve_uart(wall, board);
    }
}

static void overhear(void *self, uint8_t byte)
{
    struct edf_wall *wall = self;
    remember(&wall->replies, byte);
    bool completed = began(&wall->replies, EFFECT_COMPLETE, 1);
    if (!completed && !began(&wall->replies, FLUSH_COMPLETE, 0))
        return;

    edf_wall_advance(wall);
    for (struct edf_board *board = wall->boards; board < wall->boards + wall->count; board++) {
        if (completed)
            fw_finish_effect(&board->fw, byte);
        hurry(wall, board);
        if (completed) /* its command may have been in the backlog */
            fw_finish_effect(&board->fw, byte);
    }
    settle(wall);
}

static bool reboot(void *self, int which)
{
    struct edf_wall *wall = self;
    edf_wall_advance(wall);
    for (int i = 0; i < wall->count; i++) {
        if (which == 0 || which == i + 1)
            fw_reboot(&wall->boards[i].fw);
    }
    return which <= wall->count;
}

static bool inject(void *self, enum panel_fault fault, int argument)
{
    struct edf_wall *wall = self;
    if (fault == PANEL_FAULT_OVERFLOW) {
        for (int i = 0; i < wall->count; i++)
            fw_force_overflow(&wall->boards[i].fw);
        wall->base->excused = true;
        return true;
    }
    if (fault != PANEL_FAULT_DEAD_TRANSMITTER || argument > wall->count)
        return false;
    for (int i = 0; i < wall->count; i++)
        wall->boards[i].mute = argument == i + 1 || (argument != 0 && wall->boards[i].mute);
    return true;
}

static bool in_rom(uint8_t code)
{
    return code >= FW_FIRST_ROM_CODE;
}

static void font_changed(void *self)
{
    struct edf_wall *wall = self;
    for (int i = 0; i < wall->count; i++)
        fw_set_font(&wall->boards[i].fw, wall->base->font);
}

const struct panel_family edf_family = {
    .name = "edf",
    .size = size,
    .init = init,
    .receive = receive,
    .reboot = reboot,
    .screen = edf_leds_screen,
    .picture = edf_leds_picture,
    .registers = edf_leds_registers,
    .next_change = edf_leds_next_change,
    .in_rom = in_rom,
    .deadline = deadline,
    .run = run,
    .overhear = overhear,
    .font_changed = font_changed,
    .user_glyph = edf_leds_user_glyph,
    .inject = inject,
};
