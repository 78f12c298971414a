/* What the parts of ANTIC share. */
#ifndef CORE_ANTIC_ANTIC_INTERNAL_H
#define CORE_ANTIC_ANTIC_INTERNAL_H

#include "core/antic/antic.h"

enum {
    DMACTL_WIDTH = 3,
    DMACTL_MISSILES = 4,
    DMACTL_PLAYERS = 8,
    DMACTL_ONE_LINE = 0x10,
    DMACTL_LIST = 0x20
};
enum { IR_MODE = 0x0F, IR_HSCROLL = 0x10, IR_VSCROLL = 0x20, IR_LOAD = 0x40, IR_DLI = 0x80 };
enum { MODE_BLANK, MODE_JUMP, FIRST_BITMAP_MODE = 8 };
enum { NMI_RESET_KEY = 0x20, NMI_VBI = 0x40, NMI_DLI = 0x80, NMIST_UNUSED = 0x1F };
enum { NMIST_CYCLE = 7, NMI_CYCLE = 8 };

static inline bool antic_is_visible(const struct antic *antic)
{
    return antic->line >= FIRST_VISIBLE_LINE && antic->line < VERTICAL_BLANK_LINE;
}

static inline bool antic_is_hires(const struct antic *antic)
{
    return (1 << 2 | 1 << 3 | 1 << 15) >> (antic->now.instruction & IR_MODE) & 1;
}

/* The counters carry only within 1 KiB for the display list, and 4 KiB for the playfield. */
static inline uint16_t display_list_plus(uint16_t address, int bytes)
{
    return (uint16_t)((address & 0xFC00) | ((address + bytes) & 0x03FF));
}

static inline uint16_t scan_plus(uint16_t address, int bytes)
{
    return (uint16_t)((address & 0xF000) | ((address + bytes) & 0x0FFF));
}

/* Modes 6 and 7 have half a set of characters. */
static inline uint16_t antic_font(const struct antic *antic)
{
    return (uint16_t)((antic->registers[CHBASE] & ((antic->now.instruction & IR_MODE) >= 6 ? 0xFE : 0xFC))
                      << 8);
}

static inline uint8_t nmist_with(uint8_t nmist, uint8_t cause)
{
    return cause ? (nmist & ~(NMI_VBI | NMI_DLI)) | cause : nmist;
}

static inline int antic_line_after(const struct antic *antic, int line)
{
    return line + 1 == antic->lines ? 0 : line + 1;
}

static inline void antic_clear_signal(struct antic *antic)
{
    antic->gtia->drawn_clocks = 0;
    if (RARELY(antic->signal_used)) {
        memset(antic->signal, SIGNAL_BACKGROUND, sizeof antic->signal);
        antic->signal_used = false;
    }
}

/* The lines to come may not be what they would have been. */
static inline void antic_disturb(struct antic *antic)
{
    antic->repeats = 0;
    antic->frame.calm++;
    antic->frame.calm_lines = 0;
    antic->frame.recurs = false;
    gtia_stir(antic->gtia);
}

/* antic_line.c */
void antic_forget_plans(struct antic *antic);
void antic_begin_line(struct antic *antic);
void antic_finish_line(struct antic *antic);
void antic_work_out_next_line(struct antic *antic); /* finishes this one first */
void antic_replan(struct antic *antic, int from);
void antic_decide_address_fetch(struct antic *antic);
void antic_decide_nmi(struct antic *antic);

/* antic_playfield.c: the ticks before `until`, from where the last call stopped */
void antic_load_line_buffer(struct antic *antic, int until);
void antic_show_playfield(struct antic *antic, int until);

/* antic_picture.c: draws what is left of a line whose fetches are done. */
void antic_finish_drawing(struct antic *antic);

#endif
