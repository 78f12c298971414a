#include "sio/analysis/interrupts.h"

#include "sio/analysis/fields.h"

enum { VDSLST = 0x0200, VIMIRQ = 0x0216, VVBLKI = 0x0222, VVBLKD = 0x0224 };
enum { HOLDS_FOR_LOST_BYTES = 8 };

/* A shorter handler is not worth a place among the holds. */
static const int64_t long_handler_ns = 100 * NS_PER_US;

static const struct hold nothing = {SIO_BY_INSTRUCTION, .entry = SIO_NO_PC, .pc = SIO_NO_PC};

void interrupts_reset(struct interrupts *cpu)
{
    cpu->depth = 0;
    cpu->masked = true;
    cpu->mask = ACT_NONE;
}

void interrupts_begin_command(struct interrupts *cpu, int64_t ns)
{
    cpu->depth = cpu->hold_count = 0;
    cpu->watch_until_ns = CLOCK_NEVER;
    interrupts_begin_wait(cpu, ns);
}

void interrupts_end_command(struct interrupts *cpu)
{
    cpu->hold_count = 0;
    cpu->watch_until_ns = 0;
}

/* A program that polls is not held up by its I flag. */
static enum sio_culprit present_culprit(const struct interrupts *cpu)
{
    return cpu->depth ? interrupts_within(cpu) : cpu->masked && cpu->by_irq ? SIO_BY_MASK : SIO_BY_WORK;
}

/* Some work on each byte is needed, so that has half the claim of what interrupts it. */
static inline void count_time(struct interrupts *cpu, int64_t ns)
{
    enum sio_culprit culprit = present_culprit(cpu);
    bool needed = culprit == SIO_BY_WORK || (cpu->depth && cpu->handlers[cpu->depth - 1].serial);
    if (ns <= cpu->counted_ns)
        return;
    cpu->claims_ns[culprit] += (ns - cpu->counted_ns) >> needed;
    cpu->counted_ns = ns;
}

static struct hold hold_of(const struct handler *handler, int64_t to_ns)
{
    return (struct hold){handler->kind, handler->from_ns, to_ns, handler->entry, SIO_NO_PC, handler->from_ns};
}

static struct hold hold_of_mask(const struct interrupts *cpu)
{
    int32_t pc = cpu->mask.in_os_rom ? SIO_NO_PC : cpu->mask.pc;
    return (struct hold){SIO_BY_MASK, cpu->mask.ns, cpu->masked ? CLOCK_NEVER : cpu->unmasked_ns,
                         pc,          pc,           cpu->mask.ns};
}

/* The OS's handlers go on through its vectors. The instruction there runs a little after the entry, so it is
 * dated with `ns`. */
static struct hold find_entry(struct hold hold, int64_t ns, const struct act_memory *memory)
{
    static const uint16_t vectors[SIO_CULPRITS][2] = {
        [SIO_BY_DLI] = {VDSLST}, [SIO_BY_VBI] = {VVBLKI, VVBLKD}, [SIO_BY_IRQ] = {VIMIRQ}};
    for (int i = 0; i < 2 && vectors[hold.culprit][i] && act_is_os_rom(memory, hold.entry); i++)
        hold.entry = act_vector(memory, vectors[hold.culprit][i]);
    if (act_is_os_rom(memory, hold.entry))
        hold.entry = SIO_NO_PC;
    if (hold.pc == SIO_NO_PC) {
        hold.pc = hold.entry;
        hold.pc_ns = clock_earlier(ns, hold.to_ns);
    }
    return hold;
}

/* True where that stretch is among the holds. */
static bool end_holds(struct interrupts *cpu, enum sio_culprit culprit, int64_t from_ns, int64_t ns)
{
    bool listed = false;
    for (struct hold *hold = cpu->holds; hold < cpu->holds + cpu->hold_count; hold++) {
        if (hold->to_ns == CLOCK_NEVER && hold->culprit == culprit && hold->from_ns == from_ns) {
            hold->to_ns = ns;
            listed = true;
        }
    }
    return listed;
}

__attribute__((noinline)) static void list_handler(struct interrupts *cpu, const struct handler *handler,
                                                   int64_t ns, const struct act_memory *memory)
{
    if (!end_holds(cpu, handler->kind, handler->from_ns, ns) && !handler->serial &&
        handler->from_ns < cpu->watch_until_ns && ns - handler->from_ns >= long_handler_ns &&
        cpu->hold_count < INTERRUPTS_MAX_HOLDS - HOLDS_FOR_LOST_BYTES)
        cpu->holds[cpu->hold_count++] = find_entry(cpu->ended[handler->kind], ns, memory);
}

