/* A model of a serial receiver. Time is counted in the sender's bits. */
#include "daemon/drivers/identify/uart.h"

#include <assert.h>

enum {
    DATA_BITS = 8,
    FRAME_BITS = 1 + DATA_BITS + 1,
};

struct waveform {
    const struct buffer *bytes;
    size_t period; /* from one start bit to the next */
};

static bool is_high(const struct waveform *line, double time)
{
    size_t index = (size_t)time / line->period, bit = (size_t)time % line->period;
    if (index >= line->bytes->length || bit > DATA_BITS)
        return true;
    return bit > 0 && line->bytes->data[index] >> (bit - 1) & 1;
}

static double next_bit(double time)
{
    return (double)((size_t)time + 1);
}

/* The next time at which a high line can fall. */
static double next_chance(const struct waveform *line, double time)
{
    size_t bit = (size_t)time % line->period;
    return bit > DATA_BITS ? (double)((size_t)time - bit + line->period) : next_bit(time);
}

/* From the middle of a start bit. Returns the time from which it looks for the next one. */
static double receive_bytes(const struct uart *uart, const struct waveform *line, double time,
                            double bit_time, struct buffer *heard)
{
    bool is_sound;
    do {
        uint8_t byte = 0;
        for (int bit = 0; bit < DATA_BITS; bit++)
            byte |= is_high(line, time + (1 + bit) * bit_time) << bit;
        time += (1 + DATA_BITS) * bit_time;
        is_sound = is_high(line, time);
        if (is_sound || !uart->drops_bad_bytes)
            buffer_add_byte(heard, byte);
    } while (!is_sound && uart->recovery == UART_RESYNCS);

    while (uart->recovery == UART_AWAITS_EDGE && !is_high(line, time))
        time = next_bit(time);
    return time;
}

void uart_receive(const struct uart *uart, const struct buffer *sent, int baud, int gap,
                  struct buffer *heard)
{
    assert(uart->baud > 0 && baud > 0 && gap >= 0);
    struct waveform line = {sent, FRAME_BITS + (size_t)gap};
    double bit_time = baud / uart->baud, end = (double)(sent->length * line.period);
    double time = 0;
    while (time < end) {
        if (is_high(&line, time))
            time = next_chance(&line, time);
        else if (is_high(&line, time + bit_time / 2)) /* too short for a start bit */
            time += bit_time / 2;
        else
            time = receive_bytes(uart, &line, time + bit_time / 2, bit_time, heard);
    }
}
