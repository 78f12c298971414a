#include "drive810/boards/socket6502.h"

static struct socket6502 *socket_of(struct processor *processor)
{
    return (struct socket6502 *)processor;
}

static inline const uint8_t *plain_byte(const struct socket6502 *socket, uint16_t address)
{
    return socket->wiring.plain_byte ? socket->wiring.plain_byte(socket->board, address) : NULL;
}

/* Running. */

static inline int64_t access_ns(const struct socket6502 *socket)
{
    return processor_time_of(&socket->processor, cpu_cycles(&socket->cpu.core) - 1);
}

__attribute__((noinline)) static void take_back_later(struct socket6502 *socket, int64_t ns)
{
    struct cpu6502 *cpu = &socket->cpu;
    socket->undo_registers = cpu->r;
    socket->undo_registers.pc = cpu_recent_pc(&cpu->core, 0);
    socket->undo_cycles = cpu->core.granted - cpu->core.start_budget;
    processor_wait(&socket->processor, ns);
    cpu6502_abandon(cpu);
}

/* An instruction's first access to a chip waits for the computer to get that far. Its others follow, since
 * the first may have changed something. */
static inline bool may_access(struct socket6502 *socket, int64_t ns)
{
    uint32_t instruction = socket->cpu.core.instructions;
    if (socket->cpu.abandoned)
        return false;
    if (ns > socket->processor.horizon_ns && !(socket->accessed && socket->accessed_in == instruction)) {
        take_back_later(socket, ns);
        return false;
    }
    socket->accessed = true;
    socket->accessed_in = instruction;
    socket->processor.accessed_ns = ns;
    return true;
}

bool socket6502_may_read_wires(struct socket6502 *socket, int64_t ns)
{
    if (ns > socket->processor.horizon_ns)
        take_back_later(socket, ns);
    return ns <= socket->processor.horizon_ns;
}

static uint8_t on_read(void *owner, uint16_t address)
{
    struct socket6502 *socket = owner;
    const uint8_t *byte = plain_byte(socket, address);
    if (byte) {
        cpu_steady_access(&socket->cpu.core);
        return *byte;
    }
    int64_t ns = access_ns(socket);
    return may_access(socket, ns) ? socket->wiring.read(socket->board, address, ns) : 0;
}

static void on_write(void *owner, uint16_t address, uint8_t value)
{
    struct socket6502 *socket = owner;
    int64_t ns = access_ns(socket);
    if (may_access(socket, ns))
        socket->wiring.write(socket->board, address, value, ns);
}

static void end_run(struct cpu6502 *cpu)
{
    cpu_set_budget(&cpu->core, 0);
    cpu_stop(&cpu->core);
}

static void on_renew(void *owner, uint16_t address, bool writing)
{
    (void)address, (void)writing;
    end_run(&((struct socket6502 *)owner)->cpu);
}

static void on_idle(void *owner, int period)
{
    processor_idle(&((struct socket6502 *)owner)->processor, period);
}

static void run_chip(struct cpu6502 *cpu)
{
    if (cpu->core.type == &cpu65c02_type)
        cpu65c02_run(cpu);
    else
        cpu6502_run(cpu);
}

static void run(struct processor *processor)
{
    struct socket6502 *socket = socket_of(processor);
    socket->accessed = false;
    run_chip(&socket->cpu);
    if (socket->cpu.abandoned)
        cpu6502_take_back(&socket->cpu, socket->undo_registers, socket->undo_cycles);
}

/* Scouting, for an instruction's first access to a chip. */

static void note_access(struct socket6502 *socket)
{
    if (socket->scouted_cycle < 0)
        socket->scouted_cycle = (int)cpu_cycles(&socket->scout.core) - 1;
}

static uint8_t scout_read(void *owner, uint16_t address)
{
    struct socket6502 *socket = owner;
    const uint8_t *block = socket->cpu.mapped.read[address / CPU_BLOCK_SIZE];
    const uint8_t *byte = block ? &block[address % CPU_BLOCK_SIZE] : plain_byte(socket, address);
    if (!byte)
        note_access(socket);
    return byte ? *byte : 0;
}

static void scout_write(void *owner, uint16_t address, uint8_t value)
{
    (void)value;
    struct socket6502 *socket = owner;
    if (!socket->cpu.mapped.write[address / CPU_BLOCK_SIZE])
        note_access(socket);
}

static void scout_renew(void *owner, uint16_t address, bool writing)
{
    (void)address, (void)writing;
    end_run(&((struct socket6502 *)owner)->scout);
}

static int cycles_before_access(struct processor *processor)
{
    struct socket6502 *socket = socket_of(processor);
    socket->scouted_cycle = -1;
    cpu6502_imitate(&socket->scout, &socket->cpu);
    run_chip(&socket->scout);
    return socket->scouted_cycle < 0 ? 0 : socket->scouted_cycle;
}

void socket6502_init(struct socket6502 *socket, struct socket6502_board wiring, void *board,
                     struct clock clock, bool lockstep)
{
    static const struct processor_socket driver = {run, cycles_before_access};
    static const struct cpu6502_bus skipping = {on_read, on_write, on_renew, on_idle, NULL};
    static const struct cpu6502_bus stepping = {on_read, on_write, on_renew, NULL, NULL};
    static const struct cpu6502_bus scouting = {scout_read, scout_write, scout_renew, NULL, NULL};
    socket->processor =
        (struct processor){.cpu = &socket->cpu.core, .socket = &driver, .clock = clock, .lockstep = lockstep};
    socket->wiring = wiring;
    socket->board = board;
    cpu6502_init(&socket->cpu, lockstep ? &stepping : &skipping, socket);
    cpu6502_set_margin(&socket->cpu, lockstep ? CPU_LOCKSTEP : 0);
    cpu6502_init(&socket->scout, &scouting, socket);
}

void socket6502_power_on(struct socket6502 *socket, int64_t ns)
{
    cpu6502_power_on(&socket->cpu);
    processor_power_on(&socket->processor, ns);
}

void socket6502_state(struct socket6502 *socket, struct state *state)
{
    cpu6502_state(&socket->cpu, state);
    processor_state(&socket->processor, state);
}
