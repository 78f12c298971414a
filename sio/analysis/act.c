#include "sio/analysis/act.h"

#include "sio/analysis/fields.h"

#include <stdlib.h>

enum { JSR = 0x20, JMP = 0x4C, RTS = 0x60, JMP_INDIRECT = 0x6C };
enum { STACK = 0x0100, STACK_TOP = 0xFF, STACKP = 0x0318 }; /* SIO keeps its first stack pointer there */
enum { LONGEST_ROUTINE = 0x1000, LONGEST_WAIT_ROUTINE = 24 };

void act_state(struct act *act, struct state *state)
{
    FIELD_AMOUNT(state, act, ns);
    STATE_RANGE(state, act, pc, SIO_NO_PC, UINT16_MAX);
    STATE_FIELD(state, act, caller);
    STATE_FIELD(state, act, address);
    STATE_FIELD(state, act, value);
    STATE_RANGE(state, act, within, 0, SIO_CULPRITS - 1);
    STATE_FIELD(state, act, in_os_rom);
}

static uint8_t peek(const struct act_memory *memory, int address)
{
    bool readable = memory->peek && (address < CHIPS_START || address >= CHIPS_END);
    return readable ? memory->peek(memory->context, (uint16_t)address) : 0;
}

uint16_t act_vector(const struct act_memory *memory, uint16_t address)
{
    return (uint16_t)(peek(memory, address) | peek(memory, address + 1) << 8);
}

/* The stack also holds single bytes, so a pair counts as a return address only if there is a JSR before it
 * that can have led to `inner`, which may be SIO_NO_PC for anywhere. Moves `*stack` past the pair. */
static int32_t next_call(const struct act_memory *memory, int *stack, int base, int32_t inner)
{
    for (; *stack + 2 <= base; ++*stack) {
        uint16_t call = (uint16_t)(act_vector(memory, (uint16_t)(STACK + *stack + 1)) - 2);
        if (peek(memory, call) != JSR)
            continue;
        uint16_t target = act_vector(memory, (uint16_t)(call + 1));
        bool leads_there = inner == SIO_NO_PC || abs(inner - target) < LONGEST_ROUTINE ||
                           peek(memory, target) == JMP || peek(memory, target) == JMP_INDIRECT;
        if (leads_there) {
            *stack += 2;
            return call;
        }
    }
    return SIO_NO_PC;
}

uint16_t act_find_caller(const struct act_memory *memory)
{
    int stack = peek(memory, STACKP);
    for (int32_t call; (call = next_call(memory, &stack, STACK_TOP, SIO_NO_PC)) != SIO_NO_PC;)
        if (!act_is_os_rom(memory, call))
            return (uint16_t)call;
    return 0;
}

int32_t act_place_in_handler(const struct act_memory *memory, uint16_t pc, uint8_t stack, uint8_t base)
{
    int32_t place = SIO_NO_PC;
    int at = stack;
    for (int32_t call = pc; call != SIO_NO_PC; call = next_call(memory, &at, base, call))
        if (!act_is_os_rom(memory, call))
            place = call;
    return place;
}

/* A short routine that stores nothing. An operand may pass for a store, which only costs the better place. */
static bool only_waits(const struct act_memory *memory, uint16_t start, int32_t pc)
{
    for (int at = start; at < start + LONGEST_WAIT_ROUTINE && pc >= start; at++) {
        uint8_t byte = peek(memory, at);
        if (byte == RTS && at >= pc)
            return true;
        if (((byte & 0xE4) == 0x84 && (byte & 3) != 3) || byte == 0x91 || byte == 0x99)
            return false;
    }
    return false;
}

int32_t act_place_of_work(const struct act_memory *memory, uint16_t pc, uint8_t stack)
{
    int32_t place = pc;
    int at = stack;
    for (int32_t call; (call = next_call(memory, &at, STACK_TOP, place)) != SIO_NO_PC; place = call)
        if (!act_is_os_rom(memory, place) &&
            !only_waits(memory, act_vector(memory, (uint16_t)(call + 1)), place))
            break;
    return place;
}
