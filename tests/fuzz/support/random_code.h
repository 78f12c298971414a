/* Random bytes are mostly JAMs and stray accesses. This turns an input into 6502 code that keeps the chips
 * busy. */
#ifndef TESTS_FUZZ_SUPPORT_RANDOM_CODE_H
#define TESTS_FUZZ_SUPPORT_RANDOM_CODE_H

#include "tests/fuzz/support/targets.h"

/* An input is steps of four bytes: a kind, a chip, a register and a value. */
enum { STEP_WRITE, STEP_READ, STEP_POLL, STEP_DELAY, STEP_FILL, STEP_RAW, STEP_KINDS, STEP_SIZE = 4 };

struct code_area {
    uint8_t *bytes;
    size_t size;
    uint16_t address;
    const uint16_t *chips; /* base addresses */
    int chip_count;
};

/* Writes as many steps as fit, and a jump back to the first. */
void random_code_write(struct code_area area, const uint8_t *steps, size_t size);

/* Makes a seed of a byte of flags and up to 64 steps. */
void random_code_sink(fuzz_sink *sink, uint8_t flags, const void *steps, size_t size);

#endif
