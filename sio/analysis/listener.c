#include "sio/analysis/listener_internal.h"

#include <stdlib.h>

/* Silence that ends a command which has all its parts, and one which lacks some but owes no result. */
static const int64_t short_quiet_ns = 20 * NS_PER_MS, long_quiet_ns = NS_PER_S;

/* Two devices that move DATA IN within one byte's time are talking at once. */
static const int64_t clash_ns = 500 * NS_PER_US;

/* The computer's frames are at least an ACK and t3 apart, and their bytes are closer. */
static const int64_t frame_pause_ns = 1500 * NS_PER_US;

/* How long a computer counts as waiting for the rest of a reply: 255 times 64 PAL frames for the OS. */
static const int64_t os_patience_ns = 330 * NS_PER_S, patience_ns = 30 * NS_PER_S;

enum { REPLY_EDGES = 64 };

/* Cassette tones and music move DATA OUT without end. A frame that lacks COMMAND has fewer edges than this.
 */
enum { UNANNOUNCED_EDGES = 4096 };

struct sio_listener *listener_create(struct clock clock, struct sio_listener_hooks hooks)
{
    struct sio_listener *listener = calloc(1, sizeof *listener);
    if (!listener)
        return NULL;
    listener->due_ns = CLOCK_NEVER;
    listener->talked_ns = -CLOCK_NEVER;
    listener->hooks = hooks;
    listener->last.bit_ns = 1e9 / SIO_STANDARD_BAUD;
    sio_history_init(&listener->history);
    profile_init(&listener->profile);
    witness_init(&listener->computer, clock, (struct act_memory){hooks.context, hooks.peek, false});
    return listener;
}

void listener_destroy(struct sio_listener *listener)
{
    free(listener);
}

struct sio_profile *listener_profile(struct sio_listener *listener)
{
    return &listener->profile;
}

void listener_set_drive(struct sio_listener *listener, int number, enum sio_device_kind kind,
                        bool standard_speed_only)
{
    if (number > 0 && number < SIO_DRIVE_NUMBERS) {
        listener->history.drives[number].kind = kind;
        listener->history.drives[number].standard_speed_only = standard_speed_only;
    }
}

void listener_note_beyond_image(struct sio_listener *listener)
{
    listener->history.beyond_image_ns = listener->record.start_ns;
}

void listener_set_unseen(struct sio_listener *listener, unsigned wires)
{
    listener->exchange.unseen = wires;
}

static void open_exchange(struct sio_listener *listener, int64_t fall_ns)
{
    listener->exchange = (struct sio_exchange){.fall_ns = fall_ns,
                                               .rise_ns = SIO_NO_TIME,
                                               .clash_ns = SIO_NO_TIME,
                                               .unseen = listener->exchange.unseen,
                                               .mechanics = listener->mechanics,
                                               .result_owed = listener->history.abandoned.owed};
    listener->out.count = listener->in.count = listener->announced_findings = 0;
    listener->open = true;
    listener->announced = false;
    witness_begin_command(&listener->computer, fall_ns);
}

static bool parse(struct sio_listener *listener, int64_t ns, enum sio_closing closed_by)
{
    struct sio_exchange *exchange = &listener->exchange;
    exchange->out = (struct uart_edges){listener->out.ns, listener->out.count};
    exchange->in = (struct uart_edges){listener->in.ns, listener->in.count};
    exchange->closed_ns = ns;
    exchange->closed_by = closed_by;
    return listener->open &&
           sio_record_parse(&listener->record, &listener->store, exchange, listener->last.bit_ns);
}

static struct sio_case case_of(struct sio_listener *listener)
{
    return (struct sio_case){&listener->record, &listener->exchange, &listener->computer, &listener->history,
                             listener->computer.control};
}

static void announce(struct sio_listener *listener)
{
    const struct sio_listener_hooks *hooks = &listener->hooks;
    if (!listener->announced && hooks->command)
        hooks->command(hooks->context, &listener->record);
    listener->announced = true;
    for (; listener->announced_findings < listener->record.finding_count; listener->announced_findings++)
        if (hooks->finding)
            hooks->finding(hooks->context, &listener->record.findings[listener->announced_findings]);
}

