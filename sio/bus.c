#include "sio/bus.h"

#include <stddef.h>

void sio_bus_init(struct sio_bus *bus)
{
    *bus = (struct sio_bus){.lines = SERIAL_IDLE_LINES, .due_ns = CLOCK_NEVER};
}

void sio_bus_observe(struct sio_bus *bus, struct sio_observer observer)
{
    bus->observer = observer;
}

static inline void tell(const struct sio_bus *bus, const struct sio_event *event)
{
    if (bus->observer.event)
        bus->observer.event(bus->observer.context, event);
}

static inline void toggle(struct sio_bus *bus, int64_t ns, enum serial_line line, uint8_t slot)
{
    bus->lines ^= line;
    if (line < SERIAL_MOTOR)
        bus->last_edge_ns = ns;
    tell(bus, &(struct sio_event){ns, SIO_EVENT_EDGE, slot, (uint16_t)line, (uint16_t)bus->lines});
}

static int64_t next_event_ns(const struct sio_device *device)
{
    return device->taken == device->posted ? CLOCK_NEVER : device->outbox[device->taken % SIO_OUTBOX_SIZE].ns;
}

static int64_t due_ns(const struct sio_device *device)
{
    return clock_earlier(device->busy_from_ns, next_event_ns(device));
}

/* Finds the device that is due first, the one in the lowest slot for a tie. */
static void plan(struct sio_bus *bus)
{
    bus->due_ns = bus->others_due_ns = CLOCK_NEVER;
    for (int slot = 0; slot < bus->slots; slot++) {
        int64_t ns = bus->devices[slot] ? due_ns(bus->devices[slot]) : CLOCK_NEVER;
        if (ns < bus->due_ns) {
            bus->others_due_ns = bus->due_ns;
            bus->due_ns = ns;
            bus->due_slot = slot;
        } else {
            bus->others_due_ns = clock_earlier(bus->others_due_ns, ns);
        }
    }
}

void sio_bus_device_changed(struct sio_bus *bus)
{
    plan(bus);
}

void sio_bus_state(struct sio_bus *bus, struct state *state)
{
    unsigned filled = 0;

    for (int slot = 0; slot < bus->slots; slot++)
        filled |= bus->devices[slot] ? 1u << slot : 0;
    state_section(state, "bus");
    STATE_ITEMS_IN(state, "filled_slots", &filled, 1, filled, filled);
    STATE_RANGE(state, bus, lines, 0, UINT8_MAX);
    STATE_FIELD(state, bus, talkers);
    STATE_FIELD(state, bus, proceeders);
    STATE_FIELD(state, bus, interrupters);
    STATE_FIELD(state, bus, fell);
    STATE_FIELD(state, bus, rose);
    STATE_RANGE(state, bus, commands, 0, INT32_MAX);
    STATE_FIELD(state, bus, counted);
    SIO_STATE_TIME(state, bus, now_ns);
    SIO_STATE_TIME(state, bus, last_edge_ns);
    for (int slot = 0; slot < bus->slots; slot++)
        if (bus->devices[slot])
            bus->devices[slot]->state(bus->devices[slot]->context, state);
    if (state->loading)
        plan(bus);
}

void sio_bus_attach(struct sio_bus *bus, int slot, struct sio_device *device)
{
    bus->devices[slot] = device;
    if (slot >= bus->slots)
        bus->slots = slot + 1;
    device->hear(device->context, bus->now_ns, bus->lines);
    plan(bus);
}

/* Changes one device's pull on an open-collector line. True where that makes an edge. */
static inline bool pull(struct sio_bus *bus, unsigned *pullers, enum serial_line line,
                        const struct sio_event *event)
{
    *pullers = event->value ? *pullers & ~(1u << event->slot) : *pullers | 1u << event->slot;
    if ((*pullers == 0) == ((bus->lines & line) != 0))
        return false;
    toggle(bus, event->ns, line, event->slot);
    return true;
}

static void move_signal(struct sio_bus *bus, const struct sio_event *event)
{
    enum serial_line line = event->detail;

    if (pull(bus, line == SERIAL_PROCEED ? &bus->proceeders : &bus->interrupters, line, event))
        *(bus->lines & line ? &bus->rose : &bus->fell) |= line;
}

