#include "drive810/boards/processor.h"

/* The CPU works on in its own memory beyond the horizon, until it comes to a chip or to a multiple of this.
 * That saves runs, and where it stops still depends on nothing but the horizon. */
enum { LOOKAHEAD_CYCLES = 256 };

void processor_power_on(struct processor *processor, int64_t ns)
{
    processor->origin_ns = processor->horizon_ns = processor->resume_ns = processor->accessed_ns = ns;
    processor->sleep_period = 0;
    processor->waiting = false;
}

void processor_state(struct processor *processor, struct state *state)
{
    int64_t next_cycle_ns = processor_now(processor);

    STATE_RANGE(state, processor, sleep_period, 0, CPU_LONGEST_LOOP);
    STATE_FIELD(state, processor, waiting);
    STATE_RANGE(state, processor, resume_ns, -STATE_LATEST, CLOCK_NEVER);
    STATE_RANGE(state, processor, accessed_ns, -STATE_LATEST, STATE_LATEST);
    state_section(state, "drive's clock");
    STATE_RANGE(state, processor, origin_ns, -STATE_LATEST, STATE_LATEST);
    STATE_ITEMS(state, "next_cycle_ns", &next_cycle_ns, 1);
    if (!state->loading)
        return;
    processor->held = false;
    state_check(state, next_cycle_ns == processor_now(processor), "next_cycle_ns");
    state_check(state,
                processor->waiting || (!processor->sleep_period && processor->resume_ns == next_cycle_ns),
                "resume_ns");
}

int64_t processor_cycle_at(const struct processor *processor, int64_t ns)
{
    struct clock clock = processor->clock;
    int64_t elapsed_ns = ns - processor->origin_ns;
    return clock.cycles == 1 ? elapsed_ns / clock.ns : clock_to_cycle(clock, elapsed_ns + 1) - 1;
}

void processor_idle(struct processor *processor, int period)
{
    int64_t until_ns = clock_earlier(processor->cpu->loop.steady_until, CLOCK_NEVER);
    if (until_ns < processor_time_of(processor, cpu_cycles(processor->cpu) + 2 * (int64_t)period))
        return;
    processor->sleep_period = period;
    processor_wait(processor, until_ns);
    cpu_stop(processor->cpu);
}

/* Passes the whole turns of the loop that end by `ns`, and leaves the rest to be run. */
static void end_sleep(struct processor *processor, int64_t ns)
{
    struct cpu *cpu = processor->cpu;
    int64_t turns = (processor_cycle_at(processor, ns) - cpu_cycles(cpu)) / processor->sleep_period;
    if (turns > 0)
        cpu->granted += turns * processor->sleep_period;
    cpu->loop.state = 0;
    processor->sleep_period = 0;
    processor->waiting = false;
    processor->resume_ns = processor_now(processor);
}

/* The budget for the instructions that are sure to be over by `last_cycle`, or else 0 for one whose access
 * is. Negative where the CPU has to wait. */
static int64_t careful_budget(struct processor *processor, int64_t last_cycle)
{
    int64_t cycle = cpu_cycles(processor->cpu);
    if (cycle + CPU_LONGEST_INSTRUCTION <= last_cycle)
        return last_cycle - cycle - CPU_LONGEST_INSTRUCTION;
    if (processor->waiting) /* for an access, whose time has now come */
        return 0;
    cycle += processor->socket->cycles_before_access(processor);
    if (cycle <= last_cycle)
        return 0;
    processor_wait(processor, processor_time_of(processor, cycle));
    return -1;
}

static void run(struct processor *processor, int64_t until_ns, bool careful)
{
    struct cpu *cpu = processor->cpu;
    int64_t last_cycle = processor_cycle_at(processor, until_ns) | (careful ? 0 : LOOKAHEAD_CYCLES - 1);
    processor->horizon_ns = until_ns;
    while (!cpu->jammed && !processor->held &&
           (processor->waiting ? processor->resume_ns <= until_ns : cpu_cycles(cpu) <= last_cycle)) {
        if (processor->sleep_period)
            end_sleep(processor, processor->resume_ns);
        int64_t budget = careful ? careful_budget(processor, last_cycle) : last_cycle - cpu_cycles(cpu);
        if (careful && budget < 0)
            return;
        processor->waiting = false;
        cpu_set_budget(cpu, (int32_t)clock_earlier(budget, CPU_LONGEST_BUDGET));
        processor->socket->run(processor);
        if (!processor->waiting)
            processor->resume_ns = processor_now(processor);
    }
}

static bool is_hooked(const struct processor *processor)
{
    return processor->cpu->hooks.instruction || processor->cpu->hooks.access;
}

void processor_run(struct processor *processor, int64_t until_ns)
{
    run(processor, until_ns, processor->lockstep || is_hooked(processor));
}

void processor_wake(struct processor *processor, int64_t ns)
{
    processor_run(processor, ns);
    while (processor->sleep_period && !processor->held) {
        end_sleep(processor, ns);
        processor_run(processor, ns);
    }
    cpu_disturb(processor->cpu);
}

void processor_settle(struct processor *processor, int64_t ns)
{
    processor_wake(processor, ns);
    if (processor->lockstep && !is_hooked(processor))
        run(processor, ns, false);
}

void processor_hold(struct processor *processor)
{
    processor->held = true;
    cpu_stop(processor->cpu);
}
