#include "core/cpu/cpu8048_opcodes.h"

enum {
    MEMORY_BANK = 0x800,
    PAGE = 0xF00,
    INT_HANDLER = 3,
    TIMER_HANDLER = 7,
    PRESCALE = 32,
    DJNZ_CYCLES = 2,
    /* With any of these, something has to be looked at between two instructions. */
    RESTLESS = CPU8048_INT_ENABLED | CPU8048_TIMER_INT_ENABLED | CPU8048_COUNTING,
};

void cpu8048_init(struct cpu8048 *cpu, const uint8_t rom[CPU8048_ROM_SIZE], const struct cpu8048_bus *bus,
                  void *owner)
{
    *cpu = (struct cpu8048){.core.type = &cpu8048_type, .rom = rom, .bus = bus, .owner = owner};
    cpu8048_power_on(cpu);
}

void cpu8048_power_on(struct cpu8048 *cpu)
{
    cpu_power_on(&cpu->core);
    cpu->pc = cpu->a = cpu->timer = cpu->prescaler = 0;
    cpu->timer_cycle = 0;
    cpu->flags = CPU8048_ONE;
    memset(cpu->latches, 0xFF, sizeof cpu->latches);
}

/* The timer is worked out when it is looked at. */

static void count(struct cpu8048 *cpu, uint64_t ticks)
{
    if (cpu->timer + ticks > UINT8_MAX)
        cpu->flags |= CPU8048_TF | (cpu->flags & CPU8048_TIMER_INT_ENABLED ? CPU8048_TIMER_INT_PENDING : 0);
    cpu->timer = (uint8_t)(cpu->timer + ticks);
}

static void update_timer(struct cpu8048 *cpu)
{
    int64_t now = cpu_cycles(&cpu->core);
    uint64_t cycles = (uint64_t)(cpu->prescaler + now - cpu->timer_cycle);
    cpu->timer_cycle = now;
    if (!(cpu->flags & CPU8048_TIMING))
        return;
    count(cpu, cycles / PRESCALE);
    cpu->prescaler = (uint8_t)(cycles % PRESCALE);
}

/* No loop that depends on a running timer is skipped. */
static void use_timer(struct cpu8048 *cpu)
{
    update_timer(cpu);
    cpu->core.changed |= (cpu->flags & CPU8048_TIMING) != 0;
}

/* The same, where only an overflow matters. */
CPU_INLINE void watch_timer(struct cpu8048 *cpu)
{
    if (!(cpu->flags & CPU8048_TIMING))
        return;
    cpu_disturb(&cpu->core);
    if (cpu->prescaler + cpu_cycles(&cpu->core) - cpu->timer_cycle >= (UINT8_MAX + 1 - cpu->timer) * PRESCALE)
        update_timer(cpu);
}

void cpu8048_state(struct cpu8048 *cpu, struct state *state)
{
    update_timer(cpu);
    state_section(state, "8048");
    STATE_RANGE(state, cpu, pc, 0, CPU8048_ROM_SIZE - 1);
    STATE_FIELD(state, cpu, a);
    STATE_FIELD(state, cpu, timer);
    STATE_RANGE(state, cpu, prescaler, 0, PRESCALE - 1);
    STATE_FIELD(state, cpu, flags);
    STATE_ARRAY(state, cpu, latches);
    STATE_ARRAY(state, cpu, ram);
    cpu_state(&cpu->core, state);
    cpu->timer_cycle = cpu_cycles(&cpu->core);
}

/* Memory and pins. */

CPU_INLINE uint8_t observed(struct cpu8048 *cpu, unsigned address, uint8_t value, bool writing)
{
    if (cpu->core.hooks.access && cpu->core.watched[address / CPU_BLOCK_SIZE])
        cpu->core.hooks.access(cpu->core.hooks.context, (uint16_t)address, value, writing);
    return value;
}

