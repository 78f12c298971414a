#include "tests/fuzz/support/random_code.h"

#include <string.h>

enum {
    LDA_IMMEDIATE = 0xA9,
    LDX_IMMEDIATE = 0xA2,
    AND_IMMEDIATE = 0x29,
    LDA_ABSOLUTE = 0xAD,
    STA_ABSOLUTE = 0x8D
};
enum { STA_ABSOLUTE_X = 0x9D, STA_ZERO_PAGE = 0x85, DEX = 0xCA, BNE = 0xD0, BEQ = 0xF0, JMP = 0x4C };
enum { LONGEST_STEP = 10, JUMP_SIZE = 3 };

#define EMIT(...)                                                                                            \
    (memcpy(code, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})),                   \
     sizeof((const uint8_t[]){__VA_ARGS__}))

static size_t write_step(uint8_t *code, const uint8_t *step, uint16_t address)
{
    uint8_t low = address, high = address >> 8, value = step[3];
    switch (step[0] % STEP_KINDS) {
    case STEP_WRITE: return EMIT(LDA_IMMEDIATE, value, STA_ABSOLUTE, low, high);
    case STEP_READ: return EMIT(LDA_ABSOLUTE, low, high, STA_ZERO_PAGE, value | 0x80);
    case STEP_POLL:
        return EMIT(LDA_ABSOLUTE, low, high, AND_IMMEDIATE, value, step[0] & 0x80 ? BNE : BEQ, 256 - 7);
    case STEP_DELAY: return EMIT(LDX_IMMEDIATE, value, DEX, BNE, 256 - 3);
    case STEP_FILL:
        return EMIT(LDA_IMMEDIATE, value, LDX_IMMEDIATE, step[0], STA_ABSOLUTE_X, low, high, DEX, BNE,
                    256 - 6);
    default: return EMIT(step[1], step[2], value);
    }
}

void random_code_write(struct code_area area, const uint8_t *steps, size_t size)
{
    uint8_t *code = area.bytes;
    for (; size >= STEP_SIZE && code + LONGEST_STEP + JUMP_SIZE <= area.bytes + area.size;
         steps += STEP_SIZE, size -= STEP_SIZE)
        code += write_step(code, steps, area.chips[steps[1] % area.chip_count] + steps[2] % 32);
    (void)EMIT(JMP, area.address & 0xFF, area.address >> 8);
}

void random_code_sink(fuzz_sink *sink, uint8_t flags, const void *steps, size_t size)
{
    uint8_t input[1 + 64 * STEP_SIZE] = {flags};
    memcpy(input + 1, steps, size);
    sink(input, 1 + size);
}
