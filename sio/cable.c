#include "sio/cable.h"

#include <string.h>

enum hold { HOLD_LOW, HOLD_HIGH, HOLD_OPPOSITE, RELEASE };

struct cable_step {
    int tenths; /* of a bit, from the start of the byte */
    enum hold hold;
};

/* Steps lie a little off the boundaries between bits, so that they never cut a sliver from a real pulse. */
static const struct cable_step steps[] = {
    [1] = {0, HOLD_LOW}, {11, HOLD_OPPOSITE},  {21, RELEASE}, [4] = {0, HOLD_HIGH},
    {95, RELEASE},       [6] = {88, HOLD_LOW}, {98, RELEASE},
};
static const int first_steps[] = {
    [SIO_FAULT_FLIP_BIT] = 1, [SIO_FAULT_DROP_BYTE] = 4, [SIO_FAULT_BAD_STOP] = 6};

enum { SMALLEST_SECTOR = 128, ANY_FULL_SECTOR = 4 };

static int64_t step_ns(const struct cable_line *line)
{
    return line->step ? line->start_ns + line->bit_ns * steps[line->step].tenths / 10 : CLOCK_NEVER;
}

/* The level that should arrive after the line's next step. */
static bool take_step(struct cable_line *line)
{
    enum hold hold = steps[line->step].hold;

    line->step = hold == RELEASE ? 0 : line->step + 1;
    line->held = hold != RELEASE;
    return hold == RELEASE ? line->sent : hold == HOLD_OPPOSITE ? !line->sent : hold == HOLD_HIGH;
}

static void enter(struct cable *cable, enum cable_phase phase)
{
    cable->phase = phase;
    cable->edge_count = cable->byte_count = 0;
}

static void note_edge(struct cable *cable, int64_t ns)
{
    if (cable->edge_count < UART_BITS)
        cable->edges_ns[cable->edge_count++] = ns;
    else
        enter(cable, CABLE_IDLE);
}

/* Faults. */

static void drop_fault(struct cable *cable, struct sio_fault *fault)
{
    memmove(fault, fault + 1, (size_t)(cable->faults + --cable->fault_count - fault) * sizeof *fault);
}

static void drop_past_faults(struct cable *cable)
{
    for (int i = cable->fault_count - 1; i >= 0; i--)
        if (cable->faults[i].last && cable->faults[i].last <= cable->owner.commands(cable->owner.context))
            drop_fault(cable, &cable->faults[i]);
}

static enum sio_fault_part part_of(const struct sio_fault *fault)
{
    return fault->part                       ? fault->part
           : fault->kind == SIO_FAULT_SILENT ? SIO_FAULT_AT_COMMAND
                                             : SIO_FAULT_AT_FIRST;
}

/* `parts` has a bit for each that the byte is. */
static struct sio_fault *find_fault(struct cable *cable, unsigned parts)
{
    for (struct sio_fault *fault = cable->faults; fault < cable->faults + cable->fault_count; fault++)
        if (parts >> part_of(fault) & 1 &&
            sio_fault_holds_in(fault, cable->owner.commands(cable->owner.context)) &&
            (!fault->sector || fault->sector == sio_request_parse(cable->command).sector))
            return fault;
    return NULL;
}

static void byte_starts(struct cable *cable, struct cable_line *line, int64_t ns, unsigned parts)
{
    struct sio_fault *fault = find_fault(cable, parts);

    if (!fault)
        return;
    bool silent = fault->kind == SIO_FAULT_SILENT;
    sio_device_post(&cable->device, ns, SIO_EVENT_FAULT, fault->kind, part_of(fault));
    /* A drive that lacked the end of a command frame would wait for it, so it gets a wrong one. */
    if (!silent || part_of(fault) == SIO_FAULT_AT_COMMAND) {
        line->step = first_steps[silent ? SIO_FAULT_FLIP_BIT : fault->kind];
        line->start_ns = ns;
        line->bit_ns = cable->bit_ns;
    }
    if (silent) {
        enter(cable, CABLE_MUTED);
        cable->deaf = part_of(fault) != SIO_FAULT_AT_COMMAND;
    }
    if (fault->count && --fault->count == 0)
        drop_fault(cable, fault);
}

/* Whether an edge is the start bit of the next byte of a frame. */
static bool starts_byte(const struct cable *cable, int64_t ns, bool level)
{
    return !level && cable->bit_ns && ns - cable->edges_ns[0] > cable->bit_ns * 19 / 2;
}

