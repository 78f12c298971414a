/* A drive's circuit board: a CPU with its ROM and a controller, joined to a mechanism and to the bus.
 * What differs between boards is a `struct board_wiring`, each in a file of its own. */
#ifndef DRIVE810_BOARDS_BOARD_H
#define DRIVE810_BOARDS_BOARD_H

#include "drive810/boards/processor.h"
#include "drive810/chips/fdc.h"
#include "sio/device.h"

enum { BOARD_MAX_ROM = 0x4000, BOARD_MAX_NUMBER = 4 };

struct board;

/* What lies between the CPU and the rest. Its struct has `size` bytes and begins with the `struct board`. */
struct board_circuit {
    size_t size;
    void (*init)(struct board *board, bool lockstep); /* sets `processor` */
    void (*switch_on)(struct board *board, int64_t ns);
    void (*hear)(struct board *board); /* `lines` has changed */
    struct fdc_inputs (*fdc_inputs)(const struct board *board);
    void (*state)(struct board *board, struct state *state);
    /* For a debugger, without side effects. Only RAM can be poked. */
    uint8_t (*peek)(const struct board *board, uint16_t address);
    bool (*poke)(struct board *board, uint16_t address, uint8_t value);
};

/* A dump of an original ROM. A list of them ends with one that has no name. */
struct board_dump {
    uint32_t crc; /* CRC-32 of the whole file */
    const char *name;
};

struct board_wiring {
    const struct board_circuit *circuit;
    struct clock clock;
    uint16_t address_mask; /* the lines that are decoded */
    size_t rom_size;
    size_t other_rom_size; /* of a dump that is repeated or cut to fit; 0 for none */
    const struct board_dump *dumps;
    const struct formatter *formatter;
    const struct fdc_chip *chip;
    int millirpm;
    struct stepper stepper;
    int start_up_s;       /* by when its motor has stopped again; 0 for the 12 s that suit any board */
    bool needs_insertion; /* its firmware finds the density only when the door closes, and not at power-on */
};

struct board_setup {
    const struct board_wiring *wiring;
    const uint8_t *rom;
    size_t rom_size;
    int number;
    int millirpm;
    uint64_t seed;
    bool lockstep;
};

struct board {
    const struct board_wiring *wiring;
    struct processor *processor;
    int number;
    bool powered;
    uint64_t random;

    unsigned lines;                  /* of the bus */
    bool data_in;                    /* the level that it puts on that wire */
    int64_t active_ns;               /* when it last talked, stepped, started its motor, read or wrote */
    int latest_track, latest_sector; /* of a sector command */
    bool latest_on_second_side;

    struct mechanism mechanism;
    struct fdc fdc;
    struct sio_device device;
    uint8_t rom[BOARD_MAX_ROM];
};

/* A board that is switched off, with `disk` in it. NULL without memory. It ends with free(). */
struct board *board_create(const struct board_setup *setup, struct diskette *disk);
void board_set_power(struct board *board, bool on, int64_t ns);

/* After each load of its state, which leaves the diskette out. No sensor notices. */
void board_restore_disk(struct board *board, struct diskette *disk);

/* Any change of the mechanism or of the disk from outside goes between these two. */
void board_begin_change(struct board *board, int64_t ns);
void board_end_change(struct board *board);

/* Brings the CPU's registers up to date. */
void board_settle(struct board *board, int64_t ns);

/* For circuits. */

void board_fill_ram(struct board *board, uint8_t *ram, size_t size); /* as at power-on */
void board_set_motor(struct board *board, bool on, int64_t ns);
void board_head_moved(struct board *board, int64_t ns);
void board_sense(struct board *board); /* after any change of the controller's inputs */
void board_report(void *context, int64_t ns, enum sio_event_kind kind, unsigned value, unsigned detail);

static inline void board_talk(struct board *board, bool level, int64_t ns)
{
    if (level == board->data_in)
        return;
    fdc_run(&board->fdc, ns); /* so that events leave in the order of their times */
    board->data_in = level;
    board->active_ns = ns;
    sio_device_post(&board->device, ns, SIO_EVENT_TALK, level, 0);
}

#endif