CPU_INLINE uint8_t read_ram(struct cpu8048 *cpu, unsigned address)
{
    return observed(cpu, CPU8048_RAM_AT + address, cpu->ram[address], false);
}

CPU_INLINE void write_ram(struct cpu8048 *cpu, unsigned address, uint8_t value)
{
    cpu->core.changed |= cpu->ram[address] ^ value;
    cpu->ram[address] = value;
    observed(cpu, CPU8048_RAM_AT + address, value, true);
}

static uint8_t read_table(struct cpu8048 *cpu, unsigned page)
{
    return observed(cpu, page | cpu->a, cpu->rom[page | cpu->a], false);
}

/* The PC does not carry into the bit of the memory bank. */
CPU_INLINE uint8_t fetch(struct cpu8048 *cpu)
{
    uint8_t byte = cpu->rom[cpu->pc];
    cpu->pc = (cpu->pc & MEMORY_BANK) | ((cpu->pc + 1) & (MEMORY_BANK - 1));
    return byte;
}

CPU_INLINE unsigned register_at(const struct cpu8048 *cpu, unsigned number)
{
    return (cpu->flags & CPU8048_BS ? CPU8048_SECOND_REGISTERS_AT : 0) + number;
}

CPU_INLINE uint8_t get(struct cpu8048 *cpu, enum cpu8048_operand operand, uint8_t opcode)
{
    switch (operand) {
    case OPERAND_REGISTER: return read_ram(cpu, register_at(cpu, opcode & 7));
    case OPERAND_INDIRECT: return read_ram(cpu, cpu->ram[register_at(cpu, opcode & 1)]);
    case OPERAND_IMMEDIATE: return fetch(cpu);
    case OPERAND_PSW: return (uint8_t)cpu->flags;
    case OPERAND_TIMER: return cpu->timer;
    default: return cpu->a;
    }
}

CPU_INLINE void put(struct cpu8048 *cpu, enum cpu8048_operand operand, uint8_t opcode, unsigned value)
{
    switch (operand) {
    case OPERAND_REGISTER: write_ram(cpu, register_at(cpu, opcode & 7), (uint8_t)value); break;
    case OPERAND_INDIRECT: write_ram(cpu, cpu->ram[register_at(cpu, opcode & 1)], (uint8_t)value); break;
    case OPERAND_PSW: cpu->flags = (cpu->flags & ~0xFFu) | (uint8_t)value | CPU8048_ONE; break;
    case OPERAND_TIMER: cpu->timer = (uint8_t)value; break;
    default: cpu->a = (uint8_t)value; break;
    }
}

/* A port's pin is low where its latch or the outside pulls it down. */
CPU_INLINE uint8_t read_pins(struct cpu8048 *cpu, enum cpu8048_pins pins, int64_t cycle)
{
    cpu->core.steady = false;
    uint8_t value = cpu->bus->read(cpu->owner, pins, cycle);
    cpu->core.changed |= !cpu->core.steady;
    return pins == CPU8048_PORT_1 || pins == CPU8048_PORT_2 ? value & cpu->latches[pins] : value;
}

static void write_pins(struct cpu8048 *cpu, enum cpu8048_pins pins, uint8_t value, int64_t cycle)
{
    cpu->core.steady = false;
    cpu->bus->write(cpu->owner, pins, value, cycle);
    cpu->core.changed |= !cpu->core.steady;
}

static void set_latch(struct cpu8048 *cpu, enum cpu8048_pins pins, unsigned value, int64_t cycle)
{
    cpu->core.changed |= cpu->latches[pins] ^ (uint8_t)value;
    cpu->latches[pins] = (uint8_t)value;
    write_pins(cpu, pins, (uint8_t)value, cycle);
}

/* Arithmetic. */

CPU_INLINE void set_flag(struct cpu8048 *cpu, uint32_t flag, bool on)
{
    cpu->flags = on ? cpu->flags | flag : cpu->flags & ~flag;
}

