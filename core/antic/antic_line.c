/* One scan line of ANTIC's: the display list's instruction, the plan, and the fetches in their order. */
#include "core/antic/antic_internal.h"

#include <string.h>

/* A tick's pixels have all left ANTIC this many cycles after it, in the slowest mode. */
enum { LONGEST_SHIFT_CYCLES = 16 };

#define NO_SETUP UINT32_MAX
#define TEXT_MODE(period) (SETUP_CHARACTERS | (period) << SETUP_PERIOD_SHIFT)
#define MAP_MODE(period) ((period) << SETUP_PERIOD_SHIFT)

static const struct {
    uint8_t rows;
    uint16_t setup;
} modes[16] = {
    {1, 0},
    {1, 0},
    {8, TEXT_MODE(2)},
    {10, TEXT_MODE(2)},
    {8, TEXT_MODE(2)},
    {16, TEXT_MODE(2)},
    {8, TEXT_MODE(4)},
    {16, TEXT_MODE(4)},
    {8, MAP_MODE(8)},
    {4, MAP_MODE(8)},
    {4, MAP_MODE(4)},
    {2, MAP_MODE(4)},
    {1, MAP_MODE(4)},
    {2, MAP_MODE(2)},
    {1, MAP_MODE(2)},
    {1, MAP_MODE(2)},
};

static bool is_last_row(const struct mode_line *line, uint8_t vscrol)
{
    return line->row == (line->ends_scrolling ? vscrol : line->last_row);
}

static void begin_mode_line(struct antic *antic)
{
    struct mode_line *line = &antic->now;
    if (antic->head & SETUP_INSTRUCTION)
        line->instruction = *memory_video(antic->memory, antic->display_list);
    unsigned mode = line->instruction & IR_MODE;
    line->scrolls = mode > MODE_JUMP && (line->instruction & IR_VSCROLL);
    line->ends_scrolling = antic->before.scrolls && !line->scrolls;
    line->row = line->scrolls && !antic->before.scrolls ? antic->registers[VSCROL] : 0;
    line->last_row = mode == MODE_BLANK ? line->instruction >> 4 & 7 : modes[mode].rows - 1;
}

static bool may_fetch_list(const struct antic *antic)
{
    return (antic->registers[DMACTL] & DMACTL_LIST) && !antic->now.waiting && antic_is_visible(antic);
}

void antic_decide_address_fetch(struct antic *antic)
{
    unsigned mode = antic->now.instruction & IR_MODE;
    bool loads = mode > MODE_JUMP && antic->now.first_line && (antic->now.instruction & IR_LOAD);
    antic->head &= ~SETUP_ADDRESS;
    if ((loads || mode == MODE_JUMP) && may_fetch_list(antic))
        antic->head |= SETUP_ADDRESS;
}

void antic_decide_nmi(struct antic *antic)
{
    uint8_t cause = 0;
    if (antic->line == VERTICAL_BLANK_LINE)
        cause = antic->reset_key ? NMI_VBI | NMI_RESET_KEY : NMI_VBI;
    else if ((antic->now.instruction & IR_DLI) && antic_is_visible(antic) &&
             is_last_row(&antic->now, antic->registers[VSCROL]))
        cause = NMI_DLI;
    antic->nmi_cause = cause;
    antic->nmi_cycle = cause & (antic->registers[NMIEN] | NMI_RESET_KEY) ? NMI_CYCLE : ANTIC_NO_NMI;
}

static inline uint32_t line_setup(const struct antic *antic)
{
    uint32_t setup = antic->carry << SETUP_CARRY_SHIFT;
    if (!antic_is_visible(antic))
        return setup;
    uint8_t instruction = antic->now.instruction;
    setup |= antic->head | (antic->registers[DMACTL] & DMACTL_PLAYERS ? SETUP_PLAYERS : 0);
    if ((instruction & IR_MODE) <= MODE_JUMP)
        return setup;
    setup |= modes[instruction & IR_MODE].setup | (antic->registers[DMACTL] & DMACTL_WIDTH);
    if (instruction & IR_HSCROLL)
        setup |= SETUP_SCROLLED | (antic->registers[HSCROL] >> 1 & 7u) << SETUP_SCROLL_SHIFT;
    return setup | (antic->now.first_line ? SETUP_FIRST_LINE : 0);
}

/* GTIA takes the first halted cycle of a line for the missiles', whatever ANTIC fetches in it, and counts
 * the players' from there. -1 where there is none. */
