/* The machine's time. The CPU runs in windows: the slots that ANTIC leaves it until the line ends or
 * something is due. Only between two windows are interrupts sampled, RDY obeyed and lines begun. */
#include "core/machine/machine_internal.h"

/* Altirra Hardware Reference Manual, 4.9 */
enum { WSYNC_DELAY = 2, WSYNC_RELEASE = 105 };

static void next_line(struct machine *machine)
{
    machine->line_start += LINE_CYCLES;
    antic_next_line(&machine->antic);
}

/* Where a window that holds `cycle` has to end. `plain`, here and below, is a constant that says that the CPU
 * has no margin: there is no lockstep, and ANTIC does not listen. */
static inline int window_limit(const struct machine *machine, int cycle, bool plain)
{
    const struct antic *antic = &machine->antic;
    if (machine->sampling || (!plain && machine->lockstep))
        return cycle + 1;
    int64_t due = clock_earlier(machine->pokey_due, machine->stop_due);
    if (machine->line_start + cycle < machine->wsync_until &&
        machine->line_start + cycle < machine->wsync_from)
        due = clock_earlier(due, machine->wsync_from);
    int64_t limit = clock_earlier(clock_earlier(due - machine->line_start, antic->nmi_cycle), LINE_CYCLES);
    if (!plain && antic->listens)
        limit = clock_earlier(limit, antic_next_listen(antic, cycle) + 1);
    return limit <= cycle ? cycle + 1 : (int)limit;
}

static inline bool irq_level(const struct machine *machine)
{
    return pokey_irq(&machine->pokey) || pia_irq(&machine->pia);
}

static inline int64_t irq_due(const struct machine *machine)
{
    return clock_earlier(pokey_next_event(&machine->pokey),
                         clock_earlier(machine->signals_due, machine->pokey.unread_at[0]));
}

/* RDY holds the CPU for as long as a handler would take that was so much longer, with the cycles for refresh.
 */
static void lengthen_vertical_blank(struct machine *machine, int64_t now)
{
    enum { REFRESH_CYCLES = 9 };
    if (!machine->vblank_cycles || machine->antic.line != VERTICAL_BLANK_LINE)
        return;
    machine->wsync_from = now;
    machine->wsync_pc = -1;
    machine->wsync_until = clock_later(machine->wsync_until, now) +
                           machine->vblank_cycles * LINE_CYCLES / (LINE_CYCLES - REFRESH_CYCLES);
}

__attribute__((noinline)) static void serve_pokey(struct machine *machine, int64_t now)
{
    pokey_run(&machine->pokey, now);
    if (now >= machine->signals_due)
        machine_take_signals(machine, now);
    if (now >= machine->pokey.unread_at[0])
        machine_note_unread(machine, now);
    machine->pokey_due = irq_due(machine);
    bool irq = irq_level(machine);
    machine->sampling |= irq != machine->irq;
    machine->irq = irq;
}

/* What is due at the start of a cycle in which the CPU's clock runs. */
static inline void serve_cycle(struct machine *machine, int cycle, bool plain)
{
    int64_t now = machine->line_start + cycle;
    bool lockstep = !plain && machine->lockstep;
    if (now >= machine->pokey_due || lockstep)
        serve_pokey(machine, now);
    if (lockstep && cycle >= HEAD_CYCLES)
        antic_draw(&machine->antic, cycle, 2 * cycle - 2);
    bool nmi = cycle >= machine->antic.nmi_cycle;
    if (RARELY(nmi)) {
        machine->antic.nmi_cycle = ANTIC_NO_NMI;
        lengthen_vertical_blank(machine, now);
    }
    if (nmi || machine->sampling)
        machine->sampling = cpu6502_sample_interrupts(&machine->cpu, machine->irq, nmi);
    if (RARELY(now >= machine->stop_due)) {
        machine->stop_due = CLOCK_NEVER;
        cpu_stop(&machine->cpu.core);
    }
}

void machine_follow_listening(struct machine *machine)
{
    cpu6502_set_margin(&machine->cpu, machine->lockstep                   ? CPU_LOCKSTEP
                                      : antic_may_listen(&machine->antic) ? CPU_NO_CREDIT
                                                                          : 0);
}

/* While RDY is low the CPU repeats its read; it does not stop in a write. */
CPU_INLINE void open_window(struct machine *machine, int cycle, uint16_t address, bool writing, bool plain)
{
    struct antic *antic = &machine->antic;
    uint8_t data = machine->cpu.data;
    int limit;
    bool ready;
    for (;; cycle = limit) {
        if (!plain && antic->listens && cycle > 0 && antic_next_listen(antic, cycle - 1) == cycle - 1)
            antic->bus[cycle - 1] = data;
        cycle = antic->plan->slot_cycle[antic->plan->slots_before[cycle]];
        if (cycle == LINE_CYCLES) {
            next_line(machine);
            cycle = antic->plan->slot_cycle[0];
        }
        serve_cycle(machine, cycle, plain);
        limit = window_limit(machine, cycle, plain);
        int64_t now = machine->line_start + cycle;
        ready = now >= machine->wsync_until || now < machine->wsync_from;
        if (ready || writing)
            break;
        limit = (int)clock_earlier(limit, machine->wsync_until - machine->line_start);
        const uint8_t *page = machine->memory.read[address / MEMORY_PAGE_SIZE];
        data = page ? page[address % MEMORY_PAGE_SIZE] : 0xFF;
    }
    machine->window_end = ready ? limit : cycle + 1;
    cpu_set_budget(&machine->cpu.core,
                   antic->plan->slots_before[machine->window_end] - antic->plan->slots_before[cycle + 1]);
}

