/* The Happy 1050: a 6502 in the 6507's place, 8 KB of RAM and two banks of ROM (Altirra Hardware Reference
 * Manual, 10.21). It has no Controller board, so it buffers reads and senses the write-protect notch as
 * usual. */
#include "drive810/boards/board_1050.h"
#include "drive810/boards/wirings.h"

enum { RAM_SIZE = 0x2000, BANK_SIZE = 0x1000, SELECT_BANK_0 = 0xFF8 };

/* A13 selects the ROM. Where another chip answers too, that one is taken to win, but the bank still
 * switches. */
static struct board_place decode(uint16_t address)
{
    struct board_place place = {.part = BOARD_NOTHING};
    if (address < 0x8000)
        place = board_1050_decode_chips(address);
    else if (address < 0xC000)
        place = (struct board_place){.part = BOARD_RAM, .offset = RAM_EXTRA + address % RAM_SIZE};
    else if (address & 0x2000)
        place = (struct board_place){.part = BOARD_ROM, .offset = address % BANK_SIZE};
    place.switches =
        address & 0x2000 && address % BANK_SIZE / CPU_BLOCK_SIZE == SELECT_BANK_0 / CPU_BLOCK_SIZE;
    return place;
}

static int next_bank(int bank, uint16_t address, uint8_t byte, bool writing)
{
    (void)byte, (void)writing;
    return (address % BANK_SIZE & ~1) == SELECT_BANK_0 ? address & 1 : bank;
}

static const struct board_dump dumps[] = {{0x19B6BFE5, "revision 1"}, {0xF76EAE16, "revision 2"}, {0}};

/* Timed from disks that the dumps formatted. */
static const struct formatter formatter = {{
    {11200, 52945, ORDER_ODD_EVEN_18, 0},
    {7680, 73265, ORDER_ODD_EVEN_26, 0},
    {10976, 73262, ORDER_SIXES_18, 0},
}};

const struct riot_wiring board_happy = {
    BOARD_1050_WIRING,
    .board.address_mask = 0xFFFF,
    .board.rom_size = 2 * (size_t)BANK_SIZE,
    .board.dumps = dumps,
    .board.formatter = &formatter,
    .board.start_up_s = 5, /* its idle loop counts, and so has to be run */
    .ram_size = RAM_EXTRA + RAM_SIZE,
    .decode = decode,
    .bank_size = BANK_SIZE,
    .first_bank = 1,
    .next_bank = next_bank,
};