static int missile_cycle_for_gtia(const struct antic *antic)
{
    if (antic->head & SETUP_MISSILES)
        return MISSILE_CYCLE;
    return antic->head & SETUP_INSTRUCTION ? INSTRUCTION_CYCLE : -1;
}

int antic_next_listen(const struct antic *antic, int cycle)
{
    int first = missile_cycle_for_gtia(antic) + PLAYER_CYCLE;
    if (first >= PLAYER_CYCLE && (antic->gtia->registers[GRACTL] & GRACTL_PLAYERS))
        for (int player = cycle > first ? cycle : first; player < first + 4; player++)
            if (!(antic->plan->flags[player] & CYCLE_HALTED))
                return player < antic->plan->next_listen[cycle] ? player : antic->plan->next_listen[cycle];
    return antic->plan->next_listen[cycle];
}

bool antic_may_listen(const struct antic *antic)
{
    uint8_t dmactl = antic->registers[DMACTL];
    bool players_without_dma = (antic->gtia->registers[GRACTL] & GRACTL_PLAYERS) &&
                               !(dmactl & antic->missile_dmactl & DMACTL_PLAYERS);
    return antic->listens || players_without_dma || (dmactl & DMACTL_WIDTH) == WIDTH_WIDE ||
           ((dmactl & DMACTL_WIDTH) == WIDTH_NONE && (antic->carry || antic->plan->carry));
}

/* Object 0 is the missiles, and 1 to 4 are the players. */
static uint16_t object_address(const struct antic *antic, int object)
{
    if (antic->registers[DMACTL] & DMACTL_ONE_LINE)
        return (uint16_t)((antic->registers[PMBASE] & 0xF8) << 8 | (3 + object) << 8 | antic->line);
    return (uint16_t)((antic->registers[PMBASE] & 0xFC) << 8 | (3 + object) << 7 | antic->line >> 1);
}

static uint16_t address_in_list(const struct antic *antic, uint16_t at)
{
    return (uint16_t)(*memory_video(antic->memory, at) |
                      *memory_video(antic->memory, display_list_plus(at, 1)) << 8);
}

/* Guards the memory that the line has yet to read. Returns where its playfield will come from. */
static inline uint16_t guard_head(struct antic *antic)
{
    uint16_t at = antic->display_list;
    if (antic->gtia->registers[GRACTL] & GRACTL_OBJECTS && antic_is_visible(antic)) {
        for (int object = 0; object <= 4; object++)
            memory_guard(antic->memory, object_address(antic, object));
        antic->listens |= antic_next_listen(antic, 0) < LINE_CYCLES;
    }
    if ((antic->head & SETUP_INSTRUCTION) && antic->done_cycles <= INSTRUCTION_CYCLE) {
        memory_guard(antic->memory, at);
        at = display_list_plus(at, 1);
    }
    if (!(antic->head & SETUP_ADDRESS) || antic->done_cycles > ADDRESS_CYCLE)
        return antic->scan;
    memory_guard(antic->memory, at);
    memory_guard(antic->memory, display_list_plus(at, 1));
    return address_in_list(antic, at);
}

static inline void guard_memory(struct antic *antic)
{
    const struct antic_plan *plan = antic->plan;
    antic->listens = plan->listens;
    uint16_t scan = antic->done_cycles < HEAD_CYCLES ? guard_head(antic) : antic->scan;
    if ((plan->setup & SETUP_FIRST_LINE) && antic->loaded_ticks < plan->tick_count) {
        memory_guard(antic->memory, scan);
        memory_guard(antic->memory, scan_plus(scan, plan->tick_count - antic->loaded_ticks - 1));
    }
    if ((plan->setup & SETUP_CHARACTERS) && antic->shown_ticks < plan->tick_count)
        memory_guard_kilobyte(antic->memory, antic_font(antic));
}

void antic_replan(struct antic *antic, int from)
{
    uint32_t setup = line_setup(antic);
    if (setup != antic->plan->setup && from < LINE_CYCLES) {
        if (antic->plan != &antic->own_plan)
            antic->own_plan = *antic->plan;
        antic->plan = &antic->own_plan;
        antic_plan_make(&antic->own_plan, setup, from);
    }
    guard_memory(antic);
}

