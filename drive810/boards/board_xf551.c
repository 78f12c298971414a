/* The Atari XF551: an 8040 and a WD1772, with a two-sided mechanism at 300 rpm (Altirra Hardware Reference
 * Manual, 10.24). The controller moves the head and runs the motor. Nothing senses the door. */
#include "core/cpu/cpu8048.h"
#include "drive810/boards/wirings.h"

enum {
    P1_REGISTER = 0x03,
    P1_INTRQ = 0x04,
    P1_FM = 0x08,
    P1_NOT_RESET = 0x10,
    P1_READ = 0x20,
    P1_SECOND_SIDE = 0x40,
    P1_DATA_IN_LOW = 0x80,
    P2_SELECT_SHIFT = 6,
};

struct xf551 {
    struct board board;
    struct processor processor;
    struct cpu8048 cpu;
    uint8_t port_1; /* as last acted on */
};

static struct xf551 *board_of(struct processor *processor)
{
    return ((struct cpu8048 *)processor->cpu)->owner;
}

/* The controller's pins. */

static struct fdc_inputs fdc_inputs(const struct board *board)
{
    return (struct fdc_inputs){.ready = true,
                               .track_0 = mechanism_at_track_0(&board->mechanism),
                               .write_protect = mechanism_notch_covered(&board->mechanism),
                               .mfm = !(((const struct xf551 *)board)->port_1 & P1_FM)};
}

static void drq_changed(void *context, bool level)
{
    (void)context, (void)level;
}

static void step(void *context, bool inward, int64_t ns)
{
    struct board *board = context;
    if (mechanism_step(&board->mechanism, inward))
        board_head_moved(board, ns);
}

static void set_motor(void *context, bool on, int64_t ns)
{
    board_set_motor(context, on, ns);
    board_sense(context);
}

/* The CPU's pins. Each access that changes nothing says for how long it would go on doing so. */

static int64_t catch_up(struct xf551 *self, int64_t cycle)
{
    self->processor.accessed_ns = processor_time_of(&self->processor, cycle);
    fdc_run(&self->board.fdc, self->processor.accessed_ns);
    return self->processor.accessed_ns;
}

/* Either strobe selects the controller. Port 1 gives it the register and the direction. */
static uint8_t access_fdc(struct xf551 *self, uint8_t value, int64_t cycle)
{
    struct fdc *fdc = &self->board.fdc;
    enum fdc_register selected = self->port_1 & P1_REGISTER;
    bool changed = false;
    catch_up(self, cycle);
    if (self->port_1 & P1_READ) {
        value = fdc_peek(fdc, selected);
        changed = fdc_acknowledge(fdc, selected);
    } else if (self->port_1 & P1_NOT_RESET || selected == FDC_TRACK || selected == FDC_DATA) {
        changed = fdc_write(fdc, selected, value);
    }
    if (!changed)
        processor_steady_until(&self->processor, fdc_next_change(fdc));
    return value;
}

static uint8_t read_controller(struct xf551 *self, enum cpu8048_pins pins, int64_t cycle)
{
    const struct fdc *fdc = &self->board.fdc;
    if (pins == CPU8048_BUS)
        return access_fdc(self, 0xFF, cycle);
    catch_up(self, cycle);
    processor_steady_until(&self->processor, fdc_next_change(fdc));
    return pins == CPU8048_T1 ? fdc->drq : (uint8_t) ~(fdc->intrq ? 0 : P1_INTRQ);
}

static uint8_t read_pins(void *context, enum cpu8048_pins pins, int64_t cycle)
{
    struct xf551 *self = context;
    if (pins == CPU8048_BUS || pins == CPU8048_PORT_1 || pins == CPU8048_T1)
        return read_controller(self, pins, cycle);
    cpu_steady_access(&self->cpu.core);
    if (pins == CPU8048_PORT_2)
        return (uint8_t)(self->board.number << P2_SELECT_SHIFT) - 1;
    if (pins == CPU8048_INT)
        return (self->board.lines & SERIAL_COMMAND) != 0;
    return !(self->board.lines & SERIAL_DATA_OUT);
}

static void drive_port_1(struct xf551 *self, uint8_t value, int64_t ns)
{
    unsigned changed = self->port_1 ^ value;
    self->port_1 = value;
    self->board.mechanism.second_side = value & P1_SECOND_SIDE;
    if (changed & (P1_FM | P1_SECOND_SIDE))
        board_sense(&self->board);
    if (changed & ~value & P1_NOT_RESET)
        fdc_reset(&self->board.fdc);
    board_talk(&self->board, !(value & P1_DATA_IN_LOW), ns);
}

