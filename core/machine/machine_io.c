/* The CPU's accesses to the chips, and to memory that is not mapped straight into it. */
#include "core/machine/machine_internal.h"

enum { GTIA_PAGE = 0xD0, POKEY_PAGE = 0xD2, PIA_PAGE = 0xD3, ANTIC_PAGE = 0xD4 };
enum { PACTL = 0xD302, PBCTL = 0xD303, PORTB_OS_ROM = 0x01 };

static uint16_t current_pc(const struct machine *machine)
{
    return cpu_recent_pc(&machine->cpu.core, 0);
}

static void note(struct machine *machine, int64_t now, enum serial_activity_kind kind, uint16_t pc,
                 uint8_t value)
{
    machine->port.report(machine->port.context,
                         &(struct serial_activity){.ns = clock_to_ns(machine->clock, now),
                                                   .kind = kind,
                                                   .pc = pc,
                                                   .value = value,
                                                   .stack = machine->cpu.r.s});
}

void machine_turn(void *owner, enum cpu6502_turn turn, uint16_t pc)
{
    struct machine *machine = owner;
    if (turn == CPU_WENT_UP) {
        int page = pc / MEMORY_PAGE_SIZE;
        if (machine->os_watch.call && !machine->memory.write[page] && machine->memory.read[page])
            machine->os_watch.call(machine->os_watch.context, current_pc(machine), pc);
        return;
    }
    int cycle = machine_cycle_in_line(machine);
    int64_t now = machine->line_start + cycle;
    if (turn == CPU_TOOK_IRQ)
        note(machine, now, SERIAL_ACTIVITY_ENTER, pc, SERIAL_BY_IRQ);
    else if (turn == CPU_TOOK_NMI)
        note(machine, now, SERIAL_ACTIVITY_ENTER, pc,
             machine->antic.line == VERTICAL_BLANK_LINE ? SERIAL_BY_VBI : SERIAL_BY_DLI);
    else
        note(machine, now, turn == CPU_RETURNED ? SERIAL_ACTIVITY_RETURN : SERIAL_ACTIVITY_MASK,
             current_pc(machine), cpu6502_flag(&machine->cpu.r, CPU_I));
}

/* During a wait for WSYNC and the few instructions after it, the place that costs the time is that write. */
void machine_note_unread(struct machine *machine, int64_t now)
{
    enum { AFTERMATH = LINE_CYCLES / 4 };
    bool waits = machine->wsync_pc >= 0 && now < machine->wsync_until + AFTERMATH;

    machine->pokey.unread_at[0] = machine->pokey.unread_at[1];
    machine->pokey.unread_at[1] = CLOCK_NEVER;
    note(machine, now, SERIAL_ACTIVITY_UNREAD, waits ? (uint16_t)machine->wsync_pc : current_pc(machine), 0);
}

/* Only the XL pulls its data bus up. The 800 has a second bus for its ROMs and most chips, which keeps the
 * last byte written to it unless the CPU is fetching its code there (Altirra Hardware Reference Manual, 2.3).
 */
static uint8_t open_bus(const struct machine *machine)
{
    const struct memory *memory = &machine->memory;
    if (memory->model == MACHINE_800 && memory->write[current_pc(machine) / MEMORY_PAGE_SIZE])
        return machine->second_bus;
    return memory->model == MACHINE_800XL ? 0xFF : machine->cpu.data;
}

/* After a change that ANTIC's plan for the line may depend on. The cycles so far keep their slots. */
static void reconsider(struct machine *machine, int cycle)
{
    if (cycle < HEAD_CYCLES)
        machine_end_window(machine);
    antic_reconsider(&machine->antic, cycle);
}

/* `value` is -1 for a read. */
static void control_cartridge(struct machine *machine, int cycle, uint16_t address, int value)
{
    uint8_t latch = cartridge_latch_after(&machine->memory.cartridge, address, value);
    if (latch == machine->memory.cartridge.latch)
        return;
    antic_run(&machine->antic, cycle);
    memory_latch_cartridge(&machine->memory, latch);
    machine_connect_ports(machine);
    reconsider(machine, cycle);
}

