#include "rig/lab/lab.h"

#include "drive810/media/diskette.h"
#include "rig/lab/lab_internal.h"
#include "rig/lab/verdict.h"
#include "rig/lab/words.h"
#include "sio/analysis/fields.h"
#include "sio/analysis/listener.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NOMINAL_MILLIRPM = 288000 };

static struct lab_command command_of(const struct sio_record *record)
{
    const struct sio_request *request = &record->request;
    return (struct lab_command){
        record->start_ns, request->device, request->command, request->aux, sio_request_names_sector(request),
        request->sector};
}

static void on_command(void *context, const struct sio_record *record)
{
    const struct lab *lab = context;
    struct lab_command command = command_of(record);
    if (lab->hooks.command)
        lab->hooks.command(lab->hooks.context, &command);
}

static void on_finding(void *context, const struct sio_finding *finding)
{
    struct lab *lab = context;
    struct lab_recent_finding *recent = &lab->findings[lab->finding_count++ % LAB_RECENT];
    recent->finding = *finding;
    words_finding(finding, recent->line);
    if (lab->hooks.finding)
        lab->hooks.finding(lab->hooks.context, finding);
}

static int count_finding(struct lab *lab, const struct sio_finding *finding, struct lab_place *place)
{
    if (lab->hooks.place && finding->pc != SIO_NO_PC)
        lab->hooks.place(lab->hooks.context, (uint16_t)finding->pc, place);
    return tally_add(&lab->tally, finding, place);
}

static void on_lone_finding(void *context, const struct sio_finding *finding)
{
    count_finding(context, finding, &(struct lab_place){0});
}

/* Counts the findings that follow from another, or those that do not. Returns the group of one that made the
 * command fail. */
static int count_findings(struct lab *lab, struct lab_entry *entry, bool followers)
{
    int culprit = TALLY_NO_GROUP;
    for (int i = 0; i < entry->record->finding_count; i++) {
        const struct sio_finding *finding = &entry->record->findings[i];
        if ((finding->follows != 0) != followers)
            continue;
        int index = count_finding(lab, finding, &entry->places[i]);
        entry->repeated[i] = lab->tally.groups[index].count > 1;
        entry->allowed[i] = lab_allows(lab, &lab->tally.groups[index]);
        if (finding->harm.broke && culprit == TALLY_NO_GROUP)
            culprit = followers ? lab->tally.groups[index].root : index;
    }
    return culprit;
}

static void on_record(void *context, const struct sio_record *record, const struct sio_exchange *exchange)
{
    struct lab *lab = context;
    const struct lab_hooks *hooks = &lab->hooks;
    struct lab_entry entry = {.record = record, .exchange = exchange};
    struct lab_recent_command *recent = &lab->commands[lab->command_count++ % LAB_RECENT];
    *recent = (struct lab_recent_command){.command = command_of(record), .failed = record->failed};
    words_record(record, recent->line);
    lab->retries += record->retry > 0;
    for (int i = 0; i < record->finding_count; i++)
        recent->findings[record->findings[i].level]++;
    int root = count_findings(lab, &entry, false), earlier_root = count_findings(lab, &entry, true);
    verdict_follow(lab, record, &recent->command, root != TALLY_NO_GROUP ? root : earlier_root);
    if (!(lab->subscribed & LAB_RECORDS))
        return;
    if (hooks->owner && recent->command.names_sector && !record->garbled)
        hooks->owner(hooks->context, record->request.drive_number, record->request.sector, entry.owner);
    queue_add_entry(&lab->queue, &entry);
}

__attribute__((noinline)) static void pass_event_on(struct lab *lab, const struct sio_event *event)
{
    listener_event(lab->listener, event);
    enum lab_kind kind = event->kind == SIO_EVENT_EDGE ? LAB_EDGES : LAB_MECHANICS;
    if (lab->subscribed & kind && event->kind != SIO_EVENT_TALK)
        queue_add(&lab->queue, (struct lab_item){.kind = kind, .event = *event});
}

static void on_event(void *context, const struct sio_event *event)
{
    struct lab *lab = context;
    if (lab->subscribed & (LAB_EDGES | LAB_MECHANICS))
        pass_event_on(lab, event);
    else
        listener_event(lab->listener, event);
}

static uint8_t on_peek(void *context, uint16_t address)
{
    const struct lab *lab = context;
    return lab->hooks.peek(lab->hooks.context, address);
}

__attribute__((noinline)) static void pass_activity_on(struct lab *lab,
                                                       const struct serial_activity *activity)
{
    if (lab->subscribed & LAB_ACTS)
        lab->hooks.acted(lab->hooks.context, activity->pc);
    unsigned before = listener_interrupts(lab->listener);
    listener_activity(lab->listener, activity);
    struct sio_event event = {.ns = activity->ns,
                              .kind = LAB_EVENT_INTERRUPTS,
                              .value = (uint16_t)listener_interrupts(lab->listener)};
    if (lab->subscribed & LAB_INTERRUPTS && event.value != before)
        queue_add(&lab->queue, (struct lab_item){.kind = LAB_INTERRUPTS, .event = event});
}