/* The command frame. */

static int count_edges(uint8_t byte)
{
    unsigned levels = 0x401U | (unsigned)byte << 2; /* idle, start, the byte and stop */
    int count = 0;

    for (int bit = 0; bit < 10; bit++)
        count += (levels >> bit & 1) != (levels >> (bit + 1) & 1);
    return count;
}

static uint8_t sample_byte(const struct cable *cable)
{
    unsigned byte = 0;
    int passed = 0;

    for (int bit = 0; bit < 8; bit++) {
        int64_t middle_ns = cable->edges_ns[0] + cable->bit_ns * (2 * bit + 3) / 2;
        while (passed < cable->edge_count && cable->edges_ns[passed] <= middle_ns)
            passed++;
        byte |= (unsigned)(passed % 2 == 0) << bit;
    }
    return (uint8_t)byte;
}

/* The checksum's start bit is the last moment at which a frame can be kept from the drive. */
static void checksum_starts(struct cable *cable, int64_t ns)
{
    enter(cable, cable->command[0] == cable->device_id ? CABLE_ACK : CABLE_IDLE);
    if (cable->phase == CABLE_ACK)
        byte_starts(cable, &cable->out, ns, 1u << SIO_FAULT_AT_COMMAND);
}

/* A drive's ID ends in a low bit, so its last edge is nine bits after its first, which gives the rate. */
static void follow_command(struct cable *cable, int64_t ns, bool level)
{
    if (starts_byte(cable, ns, level)) {
        cable->command[cable->byte_count++] = sample_byte(cable);
        cable->edge_count = 0;
        if (cable->byte_count == CABLE_COMMAND_BYTES) {
            checksum_starts(cable, ns);
            return;
        }
    }
    if (cable->edge_count || !level)
        note_edge(cable, ns);
    if (!cable->bit_ns && cable->edge_count == count_edges(cable->device_id))
        cable->bit_ns = (ns - cable->edges_ns[0]) / 9;
}

/* Data frames. */

/* The drive's replies show the rate of its own frame, but for a Happy, which changes it only for the data. */
static void data_frame_starts(struct cable *cable, enum cable_phase phase)
{
    struct sio_request request = sio_request_parse(cable->command);
    int divisor = request.fast_data ? SIO_FAST_DATA_DIVISOR : request.dialect ? SIO_TURBO_DIVISOR : 0;
    bool is_slow = cable->bit_ns > SIO_STANDARD_BIT_NS * 9 / 10;
    bool is_large_disk =
        !request.fast_data && cable->owner.sector_bytes(cable->owner.context, request.sector);

    if (divisor && is_slow && !is_large_disk && request.action != SIO_FORMAT)
        cable->bit_ns =
            cable->bit_ns * sio_divisor_cycles(divisor) / sio_divisor_cycles(SIO_STANDARD_DIVISOR);
    enter(cable, phase);
}

static int data_size(const struct cable *cable)
{
    struct sio_request request = sio_request_parse(cable->command);

    switch (request.action) {
    case SIO_STATUS: return SIO_STATUS_BYTES;
    case SIO_SPEED_INDEX: return 1;
    case SIO_PERCOM: return SIO_PERCOM_BYTES;
    default: break;
    }
    unsigned sector = request.dialect && !request.fast_data ? request.sector & INT16_MAX : request.sector;
    int size = cable->owner.sector_bytes(cable->owner.context, sector ? sector : ANY_FULL_SECTOR);
    return size ? size : SMALLEST_SECTOR;
}

static void follow_data(struct cable *cable, struct cable_line *line, int64_t ns, bool level)
{
    if (cable->byte_count ? !starts_byte(cable, ns, level) : level)
        return;
    int index = cable->byte_count, size = data_size(cable);
    cable->edges_ns[0] = ns;
    cable->byte_count += index <= size;
    byte_starts(cable, line, ns,
                (unsigned)(index == 0) << SIO_FAULT_AT_FIRST |
                    (unsigned)(index == size / 2) << SIO_FAULT_AT_MIDDLE |
                    (unsigned)(index == size - 1) << SIO_FAULT_AT_LAST |
                    (unsigned)(index == size) << SIO_FAULT_AT_CHECKSUM);
}

/* ACK, COMPLETE and ERROR all begin with one low bit, which gives their rate in time to damage them, and rise
 * for the last time after nine. A NAK begins with two, and nothing follows it. */