CPU_INLINE void add(struct cpu8048 *cpu, unsigned value, bool carry)
{
    unsigned sum = cpu->a + value + carry;
    set_flag(cpu, CPU8048_AC, (cpu->a & 0x0Fu) + (value & 0x0F) + carry > 0x0F);
    set_flag(cpu, CPU8048_C, sum > 0xFF);
    cpu->a = (uint8_t)sum;
}

static void adjust_decimal(struct cpu8048 *cpu)
{
    unsigned sum = cpu->a + ((cpu->a & 0x0F) > 9 || cpu->flags & CPU8048_AC ? 6u : 0);
    if (sum > 0x9F || cpu->flags & CPU8048_C) {
        sum += 0x60;
        cpu->flags |= CPU8048_C;
    }
    cpu->a = (uint8_t)sum;
}

CPU_INLINE void shift(struct cpu8048 *cpu, unsigned value, bool carry)
{
    cpu->a = (uint8_t)value;
    set_flag(cpu, CPU8048_C, carry);
}

CPU_INLINE void exchange(struct cpu8048 *cpu, enum cpu8048_operand operand, uint8_t opcode, unsigned mask)
{
    unsigned value = get(cpu, operand, opcode), difference = (value ^ cpu->a) & mask;
    put(cpu, operand, opcode, value ^ difference);
    cpu->a ^= (uint8_t)difference;
}

/* Jumps. */

static void watch_for_idle_loop(struct cpu8048 *cpu)
{
    uint64_t state = cpu->pc | (uint64_t)cpu->a << 16 |
                     (uint64_t)(cpu->flags & CPU8048_TIMING ? 0 : cpu->timer) << 24 |
                     (uint64_t)cpu->flags << 32;
    int period = cpu_loop_period(&cpu->core, state, cpu_cycles(&cpu->core));
    if (period < 0)
        return;
    if (period)
        cpu->bus->idle(cpu->owner, period);
    cpu_note_loop(&cpu->core, state, cpu_cycles(&cpu->core));
}

CPU_INLINE void jump(struct cpu8048 *cpu, unsigned target)
{
    bool backwards = target < cpu->pc;
    cpu->pc = (uint16_t)target;
    if (backwards && cpu->bus->idle && !cpu_loop_disturbed(&cpu->core))
        watch_for_idle_loop(cpu);
}

/* The target is in the page of the instruction's second byte. */
CPU_INLINE void jump_if(struct cpu8048 *cpu, bool condition)
{
    unsigned page = cpu->pc & PAGE, target = page | fetch(cpu);
    if (condition)
        jump(cpu, target);
}

/* A DJNZ to itself runs all the turns that begin within the budget at once, except the last. */
CPU_INLINE void count_down(struct cpu8048 *cpu, uint8_t opcode)
{
    unsigned count = (uint8_t)(get(cpu, OPERAND_REGISTER, opcode) - 1);
    if (cpu->rom[cpu->pc] == (cpu->pc & 0xFF) - 1 && count > 1 && cpu->core.budget > 0 && cpu->bus->idle &&
        !cpu->core.attention && !(cpu->flags & RESTLESS) && !cpu->core.hooks.access) {
        unsigned turns = (unsigned)clock_earlier(count - 1, cpu->core.budget / DJNZ_CYCLES);
        count -= turns;
        cpu->core.budget -= (int32_t)turns * DJNZ_CYCLES;
    }
    put(cpu, OPERAND_REGISTER, opcode, count);
    jump_if(cpu, count);
}

/* An interrupt's handler stays in the first memory bank. */
CPU_INLINE unsigned long_address(struct cpu8048 *cpu, uint8_t opcode)
{
    bool second_bank = (cpu->flags & (CPU8048_MB | CPU8048_IN_HANDLER)) == CPU8048_MB;
    return (second_bank ? MEMORY_BANK : 0) | (opcode & 0xE0u) << 3 | fetch(cpu);
}

