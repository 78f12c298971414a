/* Inside the 6502: bus cycles and addressing modes. Everything here is inlined into cpu6502_run(), so that
 * `struct pipeline` lives in the host's registers. */
#ifndef CORE_CPU_CPU6502_CYCLES_H
#define CORE_CPU_CPU6502_CYCLES_H

#include "core/cpu/cpu6502.h"
#include "core/cpu/cpu6502_opcodes.h"
#include "core/cpu/cpu65c02_opcodes.h"

#ifndef CMOS
#define CMOS false /* true where this is compiled as the 65C02 */
#endif

/* The 6502's own bits of `attention`. An interrupt input is kept for the current cycle and the two before. */
enum {
    IRQ_NOW = 1 << 0,
    IRQ_1_AGO = 1 << 1,
    IRQ_2_AGO = 1 << 2,
    IRQ_ANY = IRQ_NOW | IRQ_1_AGO | IRQ_2_AGO,
    NMI_NOW = 1 << 3,
    NMI_1_AGO = 1 << 4,
    NMI_2_AGO = 1 << 5,
    NMI_ANY = NMI_NOW | NMI_1_AGO | NMI_2_AGO,
    POLL_EARLY = 1 << 6, /* a taken branch within a page does not poll in its second cycle */
    POLL_OLD_I = 1 << 7, /* CLI, SEI or PLP changed I after the poll */
    POLL_NOT = 1 << 8,   /* a handler's first instruction always runs */
    POLL_QUIRKS = POLL_EARLY | POLL_OLD_I | POLL_NOT,
    WANT_RESET = 1 << 9,
};

/* `fetched` and `spent` are constants at each point of an instruction, so counting them costs nothing. */
struct pipeline {
    struct cpu6502 *cpu;
    bool on_credit;        /* a constant too: each instruction is compiled both ways */
    uintptr_t code;        /* on credit: the base of the instruction's bytes, which end before $FFFF */
    size_t pc, fetched;    /* the PC is their sum */
    int32_t budget, spent; /* the budget is their difference, and negative for cycles that are owed */
    int32_t booked;        /* cycles of this instruction that have been taken from `budget` itself */
    uint32_t instructions;
    bool jumped; /* the PC has been set, in this instruction */
    uint8_t data;
};

CPU_INLINE uint16_t pc_of(const struct pipeline *p)
{
    return (uint16_t)(p->pc + p->fetched);
}

CPU_INLINE void set_pc(struct pipeline *p, size_t pc)
{
    p->pc = pc;
    p->fetched = 0;
    p->jumped = true;
}

CPU_INLINE void add_up(struct pipeline *p)
{
    p->pc += p->fetched;
    p->budget -= p->spent;
    p->booked += p->spent;
    p->fetched = p->spent = 0;
}

/* Asks the owner for the cycles that are owed. */
void cpu6502_pay(struct cpu6502 *cpu, int32_t budget);

/* The same, and then makes the last of them, wherever its address lies. */
uint8_t cpu6502_slow_read(struct cpu6502 *cpu, size_t address, int32_t budget, uint8_t data);
void cpu6502_slow_write(struct cpu6502 *cpu, size_t address, int32_t budget, uint8_t data, uint8_t value);

CPU_INLINE uint8_t *byte_at(uintptr_t base, size_t address)
{
    return (uint8_t *)(base + address); /* NOLINT(performance-no-int-to-ptr): the base alone points nowhere */
}

/* Before a call that may reach the owner. */
CPU_INLINE void show_instruction(const struct pipeline *p)
{
    p->cpu->core.instructions = p->instructions;
    p->cpu->core.start_budget = p->budget + p->booked;
}

CPU_INLINE void pay_for_reads(struct pipeline *p)
{
    if (p->on_credit && RARELY(p->budget < p->spent)) {
        show_instruction(p);
        cpu6502_pay(p->cpu, p->budget - p->spent);
        p->budget = p->cpu->core.budget + p->spent;
    }
}

CPU_INLINE uint8_t bus_read(struct pipeline *p, uint16_t address)
{
    size_t index = address;
    uintptr_t base = p->on_credit ? p->cpu->fast.read[index / CPU_BLOCK_SIZE] : 0;
    p->spent++;
    if (RARELY(!base)) {
        show_instruction(p);
        p->data = cpu6502_slow_read(p->cpu, index, p->budget - p->spent, p->data);
        p->budget = p->cpu->core.budget + p->spent;
    } else {
        p->data = *byte_at(base, index);
    }
    return p->data;
}

/* After a cycle that the instruction does not always have, so that `spent` stays a constant. */
CPU_INLINE void book_extra_cycle(struct pipeline *p)
{
    p->spent--;
    p->budget--;
    p->booked++;
}

CPU_INLINE void store_byte(struct cpu6502 *cpu, uint8_t *byte, uint8_t value)
{
    cpu->core.changed |= *byte ^ value;
    *byte = value;
}

CPU_INLINE void bus_write(struct pipeline *p, uint16_t address, uint8_t value)
{
    size_t index = address;
    uintptr_t base = p->on_credit ? p->cpu->fast.write[index / CPU_BLOCK_SIZE] : 0;
    if (RARELY(p->budget < ++p->spent) || RARELY(!base)) {
        show_instruction(p);
        cpu6502_slow_write(p->cpu, index, p->budget - p->spent, p->data, value);
        p->budget = p->cpu->core.budget + p->spent;
    } else {
        store_byte(p->cpu, byte_at(base, index), value);
    }
    p->data = value;
}

