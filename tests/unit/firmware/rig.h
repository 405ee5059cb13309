/* Up to three panels on one wire with no delays, for the firmware's tests to drive. */
#pragma once

#include "firmware/edf/firmware.h"
#include "tests/unit/unit.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BYTES(...)   (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
/* Sends one command and its terminator. */
#define SEND(rig, ...) rig_write(rig, BYTES(__VA_ARGS__, 0x00))
/* These are all the bytes that panel 1, or the given one, has sent since it was last asked. */
#define EXPECT(rig, ...)             rig_expect(rig, 1, BYTES(__VA_ARGS__))
#define EXPECT_FROM(rig, panel, ...) rig_expect(rig, panel, BYTES(__VA_ARGS__))

/* The planes that each colour lights, from the manual's table. */
enum {
    RED = FW_R2 | FW_R1,
    GREEN = FW_G1 | FW_G2,
    YELLOW = FW_G1 | FW_R2,
    REVERSE_YELLOW = FW_G2 | FW_R1,
};

enum {
    BLOCK = 0xDB, /* the character with every dot lit */
};

struct rig {
    int count;
    struct fw panels[3];
    uint8_t replies[3][2200];
    size_t reply_counts[3];
};

/* The planes lit at each dot of the sign. */
struct picture {
    uint8_t dots[28][120];
};

void rig_power_on(struct rig *rig, int count);
/* Also gives the panels the bus and tells them how many they are. */
void rig_start(struct rig *rig, int count);
void rig_write(struct rig *rig, const uint8_t *bytes, size_t count);
void rig_wait_us(struct rig *rig, uint32_t microseconds);
void rig_wait_ms(struct rig *rig, uint32_t milliseconds);
void rig_set_clocks(struct rig *rig, uint8_t active);
/* Fills the entry buffer with one character and one attribute. */
void rig_fill(struct rig *rig, uint8_t code, uint8_t attribute);
/* Transfers the entry buffer directly, and takes the acknowledgement. */
void rig_show(struct rig *rig);

void rig_expect(struct rig *rig, int panel, const uint8_t *bytes, size_t count);
void rig_expect_silence(struct rig *rig);
/* Panel 1 has this breach and no other. */
void rig_expect_breach(struct rig *rig, enum fw_breach_kind kind, uint8_t command, uint8_t value);
void rig_expect_no_breach(struct rig *rig);
/* The display buffer's line starts with this text. */
void rig_expect_text(const struct rig *rig, int line, const char *text);

uint8_t rig_dot(const struct rig *rig, int x, int y);
void rig_picture(const struct rig *rig, struct picture *picture);
/* The planes that an attribute lights when it is not flashing. */
uint8_t rig_color(uint8_t attribute);
/* Adds the dots and the contrast to a running hash. */
uint64_t rig_hash(const struct rig *rig, uint64_t hash);