static inline void decode_line(struct antic *antic)
{
    if (antic->now.first_line && antic_is_visible(antic))
        begin_mode_line(antic);
    antic_decide_address_fetch(antic);
    antic_decide_nmi(antic);
    antic->gtia->hires = antic_is_hires(antic);
}

void antic_reconsider(struct antic *antic, int cycle)
{
    antic_disturb(antic);
    antic->font.checked = NULL;
    if (cycle < INSTRUCTION_CYCLE) {
        decode_line(antic);
        antic_replan(antic, INSTRUCTION_CYCLE);
    } else {
        guard_memory(antic);
    }
}

/* How many of the next lines will be just like this one, with nothing to fetch but glyphs. */
static int count_repeats(const struct antic *antic)
{
    const struct mode_line *line = &antic->now;
    if (antic->head || antic->nmi_cause || antic->listens || antic->plan->carry != antic->carry ||
        antic->line == FIRST_VISIBLE_LINE)
        return 0;
    if (!antic_is_visible(antic))
        return (antic->line < FIRST_VISIBLE_LINE ? FIRST_VISIBLE_LINE : antic->lines) - 1 - antic->line;
    int rows = ((line->ends_scrolling ? antic->registers[VSCROL] : line->last_row) - line->row) & 15;
    int lines = VERTICAL_BLANK_LINE - 1 - antic->line;
    if (line->first_line)
        return rows == 0 && !line->ends_scrolling && (line->instruction & IR_MODE) <= MODE_JUMP ? lines : 0;
    rows -= rows && (line->instruction & IR_DLI);
    return rows < lines ? rows : lines;
}

void antic_forget_plans(struct antic *antic)
{
    for (int i = 0; i < ANTIC_PLANS; i++)
        antic->plans[i].setup = NO_SETUP;
    antic->plan_count = 0;
    antic_disturb(antic);
}

static unsigned plan_place(uint32_t setup)
{
    return (setup * 0x9E3779B1u >> 26) % ANTIC_PLANS;
}

/* A plan whose place is taken has the next that is free. */
__attribute__((noinline)) static const struct antic_plan *find_or_make_plan(struct antic *antic,
                                                                            uint32_t setup)
{
    if (antic->plan_count > ANTIC_PLANS * 3 / 4)
        antic_forget_plans(antic);
    unsigned place = plan_place(setup);
    while (antic->plans[place].setup != setup && antic->plans[place].setup != NO_SETUP)
        place = (place + 1) % ANTIC_PLANS;
    struct antic_plan *plan = &antic->plans[place];
    antic->plan_count += plan->setup == NO_SETUP;
    if (plan->setup == NO_SETUP || antic->lockstep)
        antic_plan_make(plan, setup, 0);
    return plan;
}

void antic_begin_line(struct antic *antic)
{
    bool settled = antic->missile_dmactl == antic->registers[DMACTL] && !antic->lockstep;
    antic->done_cycles = antic->loaded_ticks = antic->shown_ticks = 0;
    antic->head = antic->now.first_line && may_fetch_list(antic) ? SETUP_INSTRUCTION : 0;
    if ((antic->missile_dmactl & (DMACTL_MISSILES | DMACTL_PLAYERS)) && antic_is_visible(antic))
        antic->head |= SETUP_MISSILES;
    antic->missile_dmactl = antic->registers[DMACTL];
    antic->ending_vscrol = antic->registers[VSCROL];
    decode_line(antic);

    uint32_t setup = line_setup(antic);
    const struct antic_plan *plan = &antic->plans[plan_place(setup)];
    antic->plan = plan->setup == setup && !antic->lockstep ? plan : find_or_make_plan(antic, setup);
    guard_memory(antic);
    antic->repeats = settled ? count_repeats(antic) : 0;
}

static uint8_t head_bus_value(const struct antic *antic, int cycle)
{
    if (!(antic->plan->flags[cycle] & CYCLE_HALTED))
        return antic->bus[cycle];
    if (cycle == INSTRUCTION_CYCLE)
        return antic->now.instruction;
    if (cycle == ADDRESS_CYCLE)
        return *memory_video(antic->memory, antic->display_list);
    return *memory_video(antic->memory, object_address(antic, cycle ? cycle - 1 : 0));
}