static uint8_t peek_cartridge(const struct machine *machine, uint16_t address, uint8_t otherwise)
{
    return cartridge_shows_latch(&machine->memory.cartridge, address) ? machine->memory.cartridge.latch
                                                                      : otherwise;
}

/* An access to a cold block counts towards giving it up, so it is never steady. The OS tests RAM before it
 * writes. */
static uint8_t read_cold_block(struct machine *machine, int cycle, uint16_t address)
{
    uint16_t pc = current_pc(machine);
    bool in_os = pc >= OS_START && !machine->memory.write[pc / MEMORY_PAGE_SIZE];
    bool branches = !in_os &&
                    cold_holds(memory_cold_block(&machine->memory, address), address % CPU_BLOCK_SIZE) &&
                    machine_branches_on(machine, pc, address);
    memory_access_cold(&machine->memory, address, false, branches);
    if (branches) {
        int64_t now = machine->line_start + cycle;
        pokey_run(&machine->pokey, now);
        machine->port.report(machine->port.context,
                             &(struct serial_activity){.ns = clock_to_ns(machine->clock, now),
                                                       .kind = SERIAL_ACTIVITY_COLD_RAM,
                                                       .address = address,
                                                       .pc = pc});
        machine_follow_irq(machine);
    }
    return machine->memory.read[address / MEMORY_PAGE_SIZE][address % MEMORY_PAGE_SIZE];
}

__attribute__((noinline)) static void write_elsewhere(struct machine *machine, int cycle, uint16_t address,
                                                      uint8_t value)
{
    if (address >> 8 == CARTRIDGE_CONTROL_PAGE)
        control_cartridge(machine, cycle, address, value);
    bool cold = memory_cold_block(&machine->memory, address);
    const uint8_t *byte = machine_ram(machine, address);
    if (!byte)
        machine->second_bus = value; /* no read of it counts as steady */
    else if (cold || *byte != value)
        machine_poke(machine, address, value);
    if (!cold)
        cpu_steady_access(&machine->cpu.core);
}

__attribute__((noinline)) static uint8_t read_pokey(struct machine *machine, int64_t now, uint16_t address)
{
    int64_t unread_at = machine->pokey.unread_at[0];
    uint8_t value = pokey_read(&machine->pokey, now, address, current_pc(machine));
    int64_t steady_until =
        cpu_wants_promise(&machine->cpu.core) ? pokey_steady_until(&machine->pokey, address) : 0;
    if (steady_until > now)
        cpu_steady_until(&machine->cpu.core, steady_until);
    if (machine->pokey.unread_at[0] != unread_at)
        machine_follow_irq(machine);
    return value;
}

__attribute__((noinline)) static uint8_t read_pia(struct machine *machine, uint16_t address)
{
    uint16_t control = PACTL | (address & 1);
    uint8_t flags = pia_peek(&machine->pia, control);
    uint8_t value = pia_read(&machine->pia, address);
    if (pia_peek(&machine->pia, control) == flags)
        cpu_steady_access(&machine->cpu.core);
    else
        machine_follow_pia(machine);
    return value;
}

__attribute__((noinline)) static uint8_t read_gtia(struct machine *machine, int cycle, unsigned reg)
{
    if (reg < TRIG0)
        antic_draw(&machine->antic, cycle, 2 * cycle + GTIA_READ_DELAY);
    else
        cpu_steady_access(&machine->cpu.core);
    return gtia_read(&machine->gtia, reg);
}

__attribute__((noinline)) static uint8_t read_antic(struct machine *machine, int cycle, unsigned reg)
{
    if (cpu_wants_promise(&machine->cpu.core))
        cpu_steady_until(&machine->cpu.core,
                         machine->line_start + antic_steady_until(&machine->antic, cycle, reg));
    return antic_read(&machine->antic, cycle, reg);
}

__attribute__((noinline)) static uint8_t read_elsewhere(struct machine *machine, int cycle, uint16_t address)
{
    if (address >> 8 == CARTRIDGE_CONTROL_PAGE) {
        control_cartridge(machine, cycle, address, -1);
        return peek_cartridge(machine, address, open_bus(machine));
    }
    return memory_cold_block(&machine->memory, address) ? read_cold_block(machine, cycle, address)
                                                        : open_bus(machine);
}

