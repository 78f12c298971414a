/* ANTIC's registers, and the deadlines for writing them (Altirra Hardware Reference Manual, figure 6). */
#include "core/antic/antic_internal.h"

enum {
    WRITE_DELAY = 2, /* cycles until DMACTL, HSCROL and CHBASE take effect */
    WIDTH_DELAY_CLOCKS = 6,
    DLI_VSCROL_DEADLINE = 5,
    ENDING_VSCROL_DEADLINE = 108,
    VCOUNT_CYCLE = 111,
};

void antic_init(struct antic *antic, struct memory *memory, struct gtia *gtia, bool pal, bool lockstep)
{
    antic->memory = memory;
    antic->gtia = gtia;
    antic->lines = pal ? PAL_LINES : NTSC_LINES;
    antic->lockstep = lockstep;
    antic->nmist = NMIST_UNUSED;
    antic->now.first_line = true;
    antic_forget_plans(antic);
    antic_begin_line(antic);
}

void antic_reset(struct antic *antic, int cycle)
{
    antic_write(antic, cycle, NMIEN, 0);
    antic_write(antic, cycle, DMACTL, 0);
    antic->font.checked = NULL;
    antic_disturb(antic);
}

void antic_press_reset_key(struct antic *antic)
{
    antic->reset_key = true;
    antic_disturb(antic);
}

uint8_t antic_read(const struct antic *antic, int cycle, unsigned reg)
{
    switch (reg) {
    case VCOUNT: {
        /* The counter shows the number of lines for one cycle, before it is cleared. */
        int line = antic->line + (cycle >= VCOUNT_CYCLE);
        return (uint8_t)(line == antic->lines && cycle > VCOUNT_CYCLE ? 0 : line / 2);
    }
    case NMIST:
        if (cycle >= NMIST_CYCLE && antic->done_cycles <= NMIST_CYCLE)
            return nmist_with(antic->nmist, antic->nmi_cause);
        return antic->nmist;
    case PENH: return 0;
    default: return 0xFF;
    }
}

int antic_steady_until(const struct antic *antic, int cycle, unsigned reg)
{
    if (reg == NMIST)
        return cycle < NMIST_CYCLE ? NMIST_CYCLE : LINE_CYCLES + NMIST_CYCLE;
    if (antic->line % 2 == 0)
        return LINE_CYCLES + VCOUNT_CYCLE;
    if (cycle == VCOUNT_CYCLE)
        return cycle + 1;
    return cycle < VCOUNT_CYCLE ? VCOUNT_CYCLE : 2 * LINE_CYCLES + VCOUNT_CYCLE;
}

static void write_dmactl(struct antic *antic, int cycle, uint8_t value)
{
    antic_draw(antic, cycle, 2 * cycle + WIDTH_DELAY_CLOCKS);
    antic_run(antic, cycle + WRITE_DELAY < HEAD_CYCLES ? cycle + WRITE_DELAY : cycle);
    antic->registers[DMACTL] = value;
    if (cycle + WRITE_DELAY <= LINE_CYCLES)
        antic->missile_dmactl = value;
    if (cycle <= INSTRUCTION_CYCLE)
        antic_decide_address_fetch(antic);
    antic_replan(antic, cycle + WRITE_DELAY);
}

static void write_vscrol(struct antic *antic, int cycle, uint8_t value)
{
    antic->registers[VSCROL] = value & 15;
    if (cycle <= ENDING_VSCROL_DEADLINE)
        antic->ending_vscrol = value & 15;
    if (cycle == 0)
        antic_reconsider(antic, cycle);
    else if (cycle <= DLI_VSCROL_DEADLINE)
        antic_decide_nmi(antic);
}

static void write_nmien(struct antic *antic, int cycle, uint8_t value)
{
    antic->registers[NMIEN] = value;
    if (cycle < NMIST_CYCLE)
        antic_decide_nmi(antic);
    else if (cycle == NMIST_CYCLE && antic->nmi_cycle == ANTIC_NO_NMI && (value & antic->nmi_cause))
        antic->nmi_cycle = NMI_CYCLE + 1;
}