static void follow_reply(struct cable *cable, int64_t ns, bool level, enum sio_fault_part part)
{
    if (!cable->edge_count && level)
        return;
    note_edge(cable, ns);
    int64_t length_ns = ns - cable->edges_ns[0];
    if (cable->edge_count == 1)
        byte_starts(cable, &cable->in, ns, 1u << part);
    else if (cable->edge_count == 2 && cable->in.step && length_ns < cable->in.bit_ns * 11 / 10)
        cable->in.bit_ns = length_ns;
    if (!level || cable->edge_count < 2 || length_ns <= 8 * (cable->edges_ns[1] - cable->edges_ns[0]))
        return;
    cable->bit_ns = length_ns / 9;
    if (part == SIO_FAULT_AT_COMPLETE)
        data_frame_starts(cable, CABLE_DATA_IN);
    else
        enter(cable, CABLE_RESULT);
}

static void follow_drive(struct cable *cable, int64_t ns, bool level)
{
    if (cable->phase == CABLE_DATA_OUT)
        enter(cable, CABLE_DATA_ACK);
    switch (cable->phase) {
    case CABLE_ACK: follow_reply(cable, ns, level, SIO_FAULT_AT_ACK); break;
    case CABLE_DATA_ACK: follow_reply(cable, ns, level, SIO_FAULT_AT_DATA_ACK); break;
    case CABLE_RESULT: follow_reply(cable, ns, level, SIO_FAULT_AT_COMPLETE); break;
    case CABLE_DATA_IN: follow_data(cable, &cable->in, ns, level); break;
    default: break;
    }
}

static void follow_computer(struct cable *cable, int64_t ns, bool level)
{
    if (cable->phase == CABLE_RESULT && !level)
        data_frame_starts(cable, CABLE_DATA_OUT);
    if (cable->phase == CABLE_COMMAND)
        follow_command(cable, ns, level);
    else if (cable->phase == CABLE_DATA_OUT)
        follow_data(cable, &cable->out, ns, level);
}

/* From the drive to the computer. */

static inline void arrive_in(struct cable *cable, int64_t ns, bool level)
{
    if (level != cable->in.arriving)
        sio_device_post(&cable->device, ns, SIO_EVENT_TALK, level, 0);
    cable->in.arriving = level;
}

static void step_in(struct cable *cable, int64_t until_ns)
{
    for (int64_t ns = step_ns(&cable->in); cable->in.step && ns <= until_ns; ns = step_ns(&cable->in))
        arrive_in(cable, ns, take_step(&cable->in));
}

static void drive_talks(struct cable *cable, int64_t ns, bool level)
{
    if (level == cable->in.sent)
        return;
    step_in(cable, ns - 1);
    if (cable->phase)
        follow_drive(cable, ns, level);
    step_in(cable, ns);
    cable->in.sent = level;
    if (!cable->in.held)
        arrive_in(cable, ns, level || cable->phase == CABLE_MUTED);
}

static inline void pass_on(struct cable *cable, const struct sio_event *event)
{
    if (event->kind != SIO_EVENT_TALK)
        sio_device_post(&cable->device, event->ns, event->kind, event->value, event->detail);
    else if (cable->phase || cable->in.step || cable->in.held)
        drive_talks(cable, event->ns, event->value);
    else if (event->value != cable->in.sent)
        arrive_in(cable, event->ns, cable->in.sent = event->value);
}

static inline void empty_outbox(struct cable *cable)
{
    struct sio_device *drive = cable->drive;

    while (drive->taken != drive->posted)
        pass_on(cable, &drive->outbox[drive->taken++ % SIO_OUTBOX_SIZE]);
}

static inline void update_busy_from(struct cable *cable)
{
    int64_t next_ns = clock_earlier(step_ns(&cable->in), step_ns(&cable->out));
    cable->device.busy_from_ns = clock_earlier(next_ns, cable->drive->busy_from_ns);
}

void cable_sync(struct cable *cable)
{
    empty_outbox(cable);
    update_busy_from(cable);
}

/* From the computer to the drive. */

static void run_drive(struct cable *cable, int64_t until_ns)
{
    if (cable->drive->busy_from_ns <= until_ns)
        cable->drive->run(cable->drive->context, until_ns);
}

static void arrive_out(struct cable *cable, int64_t ns, bool level)
{
    unsigned others = cable->lines & ~(unsigned)SERIAL_DATA_OUT;

    cable->out.arriving = level;
    cable->drive->hear(cable->drive->context, ns, others | (level ? SERIAL_DATA_OUT : 0));
}