/* Ends the handlers whose frames are above `stack`, which also catches those that leave without an RTI. */
static void leave_handlers(struct interrupts *cpu, int stack, int64_t ns, const struct act_memory *memory)
{
    while (cpu->depth && cpu->handlers[cpu->depth - 1].stack < stack) {
        const struct handler *handler = &cpu->handlers[--cpu->depth];
        cpu->ended[handler->kind] = hold_of(handler, ns);
        if (cpu->hold_count || handler->from_ns < cpu->watch_until_ns)
            list_handler(cpu, handler, ns, memory);
    }
}

static void set_mask(struct interrupts *cpu, const struct serial_activity *note,
                     const struct act_memory *memory)
{
    if (cpu->depth || cpu->masked == (note->value != 0))
        return;
    cpu->masked = note->value;
    if (cpu->masked) {
        cpu->mask = (struct act){note->ns, note->pc, .in_os_rom = act_is_os_rom(memory, note->pc)};
    } else {
        cpu->unmasked_ns = note->ns;
        end_holds(cpu, SIO_BY_MASK, cpu->mask.ns, note->ns);
    }
}

__attribute__((noinline)) static void note_place(struct interrupts *cpu, const struct serial_activity *note,
                                                 const struct act_memory *memory)
{
    const struct handler *handler = cpu->depth ? &cpu->handlers[cpu->depth - 1] : NULL;
    enum sio_culprit culprit = present_culprit(cpu);
    struct hold *found = &cpu->found[culprit];
    if (cpu->found_in >> culprit & 1 && found->pc != SIO_NO_PC)
        return;
    cpu->found_in |= 1U << culprit;
    *found = handler ? hold_of(handler, CLOCK_NEVER) : nothing;
    found->culprit = culprit;
    found->pc_ns = note->ns;
    found->pc = handler ? act_place_in_handler(memory, note->pc, note->stack, handler->stack)
                        : act_place_of_work(memory, note->pc, note->stack);
    if (act_is_os_rom(memory, found->pc))
        found->pc = SIO_NO_PC;
}

void interrupts_note(struct interrupts *cpu, const struct serial_activity *note,
                     const struct act_memory *memory)
{
    static const enum sio_culprit kinds[] = {
        [SERIAL_BY_DLI] = SIO_BY_DLI, [SERIAL_BY_VBI] = SIO_BY_VBI, [SERIAL_BY_IRQ] = SIO_BY_IRQ};
    bool entering = note->kind == SERIAL_ACTIVITY_ENTER;
    count_time(cpu, note->ns);
    leave_handlers(cpu, note->stack + (entering ? 3 : 0), note->ns, memory);
    if (note->kind == SERIAL_ACTIVITY_UNREAD)
        note_place(cpu, note, memory);
    else if (!entering)
        set_mask(cpu, note, memory);
    else if (cpu->depth < INTERRUPTS_DEPTH && note->value <= SERIAL_BY_IRQ)
        cpu->handlers[cpu->depth++] =
            (struct handler){kinds[note->value], note->ns, note->pc, note->stack, false};
}

void interrupts_note_serial(struct interrupts *cpu)
{
    cpu->by_irq = interrupts_within(cpu) == SIO_BY_IRQ;
    if (cpu->by_irq)
        cpu->handlers[cpu->depth - 1].serial = true;
}

void interrupts_begin_wait(struct interrupts *cpu, int64_t ns)
{
    memset(cpu->claims_ns, 0, sizeof cpu->claims_ns);
    cpu->counted_ns = ns;
    cpu->found_in = 0;
}

/* The handler of that kind in which the CPU was found, or else the one in progress or the latest. */
static struct hold handler_to_blame(const struct interrupts *cpu, enum sio_culprit kind)
{
    bool found = cpu->found_in >> kind & 1;
    struct hold hold = found ? cpu->found[kind] : cpu->ended[kind];
    for (const struct handler *handler = cpu->handlers; handler < cpu->handlers + cpu->depth; handler++) {
        if (handler->kind == kind && found && handler->from_ns == hold.from_ns)
            return hold;
        if (handler->kind == kind && !found && handler->from_ns + long_handler_ns < cpu->counted_ns)
            return hold_of(handler, CLOCK_NEVER);
    }
    hold.culprit = kind;
    hold.to_ns = cpu->ended[kind].to_ns;
    return hold;
}

