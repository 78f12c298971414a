/* Compy Shop's Speedy 1050: a 65C02 in the 6507's place, 8 KB of RAM and a ROM of 16 KB or 8 KB. The latches
 * of its track display and buzzer, at $4000, are not modelled. */
#include "drive810/boards/board_1050.h"
#include "drive810/boards/wirings.h"

enum {
    OLD_ROM = 0x1000,
    LATCHES_AT = 0x4000,
    RAM_AT = 0x8000,
    RAM_SIZE = 0x2000,
    ROM_AT = 0xC000,
    ROM_SIZE = 0x4000
};

/* A14 and A15 pick one of four parts. */
static struct board_place decode(uint16_t address)
{
    if (address >= ROM_AT)
        return (struct board_place){.part = BOARD_ROM, .offset = address - ROM_AT};
    if (address >= RAM_AT)
        return (struct board_place){.part = BOARD_RAM, .offset = RAM_EXTRA + address % RAM_SIZE};
    return address & (LATCHES_AT | OLD_ROM) ? (struct board_place){.part = BOARD_NOTHING}
                                            : board_1050_decode_chips(address);
}

static const struct board_dump dumps[] = {{0}};

/* From the Altirra Hardware Reference Manual, table 53. The skew is a 1050's, and unverified. */
static const struct formatter formatter = {{
    {11520, 13473, ORDER_ODD_EVEN_18, 0},
    {7424, 13473, ORDER_ODD_EVEN_26, 0},
    {11520, 13473, ORDER_SIXES_18, 0},
}};

const struct riot_wiring board_speedy = {
    BOARD_1050_WIRING,
    .board.address_mask = 0xFFFF,
    .board.rom_size = ROM_SIZE,
    .board.other_rom_size = ROM_SIZE / 2,
    .board.dumps = dumps,
    .board.formatter = &formatter,
    .cmos = true,
    .ram_size = RAM_EXTRA + RAM_SIZE,
    .decode = decode,
};