static void compare_with_last(struct sio_listener *listener)
{
    struct sio_record *record = &listener->record;
    const struct sio_request *request = &record->request;
    if (listener->last.failed && request->device == listener->last.device &&
        request->command == listener->last.command && request->aux == listener->last.aux)
        record->retry = listener->last.retry + 1;
    listener->last.device = request->device;
    listener->last.command = request->command;
    listener->last.aux = request->aux;
    listener->last.retry = record->retry;
    if (record->garbled || record->cut)
        return;
    if (listener->last.baud && record->baud &&
        llabs(record->baud - listener->last.baud) * 8 > listener->last.baud)
        record->baud_before = listener->last.baud;
    listener->last.baud = record->baud;
    listener->last.bit_ns = record->frames[SIO_STEP_COMMAND].bit_ns;
}

void listener_add_finding(struct sio_listener *listener, struct sio_finding finding)
{
    finding.id = ++listener->history.last_id;
    if (listener->hooks.finding)
        listener->hooks.finding(listener->hooks.context, &finding);
    if (listener->hooks.lone_finding)
        listener->hooks.lone_finding(listener->hooks.context, &finding);
}

static void judge(struct sio_listener *listener)
{
    struct sio_case trial = case_of(listener);
    rules_judge_command(&trial);
    rules_judge_replies(&trial);
    profile_add(&listener->profile, &listener->record, &listener->exchange,
                act_author(listener->computer.lowered));
    compare_with_last(listener);
    rules_find_causes(&trial);
    listener->last.failed = listener->record.failed;
    announce(listener);
    if (listener->hooks.record)
        listener->hooks.record(listener->hooks.context, &listener->record, &listener->exchange);
}

/* `parsed` says that the record has just been made from the exchange. */
static void close_exchange(struct sio_listener *listener, bool parsed)
{
    struct sio_case trial = case_of(listener);
    struct sio_finding finding;
    if (parsed)
        judge(listener);
    else if (listener->open && rules_judge_silence(&trial, &finding))
        listener_add_finding(listener, finding);
    if (listener->open)
        witness_end_command(&listener->computer);
    listener->open = false;
    listener->due_ns = CLOCK_NEVER;
}

/* A program that has not read its reply yet may still be about to. */
static bool has_all_parts(const struct sio_listener *listener)
{
    const struct sio_record *record = &listener->record;
    const struct sio_witness *computer = &listener->computer;
    bool unread = witness_is_known(computer) && computer->touched_ns < record->frames[SIO_STEP_ACK].start_ns;
    bool data_may_follow = record->request.direction == SIO_DIRECTION_UNKNOWN &&
                           record->result != SIO_RESULT_NAK && !sio_record_data(record);
    return !unread && !data_may_follow && sio_record_is_whole(record);
}

static void hear_silence(struct sio_listener *listener)
{
    const struct sio_record *record = &listener->record;
    int64_t ns = listener->due_ns;
    bool long_quiet = ns - listener->last_edge_ns >= long_quiet_ns;
    listener->due_ns = CLOCK_NEVER;
    if (listener->command_low)
        return;
    bool parsed = parse(listener, ns, SIO_CLOSED_BY_QUIET);
    bool owed = parsed &&
                (record->awaiting || (listener->exchange.result_owed && !record->frames[SIO_STEP_ACK].count &&
                                      record->late_result_ns == SIO_NO_TIME));
    if (owed)
        return;
    if (!parsed || long_quiet || has_all_parts(listener))
        close_exchange(listener, parsed);
    else
        listener->due_ns = listener->last_edge_ns + long_quiet_ns;
}

static void hear_command(struct sio_listener *listener, const struct sio_event *event)
{
    struct sio_witness *computer = &listener->computer;
    listener->command_low = !(event->detail & SERIAL_COMMAND);
    if (listener->command_low) {
        close_exchange(listener, parse(listener, event->ns, SIO_CLOSED_BY_COMMAND));
        open_exchange(listener, event->ns);
    } else if (listener->open && listener->exchange.fall_ns != SIO_NO_TIME) {
        listener->exchange.rise_ns = event->ns;
        computer->raised = computer->control;
        /* A frame that is still on the wire is judged when the command is over. */
        const struct sio_record *record = &listener->record;
        if (parse(listener, event->ns, SIO_OPEN) && !record->garbled &&
            record->windows_ns[1] > -(int64_t)record->frames[SIO_STEP_COMMAND].bit_ns) {
            struct sio_case trial = case_of(listener);
            rules_judge_command(&trial);
            announce(listener);
        }
    }
    listener->last_edge_ns = event->ns;
    listener->due_ns = listener->open ? event->ns + short_quiet_ns : CLOCK_NEVER;
}