/* Each chip has a function to itself, here and for writes, so that none pays for the registers of another. */
uint8_t machine_read(void *owner, uint16_t address)
{
    struct machine *machine = owner;
    int cycle = machine_cycle_in_line(machine);
    switch (address >> 8) {
    case GTIA_PAGE: return read_gtia(machine, cycle, address % GTIA_REGISTERS);
    case POKEY_PAGE: return read_pokey(machine, machine->line_start + cycle, address);
    case PIA_PAGE: return read_pia(machine, address);
    case ANTIC_PAGE: return read_antic(machine, cycle, address % ANTIC_REGISTERS);
    default: return read_elsewhere(machine, cycle, address);
    }
}

const uint8_t *machine_ram(const struct machine *machine, uint16_t address)
{
    const uint8_t *page = machine->memory.write[address / MEMORY_PAGE_SIZE];
    return page ? page + address % MEMORY_PAGE_SIZE : NULL;
}

void machine_catch_up(struct machine *machine)
{
    int cycle = machine_cycle_in_line(machine);

    if (cycle >= HEAD_CYCLES)
        antic_draw(&machine->antic, cycle, 2 * cycle - 2);
}

uint8_t machine_peek(struct machine *machine, uint16_t address)
{
    const uint8_t *page = machine->memory.read[address / MEMORY_PAGE_SIZE];
    if (page)
        return page[address % MEMORY_PAGE_SIZE];
    int cycle = machine_cycle_in_line(machine);
    switch (address >> 8) {
    case GTIA_PAGE: machine_catch_up(machine); return gtia_read(&machine->gtia, address % GTIA_REGISTERS);
    case POKEY_PAGE: return pokey_peek(&machine->pokey, machine->line_start + cycle, address);
    case PIA_PAGE: return pia_peek(&machine->pia, address);
    case ANTIC_PAGE: return antic_read(&machine->antic, cycle, address % ANTIC_REGISTERS);
    case CARTRIDGE_CONTROL_PAGE: return peek_cartridge(machine, address, 0xFF);
    default: return 0xFF;
    }
}

__attribute__((noinline)) static void change_gtia(struct machine *machine, int cycle, unsigned reg,
                                                  uint8_t value)
{
    struct gtia *gtia = &machine->gtia;
    if (reg == CONSOL)
        pokey_set_speaker(&machine->pokey, machine->line_start + cycle, value & CONSOL_SPEAKER);
    else if (reg < COLPM0 || reg > COLBK || gtia->drawing)
        antic_draw(&machine->antic, cycle, 2 * cycle + gtia_write_delay(reg));
    if (reg == PRIOR && ((value ^ gtia->registers[PRIOR]) & PRIOR_MODE)) {
        gtia_write(gtia, PRIOR, (gtia->registers[PRIOR] & PRIOR_MODE) | (value & ~PRIOR_MODE));
        antic_draw(&machine->antic, cycle, 2 * cycle + GTIA_MODE_DELAY);
    }
    gtia_write(gtia, reg, value);
    if (reg == GRACTL) {
        reconsider(machine, cycle);
        machine_follow_listening(machine);
    }
    if (reg == CONSOL)
        machine_follow_irq(machine);
}

static void write_gtia(struct machine *machine, int cycle, unsigned reg, uint8_t value)
{
    bool fed_by_dma = reg >= GRAFP0 && reg <= GRAFM;
    if (value == machine->gtia.registers[reg] && !fed_by_dma && reg != HITCLR)
        cpu_steady_access(&machine->cpu.core);
    else
        change_gtia(machine, cycle, reg, value);
}

static void drive_line(struct machine *machine, int64_t now, enum serial_line line, bool *level, bool wanted)
{
    if (*level == wanted)
        return;
    *level = wanted;
    pokey_run(&machine->pokey, now);
    machine->port.drive(machine->port.context, clock_to_ns(machine->clock, now), line, wanted);
}

static void drive_lines(struct machine *machine, int64_t now)
{
    drive_line(machine, now, SERIAL_COMMAND, &machine->command, pia_command(&machine->pia));
    drive_line(machine, now, SERIAL_MOTOR, &machine->motor, pia_motor(&machine->pia));
}