static void call(struct cpu8048 *cpu, enum cpu_call_kind kind, uint16_t from, unsigned target)
{
    unsigned at = CPU8048_STACK_AT + 2 * (cpu->flags & CPU8048_SP);
    cpu_note_call(&cpu->core, (cpu->flags + 1) & CPU8048_SP, kind, from, (uint16_t)target);
    write_ram(cpu, at, (uint8_t)cpu->pc);
    write_ram(cpu, at + 1, (uint8_t)((cpu->flags & 0xF0) | cpu->pc >> 8));
    cpu->flags = (cpu->flags & ~CPU8048_SP) | ((cpu->flags + 1) & CPU8048_SP);
    cpu->pc = (uint16_t)target;
}

static void go_back(struct cpu8048 *cpu, bool restoring)
{
    cpu->flags = (cpu->flags & ~CPU8048_SP) | ((cpu->flags - 1) & CPU8048_SP);
    unsigned at = CPU8048_STACK_AT + 2 * (cpu->flags & CPU8048_SP);
    uint8_t low = read_ram(cpu, at), high = read_ram(cpu, at + 1);
    cpu->pc = (uint16_t)((high & 0x0F) << 8 | low);
    if (restoring)
        cpu->flags = (cpu->flags & ~(0xF0u | CPU8048_IN_HANDLER)) | (high & 0xF0);
}

/* Instructions. */

CPU_INLINE void use_pins(struct cpu8048 *cpu, const struct cpu8048_opcode *op, int64_t cycle)
{
    enum cpu8048_pins pins = op->argument;
    switch (op->operation) {
    case OP_JUMP_IF_HIGH: jump_if(cpu, read_pins(cpu, pins, cycle)); break;
    case OP_JUMP_IF_LOW: jump_if(cpu, !read_pins(cpu, pins, cycle)); break;
    case OP_IN: cpu->a = read_pins(cpu, pins, cycle); break;
    case OP_OUTL: set_latch(cpu, pins, cpu->a, cycle); break;
    case OP_ANL_PORT: set_latch(cpu, pins, cpu->latches[pins] & fetch(cpu), cycle); break;
    case OP_ORL_PORT: set_latch(cpu, pins, cpu->latches[pins] | fetch(cpu), cycle); break;
    case OP_MOVX_OUT: write_pins(cpu, pins, cpu->a, cycle); break;
    /* With no 8243 to answer, the expander's instructions only leave their data on port 2. */
    case OP_MOVD_OUT: set_latch(cpu, pins, (cpu->latches[pins] & 0xF0u) | (cpu->a & 0x0F), cycle); break;
    default:
        set_latch(cpu, pins, cpu->latches[pins] | 0x0Fu, cycle);
        cpu->a = read_pins(cpu, pins, cycle) & 0x0F;
        break;
    }
}

