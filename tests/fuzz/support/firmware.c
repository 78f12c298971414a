/* Random firmware against a drive's RIOT, controller and mechanism. */
#include "drive810/drive.h"
#include "drive810/media/container.h"
#include "sio/bus.h"
#include "tests/fuzz/support/random_code.h"

#include <stdlib.h>
#include <string.h>

enum { ROM_END = 0x2000, MAX_ROM = 4096, VECTOR_BYTES = 6, SLICES = 8 };
enum { FDC, RIOT, RAM };
enum { FLAG_PROTECTED = 4, FLAG_ENHANCED = 8, FLAG_EJECT = 16, FLAG_POWER = 32 };

#define SLICE_NS (32 * NS_PER_MS) /* together a little more than a turn of the disk */

static void write_rom(enum drive_model model, uint8_t *rom, const uint8_t *steps, size_t size)
{
    static const uint16_t chips_810[] = {[FDC] = 0x000, [RIOT] = 0x380, [RAM] = 0x080};
    static const uint16_t chips_1050[] = {[FDC] = 0x400, [RIOT] = 0x280, [RAM] = 0x000};
    bool is_810 = model == DRIVE_810;
    /* The drive sleeps through its seconds of start-up in this loop, until COMMAND falls. */
    const uint8_t wait[] = {0xAD, 0x82, is_810 ? 3 : 2, 0x29, is_810 ? 0x40 : 0x80, 0xF0, 256 - 7};
    size_t rom_size = drive_firmware_size(model);
    uint16_t start = ROM_END - rom_size;
    memcpy(rom, wait, sizeof wait);
    random_code_write((struct code_area){rom + sizeof wait, rom_size - sizeof wait - VECTOR_BYTES,
                                         start + sizeof wait, is_810 ? chips_810 : chips_1050, 3},
                      steps, size);
    for (size_t at = rom_size - VECTOR_BYTES; at < rom_size; at += 2) {
        rom[at] = start & 0xFF;
        rom[at + 1] = start >> 8;
    }
}

static void exercise(struct drive *drive, uint8_t flags)
{
    struct sio_bus bus;
    sio_bus_init(&bus);
    sio_bus_attach(&bus, 0, drive_device(drive));
    struct serial_port port = sio_bus_port(&bus);
    port.drive(port.context, 0, SERIAL_COMMAND, false);
    for (int slice = 1; slice <= SLICES; slice++) {
        int64_t ns = slice * SLICE_NS, edge_ns, last_ns = ns - SLICE_NS;
        for (; port.take_edge(port.context, ns, &edge_ns); last_ns = edge_ns)
            FUZZ_EXPECT(edge_ns >= last_ns && edge_ns <= ns);
        port.drive(port.context, ns, SERIAL_DATA_OUT, slice % 2);
        drive_status(drive, ns);
        if (slice == 5 && flags & FLAG_EJECT)
            drive_eject(drive, ns);
        if (slice >= 6 && flags & FLAG_POWER)
            drive_set_power(drive, slice > 6, ns);
        sio_bus_device_changed(&bus);
    }
}

static void expect_to_save(const struct diskette *diskette)
{
    struct error error;
    struct remarks assumed;
    struct container container = {CONTAINER_ATX};
    size_t size;
    uint8_t *bytes = container_encode(diskette, container, &size, &error);
    FUZZ_EXPECT(bytes);
    struct diskette *copy = container_decode(bytes, size, &container, &assumed, &error);
    FUZZ_EXPECT(copy);
    diskette_free(copy);
    free(bytes);
}

static bool run(const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return false;
    uint8_t flags = bytes[0], rom[MAX_ROM] = {0};
    enum drive_model model = (flags & 3) % DRIVE_VIRTUAL;
    write_rom(model, rom, bytes + 1, size - 1);
    struct error error;
    struct diskette *diskette =
        diskette_new(flags & FLAG_ENHANCED && model != DRIVE_810 ? GEOMETRY_ED : GEOMETRY_SD, &error);
    FUZZ_EXPECT(diskette);
    diskette->write_protected = flags & FLAG_PROTECTED;
    struct drive_config config = {
        .model = model, .number = 1, .firmware = {rom, drive_firmware_size(model)}, .seed = flags >> 6};
    struct drive *drive = drive_create(&config, diskette, &error);
    FUZZ_EXPECT(drive);
    exercise(drive, flags);
    drive_destroy(drive);
    if (diskette->changes)
        expect_to_save(diskette);
    diskette_free(diskette);
    return true;
}

/* For each board and each kind of controller command: start the motor, give the command, and serve its data
 * register. */
static void make_seeds(fuzz_sink *sink)
{
    static const uint8_t commands[] = {0x13, 0x88, 0xA8, 0xC0, 0xE4, 0xF4};
    for (int model = DRIVE_810; model < DRIVE_VIRTUAL; model++) {
        uint8_t invert = model == DRIVE_810 ? 0xFF : 0;
        for (size_t i = 0; i < sizeof commands; i++) {
            const uint8_t steps[][STEP_SIZE] = {
                {STEP_WRITE, RIOT, 0, 0x22},
                {STEP_WRITE, RIOT, 1, model == DRIVE_810 ? 0x02 : 0x28},
                {STEP_WRITE, RIOT, 0x1F, 20}, /* the timer stands in for the index hole */
                {STEP_WRITE, FDC, 0, commands[i] ^ invert},
                {STEP_POLL, RIOT, 0, 0x80},
                {commands[i] == 0xA8 || commands[i] == 0xF4 ? STEP_WRITE : STEP_READ, FDC, 3, 0},
            };
            random_code_sink(sink, model, steps, sizeof steps);
        }
    }
}

const struct fuzz_target fuzz_firmware = {"firmware", run, make_seeds};