static void catch_up(struct sio_listener *listener, int64_t ns)
{
    if (listener->holding) {
        listener->holding = false;
        hear_command(listener, &listener->held);
    }
    while (ns >= listener->due_ns && listener->due_ns != CLOCK_NEVER)
        hear_silence(listener);
}

/* Without COMMAND, whatever the computer begins to send is a new command, unless a data frame is due. */
static void hear_unannounced(struct sio_listener *listener, const struct sio_event *event)
{
    const struct wire *out = &listener->out;
    if (event->value != SERIAL_DATA_OUT || event->detail & SERIAL_DATA_OUT ||
        (out->count && event->ns - out->ns[out->count - 1] < frame_pause_ns))
        return;
    bool parsed = parse(listener, event->ns, SIO_CLOSED_BY_COMMAND);
    if (!parsed || !sio_record_takes_data(&listener->record, event->ns))
        close_exchange(listener, parsed);
}

static inline void keep_edge(struct sio_listener *listener, struct wire *wire, const struct sio_event *event)
{
    bool high = event->detail & event->value;
    bool unannounced = listener->exchange.fall_ns == SIO_NO_TIME && !listener->exchange.unseen;
    /* Falls are even and rises odd. That drops a rise whose fall belongs to the command before. */
    if (high == (wire->count & 1) && wire->count < (unannounced ? UNANNOUNCED_EDGES : MAX_EDGES))
        wire->ns[wire->count++] = event->ns;
    listener->last_edge_ns = event->ns;
    listener->due_ns = event->ns + short_quiet_ns;
}

static void hear_data(struct sio_listener *listener, const struct sio_event *event)
{
    if (listener->exchange.unseen & SERIAL_COMMAND)
        hear_unannounced(listener, event);
    if (!listener->open)
        open_exchange(listener, SIO_NO_TIME);
    keep_edge(listener, event->value == SERIAL_DATA_IN ? &listener->in : &listener->out, event);
}

static inline void hear_talker(struct sio_listener *listener, const struct sio_event *event)
{
    if (event->slot != listener->talker && event->ns - listener->talked_ns < clash_ns &&
        listener->exchange.clash_ns == SIO_NO_TIME)
        listener->exchange.clash_ns = event->ns;
    listener->talker = event->slot;
    listener->talked_ns = event->ns;
}

static void hear_mechanics(struct sio_listener *listener, const struct sio_event *event)
{
    if (event->kind == SIO_EVENT_FAULT)
        history_note_fault(&listener->history, listener->profile.drives[event->slot].number, event->value,
                           listener->open);
    profile_watch(&listener->profile, event);
    int at = listener->exchange.mechanics_count;
    if (!listener->open || at == MAX_MECHANICS)
        return;
    for (; at > 0 && listener->mechanics[at - 1].ns > event->ns; at--)
        listener->mechanics[at] = listener->mechanics[at - 1];
    listener->mechanics[at] = *event;
    listener->exchange.mechanics_count++;
}

__attribute__((noinline)) static void hear_any(struct sio_listener *listener, const struct sio_event *event)
{
    if (event->ns >= listener->due_ns)
        catch_up(listener, event->ns);
    if (event->kind == SIO_EVENT_TALK) {
        hear_talker(listener, event);
    } else if (event->kind != SIO_EVENT_EDGE) {
        hear_mechanics(listener, event);
    } else if (event->value & (SERIAL_DATA_IN | SERIAL_DATA_OUT)) {
        if (event->value == SERIAL_DATA_IN)
            hear_talker(listener, event);
        hear_data(listener, event);
    } else if (event->value == SERIAL_COMMAND) {
        listener->held = *event;
        listener->holding = true;
        listener->due_ns = -CLOCK_NEVER;
        if (!witness_is_known(&listener->computer) || witness_moved_command(&listener->computer, event->ns))
            catch_up(listener, event->ns);
    }
}