CPU_INLINE void execute(struct cpu8048 *cpu, const struct cpu8048_opcode *op, uint8_t opcode)
{
    uint32_t argument = op->argument, flags = cpu->flags;
    unsigned a = cpu->a;
    bool carry = flags & CPU8048_C;
    switch (op->operation) {
    case OP_ADD: add(cpu, get(cpu, argument, opcode), false); break;
    case OP_ADDC: add(cpu, get(cpu, argument, opcode), carry); break;
    case OP_ANL: cpu->a &= get(cpu, argument, opcode); break;
    case OP_ORL: cpu->a |= get(cpu, argument, opcode); break;
    case OP_XRL: cpu->a ^= get(cpu, argument, opcode); break;
    case OP_LOAD: cpu->a = get(cpu, argument, opcode); break;
    case OP_STORE: put(cpu, argument, opcode, a); break;
    case OP_STORE_IMMEDIATE: put(cpu, argument, opcode, fetch(cpu)); break;
    case OP_XCH: exchange(cpu, argument, opcode, 0xFF); break;
    case OP_XCHD: exchange(cpu, argument, opcode, 0x0F); break;
    case OP_INC: put(cpu, argument, opcode, get(cpu, argument, opcode) + 1u); break;
    case OP_DEC: put(cpu, argument, opcode, get(cpu, argument, opcode) - 1u); break;
    case OP_CLR: cpu->a = 0; break;
    case OP_CPL: cpu->a = (uint8_t)~a; break;
    case OP_DA: adjust_decimal(cpu); break;
    case OP_SWAP: cpu->a = (uint8_t)(a << 4 | a >> 4); break;
    case OP_RL: cpu->a = (uint8_t)(a << 1 | a >> 7); break;
    case OP_RR: cpu->a = (uint8_t)(a >> 1 | a << 7); break;
    case OP_RLC: shift(cpu, a << 1 | carry, a & 0x80); break;
    case OP_RRC: shift(cpu, a >> 1 | (unsigned)carry << 7, a & 1); break;
    case OP_MOVP: cpu->a = read_table(cpu, cpu->pc & PAGE); break;
    case OP_MOVP3: cpu->a = read_table(cpu, 0x300); break;
    case OP_SET: cpu->flags |= argument; break;
    case OP_CLEAR: cpu->flags &= ~argument; break;
    case OP_FLIP: cpu->flags ^= argument; break;
    case OP_START:
        cpu->flags = (flags & ~(CPU8048_TIMING | CPU8048_COUNTING | CPU8048_T1_WAS_HIGH)) | argument;
        cpu->prescaler = 0;
        cpu_disturb(&cpu->core);
        break;
    case OP_JTF:
        cpu->flags &= ~argument;
        jump_if(cpu, flags & argument);
        break;
    case OP_JUMP_IF_SET: jump_if(cpu, flags & argument); break;
    case OP_JUMP_IF_CLEAR: jump_if(cpu, !(flags & argument)); break;
    case OP_JB: jump_if(cpu, a >> (opcode >> 5) & 1); break;
    case OP_JZ: jump_if(cpu, !a); break;
    case OP_JNZ: jump_if(cpu, a); break;
    case OP_DJNZ: count_down(cpu, opcode); break;
    case OP_JMP: jump(cpu, long_address(cpu, opcode)); break;
    case OP_JMPP: jump(cpu, (cpu->pc & PAGE) | read_table(cpu, cpu->pc & PAGE)); break;
    case OP_CALL: call(cpu, CPU_CALL, cpu_recent_pc(&cpu->core, 0), long_address(cpu, opcode)); break;
    case OP_RET: go_back(cpu, false); break;
    case OP_RETR: go_back(cpu, true); break;
    default: break;
    }
}

/* Between two instructions. */

/* True for active. */
static bool read_int(struct cpu8048 *cpu, int64_t cycle)
{
    bool high = read_pins(cpu, CPU8048_INT, cycle);
    cpu->int_stays_high = high && cpu->core.steady;
    return !high;
}

/* True where it has entered a handler. */
CPU_INLINE bool sample_inputs(struct cpu8048 *cpu)
{
    int64_t cycle = cpu_cycles(&cpu->core);
    if (cpu->flags & CPU8048_TIMER_INT_ENABLED)
        watch_timer(cpu);
    if (cpu->flags & CPU8048_COUNTING) {
        bool high = read_pins(cpu, CPU8048_T1, cycle);
        if (!high && cpu->flags & CPU8048_T1_WAS_HIGH)
            count(cpu, 1);
        set_flag(cpu, CPU8048_T1_WAS_HIGH, high);
    }
    if (cpu->flags & CPU8048_IN_HANDLER)
        return false;
    bool external = cpu->flags & CPU8048_INT_ENABLED && !cpu->int_stays_high && read_int(cpu, cycle);
    if (!external && !(cpu->flags & CPU8048_TIMER_INT_PENDING))
        return false;
    cpu->flags = (cpu->flags & ~(external ? 0u : CPU8048_TIMER_INT_PENDING)) | CPU8048_IN_HANDLER;
    cpu->core.start_budget = cpu->core.budget;
    cpu->core.budget -= 2;
    call(cpu, CPU_IRQ, cpu->pc, external ? INT_HANDLER : TIMER_HANDLER);
    return true;
}