/* A register that says where or how to fetch. */
static void write_fetch_register(struct antic *antic, int cycle, unsigned reg, uint8_t value)
{
    antic_run(antic, reg == CHBASE && cycle >= HEAD_CYCLES ? cycle + WRITE_DELAY : cycle);
    antic->registers[reg] = value;
    if (reg == DLISTL)
        antic->display_list = (antic->display_list & 0xFF00) | value;
    if (reg == DLISTH)
        antic->display_list = (uint16_t)((antic->display_list & 0x00FF) | value << 8);
    if (reg == HSCROL && (antic->plan->setup & SETUP_SCROLLED))
        antic_replan(antic, cycle + WRITE_DELAY);
    antic_reconsider(antic, cycle);
}

static bool is_changed_by(struct antic *antic, int cycle, unsigned reg, uint8_t value)
{
    if (reg == DLISTL || reg == DLISTH) {
        antic_run(antic, cycle);
        if (value != (uint8_t)(antic->display_list >> 8 * (reg - DLISTL)))
            return true;
    }
    return (reg <= CHBASE || reg == NMIEN) && value != antic->registers[reg];
}

bool antic_write(struct antic *antic, int cycle, unsigned reg, uint8_t value)
{
    if (reg == NMIST) {
        antic_run(antic, cycle < HEAD_CYCLES ? cycle : HEAD_CYCLES);
        antic->nmist = NMIST_UNUSED;
    }
    if (!is_changed_by(antic, cycle, reg, value))
        return false;
    antic_disturb(antic);
    if (reg == DMACTL)
        write_dmactl(antic, cycle, value);
    else if (reg == VSCROL)
        write_vscrol(antic, cycle, value);
    else if (reg == NMIEN)
        write_nmien(antic, cycle, value);
    else
        write_fetch_register(antic, cycle, reg, value);
    return reg == DMACTL || reg == HSCROL || cycle < HEAD_CYCLES;
}

static void mode_line_state(struct mode_line *line, struct state *state)
{
    STATE_FIELD(state, line, instruction);
    STATE_FIELD(state, line, row);
    STATE_FIELD(state, line, last_row);
    STATE_FIELD(state, line, first_line);
    STATE_FIELD(state, line, scrolls);
    STATE_FIELD(state, line, ends_scrolling);
    STATE_FIELD(state, line, waiting);
}

void antic_state(struct antic *antic, struct state *state)
{
    state_section(state, "antic");
    if (state->loading) {
        antic->plan = &antic->own_plan;
        antic->font.checked = NULL;
        antic_disturb(antic);
    }
    antic_plan_state((struct antic_plan *)antic->plan, state);
    STATE_RANGE(state, antic, line, 0, antic->lines - 1);
    STATE_ARRAY(state, antic, registers);
    STATE_FIELD(state, antic, missile_dmactl);
    STATE_FIELD(state, antic, ending_vscrol);
    STATE_FIELD(state, antic, nmist);
    STATE_FIELD(state, antic, nmi_cause);
    STATE_FIELD(state, antic, reset_key);
    STATE_RANGE(state, antic, nmi_cycle, 0, ANTIC_NO_NMI);
    STATE_FIELD(state, antic, display_list);
    STATE_FIELD(state, antic, frame_display_list);
    STATE_FIELD(state, antic, scan);
    mode_line_state(&antic->now, state);
    mode_line_state(&antic->before, state);
    STATE_RANGE(state, antic, head, 0, SETUP_MISSILES | SETUP_INSTRUCTION | SETUP_ADDRESS);
    STATE_RANGE(state, antic, carry, 0, (1 << CARRY_BITS) - 1);
    STATE_RANGE(state, antic, done_cycles, 0, LINE_CYCLES + WRITE_DELAY);
    STATE_RANGE(state, antic, loaded_ticks, 0, LINE_CYCLES);
    STATE_RANGE(state, antic, shown_ticks, 0, LINE_CYCLES);
    STATE_FIELD(state, antic, listens);
    STATE_FIELD(state, antic, signal_used);
    STATE_ARRAY(state, antic, line_buffer);
    STATE_ARRAY(state, antic, bus);
    STATE_ITEMS_IN(state, "signal", antic->signal, sizeof antic->signal, 0, SIGNAL_PLAYFIELD | 3);
    state_section(state, STATE_SHORTCUTS);
    STATE_RANGE(state, antic, repeats, 0, antic->lines - 1 - antic->line);
}
