/* Inside the 6502: one function for each mnemonic, called after the opcode has been fetched. */
#ifndef CORE_CPU_CPU6502_INSTRUCTIONS_H
#define CORE_CPU_CPU6502_INSTRUCTIONS_H

#include "core/cpu/cpu6502_loops.h"

enum { VECTOR_NMI = 0xFFFA, VECTOR_RESET = 0xFFFC, VECTOR_IRQ = 0xFFFE };

/* What ANE and LXA put on the internal bus beside A. It varies between chips. */
enum { UNSTABLE_BITS = 0xEE };

CPU_INLINE void mask_interrupts(registers *r)
{
    r->modes = CMOS ? CPU_I : r->modes | CPU_I;
}

/* A loop with such a turn is not skipped, so that the owner hears of each. */
CPU_INLINE void tell_turn(struct pipeline *p, enum cpu6502_turn turn)
{
    struct cpu6502 *cpu = p->cpu;
    if (!cpu->bus->turn)
        return;
    pay_for_reads(p);
    show_instruction(p);
    cpu->core.budget = p->budget - p->spent;
    cpu->core.changed |= turn != CPU_WENT_UP;
    cpu->bus->turn(cpu->owner, turn, pc_of(p));
}

/* The last five cycles of BRK, IRQ and NMI. An NMI that arrives in time takes over the vector; one that
 * arrives a cycle too late for that is lost, since ANTIC's pulse is over before the CPU looks again. */
CPU_INLINE void enter_handler(struct pipeline *p, uint8_t break_flag)
{
    struct cpu6502 *cpu = p->cpu;
    write_stack(p, 0, (uint8_t)(pc_of(p) >> 8));
    write_stack(p, 1, (uint8_t)pc_of(p));
    write_stack(p, 2, cpu6502_status(&cpu->r) | break_flag);
    uint16_t vector = cpu->core.attention & NMI_1_AGO ? VECTOR_NMI : VECTOR_IRQ;
    cpu->core.attention &= ~NMI_ANY;
    cpu_call_attention(&cpu->core, POLL_NOT);
    uint16_t from = (uint16_t)(pc_of(p) - (break_flag ? 2 : 0));
    set_pc(p, read_pointer(p, vector));
    set_stack(p, cpu->r.s - 3u);
    show_instruction(p);
    cpu_note_call(&cpu->core, (uint8_t)~cpu->r.s,
                  break_flag             ? CPU_BREAK
                  : vector == VECTOR_NMI ? CPU_NMI
                                         : CPU_IRQ,
                  from, pc_of(p));
    mask_interrupts(&cpu->r);
    tell_turn(p, vector == VECTOR_NMI ? CPU_TOOK_NMI : CPU_TOOK_IRQ);
}

CPU_INLINE void set_mask_after_poll(struct pipeline *p, bool masked)
{
    struct cpu6502 *cpu = p->cpu;
    if (masked == cpu6502_flag(&cpu->r, CPU_I))
        return;
    pay_for_reads(p);
    if (RARELY(cpu->core.attention))
        cpu_call_attention(&cpu->core, POLL_OLD_I);
    cpu->r.modes ^= CPU_I;
    tell_turn(p, CPU_CHANGED_I);
}

/* After the branch's read of the next opcode. */
CPU_INLINE void take_branch(struct pipeline *p, int8_t offset, bool is_bne)
{
    struct cpu6502 *cpu = p->cpu;
    add_up(p);
    size_t target = p->pc + (size_t)offset;
    bool crossing = (target ^ p->pc) > 0xFF;
    if (RARELY(crossing)) {
        bus_read(p, (p->pc & 0xFF00) | (target & 0xFF));
        add_up(p);
        pay_for_reads(p);
        target &= 0xFFFF;
    } else if (RARELY(p->budget < cpu->core.least_budget)) {
        pay_for_reads(p);
        if (cpu->core.attention && cpu->core.attention != IRQ_ANY)
            cpu->core.attention |= POLL_EARLY;
    }
    set_pc(p, target);
    if (offset < 0 && (!is_bne || offset != -3 || crossing || !skip_delay_loop(p)))
        watch_for_idle_loop(p);
}

CPU_INLINE void branch(struct pipeline *p, uint8_t flag, bool wanted)
{
    int8_t offset = (int8_t)fetch(p);
    if (cpu6502_flag(&p->cpu->r, flag) != wanted) {
        add_up(p);
        return;
    }
    wait_cycle(p);
    take_branch(p, offset, flag == CPU_Z && !wanted);
}