CPU_INLINE int cycles_before_access(const struct cpu8048 *cpu)
{
    int cycles = cpu8048_opcodes[cpu->rom[cpu->pc]].access_by_cycle - 1;
    return cycles < 0 && cpu->flags & (CPU8048_INT_ENABLED | CPU8048_COUNTING) ? 0 : cycles;
}

int cpu8048_cycles_before_access(const struct cpu8048 *cpu)
{
    return cycles_before_access(cpu);
}

/* What few instructions need first. False where the instruction is not next after all. */
CPU_INLINE bool attend(struct cpu8048 *cpu)
{
    struct cpu *core = &cpu->core;
    if (cpu->flags & RESTLESS && !(core->attention & CPU_HOOK_DONE) && sample_inputs(cpu))
        return false;
    if (!core->attention)
        return true;
    update_timer(cpu);
    return cpu_announce(core);
}

/* False, with nothing done, where it would use a pin too late. The compiler makes one of these for each
 * opcode, in which all that the table says is constant. */
CPU_INLINE bool run_instruction(struct cpu8048 *cpu, uint8_t opcode, int64_t last_access_cycle)
{
    struct cpu *core = &cpu->core;
    const struct cpu8048_opcode *op = &cpu8048_opcodes[opcode];
    int64_t access_cycle = cpu_cycles(core) + op->access_by_cycle - 1;
    if (op->access_by_cycle && access_cycle > last_access_cycle)
        return false;
    core->history[++core->instructions % CPU_HISTORY] = cpu->pc;
    core->start_budget = core->budget;
    core->budget -= 1 + op->extra_cycles;
    fetch(cpu);
    if (op->operation == OP_JTF)
        watch_timer(cpu);
    else if (op->uses_timer)
        use_timer(cpu);
    if (op->access_by_cycle)
        use_pins(cpu, op, access_cycle);
    else
        execute(cpu, op, opcode);
    return true;
}

#define CASE(opcode)                                                                                         \
    case opcode:                                                                                             \
        return run_instruction(cpu, opcode, last_access_cycle);
#define CASES_4(at) CASE(at) CASE((at) + 1) CASE((at) + 2) CASE((at) + 3)
#define CASES_16(at) CASES_4(at) CASES_4((at) + 4) CASES_4((at) + 8) CASES_4((at) + 12)
#define CASES_64(at) CASES_16(at) CASES_16((at) + 16) CASES_16((at) + 32) CASES_16((at) + 48)

CPU_INLINE bool run_next(struct cpu8048 *cpu, int64_t last_access_cycle)
{
    switch (cpu->rom[cpu->pc]) {
        CASES_64(0x00) CASES_64(0x40) CASES_64(0x80) CASES_64(0xC0)
    }
    return false;
}

bool cpu8048_run(struct cpu8048 *cpu, int64_t last_access_cycle)
{
    struct cpu *core = &cpu->core;
    bool waits = false;
    cpu->int_stays_high = false;
    while (core->budget >= 0 && !waits) {
        if (RARELY(core->attention | (cpu->flags & RESTLESS))) {
            if (core->attention & CPU_WANT_STOP)
                break;
            int before = cycles_before_access(cpu);
            waits = before >= 0 && cpu_cycles(core) + before > last_access_cycle;
            if (waits || !attend(cpu))
                continue;
        }
        waits = !run_next(cpu, last_access_cycle);
    }
    update_timer(cpu);
    core->attention &= ~CPU_WANT_STOP;
    cpu_set_budget(core, 0);
    return waits;
}
