#include "core/memory/memory.h"

#include "core/random.h"

#include <stdlib.h>
#include <string.h>

/* PORTB on the XL and XE. Only the OS is on with a 1. */
enum {
    PORTB_OS = 0x01,
    PORTB_NO_BASIC = 0x02,
    PORTB_CPU_MAIN = 0x10,
    PORTB_ANTIC_MAIN = 0x20,
    PORTB_NO_TEST = 0x80
};

enum {
    BANK_START = 0x4000,
    SELF_TEST_START = 0x5000,
    BASIC_START = 0xA000,
};

/* Extended memory (Altirra Hardware Reference Manual, 2.7). The 320XE is the Compy Shop's, and the two larger
 * ones are RAMBO's. A ROM whose bit also chooses the bank is off while a bank is on. */
static const struct expansion {
    uint8_t bank_bits, antic_main_bit;
} expansions[MACHINE_MODELS] = {
    [MACHINE_130XE] = {0x0C, PORTB_ANTIC_MAIN},
    [MACHINE_320XE] = {0xCC, PORTB_ANTIC_MAIN},
    [MACHINE_576XE] = {0x6E, PORTB_CPU_MAIN},
    [MACHINE_1088XE] = {0xEE, PORTB_CPU_MAIN},
};

bool memory_init(struct memory *memory, struct cpu6502 *cpu, const struct machine_config *config)
{
    size_t os_size = config->model == MACHINE_800 ? OS_800_SIZE : OS_XL_SIZE;
    memory->cpu = cpu;
    memory->model = config->model;
    memory->has_basic = config->basic != NULL;
    memcpy(memory->os + OS_XL_SIZE - os_size, config->os, os_size);
    memset(memory->basic, 0xFF, BASIC_SIZE); /* an XL with no BASIC has a blank ROM in its socket */
    if (config->basic)
        memcpy(memory->basic, config->basic, BASIC_SIZE);
    memset(memory->nothing, 0xFF, sizeof memory->nothing);
    uint8_t bank_bits = expansions[config->model].bank_bits;
    if (bank_bits) {
        memory->banks_size = (size_t)MEMORY_BANK_SIZE << __builtin_popcount(bank_bits);
        memory->banks = malloc(memory->banks_size);
    }
    memory->cold_count = (sizeof memory->ram - MEMORY_COLD_START + memory->banks_size) / CPU_BLOCK_SIZE;
    memory->cold = calloc(memory->cold_count, sizeof *memory->cold);
    return (memory->banks || !bank_bits) && memory->cold &&
           cartridge_init(&memory->cartridge,
                          (struct cartridge_image){config->cartridge_type, config->cartridge});
}

void memory_free(struct memory *memory)
{
    free(memory->banks);
    free(memory->cold);
    cartridge_free(&memory->cartridge);
}

/* PORTB as the ROMs see it. */
static uint8_t rom_switches(const struct memory *memory)
{
    struct expansion expansion = expansions[memory->model];
    bool bank_on = ~memory->port_b & (PORTB_CPU_MAIN | expansion.antic_main_bit);
    return memory->port_b | (bank_on ? expansion.bank_bits : 0);
}

static const uint8_t *rom_at(const struct memory *memory, unsigned address)
{
    bool is_800 = memory->model == MACHINE_800;
    bool os_on = is_800 || (memory->port_b & PORTB_OS);
    const uint8_t *in_cartridge;
    if (address >= OS_START)
        return os_on ? memory->os + (address - OS_START) : NULL;
    if (address >= CARTRIDGE_START && cartridge_answers(&memory->cartridge, address, &in_cartridge))
        return in_cartridge ? in_cartridge : memory->nothing;
    if (address >= BASIC_START && (is_800 ? memory->has_basic : !(rom_switches(memory) & PORTB_NO_BASIC)))
        return memory->basic + (address - BASIC_START);
    if (address == SELF_TEST_START && !is_800 && os_on && !(rom_switches(memory) & PORTB_NO_TEST))
        return memory->os + (CHIPS_START - OS_START);
    return NULL;
}

