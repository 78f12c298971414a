/* Something that an instruction of the computer did, and the look into its memory that explains it. */
#ifndef SIO_ANALYSIS_ACT_H
#define SIO_ANALYSIS_ACT_H

#include "core/machine_config.h"
#include "sio/analysis/finding.h"

struct act {
    int64_t ns;
    int32_t pc;
    uint16_t caller;  /* where the OS lowered COMMAND for a program: that program's JSR; otherwise 0 */
    uint16_t address; /* for a write */
    uint8_t value;
    uint8_t within; /* the `enum sio_culprit` of the handler that it ran in, or SIO_BY_INSTRUCTION for none */
    bool in_os_rom;
};

#define ACT_NONE ((struct act){.pc = SIO_NO_PC})

void act_state(struct act *act, struct state *state);

/* The OS only does as it is asked, so when to send a command and how long to wait are its caller's doing. */
static inline int32_t act_author(struct act act)
{
    return act.caller ? act.caller : act.pc;
}

static inline bool act_is_in_nmi(struct act act)
{
    return act.within == SIO_BY_DLI || act.within == SIO_BY_VBI;
}

/* Reads RAM or ROM as the CPU sees it now. `peek` may be NULL. */
struct act_memory {
    void *context;
    uint8_t (*peek)(void *context, uint16_t address);
    bool os_rom_off;
};

static inline bool act_is_os_rom(const struct act_memory *memory, int32_t address)
{
    return address >= OS_START && !memory->os_rom_off;
}

/* The word at `address`, or 0. */
uint16_t act_vector(const struct act_memory *memory, uint16_t address);

/* The innermost JSR from outside the OS that led to its SIO routine, or 0. */
uint16_t act_find_caller(const struct act_memory *memory);

/* The CPU is at `pc`, and the stack from above `stack` up to `base` is a handler's. Returns where the handler
 * itself stands: the outermost JSR, or `pc`. The OS's code does not count, so it may be SIO_NO_PC. */
int32_t act_place_in_handler(const struct act_memory *memory, uint16_t pc, uint8_t stack, uint8_t base);

/* `pc`, or the JSR that led there where that is in the OS or in a routine that only waits. */
int32_t act_place_of_work(const struct act_memory *memory, uint16_t pc, uint8_t stack);

#endif