/* BBR and BBS */
CPU_INLINE void branch_on_bit(struct pipeline *p, int bit, bool wanted)
{
    uint8_t address = fetch(p);
    uint8_t value = bus_read(p, address);
    bus_read(p, address);
    int8_t offset = (int8_t)fetch_late(p);
    if ((value >> bit & 1) != wanted) {
        add_up(p);
        return;
    }
    read_at_pc(p);
    take_branch(p, offset, false);
}

/* The 65C02 takes a cycle to put the flags right. */
CPU_INLINE void finish_decimal(struct pipeline *p)
{
    if (CMOS && p->cpu->r.modes & CPU_D) {
        read_at_pc(p);
        book_extra_cycle(p);
    }
}

CPU_INLINE void go_to(struct pipeline *p, uint16_t target)
{
    bool goes_up = target >= CPU_TOP_QUARTER && pc_of(p) < CPU_TOP_QUARTER;
    set_pc(p, target);
    if (RARELY(goes_up))
        tell_turn(p, CPU_WENT_UP);
}

CPU_INLINE void jump(struct pipeline *p, uint16_t target)
{
    bool backwards = target < pc_of(p);
    go_to(p, target);
    add_up(p);
    if (!backwards)
        return;
    pay_for_reads(p);
    watch_for_idle_loop(p);
}

/* SHA, SHX, SHY and SHS: the value meets the high byte of the address on the internal bus. */
CPU_INLINE void store_with_high_byte(struct pipeline *p, enum cpu6502_mode mode, uint8_t value)
{
    uint8_t index = mode == MODE_ABX ? p->cpu->r.x : p->cpu->r.y;
    uint16_t address = operand_address(p, mode, true);
    uint16_t base = (uint16_t)(address - index);
    value &= (uint8_t)((base >> 8) + 1);
    if ((address ^ base) > 0xFF)
        address = (uint16_t)(value << 8 | (address & 0xFF));
    bus_write(p, address, value);
}

CPU_INLINE void call(struct pipeline *p)
{
    uint8_t low = fetch(p);
    read_stack(p, 0);
    write_stack(p, 0, (uint8_t)(pc_of(p) >> 8));
    write_stack(p, 1, (uint8_t)pc_of(p));
    uint16_t from = (uint16_t)(pc_of(p) - 2);
    uint16_t target = (uint16_t)(low | read_at_pc(p) << 8);
    set_stack(p, p->cpu->r.s - 2u);
    go_to(p, target);
    show_instruction(p);
    cpu_note_call(&p->cpu->core, (uint8_t)~p->cpu->r.s, CPU_CALL, from, target);
}

CPU_INLINE void return_from_call(struct pipeline *p)
{
    read_stack(p, 0);
    uint8_t low = read_stack(p, 1);
    set_pc(p, (uint16_t)(low | read_stack(p, 2) << 8));
    fetch_late(p);
    set_stack(p, p->cpu->r.s + 2u);
}

CPU_INLINE void return_from_handler(struct pipeline *p)
{
    read_stack(p, 0);
    uint8_t status = read_stack(p, 1);
    uint8_t low = read_stack(p, 2);
    set_pc(p, (uint16_t)(low | read_stack(p, 3) << 8));
    set_stack(p, p->cpu->r.s + 3u);
    cpu6502_set_status(&p->cpu->r, status);
    if (p->cpu->core.attention)
        cpu_call_attention(&p->cpu->core, 0);
    tell_turn(p, CPU_RETURNED);
}

CPU_INLINE void push(struct pipeline *p, uint8_t value)
{
    write_stack(p, 0, value);
    p->cpu->r.s--;
}

CPU_INLINE uint8_t pull(struct pipeline *p)
{
    read_stack(p, 0);
    uint8_t value = read_stack(p, 1);
    set_stack(p, p->cpu->r.s + 1u);
    return value;
}

CPU_INLINE void pull_status(struct pipeline *p)
{
    registers *r = &p->cpu->r;
    uint8_t status = pull(p);
    cpu6502_set_status(r, (status & ~CPU_I) | (r->modes & CPU_I));
    set_mask_after_poll(p, status & CPU_I);
}