static size_t chosen_bank(const struct memory *memory)
{
    size_t bank = 0;
    for (unsigned bit = 0x80; bit; bit >>= 1)
        if (expansions[memory->model].bank_bits & bit)
            bank = 2 * bank + (memory->port_b & bit ? 1 : 0);
    return bank;
}

static uint8_t *ram_at(struct memory *memory, unsigned address, uint8_t main_bit)
{
    bool in_window = address >= BANK_START && address < BANK_START + MEMORY_BANK_SIZE;
    if (in_window && memory->banks && !(memory->port_b & main_bit))
        return memory->banks + chosen_bank(memory) * MEMORY_BANK_SIZE + (address - BANK_START);
    return memory->ram + address;
}

static void map_block(struct memory *memory, unsigned address)
{
    const uint8_t *read = memory->read[address / MEMORY_PAGE_SIZE];
    uint8_t *write = memory->write[address / MEMORY_PAGE_SIZE];
    bool guarded = memory->guarded[address / CPU_BLOCK_SIZE];
    unsigned offset = address % MEMORY_PAGE_SIZE;
    if (memory_cold_block(memory, (uint16_t)address))
        read = write = NULL;
    cpu6502_map(memory->cpu, (uint16_t)address, CPU_BLOCK_SIZE, read ? read + offset : NULL,
                write && !guarded ? write + offset : NULL);
}

static struct cold_block *cold_page_of(const struct memory *memory, unsigned address, const uint8_t *ram)
{
    if (ram == memory->ram + address)
        return address < MEMORY_COLD_START ? NULL
                                           : memory->cold + (address - MEMORY_COLD_START) / CPU_BLOCK_SIZE;
    return ram ? memory->cold +
                     (sizeof memory->ram - MEMORY_COLD_START + (size_t)(ram - memory->banks)) / CPU_BLOCK_SIZE
               : NULL;
}

static void map_page(struct memory *memory, unsigned address)
{
    unsigned page = address / MEMORY_PAGE_SIZE;
    if (address == CHIPS_START ||
        (memory->model == MACHINE_800 && address >= OS_START && address < CHIPS_START)) {
        memory->video[page] = memory->nothing;
        return;
    }
    const uint8_t *rom = rom_at(memory, address);
    uint8_t *write = rom ? NULL : ram_at(memory, address, PORTB_CPU_MAIN);
    const uint8_t *read = rom ? rom : write;
    memory->video[page] = rom ? rom : ram_at(memory, address, expansions[memory->model].antic_main_bit);
    if (read == memory->read[page])
        return;
    memory->read[page] = read;
    memory->write[page] = write;
    memset(memory->guarded + address / CPU_BLOCK_SIZE, 0, MEMORY_PAGE_SIZE / CPU_BLOCK_SIZE);
    cpu6502_map(memory->cpu, (uint16_t)address, MEMORY_PAGE_SIZE, read, write);
    const struct cold_block *cold = memory->cold_pages[page] = cold_page_of(memory, address, write);
    for (unsigned block = 0; cold && block < MEMORY_PAGE_SIZE / CPU_BLOCK_SIZE; block++)
        if (cold[block].count)
            map_block(memory, address + block * CPU_BLOCK_SIZE);
}

/* After the cold blocks have changed all at once. */
static void map_cold_pages(struct memory *memory)
{
    for (unsigned address = 0; address < 0x10000; address += CPU_BLOCK_SIZE)
        if (memory->cold_pages[address / MEMORY_PAGE_SIZE])
            map_block(memory, address);
}

bool memory_has_marker(const struct memory *memory, uint16_t address)
{
    if (address >= MEMORY_COLD_START)
        return false;
    size_t first = (sizeof memory->ram - MEMORY_COLD_START + address % MEMORY_BANK_SIZE) / CPU_BLOCK_SIZE;
    for (size_t i = first; i < memory->cold_count; i += MEMORY_BANK_SIZE / CPU_BLOCK_SIZE)
        if (memory->cold[i].count && !cold_holds(&memory->cold[i], address % CPU_BLOCK_SIZE))
            return true;
    return false;
}

