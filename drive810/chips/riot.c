#include "drive810/chips/riot.h"

enum { IRQ_ENABLE_ADDRESS = 0x08, COUNTS = 256, LONGEST_PRESCALE = 1024 };

static const int prescales[] = {1, 8, 64, LONGEST_PRESCALE};

static void load_timer(struct riot *riot, int prescale, uint8_t count, int64_t ns)
{
    riot->interval_ns = prescale * riot->cycle_ns;
    riot->underflow_ns = ns + riot->cycle_ns + count * riot->interval_ns;
}

void riot_init(struct riot *riot, int64_t cycle_ns, int64_t ns)
{
    *riot = (struct riot){.cycle_ns = cycle_ns};
    load_timer(riot, LONGEST_PRESCALE, 0xFF, ns); /* reset leaves the timer undefined */
}

void riot_state(struct riot *riot, struct state *state)
{
    state_section(state, "riot");
    STATE_FIELD(state, riot, port_a);
    STATE_FIELD(state, riot, ddr_a);
    STATE_FIELD(state, riot, port_b);
    STATE_FIELD(state, riot, ddr_b);
    STATE_RANGE(state, riot, interval_ns, riot->cycle_ns, LONGEST_PRESCALE * riot->cycle_ns);
    STATE_RANGE(state, riot, underflow_ns, -STATE_LATEST, STATE_LATEST);
    STATE_FIELD(state, riot, timer_irq);
    STATE_FIELD(state, riot, edge_irq);
    STATE_FIELD(state, riot, edge_rising);
    STATE_FIELD(state, riot, edge_flag);
}

void riot_write(struct riot *riot, uint16_t address, uint8_t value, int64_t ns)
{
    switch (riot_decode(address, true)) {
    case RIOT_TIMER:
        load_timer(riot, prescales[address & 3], value, ns);
        riot->timer_irq = address & IRQ_ENABLE_ADDRESS;
        break;
    case RIOT_EDGE_CONTROL:
        riot->edge_rising = address & 0x01;
        riot->edge_irq = address & 0x02;
        break;
    default: riot_write_port(riot, address, value);
    }
}

/* After the underflow the count falls once a cycle, whatever the prescaler. */
static uint8_t count_at(const struct riot *riot, int64_t ns)
{
    if (ns < riot->underflow_ns)
        return (uint8_t)((riot->underflow_ns - ns - 1) / riot->interval_ns);
    return (uint8_t) ~((ns - riot->underflow_ns) / riot->cycle_ns);
}

uint8_t riot_peek(const struct riot *riot, uint16_t address, uint8_t pins, int64_t ns)
{
    switch (riot_decode(address, false)) {
    case RIOT_PORT_A: return riot_output_a(riot) & pins;
    case RIOT_DDR_A: return riot->ddr_a;
    case RIOT_PORT_B: return (uint8_t)((riot->port_b & riot->ddr_b) | (pins & ~riot->ddr_b));
    case RIOT_DDR_B: return riot->ddr_b;
    case RIOT_TIMER: return count_at(riot, ns);
    default: return (ns >= riot->underflow_ns ? RIOT_FLAG_TIMER : 0) | (riot->edge_flag ? RIOT_FLAG_EDGE : 0);
    }
}

/* Clearing the flag hands the count back to the prescaler, which has kept its phase. A read in the very
 * cycle of an underflow clears nothing. */
static void clear_timer_flag(struct riot *riot, int64_t ns)
{
    int64_t late_ns = ns - riot->underflow_ns;
    if (late_ns % (COUNTS * riot->cycle_ns) != 0)
        riot->underflow_ns += (late_ns / riot->interval_ns + 1 + count_at(riot, ns)) * riot->interval_ns;
}

bool riot_acknowledge(struct riot *riot, uint16_t address, int64_t ns)
{
    enum riot_register selected = riot_decode(address, false);
    if (selected == RIOT_FLAGS && riot->edge_flag) {
        riot->edge_flag = false;
        return true;
    }
    if (selected != RIOT_TIMER)
        return false;
    bool irq = address & IRQ_ENABLE_ADDRESS;
    if (ns < riot->underflow_ns && irq == riot->timer_irq)
        return false;
    riot->timer_irq = irq;
    if (ns >= riot->underflow_ns)
        clear_timer_flag(riot, ns);
    return true;
}

int64_t riot_next_count_ns(const struct riot *riot, int64_t ns)
{
    return riot->underflow_ns - count_at(riot, ns) * riot->interval_ns;
}

void riot_edge(struct riot *riot, bool level)
{
    riot->edge_flag |= level == riot->edge_rising;
}

int64_t riot_irq_from(const struct riot *riot)
{
    if (riot->edge_flag && riot->edge_irq)
        return -CLOCK_NEVER;
    return riot->timer_irq ? riot->underflow_ns : CLOCK_NEVER;
}