/* True where the event makes an edge on DATA IN. */
static bool deliver(struct sio_bus *bus, int slot)
{
    struct sio_device *device = bus->devices[slot];
    struct sio_event event = device->outbox[device->taken++ % SIO_OUTBOX_SIZE];
    event.slot = (uint8_t)slot;
    if (event.kind == SIO_EVENT_TALK) {
        event.ns = clock_later(event.ns, bus->last_edge_ns); /* it may date from the drive's start-up */
        if (pull(bus, &bus->talkers, SERIAL_DATA_IN, &event))
            return true;
    }
    if (event.kind == SIO_EVENT_SIGNAL)
        move_signal(bus, &event);
    else
        tell(bus, &event);
    return false;
}

static void run_devices(struct sio_bus *bus, int64_t until_ns)
{
    for (int slot = 0; slot < bus->slots; slot++) {
        struct sio_device *device = bus->devices[slot];
        if (device && device->busy_from_ns <= until_ns)
            device->run(device->context, until_ns);
    }
}

static bool pass_time(struct sio_bus *bus, int64_t until_ns)
{
    bus->now_ns = clock_later(bus->now_ns, until_ns);
    return false;
}

__attribute__((noinline)) static bool find_edge(struct sio_bus *bus, int64_t until_ns, int64_t *edge_ns)
{
    while (bus->due_ns <= until_ns) {
        struct sio_device *device = bus->devices[bus->due_slot];
        bool edge = false;
        if (next_event_ns(device) == bus->due_ns)
            edge = deliver(bus, bus->due_slot);
        else
            run_devices(bus, clock_earlier(bus->due_ns + SIO_SLICE_NS, until_ns));
        /* Mostly one drive works while the others sleep. */
        bus->due_ns = due_ns(device);
        if (bus->due_ns >= bus->others_due_ns)
            plan(bus);
        if (edge) {
            *edge_ns = bus->last_edge_ns;
            return true;
        }
    }
    return pass_time(bus, until_ns);
}

static bool take_edge(void *context, int64_t until_ns, int64_t *edge_ns)
{
    struct sio_bus *bus = context;
    return bus->due_ns > until_ns ? pass_time(bus, until_ns) : find_edge(bus, until_ns, edge_ns);
}

static int64_t quiet_until(void *context)
{
    const struct sio_bus *bus = context;
    return bus->due_ns;
}

static struct serial_signals take_signals(void *context)
{
    struct sio_bus *bus = context;
    struct serial_signals signals = {bus->fell, bus->rose, CLOCK_NEVER};

    bus->fell = bus->rose = 0;
    for (int slot = 0; slot < bus->slots; slot++)
        if (bus->devices[slot] && bus->devices[slot]->signals)
            signals.next_ns = clock_earlier(signals.next_ns, next_event_ns(bus->devices[slot]));
    return signals;
}

static void count_command(struct sio_bus *bus, enum serial_line line)
{
    if (line == SERIAL_COMMAND) {
        bus->counted = false;
    } else if (line == SERIAL_DATA_OUT && bus->lines & SERIAL_DATA_OUT && !bus->counted) {
        bus->counted = true;
        bus->commands += bus->commands < INT32_MAX;
    }
}

static void drive(void *context, int64_t ns, enum serial_line line, bool level)
{
    struct sio_bus *bus = context;
    if (level == ((bus->lines & line) != 0))
        return;
    if (!(bus->lines & SERIAL_COMMAND))
        count_command(bus, line);
    toggle(bus, ns, line, 0);
    for (int slot = 0; slot < bus->slots; slot++)
        if (bus->devices[slot])
            bus->devices[slot]->hear(bus->devices[slot]->context, ns, bus->lines);
    plan(bus);
}

static void report(void *context, const struct serial_activity *what)
{
    const struct sio_bus *bus = context;
    if (bus->observer.activity)
        bus->observer.activity(bus->observer.context, what);
}

struct serial_port sio_bus_port(struct sio_bus *bus)
{
    return (struct serial_port){bus, drive, take_edge, quiet_until, report, take_signals};
}