void memory_access_cold(struct memory *memory, uint16_t address, bool writing, bool enough)
{
    struct cold_block *block = memory_cold_block(memory, address);
    cold_access(block, address % CPU_BLOCK_SIZE, writing);
    if (enough || !block->count) {
        *block = (struct cold_block){0};
        map_block(memory, address - address % CPU_BLOCK_SIZE);
    }
}

void memory_select(struct memory *memory, uint8_t port_b)
{
    memory->port_b = port_b;
    for (unsigned address = 0; address < 0x10000; address += MEMORY_PAGE_SIZE)
        map_page(memory, address);
}

void memory_latch_cartridge(struct memory *memory, uint8_t latch)
{
    memory->cartridge.latch = latch;
    for (unsigned address = CARTRIDGE_START; address < OS_START; address += MEMORY_PAGE_SIZE)
        map_page(memory, address);
}

bool memory_senses_cartridge(const struct memory *memory)
{
    const uint8_t *rom;
    return cartridge_answers(&memory->cartridge, BASIC_START, &rom);
}

static void scramble(uint8_t *bytes, size_t size, uint64_t *seed)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++, bits >>= 8) {
        if (i % sizeof bits == 0)
            bits = random_next(seed);
        bytes[i] = (uint8_t)bits;
    }
}

/* $00 and $FF by turns (Altirra Hardware Reference Manual, chapter 2), changing places from block to block.
 */
static void fill_pattern(uint8_t *bytes, size_t size)
{
    enum { PATTERN_BLOCK = 64 };
    for (size_t i = 0; i < size; i++)
        bytes[i] = (i ^ i / PATTERN_BLOCK) & 1 ? 0xFF : 0x00;
}

void memory_power_on(struct memory *memory, uint64_t seed)
{
    if (seed) {
        scramble(memory->ram, sizeof memory->ram, &seed);
        scramble(memory->banks, memory->banks_size, &seed);
    } else {
        fill_pattern(memory->ram, sizeof memory->ram);
        fill_pattern(memory->banks, memory->banks_size);
    }
    /* What no ROM can hide from the OS is cleared by it, and need not be watched. */
    size_t cleared = memory->cartridge.kind ? MEMORY_COLD_START : memory->has_basic ? BASIC_START : OS_START;
    for (size_t i = (cleared - MEMORY_COLD_START) / CPU_BLOCK_SIZE; i < memory->cold_count; i++)
        cold_power_on(&memory->cold[i]);
    cartridge_power_on(&memory->cartridge);
    memory_select(memory, 0xFF);
    map_cold_pages(memory);
}

void memory_set_guard(struct memory *memory, uint16_t address, bool guarded)
{
    if (memory->guarded[address / CPU_BLOCK_SIZE] == guarded)
        return;
    memory->guarded[address / CPU_BLOCK_SIZE] = guarded;
    map_block(memory, address - address % CPU_BLOCK_SIZE);
}

void memory_state(struct memory *memory, struct state *state)
{
    uint8_t guarded[CPU_BLOCKS / 8] = {0}; /* a bit for each */

    for (unsigned block = 0; block < CPU_BLOCKS && !state->loading; block++)
        guarded[block / 8] |= (uint8_t)(memory->guarded[block] << block % 8);
    state_section(state, "memory");
    STATE_FIELD(state, memory, port_b);
    STATE_ITEMS(state, "guarded", guarded, sizeof guarded);
    STATE_ARRAY(state, memory, ram);
    if (memory->banks)
        STATE_ITEMS(state, "banks", memory->banks, memory->banks_size);
    STATE_ITEMS(state, "cold", (uint8_t *)memory->cold, memory->cold_count * sizeof *memory->cold);
    if (memory->cartridge.kind)
        STATE_FIELD(state, memory, cartridge.latch);
    if (!state->loading)
        return;
    memory_select(memory, memory->port_b);
    map_cold_pages(memory);
    for (unsigned block = 0; block < CPU_BLOCKS; block++)
        memory_set_guard(memory, (uint16_t)(block * CPU_BLOCK_SIZE), guarded[block / 8] >> block % 8 & 1);
}
