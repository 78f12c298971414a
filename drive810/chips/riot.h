/* The 6532 RIOT's two ports, interval timer and PA7 edge detector; its RAM is the board's affair.
 * Nothing ticks: the timer is the time of its underflow, and its count is worked out when it is read. */
#ifndef DRIVE810_CHIPS_RIOT_H
#define DRIVE810_CHIPS_RIOT_H

#include "core/clock.h"
#include "core/state.h"

/* What an address selects. The first four are in address order. */
enum riot_register {
    RIOT_PORT_A,
    RIOT_DDR_A,
    RIOT_PORT_B,
    RIOT_DDR_B,
    RIOT_TIMER,
    RIOT_FLAGS,        /* reads only */
    RIOT_EDGE_CONTROL, /* writes only */
};

enum { RIOT_FLAG_EDGE = 0x40, RIOT_FLAG_TIMER = 0x80 };

struct riot {
    union {
        struct {
            uint8_t port_a, ddr_a, port_b, ddr_b;
        };
        uint8_t latches[4]; /* by their `enum riot_register` */
    };
    int64_t cycle_ns;
    int64_t interval_ns;  /* of the prescaler */
    int64_t underflow_ns; /* the timer's flag is set from then on */
    bool timer_irq, edge_irq;
    bool edge_rising, edge_flag;
};

void riot_init(struct riot *riot, int64_t cycle_ns, int64_t ns);
void riot_state(struct riot *riot, struct state *state);

static inline enum riot_register riot_decode(uint16_t address, bool writing)
{
    if (!(address & 0x04))
        return (enum riot_register)(address & 3);
    if (writing)
        return address & 0x10 ? RIOT_TIMER : RIOT_EDGE_CONTROL;
    return address & 0x01 ? RIOT_FLAGS : RIOT_TIMER;
}

void riot_write(struct riot *riot, uint16_t address, uint8_t value, int64_t ns);

/* The same, for one of the four registers of the ports. */
static inline void riot_write_port(struct riot *riot, uint16_t address, uint8_t value)
{
    riot->latches[address & 3] = value;
}

/* `pins` has the levels that the board puts on the port that is addressed, with 1 where it drives nothing. */
uint8_t riot_peek(const struct riot *riot, uint16_t address, uint8_t pins, int64_t ns);

/* The side effects of a read, which follow riot_peek(). False where there were none. */
bool riot_acknowledge(struct riot *riot, uint16_t address, int64_t ns);

/* When the timer's count next changes, for a time before its underflow. */
int64_t riot_next_count_ns(const struct riot *riot, int64_t ns);

/* PA7 has just changed to `level`. */
void riot_edge(struct riot *riot, bool level);

/* IRQ is active from this time on, until the next access or edge. */
int64_t riot_irq_from(const struct riot *riot);

/* The levels that the chip puts on its pins. Inputs float high. */
static inline uint8_t riot_output_a(const struct riot *riot)
{
    return (uint8_t)(riot->port_a | ~riot->ddr_a);
}

static inline uint8_t riot_output_b(const struct riot *riot)
{
    return (uint8_t)(riot->port_b | ~riot->ddr_b);
}

#endif