static void on_activity(void *context, const struct serial_activity *activity)
{
    struct lab *lab = context;
    if (lab->subscribed & (LAB_INTERRUPTS | LAB_ACTS))
        pass_activity_on(lab, activity);
    else
        listener_activity(lab->listener, activity);
}

struct sio_observer lab_observer(struct lab *lab)
{
    return (struct sio_observer){lab, on_event, on_activity};
}

struct lab *lab_create(struct clock clock, struct lab_hooks hooks)
{
    struct lab *lab = calloc(1, sizeof *lab);
    if (!lab)
        return NULL;
    lab->hooks = hooks;
    lab->has_computer = clock.cycles != 0;
    lab->listener =
        listener_create(clock, (struct sio_listener_hooks){lab, on_command, on_finding, on_record,
                                                           hooks.peek ? on_peek : NULL, on_lone_finding});
    if (lab->listener)
        return lab;
    free(lab);
    return NULL;
}

void lab_destroy(struct lab *lab)
{
    if (!lab)
        return;
    queue_free(&lab->queue);
    listener_destroy(lab->listener);
    free(lab);
}

void lab_subscribe(struct lab *lab, unsigned kinds)
{
    lab->subscribed = kinds;
}

void lab_allow(struct lab *lab, uint64_t breaches)
{
    lab->allowed = breaches;
}

const struct lab_item *lab_take(struct lab *lab)
{
    return queue_take(&lab->queue);
}

bool lab_lost_items(const struct lab *lab)
{
    return lab->queue.lost;
}

/* --interleave reaches only tracks without positions, and lays them all out alike but for where they start.
 * The first place is the one after the longest gap. */
static struct track_layout layout_of(const struct diskette *diskette, int millirpm)
{
    const struct track *track = &diskette->tracks[0];
    struct track_layout layout = {0};
    if (track->positioned || track->count > INTERLEAVE_MAX_SECTORS || !millirpm)
        return layout;
    int first = 0;
    int32_t longest_us = 0;
    for (int i = 0; i < track->count; i++) {
        int32_t before_us = track->sectors[(i + track->count - 1) % track->count].angle_us;
        int32_t gap_us = (track->sectors[i].angle_us - before_us + TRACK_TURN_US) % TRACK_TURN_US;
        if (track->sectors[i].number < 1 || track->sectors[i].number > track->count)
            return layout;
        if (gap_us > longest_us) {
            longest_us = gap_us;
            first = i;
        }
    }
    for (; layout.count < track->count; layout.count++) {
        const struct track_sector *sector = &track->sectors[(first + layout.count) % track->count];
        int64_t us = (sector->angle_us - track->sectors[first].angle_us + TRACK_TURN_US) % TRACK_TURN_US;
        layout.order[layout.count] = sector->number;
        layout.slot_us[layout.count] = (int32_t)(us * NOMINAL_MILLIRPM / millirpm);
    }
    return layout;
}

void lab_set_drive(struct lab *lab, int slot, const struct lab_drive *drive)
{
    struct lab_slot *kept = &lab->slots[slot];
    kept->number = drive->number;
    kept->millirpm = drive->millirpm;
    snprintf(kept->model, sizeof kept->model, "%s", drive->model);
    if (drive->disk_name)
        snprintf(kept->disk_name, sizeof kept->disk_name, "%s", drive->disk_name);
    int64_t turn_ns = drive->millirpm ? 60000 * NS_PER_S / drive->millirpm : 0;
    int byte_us = drive->diskette ? track_byte_us(&drive->diskette->tracks[0]) : TRACK_FM_BYTE_US;
    struct track_layout layout = {0};
    if (drive->diskette)
        layout = layout_of(drive->diskette, drive->millirpm);
    profile_set_drive(listener_profile(lab->listener), slot, drive->number, turn_ns,
                      turn_ns * TRACK_ID_BYTES * byte_us / TRACK_TURN_US, drive->diskette ? &layout : NULL);
    enum sio_device_kind kind = !drive->own_firmware ? SIO_UNKNOWN_DEVICE
                                : drive->millirpm    ? SIO_STOCK_DRIVE
                                                     : SIO_VIRTUAL_DRIVE;
    listener_set_drive(lab->listener, drive->number, kind, drive->standard_speed_only);
}

void lab_set_unseen(struct lab *lab, unsigned wires)
{
    listener_set_unseen(lab->listener, wires);
}

void lab_advance(struct lab *lab, int64_t ns)
{
    lab->now_ns = ns;
    listener_advance(lab->listener, ns);
}

void lab_excuse(struct lab *lab)
{
    listener_reset_computer(lab->listener, lab->now_ns);
}

int64_t lab_waited_until(struct lab *lab)
{
    return listener_waited_until(lab->listener);
}

void lab_note_beyond_image(struct lab *lab)
{
    listener_note_beyond_image(lab->listener);
}

void lab_add_finding(struct lab *lab, struct sio_finding finding)
{
    listener_add_finding(lab->listener, finding);
}

