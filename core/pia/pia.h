/* The 6520 PIA at $D300: the joysticks, the XL's memory banking, and the bus's COMMAND, MOTOR, PROCEED and
 * INTERRUPT. It has no clock. Its owner looks at the pins after each write. */
#ifndef CORE_PIA_PIA_H
#define CORE_PIA_PIA_H

#include "core/state.h"

#include <stdbool.h>
#include <stdint.h>

/* The bits of a control register. The signal is CA1 or CB1, and the line CA2 or CB2. */
enum {
    PIA_SIGNAL_IRQ = 0x01,
    PIA_SIGNAL_RISING = 0x02,
    PIA_DATA = 0x04, /* the port's address reaches the pins, not the direction register */
    PIA_LINE_IRQ = 0x08,
    PIA_LINE_RISING = 0x10,
    PIA_LINE_OUTPUT = 0x20,
    PIA_LINE_MODE = 0x38,
    PIA_LINE_FLAG = 0x40,
    PIA_SIGNAL_FLAG = 0x80,
    PIA_FLAGS = PIA_LINE_FLAG | PIA_SIGNAL_FLAG,
};

struct pia_port {
    uint8_t output, direction, control;
    uint8_t input;     /* levels that the outside gives the pins */
    bool line;         /* level of CA2 or CB2 */
    bool edge_pending; /* the line made an edge as an output, which counts once it is an input */
};

struct pia {
    struct pia_port a, b;
};

void pia_init(struct pia *pia);
void pia_reset(struct pia *pia); /* clears the registers and keeps the inputs */
void pia_state(struct pia *pia, struct state *state);

uint8_t pia_read(struct pia *pia, uint16_t address);
uint8_t pia_peek(const struct pia *pia, uint16_t address); /* without side effects */
void pia_write(struct pia *pia, uint16_t address, uint8_t value);

/* Levels from outside: 0 for a pin that is pulled low. */
void pia_set_inputs(struct pia *pia, uint8_t port_a, uint8_t port_b);

/* An edge on CA1, which is PROCEED, or on CB1, which is INTERRUPT. */
void pia_signal(struct pia *pia, bool port_b, bool rising);

uint8_t pia_port_b(const struct pia *pia); /* the output pins, with inputs pulled high */
bool pia_command(const struct pia *pia);   /* the level of CB2 */
bool pia_motor(const struct pia *pia);     /* CA2 is low */

static inline bool pia_port_irq(const struct pia_port *port)
{
    return (port->control & PIA_LINE_FLAG && port->control & PIA_LINE_IRQ) ||
           (port->control & PIA_SIGNAL_FLAG && port->control & PIA_SIGNAL_IRQ);
}

static inline bool pia_irq(const struct pia *pia)
{
    return (pia->a.control | pia->b.control) & PIA_FLAGS && (pia_port_irq(&pia->a) || pia_port_irq(&pia->b));
}

#endif
