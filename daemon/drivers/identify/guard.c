/* Simulates what each possible device on the line would receive, and checks that for harm. */
#include "daemon/drivers/identify/guard.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/identify/uart.h"

/* Parts of the tolerance. Where one rate is twice the other, the least error moves a sample. */
static const double clock_errors[] = {-1, -0.5, -0.01, 0.01, 0.5, 1};

/* One way in which a bystander may hear the line. */
struct ear {
    const struct bystander *bystander;
    struct uart uart;
    bool spaced; /* the adapter pauses after each byte, until this receiver is idle */
    struct buffer heard;
    size_t admitted; /* how much of that was really sent */
};

struct guard {
    struct ear *ears;
    size_t count;
};

static void add_ears(struct guard *guard, const struct bystander *bystander, struct uart uart)
{
    guard->ears = must_resize(guard->ears, guard->count + 4, sizeof *guard->ears);
    for (int way = 0; way < 4; way++) {
        uart.drops_bad_bytes = way & 1;
        guard->ears[guard->count++] = (struct ear){bystander, uart, .spaced = way & 2};
    }
}

struct guard *guard_create(const struct bystander *bystanders)
{
    struct guard *guard = must_alloc(sizeof *guard);
    for (const struct bystander *bystander = bystanders; bystander->name; bystander++) {
        double tolerance = bystander->known_uart ? 0.01 : 0.03;
        enum uart_recovery last = bystander->known_uart ? UART_HUNTS_LOW : UART_RESYNCS;
        for (size_t i = 0; i < COUNT_OF(clock_errors); i++) {
            double baud = bystander->baud * (1 + tolerance * clock_errors[i]);
            for (enum uart_recovery recovery = 0; recovery <= last; recovery++)
                add_ears(guard, bystander, (struct uart){baud, recovery});
        }
    }
    return guard;
}

void guard_destroy(struct guard *guard)
{
    for (size_t i = 0; i < guard->count; i++)
        buffer_finish(&guard->ears[i].heard);
    free(guard->ears);
    free(guard);
}

bool guard_admit(struct guard *guard, const struct buffer *bytes, int baud, struct danger *danger)
{
    for (struct ear *ear = guard->ears; ear < guard->ears + guard->count; ear++) {
        int gap = ear->spaced ? 1 + (int)(10 * baud / ear->uart.baud) : 0;
        buffer_truncate(&ear->heard, ear->admitted);
        uart_receive(&ear->uart, bytes, baud, gap, &ear->heard);
        *danger = (struct danger){ear->bystander, ear->bystander->harm(&ear->heard)};
        if (danger->harm)
            return false;
    }
    for (struct ear *ear = guard->ears; ear < guard->ears + guard->count; ear++)
        ear->admitted = ear->heard.length;
    return true;
}
