/* Instructions and registers as text, for the computer's CPU (0) or a drive's. */
#ifndef FRONTEND_DEBUG_LISTING_H
#define FRONTEND_DEBUG_LISTING_H

#include "frontend/script/traps.h"

/* Returns the address after the last one. */
uint16_t listing_print_code(struct traps *traps, int cpu, uint16_t address, int count, FILE *stream);

/* The next instruction, with the registers and the time. */
void listing_print_next(struct traps *traps, int cpu, FILE *stream);

/* The latest instructions. Registers and times are known only for those that the traps recorded. */
void listing_print_history(struct traps *traps, int cpu, int count, FILE *stream);

#endif