/* Most events are the next edge of a drive's frame. */
void listener_event(struct sio_listener *listener, const struct sio_event *event)
{
    if (event->kind == SIO_EVENT_EDGE && event->value == SERIAL_DATA_IN && event->ns < listener->due_ns &&
        listener->open && !listener->exchange.unseen) {
        hear_talker(listener, event);
        keep_edge(listener, &listener->in, event);
    } else {
        hear_any(listener, event);
    }
}

__attribute__((noinline)) static void hear_port(struct sio_listener *listener,
                                                const struct serial_activity *note)
{
    bool explains_edge = listener->holding && note->ns - listener->held.ns < WITNESS_SAME_WRITE_NS;
    if (!explains_edge && note->ns >= listener->due_ns)
        catch_up(listener, note->ns);
    if (note->kind == SERIAL_ACTIVITY_COLD_RAM)
        listener_add_finding(listener, sio_finding_make(SIO_COLD_RAM, SIO_WARNING, note->ns, note->address,
                                                        note->pc, note->ns));
    else
        witness_activity(&listener->computer, note, listener->command_low);
    if (explains_edge)
        catch_up(listener, note->ns);
}

/* The CPU's own notes say nothing about how far the wires have come. Most are of handlers, so those go
 * straight. */
void listener_activity(struct sio_listener *listener, const struct serial_activity *note)
{
    bool is_plain = note->ns < listener->due_ns && note->kind != SERIAL_ACTIVITY_COLD_RAM;
    if (note->kind < SERIAL_ACTIVITY_UNREAD && !is_plain)
        hear_port(listener, note);
    else if (note->kind >= SERIAL_ACTIVITY_ENTER && note->kind <= SERIAL_ACTIVITY_MASK)
        interrupts_note(&listener->computer.cpu, note, &listener->computer.memory);
    else
        witness_activity(&listener->computer, note, listener->command_low);
}

void listener_advance(struct sio_listener *listener, int64_t ns)
{
    catch_up(listener, ns);
    listener->now_ns = ns;
}

void listener_finish(struct sio_listener *listener, int64_t ns)
{
    ns = clock_later(ns, listener->last_edge_ns);
    listener_advance(listener, ns);
    bool parsed = parse(listener, ns, SIO_CLOSED_BY_END);
    close_exchange(listener, parsed);
    listener->history.excused = true;
    if (parsed && listener->record.awaiting)
        listener->history.abandoned = (struct sio_abandoned){
            true, listener->record.request.device, listener->record.start_ns, 0, SIO_NOTE, ACT_NONE};
    struct sio_finding finding;
    if (history_take_unchecked(&listener->history, 1, &finding))
        listener_add_finding(listener, finding);
}

void listener_reset_computer(struct sio_listener *listener, int64_t ns)
{
    listener_finish(listener, ns);
    interrupts_reset(&listener->computer.cpu);
    listener->history.trouble.lasts = false;
}

unsigned listener_interrupts(const struct sio_listener *listener)
{
    return interrupts_levels(&listener->computer.cpu);
}

const struct sio_record *listener_peek(struct sio_listener *listener)
{
    int64_t ns = clock_later(listener->now_ns, listener->last_edge_ns);
    return parse(listener, ns, SIO_CLOSED_BY_END) ? &listener->record : NULL;
}

/* The OS has a timeout, which DTIMLO can make minutes long. Another loader may have none. */
static bool computer_waits(const struct sio_listener *listener)
{
    const struct sio_witness *computer = &listener->computer;
    return computer->irqen & IRQ_INPUT_READY && computer->control.ns < listener->history.broken_off_ns &&
           listener->now_ns - listener->history.broken_off_ns <
               (computer->control.in_os_rom ? os_patience_ns : patience_ns);
}

int64_t listener_waited_until(struct sio_listener *listener)
{
    const struct sio_record *record = listener->in.count <= REPLY_EDGES ? listener_peek(listener) : NULL;
    const struct sio_witness *computer = &listener->computer;
    if ((record && record->awaiting) || computer_waits(listener))
        return CLOCK_NEVER;
    bool gave_up =
        listener->history.broken_off_ns && computer->interrupt_off.ns > listener->history.broken_off_ns;
    return gave_up
               ? clock_earlier(computer->interrupt_off.ns, listener->history.broken_off_ns + os_patience_ns)
               : 0;
}