static void write_pins(void *context, enum cpu8048_pins pins, uint8_t value, int64_t cycle)
{
    struct xf551 *self = context;
    if (pins == CPU8048_BUS)
        access_fdc(self, value, cycle);
    else if (pins == CPU8048_PORT_1 && value != self->port_1)
        drive_port_1(self, value, catch_up(self, cycle));
    else
        processor_steady_until(&self->processor, CLOCK_NEVER);
}

/* The CPU's socket. */

static void on_idle(void *context, int period)
{
    processor_idle(&((struct xf551 *)context)->processor, period);
}

static int cycles_before_access(struct processor *processor)
{
    int cycles = cpu8048_cycles_before_access(&board_of(processor)->cpu);
    return cycles < 0 ? 0 : cycles;
}

static void run(struct processor *processor)
{
    if (cpu8048_run(&board_of(processor)->cpu, processor_cycle_at(processor, processor->horizon_ns)))
        processor_wait(processor, processor_time_of(processor, cpu_cycles(processor->cpu) +
                                                                   cycles_before_access(processor)));
}

/* The circuit as a whole. */

static void init(struct board *board, bool lockstep)
{
    static const struct processor_socket socket = {run, cycles_before_access};
    static const struct cpu8048_bus skipping = {read_pins, write_pins, on_idle};
    static const struct cpu8048_bus stepping = {read_pins, write_pins, NULL};
    struct xf551 *self = (struct xf551 *)board;
    cpu8048_init(&self->cpu, board->rom, lockstep ? &stepping : &skipping, self);
    self->processor = (struct processor){
        .cpu = &self->cpu.core, .socket = &socket, .clock = board->wiring->clock, .lockstep = lockstep};
    board->processor = &self->processor;
}

static void switch_on(struct board *board, int64_t ns)
{
    struct xf551 *self = (struct xf551 *)board;
    board_fill_ram(board, self->cpu.ram, sizeof self->cpu.ram);
    cpu8048_power_on(&self->cpu);
    processor_power_on(&self->processor, ns);
    self->port_1 = self->cpu.latches[CPU8048_PORT_1];
    fdc_init(&board->fdc, board->wiring->chip, &board->mechanism,
             (struct fdc_wiring){self, board_report, drq_changed, step, set_motor}, fdc_inputs(board), ns);
    drive_port_1(self, self->port_1, ns);
}

static void hear(struct board *board)
{
    (void)board; /* the pins are read straight from the wires */
}

static void circuit_state(struct board *board, struct state *state)
{
    struct xf551 *self = (struct xf551 *)board;
    cpu8048_state(&self->cpu, state);
    processor_state(&self->processor, state);
    if (state->loading)
        self->port_1 = self->cpu.latches[CPU8048_PORT_1];
}

static bool is_ram(uint16_t address)
{
    return address & CPU8048_RAM_AT;
}

static uint8_t peek(const struct board *board, uint16_t address)
{
    return is_ram(address) ? ((const struct xf551 *)board)->cpu.ram[address % CPU8048_RAM_SIZE]
                           : board->rom[address % CPU8048_ROM_SIZE];
}

static bool poke(struct board *board, uint16_t address, uint8_t value)
{
    if (is_ram(address))
        ((struct xf551 *)board)->cpu.ram[address % CPU8048_RAM_SIZE] = value;
    return is_ram(address);
}

static const struct board_circuit circuit = {sizeof(struct xf551), init,          switch_on, hear,
                                             fdc_inputs,           circuit_state, peek,      poke};

/* The ROM chip has 8 KB, of which the CPU sees the first half. Dumps come in both sizes. */
static const struct board_dump dumps[] = {
    {0x37DDA8B1, "revision 7.7 with a density patch"},
    {0xFC02766B, "revision 7.4"},
    {0xCA65EB5F, "revision 7.4"},
    {0xD438B4D9, "C101696-002"},
    {0xC9A8EC16, "C101696-002"},
    {0x38B97AE3, "revision 7.7"},
    {0x041F343B, "revision 7.7"},
    {0},
};

/* Timed from disks that the dumps formatted. */
static const struct formatter formatter = {{
    {11072, 0, ORDER_ODD_EVEN_18, 2944},
    {6848, 0, ORDER_ODD_EVEN_26, 2400},
    {10944, 0, {18, {1, 7, 13, 6, 12, 18, 5, 11, 17, 4, 10, 16, 3, 9, 15, 2, 8, 14}}, 2400},
}};

const struct board_wiring board_xf551 = {
    .circuit = &circuit,
    .clock = {1800, 1}, /* 15 clocks at 8.33 MHz */
    .address_mask = 0x1FFF,
    .rom_size = CPU8048_ROM_SIZE,
    .other_rom_size = 2 * (size_t)CPU8048_ROM_SIZE,
    .dumps = dumps,
    .formatter = &formatter,
    .chip = &fdc_wd1772,
    .millirpm = 300000,
    .stepper = {.half_tracks = 2},
};
