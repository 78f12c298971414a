/* The 6502's pins: its memory map, its interrupt inputs and the cycles that need the owner. */
#include "core/cpu/cpu6502_cycles.h"

void cpu6502_init(struct cpu6502 *cpu, const struct cpu6502_bus *bus, void *owner)
{
    *cpu = (struct cpu6502){.core.type = &cpu6502_type, .bus = bus, .owner = owner};
    cpu6502_power_on(cpu);
}

void cpu6502_power_on(struct cpu6502 *cpu)
{
    cpu_power_on(&cpu->core);
    cpu->r = (struct cpu6502_registers){0};
    cpu6502_set_status(&cpu->r, 0);
    cpu->data = 0;
    cpu->nmi_line = false;
    cpu6502_reset(cpu);
}

void cpu6502_imitate(struct cpu6502 *cpu, const struct cpu6502 *model)
{
    cpu->core.type = model->core.type;
    cpu->r = model->r;
    cpu->core.attention = model->core.attention & WANT_RESET;
    cpu->core.jammed = false;
    cpu->core.granted = cpu->core.budget = 0;
}

void cpu6502_reset(struct cpu6502 *cpu)
{
    cpu_call_attention(&cpu->core, WANT_RESET);
    cpu->core.jammed = false;
}

void cpu6502_state(struct cpu6502 *cpu, struct state *state)
{
    uint8_t status = cpu6502_status(&cpu->r);

    state_section(state, "6502");
    STATE_FIELD(state, &cpu->r, pc);
    STATE_FIELD(state, &cpu->r, a);
    STATE_FIELD(state, &cpu->r, x);
    STATE_FIELD(state, &cpu->r, y);
    STATE_FIELD(state, &cpu->r, s);
    STATE_ITEMS(state, "p", &status, 1);
    if (state->loading)
        cpu6502_set_status(&cpu->r, status);
    STATE_FIELD(state, cpu, nmi_line);
    cpu_state(&cpu->core, state);
    STATE_FIELD(state, cpu, data); /* it is left over from an instruction that was taken back, too */
}

void cpu6502_abandon(struct cpu6502 *cpu)
{
    cpu->abandoned = cpu->core.steady = true;
    cpu_set_budget(&cpu->core, 0);
    cpu_stop(&cpu->core);
}

void cpu6502_take_back(struct cpu6502 *cpu, struct cpu6502_registers registers, int64_t cycles)
{
    cpu->r = registers;
    cpu->core.granted = cycles;
    cpu->core.budget = 0;
    cpu->core.instructions--;
    cpu->core.jammed = cpu->abandoned = false;
    cpu->core.changed |= cpu->core.loop.cycle > cycles;
    if (cpu->core.attention & CPU_WANT_HOOK)
        cpu->core.attention |= CPU_HOOK_DONE;
}

static uintptr_t base_of(const uint8_t *bytes, size_t address)
{
    return bytes ? (uintptr_t)bytes - address : 0;
}

static inline void join_code(struct cpu6502 *cpu, size_t block)
{
    cpu->fast.code[block] = cpu->fast.read[block] == cpu->fast.read[block + 1] ? cpu->fast.read[block] : 0;
}

CPU_INLINE void map(struct cpu6502 *cpu, size_t address, size_t blocks, const uint8_t *read, uint8_t *write)
{
    size_t first = address / CPU_BLOCK_SIZE;
    uintptr_t read_base = base_of(read, address), write_base = base_of(write, address);
    for (size_t i = 0; i < blocks; i++) {
        size_t block = first + i;
        cpu->mapped.read[block] = read;
        cpu->mapped.write[block] = write;
        cpu->fast.read[block] = cpu->core.watched[block] ? 0 : read_base;
        cpu->fast.write[block] = cpu->core.watched[block] ? 0 : write_base;
        read = read ? read + CPU_BLOCK_SIZE : NULL;
        write = write ? write + CPU_BLOCK_SIZE : NULL;
    }
    for (size_t i = 0; i < blocks; i++)
        join_code(cpu, first + i);
    if (first > 0)
        join_code(cpu, first - 1);
    cpu_call_attention(&cpu->core, 0);
}

/* A guard or a drive's bank changes single blocks, thousands of times in a second. */
void cpu6502_map(struct cpu6502 *cpu, uint16_t address, size_t size, const uint8_t *read, uint8_t *write)
{
    if (size == CPU_BLOCK_SIZE)
        map(cpu, address, 1, read, write);
    else
        map(cpu, address, size / CPU_BLOCK_SIZE, read, write);
}

