#include "core/pia/pia.h"

enum { SELECT_PORT_B = 1, SELECT_CONTROL = 2 }; /* address bits */

enum { LINE_HANDSHAKE = 0x20, LINE_PULSE = 0x28, LINE_LOW = 0x30, LINE_HIGH = 0x38 };

void pia_init(struct pia *pia)
{
    pia_set_inputs(pia, 0xFF, 0xFF);
    pia_reset(pia);
}

void pia_reset(struct pia *pia)
{
    pia->a = (struct pia_port){.input = pia->a.input, .line = true};
    pia->b = (struct pia_port){.input = pia->b.input, .line = true};
}

static void port_state(struct pia_port *port, struct state *state)
{
    STATE_FIELD(state, port, output);
    STATE_FIELD(state, port, direction);
    STATE_FIELD(state, port, control);
    STATE_FIELD(state, port, input);
    STATE_FIELD(state, port, line);
    STATE_FIELD(state, port, edge_pending);
}

void pia_state(struct pia *pia, struct state *state)
{
    state_section(state, "pia");
    port_state(&pia->a, state);
    port_state(&pia->b, state);
}

void pia_set_inputs(struct pia *pia, uint8_t port_a, uint8_t port_b)
{
    pia->a.input = port_a;
    pia->b.input = port_b;
}

static uint8_t output_pins(const struct pia_port *port)
{
    return (uint8_t)(port->output | ~port->direction);
}

uint8_t pia_peek(const struct pia *pia, uint16_t address)
{
    const struct pia_port *port = address & SELECT_PORT_B ? &pia->b : &pia->a;
    if (address & SELECT_CONTROL)
        return port->control;
    if (!(port->control & PIA_DATA))
        return port->direction;
    /* Port A reads its pins. Port B reads its own outputs, whatever pulls on them. */
    return output_pins(port) & (address & SELECT_PORT_B ? port->input | port->direction : port->input);
}

/* In handshake mode, reading port A or writing port B lowers the line. */
static void handshake(struct pia_port *port)
{
    if ((port->control & PIA_LINE_MODE) == LINE_HANDSHAKE)
        port->line = false;
}

uint8_t pia_read(struct pia *pia, uint16_t address)
{
    struct pia_port *port = address & SELECT_PORT_B ? &pia->b : &pia->a;
    if (!(address & SELECT_CONTROL) && port->control & PIA_DATA) {
        port->control &= (uint8_t)~PIA_FLAGS;
        if (port == &pia->a)
            handshake(port);
    }
    return pia_peek(pia, address);
}

/* The edge detectors also see the line while it is an output, and raise the flag when it turns into an
 * input. CA2 remembers having been low; CB2 remembers a rise (AHRM 2.5, "Spurious interrupts"). */
static void write_control(struct pia_port *port, bool port_b, uint8_t value)
{
    port->control = (uint8_t)((port->control & PIA_FLAGS) | (value & ~PIA_FLAGS));
    if (value & PIA_LINE_OUTPUT)
        port->control &= (uint8_t)~PIA_LINE_FLAG;

    switch (value & PIA_LINE_MODE) {
    case LINE_HANDSHAKE: break;
    case LINE_PULSE:
        port->edge_pending = false;
        port->line = true;
        break;
    case LINE_LOW:
        port->edge_pending = !port_b;
        port->line = false;
        break;
    case LINE_HIGH:
        port->edge_pending |= port_b && !port->line;
        port->line = true;
        break;
    default:
        if (value & PIA_LINE_RISING ? port->edge_pending || !port->line : port->edge_pending && port_b)
            port->control |= PIA_LINE_FLAG;
        port->edge_pending = false;
        port->line = true;
    }
}

void pia_write(struct pia *pia, uint16_t address, uint8_t value)
{
    bool port_b = address & SELECT_PORT_B;
    struct pia_port *port = port_b ? &pia->b : &pia->a;
    if (address & SELECT_CONTROL) {
        write_control(port, port_b, value);
    } else if (port->control & PIA_DATA) {
        port->output = value;
        if (port_b)
            handshake(port);
    } else {
        port->direction = value;
    }
}

/* The chosen edge raises the flag even where it may not interrupt, and ends a handshake. */
void pia_signal(struct pia *pia, bool port_b, bool rising)
{
    struct pia_port *port = port_b ? &pia->b : &pia->a;
    if (rising != ((port->control & PIA_SIGNAL_RISING) != 0))
        return;
    port->control |= PIA_SIGNAL_FLAG;
    if ((port->control & PIA_LINE_MODE) == LINE_HANDSHAKE)
        port->line = true;
}

uint8_t pia_port_b(const struct pia *pia)
{
    return output_pins(&pia->b);
}

bool pia_command(const struct pia *pia)
{
    return pia->b.line;
}

bool pia_motor(const struct pia *pia)
{
    return !pia->a.line;
}
