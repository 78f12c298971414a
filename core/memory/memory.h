/* RAM, the ROMs and the logic that banks them, as the CPU and ANTIC see them. */
#ifndef CORE_MEMORY_MEMORY_H
#define CORE_MEMORY_MEMORY_H

#include "core/cpu/cpu6502.h"
#include "core/machine_config.h"
#include "core/memory/cartridge.h"
#include "core/memory/cold.h"
#include "core/state.h"

enum {
    MEMORY_PAGE_SIZE = 2048, /* the self-test ROM and the chips' area are the smallest things mapped */
    MEMORY_PAGES = 0x10000 / MEMORY_PAGE_SIZE,
    MEMORY_BANK_SIZE = 0x4000,
    MEMORY_COLD_START = 0x8000, /* every OS clears the RAM below, which no ROM ever hides */
};

struct memory {
    struct cpu6502 *cpu;
    enum machine_model model;
    bool has_basic;
    struct cartridge cartridge;
    uint8_t port_b;
    /* NULL where no memory answers; for ANTIC, a page of $FF instead. */
    const uint8_t *read[MEMORY_PAGES];
    uint8_t *write[MEMORY_PAGES];
    const uint8_t *video[MEMORY_PAGES];
    bool guarded[CPU_BLOCKS];
    uint8_t ram[0x10000];
    uint8_t *banks; /* of extended memory */
    size_t banks_size;
    struct cold_block *cold; /* for the RAM from MEMORY_COLD_START on, and then the banks */
    size_t cold_count;
    struct cold_block *cold_pages[MEMORY_PAGES]; /* those of the RAM that the CPU sees, or NULL */
    uint8_t os[OS_XL_SIZE];                      /* ends at $FFFF */
    uint8_t basic[BASIC_SIZE];
    uint8_t nothing[MEMORY_PAGE_SIZE];
};

/* False without memory. Free it even then. */
bool memory_init(struct memory *memory, struct cpu6502 *cpu, const struct machine_config *config);
void memory_free(struct memory *memory);
/* RAM that has been off for long holds a pattern, which seed 0 gives. Other seeds give the noise of a short
 * break. */
void memory_power_on(struct memory *memory, uint64_t seed);
void memory_select(struct memory *memory, uint8_t port_b);
void memory_latch_cartridge(struct memory *memory, uint8_t latch);
bool memory_senses_cartridge(const struct memory *memory);     /* one is switched on at $A000 */
void memory_state(struct memory *memory, struct state *state); /* without the ROMs */

/* The block at that address if it may hold unwritten bytes, so that the CPU's accesses go to its bus; or
 * NULL. */
static inline struct cold_block *memory_cold_block(const struct memory *memory, uint16_t address)
{
    struct cold_block *page = memory->cold_pages[address / MEMORY_PAGE_SIZE];
    return page && page[address % MEMORY_PAGE_SIZE / CPU_BLOCK_SIZE].count
               ? &page[address % MEMORY_PAGE_SIZE / CPU_BLOCK_SIZE]
               : NULL;
}

/* True for an address in a bank where a marker has been left in another. Programs count the banks by looking
 * for it. */
bool memory_has_marker(const struct memory *memory, uint16_t address);

/* Notes an access to such a block. With `enough` the block is not followed any further. */
void memory_access_cold(struct memory *memory, uint16_t address, bool writing, bool enough);

/* The CPU's writes to a guarded block go to its bus, so that ANTIC can catch up before them. */
void memory_set_guard(struct memory *memory, uint16_t address, bool guarded);

static inline void memory_guard(struct memory *memory, uint16_t address)
{
    if (RARELY(!memory->guarded[address / CPU_BLOCK_SIZE]))
        memory_set_guard(memory, address, true);
}

/* All of the kilobyte that holds `address`. */
static inline void memory_guard_kilobyte(struct memory *memory, uint16_t address)
{
    static const bool all[] = {true, true, true, true, true, true, true, true};
    size_t first = address / CPU_BLOCK_SIZE / sizeof all * sizeof all;
    if (RARELY(memcmp(memory->guarded + first, all, sizeof all) != 0))
        for (size_t block = first; block < first + sizeof all; block++)
            memory_guard(memory, (uint16_t)(block * CPU_BLOCK_SIZE));
}

/* Good to the end of the page. */
static inline const uint8_t *memory_video(const struct memory *memory, uint16_t address)
{
    return memory->video[address / MEMORY_PAGE_SIZE] + address % MEMORY_PAGE_SIZE;
}

#endif