void machine_take_signals(struct machine *machine, int64_t now)
{
    struct serial_signals signals = machine->port.take_signals(machine->port.context);

    machine->signals_due = clock_to_cycle(machine->clock, signals.next_ns);
    if (!signals.fell && !signals.rose)
        return;
    for (int port_b = 0; port_b < 2; port_b++) {
        enum serial_line line = port_b ? SERIAL_INTERRUPT : SERIAL_PROCEED;
        if (signals.fell & line)
            pia_signal(&machine->pia, port_b, false);
        if (signals.rose & line)
            pia_signal(&machine->pia, port_b, true);
    }
    drive_lines(machine, now);
    cpu_disturb(&machine->cpu.core);
}

void machine_follow_pia(struct machine *machine)
{
    int cycle = machine_cycle_in_line(machine);
    uint8_t port_b = pia_port_b(&machine->pia);
    if (port_b != machine->memory.port_b && machine->memory.model != MACHINE_800) {
        if ((port_b ^ machine->memory.port_b) & PORTB_OS_ROM)
            note(machine, machine->line_start + cycle, SERIAL_ACTIVITY_OS_ROM, current_pc(machine),
                 port_b & PORTB_OS_ROM);
        antic_run(&machine->antic, cycle);
        memory_select(&machine->memory, port_b);
        reconsider(machine, cycle);
    }
    drive_lines(machine, machine->line_start + cycle);
    machine_follow_irq(machine);
}

__attribute__((noinline)) static void write_pia(struct machine *machine, int cycle, uint16_t address,
                                                uint8_t value)
{
    if ((address & 3) == (PBCTL & 3)) {
        int64_t now = machine->line_start + cycle;
        pokey_run(&machine->pokey, now);
        machine->port.report(machine->port.context,
                             &(struct serial_activity){.ns = clock_to_ns(machine->clock, now),
                                                       .kind = SERIAL_ACTIVITY_WRITE,
                                                       .address = PBCTL,
                                                       .pc = current_pc(machine),
                                                       .value = value});
    }
    pia_write(&machine->pia, address, value);
    machine_follow_pia(machine);
}

void machine_poke(struct machine *machine, uint16_t address, uint8_t value)
{
    uint8_t *page = machine->memory.write[address / MEMORY_PAGE_SIZE];
    if (memory_cold_block(&machine->memory, address))
        memory_access_cold(&machine->memory, address, true, false);
    if (!page || page[address % MEMORY_PAGE_SIZE] == value)
        return;
    int cycle = machine_cycle_in_line(machine);
    antic_run(&machine->antic, cycle);
    page[address % MEMORY_PAGE_SIZE] = value;
    memory_set_guard(&machine->memory, address, false);
    reconsider(machine, cycle);
    cpu_disturb(&machine->cpu.core);
}

__attribute__((noinline)) static void write_pokey(struct machine *machine, int64_t now, uint16_t address,
                                                  uint8_t value)
{
    if (pokey_write(&machine->pokey, now, address, value, current_pc(machine)))
        machine_follow_irq(machine);
}

__attribute__((noinline)) static void write_antic(struct machine *machine, int cycle, unsigned reg,
                                                  uint8_t value)
{
    if (reg == WSYNC) {
        machine_wait_for_sync(machine, cycle);
    } else if (antic_write(&machine->antic, cycle, reg, value)) {
        machine_end_window_at(machine, cycle);
        machine_follow_listening(machine);
    }
}

void machine_write(void *owner, uint16_t address, uint8_t value)
{
    struct machine *machine = owner;
    int cycle = machine_cycle_in_line(machine);
    switch (address >> 8) {
    case GTIA_PAGE: write_gtia(machine, cycle, address % GTIA_REGISTERS, value); break;
    case POKEY_PAGE: write_pokey(machine, machine->line_start + cycle, address, value); break;
    case PIA_PAGE: write_pia(machine, cycle, address, value); break;
    case ANTIC_PAGE: write_antic(machine, cycle, address % ANTIC_REGISTERS, value); break;
    default: write_elsewhere(machine, cycle, address, value);
    }
}
