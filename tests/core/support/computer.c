#include "tests/core/support/computer.h"

#include "tests/support/suite.h"

#include <string.h>

struct computer *computer_new(void)
{
    static struct computer computer;
    machine_destroy(computer.machine);
    memset(&computer, 0, sizeof computer);
    computer.here = COMPUTER_NMI;
    EMIT(&computer, 0x40);
    computer.here = COMPUTER_IRQ;
    EMIT(&computer, 0x40);
    computer.here = 0xFFFA;
    EMIT(&computer, WORD(COMPUTER_NMI), WORD(COMPUTER_CODE), WORD(COMPUTER_IRQ));
    computer.here = COMPUTER_CODE;
    return &computer;
}

void computer_emit(struct computer *computer, const uint8_t *bytes, size_t count)
{
    memcpy(computer->rom + computer->here % OS_XL_SIZE, bytes, count);
    computer->here += count;
}

void computer_store(struct computer *computer, uint16_t address, uint8_t value)
{
    EMIT(computer, 0xA9, value, 0x8D, WORD(address));
}

void computer_copy(struct computer *computer, uint16_t from, uint16_t to)
{
    EMIT(computer, 0xAD, WORD(from), 0x8D, WORD(to));
}

void computer_wait_for_line(struct computer *computer, int even_line)
{
    EMIT(computer, 0xA9, even_line / 2, 0xCD, WORD(0xD40B), 0xD0, 0xFB);
}

void computer_stay(struct computer *computer)
{
    EMIT(computer, 0x4C, WORD(computer->here));
}

struct machine *computer_start(struct computer *computer, struct machine_config config)
{
    machine_destroy(computer->machine);
    sio_bus_init(&computer->bus);
    config.os = computer->rom + (config.model == MACHINE_800 ? OS_XL_SIZE - OS_800_SIZE : 0);
    config.port = sio_bus_port(&computer->bus);
    computer->machine = machine_create(&config);
    ck_assert_ptr_nonnull(computer->machine);
    return computer->machine;
}

void computer_run_frames(struct computer *computer, int frames)
{
    while (frames-- > 0)
        machine_run(computer->machine, machine_next_picture_ns(computer->machine));
}