static void feed_objects(struct antic *antic, int from, int until)
{
    int first = missile_cycle_for_gtia(antic);
    if (first < 0)
        return;
    if (from <= first && first < until)
        gtia_take_missiles(antic->gtia, antic->line, head_bus_value(antic, first));
    for (int player = 0, cycle = first + PLAYER_CYCLE; player < 4 && cycle < until; player++, cycle++)
        if (cycle >= from)
            gtia_take_player(antic->gtia, antic->line, player, head_bus_value(antic, cycle));
}

static void fetch_address(struct antic *antic)
{
    uint16_t address = address_in_list(antic, antic->display_list);
    if ((antic->now.instruction & IR_MODE) == MODE_JUMP) {
        antic->display_list = address;
        antic->now.waiting = antic->now.instruction & IR_LOAD;
    } else {
        antic->display_list = display_list_plus(antic->display_list, 2);
        antic->scan = address;
        antic->loaded_ticks = antic->plan->early_ticks;
    }
}

static inline void run_head(struct antic *antic, int from, int until)
{
    if (from <= INSTRUCTION_CYCLE && until > INSTRUCTION_CYCLE) {
        if (antic->line == FIRST_VISIBLE_LINE)
            antic->frame_display_list = antic->display_list;
        if (antic->head & SETUP_INSTRUCTION)
            antic->display_list = display_list_plus(antic->display_list, 1);
    }
    if (antic->gtia->registers[GRACTL] & GRACTL_OBJECTS)
        feed_objects(antic, from, until);
    if ((antic->head & SETUP_ADDRESS) && from <= ADDRESS_CYCLE && until > ADDRESS_CYCLE)
        fetch_address(antic);
    if (until > NMIST_CYCLE)
        antic->nmist = nmist_with(antic->nmist, antic->nmi_cause);
}

/* The number of ticks whose fetch, `delay` cycles later, comes before `cycle`. */
static int ticks_due(const struct antic_plan *plan, int cycle, int delay)
{
    if (cycle >= LINE_CYCLES)
        return plan->tick_count;
    return cycle > delay ? plan->ticks_before[cycle - delay] : 0;
}

static inline void run_fetches(struct antic *antic, int cycle)
{
    const struct antic_plan *plan = antic->plan;
    if (antic->done_cycles < HEAD_CYCLES)
        run_head(antic, antic->done_cycles, cycle);
    antic->done_cycles = cycle;
    if ((plan->setup & SETUP_FIRST_LINE) && cycle >= HEAD_CYCLES)
        antic_load_line_buffer(antic, ticks_due(plan, cycle, antic_plan_load_delay(plan)));
}

void antic_run(struct antic *antic, int cycle)
{
    if (cycle <= antic->done_cycles)
        return;
    run_fetches(antic, cycle);
    if (!gtia_wants_playfield(antic->gtia)) {
        /* Only pixels that are still on their way can meet an object that appears now. */
        int passed = ticks_due(antic->plan, cycle - LONGEST_SHIFT_CYCLES, 0);
        if (passed > antic->shown_ticks)
            antic->shown_ticks = passed;
    }
    antic_show_playfield(antic, ticks_due(antic->plan, cycle, antic_plan_pixel_delay(antic->plan)));
}

static void step_mode_line(struct antic *antic)
{
    struct mode_line *line = &antic->now;
    line->first_line = is_last_row(line, antic->ending_vscrol);
    line->row = (line->row + 1) & 15;
    if (antic->line == VERTICAL_BLANK_LINE - 1) {
        line->first_line = true;
        line->waiting = false;
        line->instruction &= ~IR_LOAD;
    }
    antic->before = *line;
}

void antic_finish_line(struct antic *antic)
{
    if (antic->done_cycles < LINE_CYCLES)
        run_fetches(antic, LINE_CYCLES);
    if (gtia_wants_line(antic->gtia))
        antic_finish_drawing(antic);
    if (antic->line == VERTICAL_BLANK_LINE - 1)
        gtia_finish_picture(antic->gtia, antic->frame.recurs);
}

/* Most of what a busy line costs is here, so all that it calls is compiled into it. */
__attribute__((flatten)) void antic_work_out_next_line(struct antic *antic)
{
    antic_finish_line(antic);
    antic_clear_signal(antic);
    if (antic_is_visible(antic)) {
        step_mode_line(antic);
    } else if (antic->nmi_cause & NMI_RESET_KEY) {
        antic->reset_key = false;
        antic_disturb(antic);
    }
    antic->line = antic_line_after(antic, antic->line);
    antic->carry = antic->plan->carry;
    antic_begin_line(antic);
}
