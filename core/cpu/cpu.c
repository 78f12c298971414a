#include "core/cpu/cpu.h"

#include <strings.h>

void cpu_set(struct cpu *cpu, int index, unsigned value)
{
    cpu->type->set(cpu, index, value & ((1u << cpu->type->registers[index].bits) - 1));
    cpu_call_attention(cpu, 0);
    cpu_disturb(cpu);
}

int cpu_find_register(const struct cpu_type *type, const char *name)
{
    for (int index = 0; index < type->register_count; index++)
        if (strcasecmp(name, type->registers[index].name) == 0)
            return index;
    return -1;
}

bool cpu_find_call(const struct cpu *cpu, int depth, struct cpu_call *call)
{
    for (; depth > 0 && cpu->type->depth_before; depth--) {
        if (!cpu->calls.kind[depth])
            continue;
        *call =
            (struct cpu_call){cpu->calls.kind[depth], cpu->calls.from[depth], cpu->calls.to[depth], depth, 0};
        call->outer_depth = cpu->type->depth_before(cpu, call);
        if (call->outer_depth >= 0)
            return true;
    }
    return false;
}

void cpu_set_hooks(struct cpu *cpu, struct cpu_hooks hooks)
{
    cpu->hooks = hooks;
    cpu->attention &= ~CPU_WANT_HOOK;
    cpu_call_attention(cpu, hooks.instruction ? CPU_WANT_HOOK : 0);
    cpu_disturb(cpu);
}

void cpu_watch(struct cpu *cpu, uint16_t address, bool watched)
{
    cpu->watched[address / CPU_BLOCK_SIZE] = watched;
    if (cpu->type->watch_changed)
        cpu->type->watch_changed(cpu, address / CPU_BLOCK_SIZE);
    cpu_disturb(cpu);
}

bool cpu_announce(struct cpu *cpu)
{
    if ((cpu->attention & (CPU_WANT_HOOK | CPU_HOOK_DONE)) == CPU_WANT_HOOK)
        cpu->hooks.instruction(cpu->hooks.context);
    bool stops = cpu->attention & CPU_WANT_STOP;
    cpu->attention = stops ? cpu->attention | CPU_HOOK_DONE : cpu->attention & ~CPU_HOOK_DONE;
    return !stops;
}

void cpu_power_on(struct cpu *cpu)
{
    cpu->granted = cpu->budget = cpu->start_budget = 0;
    cpu->attention &= CPU_WANT_HOOK;
    cpu->instructions = 0;
    cpu->jammed = false;
    cpu_note_loop(cpu, 0, 0);
}

void cpu_state(struct cpu *cpu, struct state *state)
{
    uint32_t attention = cpu->attention & ~CPU_WANT_HOOK;
    int64_t cycles = cpu_cycles(cpu);

    STATE_FIELD(state, cpu, jammed);
    state_section(state, STATE_SHORTCUTS);
    STATE_ITEMS_IN(state, "cycles", &cycles, 1, 0, STATE_LATEST);
    STATE_RANGE(state, cpu, budget, -1, CPU_LONGEST_BUDGET);
    STATE_ITEMS_IN(state, "attention", &attention, 1, 0, 2 * CPU_HOOK_DONE - 1);
    STATE_FIELD(state, cpu, instructions);
    STATE_ARRAY(state, cpu, history);
    STATE_ARRAY(state, &cpu->calls, from);
    STATE_ARRAY(state, &cpu->calls, to);
    STATE_ITEMS_IN(state, "kind", cpu->calls.kind, CPU_MAX_DEPTH, 0, CPU_BREAK);
    STATE_FIELD(state, &cpu->calls, latest);
    STATE_FIELD(state, cpu, changed);
    STATE_FIELD(state, &cpu->loop, state);
    STATE_RANGE(state, &cpu->loop, cycle, 0, STATE_LATEST);
    STATE_RANGE(state, &cpu->loop, steady_until, -CLOCK_NEVER, INT64_MAX);
    if (!state->loading)
        return;
    cpu->attention = (attention & ~CPU_WANT_HOOK) | (cpu->attention & CPU_WANT_HOOK);
    cpu->granted = cycles + cpu->budget;
    cpu->start_budget = cpu->budget;
    if (cpu->loop.cycle > cycles)
        cpu_disturb(cpu); /* no loop is shorter than a cycle */
}
