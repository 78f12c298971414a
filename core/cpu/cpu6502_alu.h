/* Inside the 6502: arithmetic and flags, with the NMOS chip's decimal mode and undocumented combinations. */
#ifndef CORE_CPU_CPU6502_ALU_H
#define CORE_CPU_CPU6502_ALU_H

#include "core/cpu/cpu6502_cycles.h"

typedef struct cpu6502_registers registers;

CPU_INLINE uint8_t with_nz(registers *r, unsigned value)
{
    r->result = (uint8_t)value;
    return (uint8_t)value;
}

CPU_INLINE uint8_t with_nzc(registers *r, unsigned value, bool carry)
{
    r->carry = carry;
    return with_nz(r, value);
}

/* For N and Z that do not come from one value. */
CPU_INLINE void set_n_and_z(registers *r, bool negative, bool zero)
{
    r->result = (uint16_t)(negative << 8 | !zero);
}

CPU_INLINE void set_z(registers *r, bool zero)
{
    set_n_and_z(r, cpu6502_flag(r, CPU_N), zero);
}

CPU_INLINE void add_binary(registers *r, uint8_t value)
{
    unsigned sum = r->a + value + r->carry;
    r->overflow = ~(r->a ^ value) & (r->a ^ sum) & 0x80;
    r->a = with_nzc(r, sum, sum > 0xFF);
}

/* Z follows the binary sum; N and V follow the sum whose low digit alone is corrected. On the 65C02,
 * N and Z follow the result here and below. */
static inline void add_decimal(registers *r, uint8_t value)
{
    unsigned low = (r->a & 0x0Fu) + (value & 0x0Fu) + r->carry;
    unsigned sum = (r->a & 0xF0u) + (value & 0xF0u) + (low > 9 ? ((low + 6) & 0x0F) + 0x10 : low);
    set_n_and_z(r, sum & 0x80, (uint8_t)(r->a + value + r->carry) == 0);
    r->overflow = ~(r->a ^ value) & (r->a ^ sum) & 0x80;
    r->carry = sum >= 0xA0;
    r->a = (uint8_t)(sum >= 0xA0 ? sum + 0x60 : sum);
    if (CMOS)
        with_nz(r, r->a);
}

/* All flags follow the binary difference. */
static inline void subtract_decimal(registers *r, uint8_t value)
{
    int low = (r->a & 0x0F) - (value & 0x0F) - !r->carry;
    int high = (r->a & 0xF0) - (value & 0xF0);
    int difference = high + (low < 0 && !CMOS ? ((low - 6) & 0x0F) - 0x10 : low);
    add_binary(r, (uint8_t)~value);
    r->a = (uint8_t)(difference < 0 ? difference - 0x60 : difference);
    if (CMOS)
        r->a = with_nz(r, low < 0 ? r->a - 6u : r->a);
}

CPU_INLINE void add(registers *r, uint8_t value)
{
    if (RARELY(r->modes & CPU_D))
        add_decimal(r, value);
    else
        add_binary(r, value);
}

CPU_INLINE void subtract(registers *r, uint8_t value)
{
    if (RARELY(r->modes & CPU_D))
        subtract_decimal(r, value);
    else
        add_binary(r, (uint8_t)~value);
}

CPU_INLINE uint8_t compare(registers *r, uint8_t left, uint8_t right)
{
    return with_nzc(r, left - right, left >= right);
}

CPU_INLINE void test_bits(registers *r, uint8_t value)
{
    r->overflow = value & CPU_V;
    r->result = (uint16_t)((value & CPU_N) << 1 | (r->a & value));
}

CPU_INLINE uint8_t shift_left(registers *r, uint8_t value)
{
    return with_nzc(r, value << 1, value & 0x80);
}

CPU_INLINE uint8_t shift_right(registers *r, uint8_t value)
{
    return with_nzc(r, value >> 1, value & 1);
}

CPU_INLINE uint8_t rotate_left(registers *r, uint8_t value)
{
    return with_nzc(r, value << 1 | r->carry, value & 0x80);
}

CPU_INLINE uint8_t rotate_right(registers *r, uint8_t value)
{
    return with_nzc(r, value >> 1 | r->carry << 7, value & 1);
}

/* ARR: the rotation passes through the adder, which sets C and V and corrects decimal digits. */
static inline void and_rotate_right(registers *r, uint8_t operand)
{
    uint8_t value = r->a & operand;
    uint8_t result = rotate_right(r, value);
    r->overflow = (value ^ result) & 0x40;
    r->carry = result & 0x40;
    if (r->modes & CPU_D) {
        if ((value & 0x0F) >= 5)
            result = (result & 0xF0) | ((result + 6) & 0x0F);
        r->carry = value >= 0x50;
        if (value >= 0x50)
            result += 0x60;
    }
    r->a = result;
}

#endif