/* This and fetch() are for an instruction's first cycles, before any that could change the map. */
CPU_INLINE uint8_t wait_cycle(struct pipeline *p)
{
    if (!p->on_credit)
        return bus_read(p, pc_of(p));
    p->spent++;
    return p->data = byte_at(p->code, p->pc)[p->fetched];
}

CPU_INLINE uint8_t fetch(struct pipeline *p)
{
    uint8_t value = wait_cycle(p);
    p->fetched++;
    return value;
}

/* For later cycles. */
CPU_INLINE uint8_t read_at_pc(struct pipeline *p)
{
    return bus_read(p, pc_of(p));
}

CPU_INLINE uint8_t fetch_late(struct pipeline *p)
{
    uint8_t value = read_at_pc(p);
    set_pc(p, (uint16_t)(pc_of(p) + 1));
    return value;
}

CPU_INLINE uint16_t fetch_word(struct pipeline *p)
{
    uint16_t word = 0;
    if (p->on_credit)
        memcpy(&word, byte_at(p->code, p->pc) + p->fetched, sizeof word);
    uint8_t low = fetch(p), high = fetch(p);
    if (!p->on_credit || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
        return (uint16_t)(low | high << 8);
    p->data = (uint8_t)(word >> 8);
    return word;
}

/* The high byte comes from the same page. */
CPU_INLINE uint16_t read_pointer(struct pipeline *p, uint16_t address)
{
    uint8_t low = bus_read(p, address);
    return (uint16_t)(low | bus_read(p, (address & 0xFF00) | ((address + 1) & 0xFF)) << 8);
}

/* The owner may look at S in any cycle. */
CPU_INLINE void set_stack(struct pipeline *p, unsigned s)
{
    pay_for_reads(p);
    p->cpu->r.s = (uint8_t)s;
}

/* Reads the stack `above` bytes over S. S itself moves only when an instruction has done all its reads. */
CPU_INLINE uint8_t read_stack(struct pipeline *p, int above)
{
    return bus_read(p, 0x100 | (uint8_t)(p->cpu->r.s + above));
}

CPU_INLINE void write_stack(struct pipeline *p, int below, uint8_t value)
{
    bus_write(p, 0x100 | (uint8_t)(p->cpu->r.s - below), value);
}

CPU_INLINE uint16_t zero_page_indexed(struct pipeline *p, uint8_t index)
{
    uint8_t base = fetch(p);
    bus_read(p, base);
    return (uint8_t)(base + index);
}

/* The 65C02 fills most of its spare cycles with this. */
CPU_INLINE void read_last_byte_again(struct pipeline *p)
{
    bus_read(p, (uint16_t)(pc_of(p) - 1));
}

/* The CPU reads before it has carried into the high byte. A load may keep that read, a store never. */
CPU_INLINE uint16_t page_indexed(struct pipeline *p, uint16_t base, uint8_t index, bool storing)
{
    uint16_t address = (uint16_t)(base + index);
    if (RARELY((base & 0xFF) + index > 0xFF)) {
        if (CMOS)
            read_last_byte_again(p);
        else
            bus_read(p, (uint16_t)(address - 0x100));
        if (!storing)
            book_extra_cycle(p);
    } else if (storing) {
        bus_read(p, address);
    }
    return address;
}

/* The 65C02 takes a cycle more over JMP (nnnn), and carries into the pointer's high byte. */
CPU_INLINE uint16_t read_jump_pointer(struct pipeline *p, uint8_t index)
{
    uint16_t address = (uint16_t)(fetch_word(p) + index);
    if (!CMOS)
        return read_pointer(p, address);
    read_last_byte_again(p);
    uint8_t low = bus_read(p, address);
    return (uint16_t)(low | bus_read(p, (uint16_t)(address + 1)) << 8);
}

CPU_INLINE uint16_t operand_address(struct pipeline *p, enum cpu6502_mode mode, bool storing)
{
    const struct cpu6502_registers *r = &p->cpu->r;
    switch (mode) {
    case MODE_ZPG: return fetch(p);
    case MODE_ZPX: return zero_page_indexed(p, r->x);
    case MODE_ZPY: return zero_page_indexed(p, r->y);
    case MODE_IZX: return read_pointer(p, zero_page_indexed(p, r->x));
    case MODE_IZY: return page_indexed(p, read_pointer(p, fetch(p)), r->y, storing);
    case MODE_ABS: return fetch_word(p);
    case MODE_ABX: return page_indexed(p, fetch_word(p), r->x, storing);
    case MODE_ABY: return page_indexed(p, fetch_word(p), r->y, storing);
    case MODE_IND: return read_jump_pointer(p, 0);
    case MODE_IAX: return read_jump_pointer(p, r->x);
    case MODE_IZP: return read_pointer(p, fetch(p));
    default: return pc_of(p);
    }
}

CPU_INLINE uint8_t load(struct pipeline *p, enum cpu6502_mode mode)
{
    return mode == MODE_IMM ? fetch(p) : bus_read(p, operand_address(p, mode, false));
}

CPU_INLINE void store(struct pipeline *p, enum cpu6502_mode mode, uint8_t value)
{
    bus_write(p, operand_address(p, mode, true), value);
}

#endif
