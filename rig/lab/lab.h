/* The timing lab: it listens to the bus, judges each command and profiles the load. It only looks, so it
 * never changes a run. What happened goes into a queue, which its owner empties after each slice of the run.
 *
 *     lab = lab_create(clock, hooks);
 *     lab_subscribe(lab, LAB_RECORDS);
 *     sio_bus_observe(bus, lab_observer(lab));
 *     lab_set_drive(lab, slot, &drive);      for each drive, and again after each change of disk
 *     machine_run(...); lab_advance(lab, now_ns); while ((item = lab_take(lab))) ...;
 *     lab_finish(lab, now_ns); lab_totals(lab); lab_destroy(lab);
 */
#ifndef RIG_LAB_LAB_H
#define RIG_LAB_LAB_H

#include "core/clock.h"
#include "core/error.h"
#include "sio/analysis/interrupts.h"
#include "sio/analysis/profile.h"

struct diskette;
struct lab;
struct tally;

enum {
    LAB_NAME_SIZE = 96,
    LAB_PATH_SIZE = 400,
    LAB_LINE_SIZE = 200,
    LAB_DISK_NAME_SIZE = 256,
    LAB_RECENT = 32
};

/* A command frame that has just ended. Bytes that a garbled frame lacks are 0. */
struct lab_command {
    int64_t ns; /* when COMMAND fell */
    uint8_t device, command;
    uint16_t aux;
    bool names_sector; /* a read or write of a disk's sector, whose number is `sector` */
    uint16_t sector;
};

/* What the rig knows of a finding's `pc`. Both texts may be empty. */
struct lab_place {
    char label[LAB_NAME_SIZE]; /* "send_command+3" */
    char file[LAB_PATH_SIZE];
    int line;
};

/* Any may be NULL. They are called from inside a run, and from lab_advance() and lab_finish(). */
struct lab_hooks {
    void *context;
    /* Both leave alone what they do not know. They are asked only for records and findings. */
    void (*place)(void *context, uint16_t pc, struct lab_place *place);
    void (*owner)(void *context, int drive_number, unsigned sector, char name[LAB_NAME_SIZE]);
    /* For breakpoints. `command` comes as COMMAND rises. A finding about the command frame comes then too,
     * any other when its command is over: at the next command, or 20 ms after the last byte. */
    void (*command)(void *context, const struct lab_command *command);
    void (*finding)(void *context, const struct sio_finding *finding);
    /* The computer's RAM or ROM, to find the program that called the OS. */
    uint8_t (*peek)(void *context, uint16_t address);
    /* The computer has done something at `pc` that a finding may name later; see LAB_ACTS. */
    void (*acted)(void *context, uint16_t pc);
};

struct lab_drive {
    int number;                      /* 1 for D1: */
    const char *model;               /* drive_model_name() */
    const char *disk_name;           /* NULL for no disk; copied */
    int millirpm;                    /* 0 for the virtual drive, which has no mechanics */
    bool standard_speed_only;        /* a stock 810 or 1050 */
    bool own_firmware;               /* it runs ours, or is the virtual drive, so it is not on trial */
    const struct diskette *diskette; /* as the drive has laid it out, or NULL; read during the call only */
};

/* What the lab keeps of a `struct lab_drive`. */
struct lab_slot {
    int number; /* 0 for an empty slot */
    int millirpm;
    char model[16];
    char disk_name[LAB_DISK_NAME_SIZE];
};

/* A record with the names that only the rig knows; they are empty where it does not. */
struct lab_entry {
    const struct sio_record *record;
    const struct sio_exchange *exchange; /* without its mechanics */
    char owner[LAB_NAME_SIZE];
    struct lab_place places[SIO_MAX_FINDINGS];
    bool repeated[SIO_MAX_FINDINGS]; /* an earlier finding had the same breach, level and place */
    bool allowed[SIO_MAX_FINDINGS];  /* by lab_allow() */
};

/* The kind of an event of LAB_INTERRUPTS. Its `value` is SIO_IN_DLI and the like, from then on. It may be
 * ahead of the edges. */
enum { LAB_EVENT_INTERRUPTS = SIO_EVENT_KINDS };

/* The kinds of item in the queue, as bits. */
enum lab_kind { LAB_RECORDS = 1, LAB_EDGES = 2, LAB_MECHANICS = 4, LAB_INTERRUPTS = 8 };
enum { LAB_ACTS = 16 }; /* subscribed to with those, for the hook `acted` */