void cpu6502_unmap_block(struct cpu6502 *cpu, uint16_t address)
{
    map(cpu, address, 1, NULL, NULL);
}

bool cpu6502_sample_interrupts(struct cpu6502 *cpu, bool irq, bool nmi)
{
    uint32_t before = cpu->core.attention;
    uint32_t seen = (before & (IRQ_NOW | IRQ_1_AGO | NMI_NOW | NMI_1_AGO)) << 1 | (before & NMI_NOW);
    if (irq)
        seen |= IRQ_NOW;
    if (nmi && !cpu->nmi_line)
        seen |= NMI_NOW;
    cpu->nmi_line = nmi;
    cpu->core.attention = (before & ~(IRQ_ANY | NMI_ANY)) | seen;
    if (cpu->core.attention != before) {
        cpu_disturb(&cpu->core);
        cpu_call_attention(&cpu->core, 0);
    }
    return nmi || ((seen ^ seen >> 1) & (IRQ_NOW | IRQ_1_AGO | NMI_NOW | NMI_1_AGO));
}

/* All the cycles that are owed were reads, unless the last is `writing`. */
static inline void pay(struct cpu6502 *cpu, uint16_t address, int32_t budget, bool writing)
{
    while (budget < 0) {
        cpu_call_attention(&cpu->core, 0);
        cpu->core.budget = -1;
        cpu->bus->renew(cpu->owner, address, writing && budget == -1);
        budget += cpu->core.budget + 1;
    }
    cpu->core.budget = budget;
}

void cpu6502_pay(struct cpu6502 *cpu, int32_t budget)
{
    pay(cpu, 0, budget, false);
}

static inline uint8_t read_bus(struct cpu6502 *cpu, uint16_t address)
{
    cpu->core.steady = false;
    uint8_t value = cpu->bus->read(cpu->owner, address);
    cpu->core.changed |= !cpu->core.steady;
    return value;
}

static inline void write_bus(struct cpu6502 *cpu, uint16_t address, uint8_t value)
{
    cpu->core.steady = false;
    cpu->bus->write(cpu->owner, address, value);
    cpu->core.changed |= !cpu->core.steady;
}

static void end_cycle(struct cpu6502 *cpu, uint16_t address, uint8_t value, bool writing)
{
    if (cpu->core.watched[address / CPU_BLOCK_SIZE] && cpu->core.hooks.access && !cpu->abandoned)
        cpu->core.hooks.access(cpu->core.hooks.context, address, value, writing);
}

__attribute__((noinline)) static uint8_t pay_and_read(struct cpu6502 *cpu, uint16_t address, int32_t budget)
{
    pay(cpu, address, budget, false);
    const uint8_t *block = cpu->mapped.read[address / CPU_BLOCK_SIZE];
    uint8_t value = block ? block[address % CPU_BLOCK_SIZE] : read_bus(cpu, address);
    end_cycle(cpu, address, value, false);
    return value;
}

__attribute__((noinline)) static void pay_and_write(struct cpu6502 *cpu, uint16_t address, int32_t budget,
                                                    uint8_t value)
{
    pay(cpu, address, budget, true);
    if (cpu->abandoned)
        return;
    uint8_t *block = cpu->mapped.write[address / CPU_BLOCK_SIZE];
    if (block)
        store_byte(cpu, block + address % CPU_BLOCK_SIZE, value);
    else
        write_bus(cpu, address, value);
    end_cycle(cpu, address, value, true);
}

uint8_t cpu6502_slow_read(struct cpu6502 *cpu, size_t address, int32_t budget, uint8_t data)
{
    size_t block = address / CPU_BLOCK_SIZE;
    cpu->data = data;
    if (budget < 0 || cpu->mapped.read[block] || cpu->core.watched[block])
        return pay_and_read(cpu, (uint16_t)address, budget);
    cpu->core.budget = budget;
    return read_bus(cpu, (uint16_t)address);
}

void cpu6502_slow_write(struct cpu6502 *cpu, size_t address, int32_t budget, uint8_t data, uint8_t value)
{
    size_t block = address / CPU_BLOCK_SIZE;
    cpu->data = data;
    if (budget < 0 || cpu->mapped.write[block] || cpu->core.watched[block]) {
        pay_and_write(cpu, (uint16_t)address, budget, value);
    } else {
        cpu->core.budget = budget;
        write_bus(cpu, (uint16_t)address, value);
    }
}