__attribute__((noinline)) static void open_plain_window(struct machine *machine, int cycle, bool writing)
{
    open_window(machine, cycle, 0, writing, true);
}

__attribute__((noinline)) static void open_any_window(struct machine *machine, uint16_t address, bool writing)
{
    open_window(machine, machine->window_end, address, writing, false);
    machine_follow_listening(machine);
}

/* In the line that has just begun, nothing is due and nothing holds the CPU. */
static bool line_is_quiet(const struct machine *machine)
{
    return machine->pokey_due >= machine->line_start + LINE_CYCLES &&
           machine->stop_due >= machine->line_start + LINE_CYCLES &&
           machine->wsync_until <= machine->line_start && machine->antic.nmi_cycle == ANTIC_NO_NMI &&
           !machine->sampling;
}

__attribute__((noinline)) static void open_line(struct machine *machine, bool writing)
{
    next_line(machine);
    if (line_is_quiet(machine))
        cpu_set_budget(&machine->cpu.core, machine->antic.plan->slots_before[LINE_CYCLES] - 1);
    else
        open_plain_window(machine, 0, writing);
}

void machine_renew(void *owner, uint16_t address, bool writing)
{
    struct machine *machine = owner;
    if (RARELY(machine->cpu.margin))
        open_any_window(machine, address, writing);
    else if (machine->window_end < LINE_CYCLES)
        open_plain_window(machine, machine->window_end, writing);
    else
        open_line(machine, writing);
}

static void shorten_window(struct machine *machine, int end)
{
    const uint8_t *slots_before = machine->antic.plan->slots_before;
    if (end >= machine->window_end)
        return;
    cpu_set_budget(&machine->cpu.core,
                   machine->cpu.core.budget - (slots_before[machine->window_end] - slots_before[end]));
    machine->window_end = end;
}

void machine_end_window(struct machine *machine)
{
    shorten_window(machine, machine_cycle_in_line(machine) + 1);
}

void machine_follow_irq(struct machine *machine)
{
    machine->pokey_due = irq_level(machine) == machine->irq ? irq_due(machine) : 0;
    if (machine->pokey_due < machine->line_start + machine->window_end)
        shorten_window(machine, (int)clock_later(machine->pokey_due - machine->line_start,
                                                 machine_cycle_in_line(machine) + 1));
}

void machine_wait_for_sync(struct machine *machine, int cycle_in_line)
{
    int64_t from = machine->line_start + cycle_in_line + WSYNC_DELAY;
    machine->wsync_pc = cpu_recent_pc(&machine->cpu.core, 0);
    if (from > machine->wsync_until)
        machine->wsync_from = from;
    machine->wsync_until = machine->line_start + WSYNC_RELEASE;
    if (from > machine->wsync_until)
        machine->wsync_until += LINE_CYCLES;
    shorten_window(machine, cycle_in_line + WSYNC_DELAY);
}

/* Passes lines that need no work and end before `due`, and adds their slots. */
static void pass_lines(struct machine *machine, int64_t due, int32_t *slots)
{
    int64_t most = clock_earlier((due - machine->line_start - 1) / LINE_CYCLES - 1, PAL_LINES);
    if (most > 0)
        machine->line_start += (int64_t)antic_pass_lines(&machine->antic, (int)most, slots) * LINE_CYCLES;
}

/* Lets lines pass while nothing is due in them, and then drops whole turns of the loop from the slots that
 * they gave. */
void machine_idle(void *owner, int period)
{
    struct machine *machine = owner;
    const struct antic *antic = &machine->antic;
    struct cpu6502 *cpu = &machine->cpu;
    int64_t steady_until = cpu->core.loop.steady_until;
    int64_t due = clock_earlier(steady_until, clock_earlier(machine->pokey_due, machine->stop_due));
    if (machine->sampling || machine->wsync_until > machine->line_start + machine_cycle_in_line(machine))
        return;
    int32_t slots = cpu->core.budget;
    while (machine->window_end == LINE_CYCLES && due > machine->line_start + LINE_CYCLES && !antic->listens &&
           slots < INT16_MAX) {
        pass_lines(machine, due, &slots);
        next_line(machine);
        machine->window_end = window_limit(machine, 0, false);
        slots += antic->plan->slots_before[machine->window_end];
    }
    cpu_set_budget(&cpu->core, slots);
    int64_t steady_end = clock_earlier(steady_until - machine->line_start, machine->window_end);
    if (steady_end <= 0)
        return;
    slots -= antic->plan->slots_before[machine->window_end] - antic->plan->slots_before[steady_end];
    /* The cycle that ends the window is run where ANTIC listens to it. */
    slots -= antic->listens;
    if (slots > 0)
        cpu->core.budget -= slots - slots % period;
}