CPU_INLINE void jam(struct pipeline *p)
{
    p->fetched--;
    p->cpu->core.jammed = true;
    cpu_stop(&p->cpu->core);
}

/* In `statements`, `r` is the registers and `m` the operand. */
#define INSTRUCTION(name, statements)                                                                        \
    CPU_INLINE void execute_##name(struct pipeline *p, enum cpu6502_mode mode)                               \
    {                                                                                                        \
        registers *r = &p->cpu->r;                                                                           \
        (void)r, (void)mode;                                                                                 \
        statements;                                                                                          \
    }
#define IMPLIED(name, statements) INSTRUCTION(name, wait_cycle(p); statements)
#define READ(name, statements) INSTRUCTION(name, uint8_t m = load(p, mode); statements)

/* Memory gets the old value back while the new one is worked out, or on the 65C02 is read again. `then` works
 * with the new one. With `shifting`, the 65C02 saves a cycle where the index stays within the page. */
#define CHANGE(name, shifting, new_value, then)                                                              \
    CPU_INLINE void execute_##name(struct pipeline *p, enum cpu6502_mode mode)                               \
    {                                                                                                        \
        registers *r = &p->cpu->r;                                                                           \
        uint16_t address = operand_address(p, mode, !(CMOS && (shifting)));                                  \
        uint8_t m = mode == MODE_ACC ? wait_cycle(p) : bus_read(p, address);                                 \
        if (mode == MODE_ACC) {                                                                              \
            m = r->a;                                                                                        \
            r->a = (uint8_t)(new_value);                                                                     \
            return;                                                                                          \
        }                                                                                                    \
        if (CMOS)                                                                                            \
            bus_read(p, address);                                                                            \
        else                                                                                                 \
            bus_write(p, address, m);                                                                        \
        m = (uint8_t)(new_value);                                                                            \
        bus_write(p, address, m);                                                                            \
        then;                                                                                                \
    }
#define MODIFY(name, new_value, then) CHANGE(name, false, new_value, then)
#define SHIFT(name, new_value) CHANGE(name, true, new_value, )

