/* The machine from outside: building it, running it, and its keys and sticks. */
#include "core/machine/machine_internal.h"

#include <stdlib.h>

enum { CARTRIDGE_SENSE = 8 }; /* the XL's TRIG3 reads as pressed with no cartridge */

/* Anything that changed from outside is seen from the next cycle on. */
static void take_changes(struct machine *machine)
{
    machine->pokey_due = machine->signals_due = 0;
    machine_end_window(machine);
    machine_follow_listening(machine);
    cpu_disturb(&machine->cpu.core);
}

void machine_connect_ports(struct machine *machine)
{
    bool four_ports = machine->memory.model == MACHINE_800;
    unsigned directions = 0, triggers = 0;
    for (int port = 0; port < (four_ports ? 4 : 2); port++) {
        directions |= (machine->sticks[port] & 15u) << 4 * port;
        triggers |= machine->sticks[port] & STICK_FIRE ? 1u << port : 0;
    }
    if (!four_ports && !memory_senses_cartridge(&machine->memory))
        triggers |= CARTRIDGE_SENSE;
    pia_set_inputs(&machine->pia, (uint8_t)~directions, (uint8_t)(~directions >> 8));
    gtia_set_triggers(&machine->gtia, (uint8_t)triggers);
    cpu_disturb(&machine->cpu.core);
}

struct machine *machine_create(const struct machine_config *config)
{
    static const struct cpu6502_bus skipping = {machine_read, machine_write, machine_renew, machine_idle,
                                                machine_turn};
    static const struct cpu6502_bus stepping = {machine_read, machine_write, machine_renew, NULL,
                                                machine_turn};
    struct machine *machine = calloc(1, sizeof *machine);
    if (!machine)
        return NULL;
    machine->lockstep = config->lockstep;
    machine->seed = config->seed;
    machine->vblank_cycles = config->vblank_cycles;
    machine->clock = config->pal ? CLOCK_PAL : CLOCK_NTSC;
    machine->port = config->port;
    machine->os_watch = config->os_watch;
    machine->stop_due = CLOCK_NEVER;
    machine->command = true;
    cpu6502_init(&machine->cpu, config->lockstep ? &stepping : &skipping, machine);
    if (!memory_init(&machine->memory, &machine->cpu, config)) {
        machine_destroy(machine);
        return NULL;
    }
    memory_power_on(&machine->memory, config->seed);
    gtia_power_on(&machine->gtia, config->pal, config->lockstep);
    antic_init(&machine->antic, &machine->memory, &machine->gtia, config->pal, config->lockstep);
    pia_init(&machine->pia);
    pokey_init(&machine->pokey, machine->clock, config->port, 0);
    machine_connect_ports(machine);
    return machine;
}

void machine_destroy(struct machine *machine)
{
    if (machine)
        memory_free(&machine->memory);
    free(machine);
}

int64_t machine_cycle(const struct machine *machine)
{
    return machine->window_end ? machine->line_start + machine_cycle_in_line(machine) + 1 : 0;
}

void machine_run(struct machine *machine, int64_t until_ns)
{
    struct cpu6502 *cpu = &machine->cpu;
    int64_t until = clock_to_cycle(machine->clock, clock_later(until_ns, 0));
    bool was_jammed = cpu->core.jammed;
    if (machine_cycle(machine) == 0) {
        pokey_run(&machine->pokey, 0);
        machine->port.drive(machine->port.context, 0, SERIAL_READY, true);
    }
    take_changes(machine);
    machine->stopped = false;
    while (machine_cycle(machine) < until && !machine->stopped && cpu->core.jammed == was_jammed) {
        machine->stop_due = until - 1;
        if (was_jammed) {
            cpu->core.budget = -1;
            machine_renew(machine, 0xFFFF, false);
        }
        cpu6502_run(cpu);
    }
    machine->stop_due = CLOCK_NEVER;
    if (machine_cycle(machine) > 0)
        pokey_run(&machine->pokey, machine_cycle(machine) - 1);
}