static void step_out(struct cable *cable, int64_t until_ns)
{
    for (int64_t ns = step_ns(&cable->out); cable->out.step && ns <= until_ns; ns = step_ns(&cable->out)) {
        run_drive(cable, ns);
        arrive_out(cable, ns, take_step(&cable->out));
    }
}

static void computer_talks(struct cable *cable, int64_t ns, bool level)
{
    if (cable->phase)
        follow_computer(cable, ns, level);
    step_out(cable, ns);
    cable->out.sent = level;
}

static void run(void *context, int64_t until_ns)
{
    struct cable *cable = context;

    if (cable->out.step)
        step_out(cable, until_ns);
    run_drive(cable, until_ns);
    empty_outbox(cable);
    if (cable->in.step)
        step_in(cable, until_ns);
    update_busy_from(cable);
}

static void hear(void *context, int64_t ns, unsigned lines)
{
    struct cable *cable = context;
    bool level = lines & SERIAL_DATA_OUT;

    if (cable->lines & ~lines & SERIAL_COMMAND) {
        drop_past_faults(cable);
        enter(cable, cable->fault_count ? CABLE_COMMAND : CABLE_IDLE);
        cable->bit_ns = 0;
    }
    cable->lines = lines;
    if (level != cable->out.sent)
        computer_talks(cable, ns, level);
    bool cut_off = cable->phase == CABLE_MUTED && cable->deaf;
    arrive_out(cable, ns, cable->out.held ? cable->out.arriving : level || cut_off);
    cable_sync(cable);
}

static void line_state(struct cable_line *line, struct state *state)
{
    STATE_FIELD(state, line, sent);
    STATE_FIELD(state, line, arriving);
    STATE_FIELD(state, line, held);
    STATE_RANGE(state, line, step, 0, sizeof steps / sizeof *steps - 1);
    STATE_FIELD(state, line, start_ns);
    STATE_RANGE(state, line, bit_ns, 0, INT64_MAX / 100);
}

static void cable_state(void *context, struct state *state)
{
    struct cable *cable = context;

    state_section(state, "cable");
    sio_device_state(&cable->device, state);
    STATE_FIELD(state, cable, lines);
    line_state(&cable->out, state);
    line_state(&cable->in, state);
    STATE_RANGE(state, cable, fault_count, 0, CABLE_MAX_FAULTS);
    for (int i = 0; i < cable->fault_count; i++) {
        sio_fault_state(&cable->faults[i], state);
        state_check(state, sio_fault_is_on_wires(cable->faults[i].kind), "kind");
    }
    STATE_RANGE(state, cable, phase, 0, CABLE_MUTED);
    STATE_FIELD(state, cable, deaf);
    STATE_ITEMS_IN(state, "edges_ns", cable->edges_ns, UART_BITS, -CLOCK_NEVER / 100, CLOCK_NEVER / 100);
    STATE_RANGE(state, cable, edge_count, 0, UART_BITS);
    STATE_RANGE(state, cable, bit_ns, 0, INT64_MAX / 100);
    STATE_ARRAY(state, cable, command);
    STATE_RANGE(state, cable, byte_count, 0,
                cable->phase == CABLE_COMMAND ? CABLE_COMMAND_BYTES - 1 : UINT16_MAX);
    if (cable->drive->state)
        cable->drive->state(cable->drive->context, state);
}

void cable_init(struct cable *cable, struct cable_owner owner)
{
    const struct cable_line idle = {.sent = true, .arriving = true};

    memset(cable, 0, sizeof *cable);
    cable->device.context = cable;
    cable->device.run = run;
    cable->device.hear = hear;
    cable->device.state = cable_state;
    cable->owner = owner;
    cable->out = cable->in = idle;
}

void cable_connect(struct cable *cable, struct sio_device *drive, uint8_t device_id, int64_t ns)
{
    cable->drive = drive;
    cable->device_id = device_id;
    enter(cable, CABLE_IDLE);
    drive_talks(cable, ns, true);
    cable_sync(cable);
}

bool cable_add_fault(struct cable *cable, struct sio_fault fault, struct error *error)
{
    if (cable->fault_count == CABLE_MAX_FAULTS)
        return error_set(error, "a drive's wires take at most %d faults", CABLE_MAX_FAULTS);
    cable->faults[cable->fault_count++] = fault;
    return true;
}

void cable_clear_faults(struct cable *cable)
{
    cable->fault_count = 0;
}