struct lab_item {
    enum lab_kind kind;
    struct lab_entry *entry; /* for a record, and otherwise NULL */
    struct sio_event event;  /* for the other kinds */
};

/* A finished command, for a live view. */
struct lab_recent_command {
    struct lab_command command;
    bool failed;
    int findings[SIO_LEVELS];
    char line[LAB_LINE_SIZE]; /* ASCII: "   2.104331  D1:  read 4          complete" */
};

struct lab_recent_finding {
    struct sio_finding finding;
    char line[LAB_LINE_SIZE]; /* "error t0: COMMAND low to first byte: 112 us, allowed ..." */
};

struct lab_totals {
    int64_t commands, failed_commands, retries;
    int64_t findings[SIO_LEVELS];
    int64_t missed_turns;
    int64_t load_ns;           /* when the last finished command ended */
    char rules[LAB_LINE_SIZE]; /* errors, then warnings: "t0 x3, missed-turn x40"; may be empty */
};

/* `clock` is the computer's, or zero for a capture. NULL without memory. */
struct lab *lab_create(struct clock clock, struct lab_hooks hooks);
void lab_destroy(struct lab *lab);

/* All but the hooks, the subscription, what is allowed and the queue. It includes what lab_set_drive() has
 * been told. */
void lab_state(struct lab *lab, struct state *state);

/* From now on only these kinds are queued; at first none is. */
void lab_subscribe(struct lab *lab, unsigned kinds);

/* Exempts these breaches from the verdict, as bits; see sio_rule_breaches(). Their findings are still made.
 */
void lab_allow(struct lab *lab, uint64_t breaches);

/* The oldest item, or NULL. It lasts until the next call. */
const struct lab_item *lab_take(struct lab *lab);

/* True where memory ran out, so that an item is missing from the queue. */
bool lab_lost_items(const struct lab *lab);

struct sio_observer lab_observer(struct lab *lab);

/* `slot` is the drive's slot on the bus. */
void lab_set_drive(struct lab *lab, int slot, const struct lab_drive *drive);

/* For a capture that lacks these wires, as bits of `enum serial_line`. */
void lab_set_unseen(struct lab *lab, unsigned wires);

/* The user has pressed RESET or switched the computer off, so a command in progress is nobody's fault. */
void lab_excuse(struct lab *lab);

/* Time has reached `ns`, so a command that has ended gets its record. Records do not depend on whether or
 * when this is called. */
void lab_advance(struct lab *lab, int64_t ns);

/* CLOCK_NEVER while a device owes a result or the computer waits for the rest of a reply, however silent the
 * wires are. Otherwise when the computer gave up such a wait, or 0. */
int64_t lab_waited_until(struct lab *lab);

/* From the `command` hook: the command names a sector that its disk's image is too short to hold. */
void lab_note_beyond_image(struct lab *lab);

/* For a finding that belongs to no command, and so to no record. */
void lab_add_finding(struct lab *lab, struct sio_finding finding);

/* Ends the run at `ns`, so that a command in progress gets its record. */
void lab_finish(struct lab *lab, int64_t ns);

bool lab_has_computer(const struct lab *lab); /* false for a capture */

/* What the computer's CPU is inside of, as SIO_IN_DLI and the like. */
unsigned lab_interrupts(const struct lab *lab);

struct lab_totals lab_totals(const struct lab *lab);
const struct lab_slot *lab_slots(const struct lab *lab); /* SIO_MAX_DEVICES of them */
const struct sio_profile *lab_profile(const struct lab *lab);
const struct tally *lab_tally(const struct lab *lab);

/* The latest (`back` 0) or an earlier one, up to LAB_RECENT - 1; NULL where there is none. */
const struct lab_recent_command *lab_recent_command(const struct lab *lab, int back);
const struct lab_recent_finding *lab_recent_finding(const struct lab *lab, int back);

int64_t lab_finding_count(const struct lab *lab); /* of those that have been the latest */

/* The command in progress as far as it has come, or NULL. It lasts until the lab is next used. */
const struct sio_record *lab_peek(struct lab *lab);

/* The same line for the command in progress. False where there is none. */
bool lab_command_in_progress(struct lab *lab, char line[LAB_LINE_SIZE]);

#endif