int interrupts_explain_wait(struct interrupts *cpu, int64_t ns, bool lost, const struct act_memory *memory)
{
    if (cpu->hold_count >= INTERRUPTS_MAX_HOLDS - (lost ? 0 : HOLDS_FOR_LOST_BYTES))
        return INTERRUPTS_NO_HOLD;
    count_time(cpu, ns);
    enum sio_culprit culprit = SIO_BY_WORK;
    for (enum sio_culprit each = SIO_BY_DLI; each < SIO_BY_WORK; each++)
        if (cpu->claims_ns[each] > cpu->claims_ns[culprit])
            culprit = each;
    struct hold hold = culprit == SIO_BY_MASK ? hold_of_mask(cpu) : nothing;
    if (culprit < SIO_BY_MASK) {
        hold = find_entry(handler_to_blame(cpu, culprit), ns, memory);
    } else if (hold.pc == SIO_NO_PC && cpu->found_in >> culprit & 1) {
        hold.culprit = culprit;
        hold.pc = cpu->found[culprit].pc;
        hold.pc_ns = cpu->found[culprit].pc_ns;
    }
    cpu->holds[cpu->hold_count] = hold;
    return cpu->hold_count++;
}

const struct hold *interrupts_longest_between(const struct interrupts *cpu, int64_t from_ns, int64_t to_ns,
                                              int64_t *taken_ns)
{
    const struct hold *longest = NULL;
    *taken_ns = 0;
    for (const struct hold *hold = cpu->holds; hold < cpu->holds + cpu->hold_count; hold++) {
        int64_t ns = clock_earlier(hold->to_ns, to_ns) - clock_later(hold->from_ns, from_ns);
        if (hold->culprit >= SIO_BY_DLI && hold->culprit <= SIO_BY_IRQ && ns > *taken_ns) {
            *taken_ns = ns;
            longest = hold;
        }
    }
    return longest;
}

unsigned interrupts_levels(const struct interrupts *cpu)
{
    unsigned levels = cpu->masked ? SIO_MASKED : 0;
    for (int i = 0; i < cpu->depth; i++)
        levels |= (unsigned)SIO_IN_DLI << (cpu->handlers[i].kind - SIO_BY_DLI);
    return levels;
}

static void hold_state(struct hold *hold, struct state *state)
{
    STATE_RANGE(state, hold, culprit, 0, SIO_CULPRITS - 1);
    FIELD_AMOUNT(state, hold, from_ns);
    STATE_RANGE(state, hold, to_ns, 0, CLOCK_NEVER);
    STATE_RANGE(state, hold, entry, SIO_NO_PC, UINT16_MAX);
    STATE_RANGE(state, hold, pc, SIO_NO_PC, UINT16_MAX);
    FIELD_AMOUNT(state, hold, pc_ns);
}

static void handler_state(struct handler *handler, struct state *state)
{
    STATE_RANGE(state, handler, kind, SIO_BY_DLI, SIO_BY_IRQ);
    FIELD_AMOUNT(state, handler, from_ns);
    STATE_FIELD(state, handler, entry);
    STATE_FIELD(state, handler, stack);
    STATE_FIELD(state, handler, serial);
}

void interrupts_state(struct interrupts *cpu, struct state *state)
{
    state_section(state, "interrupts");
    FIELD_LIST(state, cpu, handlers, depth, handler_state);
    STATE_FIELD(state, cpu, masked);
    act_state(&cpu->mask, state);
    FIELD_AMOUNT(state, cpu, unmasked_ns);
    STATE_FIELD(state, cpu, by_irq);
    FIELD_AMOUNT(state, cpu, counted_ns);
    STATE_ITEMS_IN(state, "claims_ns", cpu->claims_ns, SIO_CULPRITS, 0, FIELD_LARGEST);
    FIELD_ITEMS(state, cpu->ended, SIO_CULPRITS, hold_state);
    FIELD_ITEMS(state, cpu->found, SIO_CULPRITS, hold_state);
    STATE_FIELD(state, cpu, found_in);
    FIELD_LIST(state, cpu, holds, hold_count, hold_state);
    STATE_RANGE(state, cpu, watch_until_ns, 0, CLOCK_NEVER);
}