void machine_stop(struct machine *machine)
{
    machine->stopped = true;
    cpu_stop(&machine->cpu.core);
}

int64_t machine_ns(const struct machine *machine)
{
    return clock_to_ns(machine->clock, machine_cycle(machine));
}

struct clock machine_clock(const struct machine *machine)
{
    return machine->clock;
}

int64_t machine_frame_cycles(const struct machine *machine)
{
    return (int64_t)machine->antic.lines * LINE_CYCLES;
}

struct beam machine_beam(const struct machine *machine)
{
    int64_t cycle = machine_cycle(machine), line = cycle / LINE_CYCLES;
    return (struct beam){line / machine->antic.lines, (int)(line % machine->antic.lines),
                         (int)(cycle % LINE_CYCLES)};
}

struct cpu6502 *machine_cpu(struct machine *machine)
{
    return &machine->cpu;
}

struct pokey *machine_pokey(struct machine *machine)
{
    return &machine->pokey;
}

struct pia *machine_pia(struct machine *machine)
{
    return &machine->pia;
}

uint8_t machine_peek_video(const struct machine *machine, uint16_t address)
{
    return *memory_video(&machine->memory, address);
}

uint16_t machine_display_list(const struct machine *machine)
{
    return machine->antic.frame_display_list;
}

uint8_t machine_video_register(const struct machine *machine, uint16_t address)
{
    bool in_antic = address & 0x0400;
    return in_antic ? machine->antic.registers[address % ANTIC_REGISTERS]
                    : machine->gtia.registers[address % GTIA_REGISTERS];
}

void machine_set_console(struct machine *machine, unsigned pressed)
{
    machine->gtia.console_keys = pressed & (CONSOLE_START | CONSOLE_SELECT | CONSOLE_OPTION);
    cpu_disturb(&machine->cpu.core);
}

void machine_set_joystick(struct machine *machine, int port, unsigned pressed)
{
    if (port < 0 || port >= (int)sizeof machine->sticks)
        return;
    machine->sticks[port] = (uint8_t)pressed;
    machine_connect_ports(machine);
}

static void pull_reset_line(struct machine *machine)
{
    machine_end_window(machine);
    antic_reset(&machine->antic, machine_cycle_in_line(machine));
    pia_reset(&machine->pia);
    machine_follow_pia(machine);
    cpu6502_reset(&machine->cpu);
}

/* The 800's key is an NMI at the next vertical blank. */
void machine_press_reset(struct machine *machine)
{
    if (machine->memory.model == MACHINE_800)
        antic_press_reset_key(&machine->antic);
    else
        pull_reset_line(machine);
}

void machine_power_cycle(struct machine *machine)
{
    int64_t cycle = machine->line_start + machine_cycle_in_line(machine);
    pull_reset_line(machine);
    pokey_power_cycle(&machine->pokey, cycle);
    gtia_power_on(&machine->gtia, machine->gtia.pal, machine->lockstep);
    memory_power_on(&machine->memory, machine->seed);
    machine_connect_ports(machine);
}

void machine_set_drawing(struct machine *machine, bool drawing)
{
    if (drawing != machine->gtia.drawing)
        gtia_stir(&machine->gtia);
    machine->gtia.drawing = drawing;
}

bool machine_is_drawing(const struct machine *machine)
{
    return machine->gtia.drawing;
}

const uint8_t *machine_picture(const struct machine *machine)
{
    return machine->gtia.pictures[machine->gtia.shown][0];
}

int64_t machine_next_picture_ns(const struct machine *machine)
{
    int lines = VERTICAL_BLANK_LINE - machine->antic.line;
    if (lines <= 0)
        lines += machine->antic.lines;
    return clock_to_ns(machine->clock, machine->line_start + (int64_t)lines * LINE_CYCLES + 1);
}