void lab_finish(struct lab *lab, int64_t ns)
{
    lab->now_ns = ns;
    listener_finish(lab->listener, ns);
}

bool lab_has_computer(const struct lab *lab)
{
    return lab->has_computer;
}

unsigned lab_interrupts(const struct lab *lab)
{
    return listener_interrupts(lab->listener);
}

const struct lab_slot *lab_slots(const struct lab *lab)
{
    return lab->slots;
}

const struct sio_profile *lab_profile(const struct lab *lab)
{
    return listener_profile(lab->listener);
}

const struct tally *lab_tally(const struct lab *lab)
{
    return &lab->tally;
}

struct lab_totals lab_totals(const struct lab *lab)
{
    const struct sio_profile *profile = lab_profile(lab);
    struct lab_totals totals = {.commands = lab->command_count,
                                .failed_commands = lab->failed_count,
                                .retries = lab->retries,
                                .missed_turns = profile->missed_turns,
                                .load_ns = profile->cursor_us * NS_PER_US};
    memcpy(totals.findings, lab->tally.levels, sizeof totals.findings);
    tally_list_rules(&lab->tally, totals.rules);
    return totals;
}

const struct lab_recent_command *lab_recent_command(const struct lab *lab, int back)
{
    int64_t count = lab->command_count;
    return back >= 0 && back < LAB_RECENT && back < count ? &lab->commands[(count - 1 - back) % LAB_RECENT]
                                                          : NULL;
}

const struct lab_recent_finding *lab_recent_finding(const struct lab *lab, int back)
{
    int64_t count = lab->finding_count;
    return back >= 0 && back < LAB_RECENT && back < count ? &lab->findings[(count - 1 - back) % LAB_RECENT]
                                                          : NULL;
}

int64_t lab_finding_count(const struct lab *lab)
{
    return lab->finding_count;
}

const struct sio_record *lab_peek(struct lab *lab)
{
    return listener_peek(lab->listener);
}

bool lab_command_in_progress(struct lab *lab, char line[LAB_LINE_SIZE])
{
    const struct sio_record *record = listener_peek(lab->listener);
    if (record)
        words_record(record, line);
    return record != NULL;
}

static void slot_state(struct lab_slot *slot, struct state *state)
{
    STATE_RANGE(state, slot, number, 0, SIO_DRIVE_NUMBERS - 1);
    STATE_FIELD(state, slot, millirpm);
    state_text(state, "model", slot->model, sizeof slot->model);
    state_text(state, "disk_name", slot->disk_name, sizeof slot->disk_name);
}

static void command_state(struct lab_command *command, struct state *state)
{
    FIELD_AMOUNT(state, command, ns);
    STATE_FIELD(state, command, device);
    STATE_FIELD(state, command, command);
    STATE_FIELD(state, command, aux);
    STATE_FIELD(state, command, names_sector);
    STATE_FIELD(state, command, sector);
}

static void failure_state(struct lab_failure *failure, struct state *state)
{
    STATE_RANGE(state, failure, tries, 0, STATE_LATEST);
    command_state(&failure->command, state);
    STATE_FIELD(state, failure, group);
    STATE_FIELD(state, failure, garbled);
    STATE_FIELD(state, failure, latest);
    state_text(state, "request", failure->request, sizeof failure->request);
    state_text(state, "reason", failure->reason, sizeof failure->reason);
}

static void recent_command_state(struct lab_recent_command *recent, struct state *state)
{
    command_state(&recent->command, state);
    STATE_FIELD(state, recent, failed);
    STATE_ITEMS_IN(state, "findings", recent->findings, SIO_LEVELS, 0, SIO_MAX_FINDINGS);
    state_text(state, "line", recent->line, sizeof recent->line);
}

static void recent_finding_state(struct lab_recent_finding *recent, struct state *state)
{
    sio_finding_state(&recent->finding, state);
    state_text(state, "line", recent->line, sizeof recent->line);
}

static int recent_count(int64_t count)
{
    return count < LAB_RECENT ? (int)count : LAB_RECENT;
}

void lab_state(struct lab *lab, struct state *state)
{
    state_section(state, "lab");
    FIELD_AMOUNT(state, lab, now_ns);
    STATE_RANGE(state, lab, command_count, 0, STATE_LATEST);
    STATE_RANGE(state, lab, finding_count, 0, STATE_LATEST);
    STATE_RANGE(state, lab, retries, 0, STATE_LATEST);
    FIELD_ITEMS(state, lab->slots, SIO_MAX_DEVICES, slot_state);
    FIELD_ITEMS(state, lab->commands, recent_count(lab->command_count), recent_command_state);
    FIELD_ITEMS(state, lab->findings, recent_count(lab->finding_count), recent_finding_state);
    STATE_RANGE(state, lab, failed_count, 0, STATE_LATEST);
    STATE_FIELD(state, lab, resends);
    failure_state(&lab->failure, state);
    tally_state(&lab->tally, state);
    state_check(state,
                !lab->failure.tries ||
                    (lab->failure.group >= TALLY_NO_GROUP && lab->failure.group < lab->tally.group_count),
                "group");
    listener_state(lab->listener, state);
}
