/* ANTIC: the display list, DMA and the NMIs. It plans a scan line when that begins, and does the line's
 * fetches only when something depends on them: a register is accessed, the CPU writes to memory that the
 * line still has to read, or the line ends. Cycles count from the start of the line. */
#ifndef CORE_ANTIC_ANTIC_H
#define CORE_ANTIC_ANTIC_H

#include "core/antic/antic_plan.h"
#include "core/gtia/gtia.h"
#include "core/memory/memory.h"

enum antic_register {
    DMACTL,
    CHACTL,
    DLISTL,
    DLISTH,
    HSCROL,
    VSCROL,
    PMBASE = 7,
    CHBASE = 9,
    WSYNC,
    VCOUNT,
    PENH,
    PENV,
    NMIEN,
    NMIST, /* NMIRES when written */
    ANTIC_REGISTERS,
};

enum {
    FIRST_VISIBLE_LINE = 8,
    VERTICAL_BLANK_LINE = 248,
    NTSC_LINES = 262,
    PAL_LINES = 312,
    ANTIC_NO_NMI = 1000,
    ANTIC_PLANS = 64,
    FONT_SIZE = 1024,
};

/* Where the display list stands. */
struct mode_line {
    uint8_t instruction;
    uint8_t row, last_row;
    bool first_line;
    bool scrolls, ends_scrolling; /* vertically */
    bool waiting;                 /* for the vertical blank */
};

/* The font that was last drawn from, so that a number can stand for its contents. No part of the state. */
struct known_font {
    const uint8_t *checked; /* where it is in memory, for as long as that cannot have changed; or NULL */
    uint32_t version;
    uint8_t glyphs[FONT_SIZE];
};

/* All that differs from one line's beginning to another's, while nothing disturbs ANTIC. */
struct line_start {
    const struct antic_plan *plan;
    struct mode_line now, before;
    uint16_t display_list, scan;
    uint8_t nmi_cause;
    uint32_t head, carry;
    int nmi_cycle, repeats;
    int slots;     /* of the line and its repeats */
    uint64_t calm; /* in which it was noted */
    uint8_t line_buffer[LINE_BUFFER_SIZE];
};

/* Most frames are like the one before. No part of the state. */
struct known_frame {
    uint64_t calm;  /* numbers the stretches in which no register and no memory of ANTIC's has changed */
    int calm_lines; /* counted only until it is worth noting them */
    bool recurs;    /* a line has begun as it did a frame earlier in this calm, and so will all others */
    struct line_start starts[PAL_LINES]; /* of the lines that are no repeats */
};

struct antic {
    struct memory *memory;
    struct gtia *gtia;
    const struct antic_plan *plan;
    int lines, line;
    uint8_t registers[ANTIC_REGISTERS];
    uint8_t missile_dmactl; /* DMACTL, in time for the next line's first cycle */
    uint8_t ending_vscrol;  /* VSCROL, in time to end the mode line */
    uint8_t nmist;
    uint8_t nmi_cause; /* of this line, as bits of NMIST */
    bool reset_key;
    int nmi_cycle; /* when this line pulls NMI, or ANTIC_NO_NMI; the owner resets it */
    uint16_t display_list, frame_display_list, scan;
    struct mode_line now, before;
    uint32_t head; /* SETUP_MISSILES, SETUP_INSTRUCTION and SETUP_ADDRESS for this line */
    uint32_t carry;
    int done_cycles, loaded_ticks, shown_ticks;
    int repeats;  /* lines after this one that need no new plan and no fetch, unless something changes */
    bool listens; /* to the bus, in some cycle of this line */
    bool signal_used;
    bool lockstep;
    uint8_t line_buffer[LINE_BUFFER_SIZE];
    uint8_t bus[LINE_CYCLES];         /* the owner fills in the cycles that antic_next_listen() names */
    uint8_t signal[LINE_CLOCKS + 64]; /* to GTIA; a late fetch reaches beyond the line */
    struct antic_plan own_plan, plans[ANTIC_PLANS];
    int plan_count; /* of `plans` in use */
    struct known_font font;
    struct known_frame frame;
};

void antic_init(struct antic *antic, struct memory *memory, struct gtia *gtia, bool pal, bool lockstep);
void antic_reset(struct antic *antic, int cycle);
void antic_press_reset_key(struct antic *antic);
void antic_state(struct antic *antic, struct state *state);

/* Finishes the line and plans the next. */
void antic_next_line(struct antic *antic);

/* Passes at once up to `most` lines that need no work and pull no NMI, and adds their slots to `*slots`.
 * Returns how many. */
int antic_pass_lines(struct antic *antic, int most, int32_t *slots);

/* Does the fetches of the cycles before `cycle`. */
void antic_run(struct antic *antic, int cycle);
/* The same, and has GTIA draw the colour clocks before `clock`, which is at most 2 * cycle + 6. */
void antic_draw(struct antic *antic, int cycle, int clock);
/* Call after memory or its map has changed in `cycle`, or GRACTL; antic_run() comes before the change. */
void antic_reconsider(struct antic *antic, int cycle);

uint8_t antic_read(const struct antic *antic, int cycle, unsigned reg);
/* The first later cycle, perhaps in a later line, at which antic_read() can give another value. */
int antic_steady_until(const struct antic *antic, int cycle, unsigned reg);
/* True where `nmi_cycle` or the plan for later cycles may have changed. WSYNC is the owner's business. */
bool antic_write(struct antic *antic, int cycle, unsigned reg, uint8_t value);

/* The first cycle from `cycle` on in which ANTIC or GTIA takes what the CPU has on the bus, or LINE_CYCLES.
 */
int antic_next_listen(const struct antic *antic, int cycle);
/* False where neither this line nor a later one has such a cycle, until DMACTL or GRACTL is written. */
bool antic_may_listen(const struct antic *antic);

#endif
