/* GTIA: players, missiles, collisions and colours, and the triggers and console keys. It draws when ANTIC
 * tells it to, so the owner has ANTIC catch up before an access that depends on the beam. */
#ifndef CORE_GTIA_GTIA_H
#define CORE_GTIA_GTIA_H

#include "core/gtia/picture.h"
#include "core/state.h"

#include <stdbool.h>
#include <stdint.h>

enum gtia_register {
    HPOSP0 = 0x00,
    SIZEP0 = 0x08,
    SIZEM = 0x0C,
    GRAFP0 = 0x0D,
    GRAFM = 0x11,
    COLPM0 = 0x12,
    COLPF0 = 0x16,
    COLBK = 0x1A,
    PRIOR,
    VDELAY,
    GRACTL,
    HITCLR,
    CONSOL,
    GTIA_REGISTERS,
    TRIG0 = 0x10, /* when read; the collisions lie below it */
    PAL = 0x14,
};

enum { GRACTL_MISSILES = 1, GRACTL_PLAYERS = 2, GRACTL_OBJECTS = 3, GRACTL_LATCH = 4 };
enum { PRIOR_FIFTH_PLAYER = 0x10, PRIOR_MULTICOLOUR = 0x20, PRIOR_MODE = 0xC0 };
enum { PRIOR_LUMINANCES = 0x40, PRIOR_NINE_COLOURS = 0x80, PRIOR_HUES = 0xC0 };
enum { CONSOL_SPEAKER = 8 };

enum {
    LINE_CLOCKS = 228,
    FIRST_VISIBLE_CLOCK = 0x22,
    HORIZONTAL_BLANK_CLOCK = 0xDE,
    FIRST_PICTURE_CLOCK = 32
};

/* What ANTIC sends in a colour clock: the background, or SIGNAL_PLAYFIELD with the playfield's number or
 * two high-resolution pixels. */
enum { SIGNAL_BACKGROUND = 0, SIGNAL_PLAYFIELD = 4 };

enum { GTIA_OBJECTS = 8, GTIA_CODES = 16 }; /* four players, then four missiles; see gtia_colour.c */

enum { GTIA_STILL = 3 }; /* the picture in which the last change came, and both in whole */

struct span {
    int from, until;
};

enum { ROW_BYTES = 48 };

/* All that ANTIC's signal for a line comes from, where nothing changes in the course of it. */
struct line_source {
    uint64_t settings; /* never 0 */
    uint32_t font_version;
    const uint8_t *bytes;
};

/* What a row of the picture was drawn from, if that was done in one piece and without objects. */
struct row_source {
    uint64_t settings; /* 0 where it was not */
    uint32_t font_version;
    uint8_t colours[PRIOR + 1 - COLPM0]; /* and PRIOR */
    uint8_t bytes[ROW_BYTES];
};

struct gtia {
    uint8_t registers[GTIA_REGISTERS];
    bool pal;
    bool drawing;
    bool always_draws;                                /* in lockstep */
    bool hires;                                       /* ANTIC sets it for each line */
    bool objects_alive;                               /* some object has bits to show */
    int drawn_clocks;                                 /* of this line; ANTIC clears it */
    uint8_t console_keys, triggers, latched_triggers; /* bits for those that are pressed */
    uint8_t shifter[GTIA_OBJECTS], stretch[GTIA_OBJECTS];
    uint64_t collisions; /* a byte for each object: the playfields that it hit, and above them the players */
    uint16_t colours_version;
    uint32_t colours[2][256 * GTIA_CODES]; /* by `hires`, objects and code: a version, and two pixels */
    int shown;
    int still_pictures; /* finished since anything that shows has changed; no part of the state */
    uint8_t pictures[2][PICTURE_HEIGHT][PICTURE_WIDTH];
    struct row_source sources[2][PICTURE_HEIGHT]; /* of `pictures`; no part of the state */
};

/* Clears the registers. The struct starts out zeroed. */
void gtia_power_on(struct gtia *gtia, bool pal, bool lockstep);
/* It holds the pictures only while they are drawn. `drawing` itself is the viewer's, and stays. */
void gtia_state(struct gtia *gtia, struct state *state);

uint8_t gtia_read(const struct gtia *gtia, unsigned reg);
void gtia_write(struct gtia *gtia, unsigned reg, uint8_t value);
/* The colour clocks from the start of the CPU's cycle until a write takes effect. For PRIOR's mode bits
 * it is GTIA_MODE_DELAY. */
int gtia_write_delay(unsigned reg);
enum { GTIA_MODE_DELAY = 4, GTIA_READ_DELAY = 2 };

void gtia_set_triggers(struct gtia *gtia, uint8_t pressed);

/* What GTIA finds on the bus in the cycles for DMA. */
void gtia_take_missiles(struct gtia *gtia, int line, uint8_t data);
void gtia_take_player(struct gtia *gtia, int line, int player, uint8_t data);

/* Draws the clocks before `until` into a row of the picture, which may lie outside it. */
void gtia_draw(struct gtia *gtia, const uint8_t *signal, struct span unblanked, int row, int until);
/* `recurs` says that ANTIC's signal is the same in each frame, until it calls gtia_stir(). */
void gtia_finish_picture(struct gtia *gtia, bool recurs);

/* The next picture may differ from the last. */
static inline void gtia_stir(struct gtia *gtia)
{
    gtia->still_pictures = 0;
}

/* True where the row has the pixels of `source` already, or can take them from a neighbour. If not, draw it
 * and pass the same `source` to gtia_remember_row(). */
bool gtia_recall_row(struct gtia *gtia, int row, const struct line_source *source);
void gtia_remember_row(struct gtia *gtia, int row, const struct line_source *source);

static inline bool gtia_wants_playfield(const struct gtia *gtia)
{
    return gtia->drawing | gtia->objects_alive | gtia->always_draws;
}

/* False where a line can be left unfinished, since nobody looks or both pictures hold it already. */
static inline bool gtia_wants_line(const struct gtia *gtia)
{
    return (gtia->drawing & (gtia->still_pictures < GTIA_STILL)) | gtia->objects_alive | gtia->always_draws;
}

/* gtia_colour.c: the two pixels of a colour clock, as they lie in memory. */
uint16_t gtia_mix_colour(const struct gtia *gtia, unsigned objects, unsigned code);

#endif
