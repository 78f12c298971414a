/* Letting time pass. The machine runs in slices, and between two of them the rig does what it has to: keys
 * and drives can change only there. */
#include "rig/parts.h"

#include <stdio.h>

/* The XL OS looks at OPTION before its first command on the bus, which a cartridge can do without. */
#define OPTION_HELD_NS (5 * NS_PER_S)

#define SLICE_NS (50 * NS_PER_MS)

static void name_place(void *context, uint16_t pc, struct lab_place *place)
{
    const struct labels *labels = rig_labels(context, 0);
    struct source_line source = labels_source(labels, pc);

    labels_describe_past(labels, pc, place->label, sizeof place->label);
    if (source.file && strlen(source.file) < sizeof place->file) {
        memcpy(place->file, source.file, strlen(source.file) + 1);
        place->line = source.line;
    }
}

static void note_code(void *context, uint16_t pc)
{
    struct labels *labels = &((struct rig *)context)->names[0].labels;

    lines_note_run(&labels->lines, pc, labels->memory);
}

static void name_owner(void *context, int number, unsigned sector, char name[LAB_NAME_SIZE])
{
    struct rig *rig = context;

    for (int place = 1; place <= RIG_DRIVES; place++) {
        struct bay *bay = rig->bays[place];
        if (bay && bay->disk && drive_number(bay->drive) == number) {
            const char *owner = shelf_sector_owner(rig, bay->disk, sector);
            if (owner)
                snprintf(name, LAB_NAME_SIZE, "%s", owner);
            return;
        }
    }
}

static bool is_beyond_image(const struct bay *bay, const struct lab_command *command)
{
    return bay && bay->disk && command->names_sector && command->device == bay->cable.device_id &&
           command->sector > drive_disk(bay->drive)->geometry.sector_count;
}

static void see_command(void *context, const struct lab_command *command)
{
    struct rig *rig = context;
    bool due = rig->option_until_ns > 0;

    if (due)
        rig->option_until_ns = command->ns;
    for (int number = 1; number <= RIG_DRIVES; number++)
        due |= rig->bays[number] && faults_see_command(rig->bays[number], command);
    for (int number = 1; number <= RIG_DRIVES; number++)
        if (is_beyond_image(rig->bays[number], command))
            lab_note_beyond_image(rig->lab);
    if (due)
        machine_stop(rig->machine);
    traps_see_command(rig, command);
}

static void see_finding(void *context, const struct sio_finding *finding)
{
    traps_see_finding(context, finding);
}

static uint8_t peek(void *context, uint16_t address)
{
    return machine_peek(((struct rig *)context)->machine, address);
}

struct lab_hooks run_lab_hooks(struct rig *rig)
{
    return (struct lab_hooks){rig, name_place, name_owner, see_command, see_finding, peek, note_code};
}

void run_press_console(struct rig *rig)
{
    machine_set_console(rig->machine, rig->console_keys | (rig->option_until_ns ? CONSOLE_OPTION : 0));
}

void run_hold_option(struct rig *rig)
{
    const struct rig_config *config = rig_config(rig);

    if (rom_is_dump(&config->os) && config->machine != MACHINE_800 && !config->basic.image.bytes)
        rig->option_until_ns = rig_ns(rig) + OPTION_HELD_NS;
    run_press_console(rig);
}

/* Doing this before every slice spares each change to a drive from having to. */
void run_tell_bus(struct rig *rig)
{
    for (int number = 1; number <= RIG_DRIVES; number++)
        if (rig->bays[number])
            cable_sync(&rig->bays[number]->cable);
    sio_bus_device_changed(&rig->bus);
}

static int64_t slice_end_ns(const struct rig *rig)
{
    int64_t end_ns = clock_earlier((rig_ns(rig) / SLICE_NS + 1) * SLICE_NS, rig->typist.wake_ns);

    if (rig->traps.turned_ns > rig_ns(rig))
        end_ns = clock_earlier(end_ns, rig->traps.turned_ns);
    if (rig->option_until_ns)
        end_ns = clock_earlier(end_ns, rig->option_until_ns);
    return rig->history ? clock_earlier(end_ns, history_next_ns(rig)) : end_ns;
}

static void run_slice(struct rig *rig, int64_t until_ns)
{
    lab_subscribe(rig->lab, (history_is_retelling(rig) ? 0 : rig->subscribed) |
                                (rig->names[0].labels.lines.count ? LAB_ACTS : 0));
    rig->accessories.retelling = history_is_retelling(rig);
    run_tell_bus(rig);
    machine_run(rig->machine, clock_earlier(slice_end_ns(rig), until_ns));
    if (rig->option_until_ns && rig_ns(rig) >= rig->option_until_ns) {
        rig->option_until_ns = 0;
        run_press_console(rig);
    }
    for (int number = 1; number <= RIG_DRIVES; number++)
        if (rig->bays[number])
            faults_strike(rig, rig->bays[number]);
    lab_advance(rig->lab, rig_ns(rig));
    lab_subscribe(rig->lab, rig->subscribed);
    traps_date_hits(rig);
    typist_poll(rig);
    if (rig->history)
        history_follow(rig);
}

void run_unheard(struct rig *rig, int64_t until_ns)
{
    int16_t samples[4096];

    while (rig_ns(rig) < until_ns) {
        run_slice(rig, until_ns);
        while (rig_take_samples(rig, samples, sizeof samples / sizeof *samples))
            continue;
    }
}

enum rig_stop rig_run(struct rig *rig, int64_t until_ns)
{
    bool was_jammed = rig_cpu(rig, 0)->jammed;

    traps_release(rig);
    for (;;) {
        int64_t hit_ns = traps_next_hit_ns(rig);
        if (hit_ns <= rig_ns(rig)) {
            traps_spring(rig);
            return RIG_STOP_TRAP;
        }
        traps_move_to(rig, rig_ns(rig));
        if (rig_cpu(rig, 0)->jammed && !was_jammed)
            return RIG_STOP_JAM;
        if (rig->accessories.needs_peer) {
            rig->accessories.needs_peer = false;
            return RIG_STOP_PEER;
        }
        if (rig_ns(rig) >= until_ns)
            return RIG_STOP_TIME;
        was_jammed = rig_cpu(rig, 0)->jammed;
        run_slice(rig, clock_earlier(until_ns, hit_ns));
    }
}