#define BIT_INSTRUCTIONS(bit)                                                                                \
    MODIFY(rmb##bit, m & ~(1 << (bit)), )                                                                    \
    MODIFY(smb##bit, m | 1 << (bit), )                                                                       \
    INSTRUCTION(bbr##bit, branch_on_bit(p, bit, false))                                                      \
    INSTRUCTION(bbs##bit, branch_on_bit(p, bit, true))

/* clang-format off */
READ(lda, r->a = with_nz(r, m))
READ(ldx, r->x = with_nz(r, m))
READ(ldy, r->y = with_nz(r, m))
READ(ora, r->a = with_nz(r, r->a | m))
READ(and, r->a = with_nz(r, r->a & m))
READ(eor, r->a = with_nz(r, r->a ^ m))
READ(adc, add(r, m); finish_decimal(p))
READ(sbc, subtract(r, m); finish_decimal(p))
READ(cmp, compare(r, r->a, m))
READ(cpx, compare(r, r->x, m))
READ(cpy, compare(r, r->y, m))
READ(bit, mode == MODE_IMM ? set_z(r, !(r->a & m)) : test_bits(r, m))
READ(nop, (void)m)

INSTRUCTION(sta, store(p, mode, r->a))
INSTRUCTION(stx, store(p, mode, r->x))
INSTRUCTION(sty, store(p, mode, r->y))

SHIFT(asl, shift_left(r, m))
SHIFT(lsr, shift_right(r, m))
SHIFT(rol, rotate_left(r, m))
SHIFT(ror, rotate_right(r, m))
MODIFY(inc, with_nz(r, m + 1), )
MODIFY(dec, with_nz(r, m - 1), )

IMPLIED(tax, r->x = with_nz(r, r->a))
IMPLIED(tay, r->y = with_nz(r, r->a))
IMPLIED(txa, r->a = with_nz(r, r->x))
IMPLIED(tya, r->a = with_nz(r, r->y))
IMPLIED(tsx, r->x = with_nz(r, r->s))
IMPLIED(txs, set_stack(p, r->x))
IMPLIED(inx, r->x = with_nz(r, r->x + 1))
IMPLIED(iny, r->y = with_nz(r, r->y + 1))
IMPLIED(dex, r->x = with_nz(r, r->x - 1))
IMPLIED(dey, r->y = with_nz(r, r->y - 1))
IMPLIED(clc, r->carry = false)
IMPLIED(sec, r->carry = true)
IMPLIED(cld, r->modes &= CPU_I)
IMPLIED(sed, r->modes |= CPU_D)
IMPLIED(clv, r->overflow = false)
IMPLIED(cli, set_mask_after_poll(p, false))
IMPLIED(sei, set_mask_after_poll(p, true))
IMPLIED(pha, push(p, r->a))
IMPLIED(php, push(p, cpu6502_status(r) | CPU_B))
IMPLIED(pla, r->a = with_nz(r, pull(p)))
IMPLIED(plp, pull_status(p))
IMPLIED(rts, return_from_call(p))
IMPLIED(rti, return_from_handler(p))

INSTRUCTION(brk, fetch(p); enter_handler(p, CPU_B))
INSTRUCTION(jsr, call(p))
INSTRUCTION(jmp, jump(p, operand_address(p, mode, false)))
INSTRUCTION(bpl, branch(p, CPU_N, false))
INSTRUCTION(bmi, branch(p, CPU_N, true))
INSTRUCTION(bvc, branch(p, CPU_V, false))
INSTRUCTION(bvs, branch(p, CPU_V, true))
INSTRUCTION(bcc, branch(p, CPU_C, false))
INSTRUCTION(bcs, branch(p, CPU_C, true))
INSTRUCTION(bne, branch(p, CPU_Z, false))
INSTRUCTION(beq, branch(p, CPU_Z, true))

/* The 65C02's own. Its opcodes that do nothing take one cycle, or eight, or those of an addressing mode. */
INSTRUCTION(bra, int8_t offset = (int8_t)fetch(p); wait_cycle(p); take_branch(p, offset, false))
INSTRUCTION(stz, store(p, mode, 0))
MODIFY(tsb, (set_z(r, !(r->a & m)), m | r->a), )
MODIFY(trb, (set_z(r, !(r->a & m)), m & ~r->a), )
IMPLIED(phx, push(p, r->x))
IMPLIED(phy, push(p, r->y))
IMPLIED(plx, r->x = with_nz(r, pull(p)))
IMPLIED(ply, r->y = with_nz(r, pull(p)))
BIT_INSTRUCTIONS(0) BIT_INSTRUCTIONS(1) BIT_INSTRUCTIONS(2) BIT_INSTRUCTIONS(3)
BIT_INSTRUCTIONS(4) BIT_INSTRUCTIONS(5) BIT_INSTRUCTIONS(6) BIT_INSTRUCTIONS(7)
INSTRUCTION(nop1, )
INSTRUCTION(nop8, fetch_word(p); for (int i = 0; i < 5; i++) read_last_byte_again(p))

/* Undocumented, on the NMOS chip */
MODIFY(slo, shift_left(r, m), r->a = with_nz(r, r->a | m))
MODIFY(rla, rotate_left(r, m), r->a = with_nz(r, r->a & m))
MODIFY(sre, shift_right(r, m), r->a = with_nz(r, r->a ^ m))
MODIFY(rra, rotate_right(r, m), add(r, m))
MODIFY(dcp, m - 1, compare(r, r->a, m))
MODIFY(isb, m + 1, subtract(r, m))
READ(lax, r->a = r->x = with_nz(r, m))
READ(las, set_stack(p, r->a = r->x = with_nz(r, r->s & m)))
READ(anc, r->a = with_nzc(r, r->a & m, r->a & m & 0x80))
READ(asr, r->a = shift_right(r, r->a & m))
READ(arr, and_rotate_right(r, m))
READ(sbx, r->x = compare(r, r->a & r->x, m))
READ(ane, r->a = with_nz(r, (r->a | UNSTABLE_BITS) & r->x & m))
READ(lxa, r->a = r->x = with_nz(r, (r->a | UNSTABLE_BITS) & m))
INSTRUCTION(sax, store(p, mode, r->a & r->x))
INSTRUCTION(sha, store_with_high_byte(p, mode, r->a & r->x))
INSTRUCTION(shx, store_with_high_byte(p, mode, r->x))
INSTRUCTION(shy, store_with_high_byte(p, mode, r->y))
INSTRUCTION(shs, store_with_high_byte(p, mode, r->a & r->x); r->s = r->a & r->x)
IMPLIED(jam, jam(p))
/* clang-format on */

#endif
