#include "sio/analysis/witness.h"

#include "core/pokey/pokey_divider.h"
#include "sio/protocol.h"

#include <stdlib.h>

enum { PBCTL = 0xD303, PBCTL_COMMAND_HIGH = 0x08 };
enum {
    SKCTL_INPUT_CLOCK = 0x30,
    SKCTL_OUTPUT_CLOCK = 0x60,
    SKCTL_SERIAL = SKCTL_BREAK | SKCTL_CLOCKS | SKCTL_TWO_TONE
};
enum { AUDCTL_FAST_34 = AUDCTL_FAST_3 | AUDCTL_LINK_34, AUDCTL_FAST_12 = AUDCTL_FAST_1 | AUDCTL_LINK_12 };
enum { IRQ_SERIAL = IRQ_INPUT_READY | IRQ_OUTPUT_READY | IRQ_OUTPUT_DONE };

/* From the byte after these on, only a byte that comes while its interrupt is off shows that it was. */
enum { REPLY_BYTES = 3 };

/* After a frame or a reply, the program's next step is due within this time. */
static const int64_t turn_round_ns = 3 * NS_PER_MS;

/* No real drive sends one byte after another this soon. */
static const int64_t long_wait_ns = 200 * NS_PER_US;

static uint8_t value_of(const struct sio_witness *computer, int index)
{
    return computer->registers[index].value;
}

static bool can_send(uint8_t skctl)
{
    return skctl & SKCTL_RUNNING && skctl & SKCTL_OUTPUT_CLOCK && !(skctl & (SKCTL_BREAK | SKCTL_TWO_TONE));
}

static bool sends_by_timer_2(const struct sio_witness *computer)
{
    return (value_of(computer, POKEY_SKCTL) & SKCTL_OUTPUT_CLOCK) == SKCTL_OUTPUT_CLOCK;
}

/* A bit lasts two periods of timer 2 or 4. Every rate of the bus needs the linked pair at the machine's clock
 * with 0 in its high byte, so the blame goes to the first register that differs from that. */
static struct witness_rate rate_of(const struct sio_witness *computer, bool timer_2)
{
    const struct act *control = &computer->registers[POKEY_AUDCTL];
    const struct act *low = &computer->registers[timer_2 ? POKEY_AUDF1 : POKEY_AUDF3];
    const struct act *high = &computer->registers[timer_2 ? POKEY_AUDF2 : POKEY_AUDF4];
    int32_t tick = control->value & AUDCTL_15KHZ ? POKEY_15KHZ_CYCLES : POKEY_64KHZ_CYCLES;
    int32_t divisor = high->value << 8 | low->value;
    if (!(control->value & (timer_2 ? AUDCTL_LINK_12 : AUDCTL_LINK_34)))
        return (struct witness_rate){*control, 2 * tick * (high->value + 1)};
    if (!(control->value & (timer_2 ? AUDCTL_FAST_1 : AUDCTL_FAST_3)))
        return (struct witness_rate){*control, 2 * tick * (divisor + 1)};
    return (struct witness_rate){high->value ? *high : *low, sio_divisor_cycles(divisor)};
}

static struct witness_setting setting_after(const struct sio_witness *computer, struct act write)
{
    uint8_t skctl = value_of(computer, POKEY_SKCTL);
    bool clocked = skctl & SKCTL_INPUT_CLOCK && skctl & SKCTL_RUNNING;
    return (struct witness_setting){write, rate_of(computer, false), clocked, clocked && skctl & SKCTL_ASYNC,
                                    computer->irqen & IRQ_INPUT_READY};
}

static void add_setting(struct sio_witness *computer, struct act write)
{
    if (computer->open && computer->setting_count < WITNESS_MAX_SETTINGS)
        computer->settings[computer->setting_count++] = setting_after(computer, write);
    else
        computer->full |= computer->open;
}

void witness_init(struct sio_witness *computer, struct clock clock, struct act_memory memory)
{
    computer->clock = clock;
    computer->memory = memory;
    computer->control = computer->interrupt_off = ACT_NONE;
    for (int i = 0; i < WITNESS_REGISTERS; i++)
        computer->registers[i] = ACT_NONE;
    interrupts_reset(&computer->cpu);
    witness_end_command(computer);
}

void witness_end_command(struct sio_witness *computer)
{
    struct witness_frame none = {ACT_NONE, ACT_NONE, {ACT_NONE, 1}, ACT_NONE, 0};
    computer->lowered = computer->raised = ACT_NONE;
    computer->command = computer->data = none;
    computer->setting_count = computer->received_count = computer->waiting_from = 0;
    computer->open = computer->full = false;
    interrupts_end_command(&computer->cpu);
}

/* Without COMMAND the first write to SEROUT comes before the edge that begins the command, and is kept. */
void witness_begin_command(struct sio_witness *computer, int64_t fall_ns)
{
    if (fall_ns != SIO_NO_TIME) {
        witness_end_command(computer);
        interrupts_begin_command(&computer->cpu, fall_ns);
        computer->lowered = computer->control;
    }
    computer->open = true;
    computer->setting_count = 0;
    add_setting(computer, ACT_NONE);
}

bool witness_moved_command(const struct sio_witness *computer, int64_t edge_ns)
{
    return computer->control.pc != SIO_NO_PC && llabs(computer->control.ns - edge_ns) < WITNESS_SAME_WRITE_NS;
}

static void watch_turn_round(struct sio_witness *computer, int64_t ns)
{
    if (computer->lowered.pc != SIO_NO_PC)
        computer->cpu.watch_until_ns = ns + turn_round_ns;
}

static void note_sent(struct sio_witness *computer, struct act act, bool command_low)
{
    bool in_command = command_low || computer->command.count < SIO_COMMAND_FRAME_BYTES;
    struct witness_frame *frame = in_command ? &computer->command : &computer->data;
    if (frame->count == 0) {
        frame->first = act;
        frame->rate = rate_of(computer, sends_by_timer_2(computer));
        if (!can_send(value_of(computer, POKEY_SKCTL)))
            frame->bad_mode = computer->registers[POKEY_SKCTL];
    } else if (act_is_in_nmi(act) && !act_is_in_nmi(frame->first)) {
        add_setting(computer, act);
    }
    frame->last = act;
    frame->count += frame->count < INT16_MAX;
    interrupts_note_serial(&computer->cpu);
    watch_turn_round(computer, act.ns);
}

/* An acknowledgement leaves no trace among the settings. */
static inline void note_interrupt_setting(struct sio_witness *computer, struct act act, uint8_t before)
{
    const struct witness_setting *last = &computer->settings[computer->setting_count - 1];
    bool on = act.value & IRQ_INPUT_READY;
    if (on && !last->interrupt_on && computer->setting_count > 1 && last[-1].interrupt_on &&
        last->write.address == act.address && act.ns - last->write.ns < WITNESS_ACKNOWLEDGE_NS)
        computer->setting_count--;
    else if ((on != last->interrupt_on && (on || computer->received_count < REPLY_BYTES)) ||
             (act_is_in_nmi(act) && before & ~act.value & IRQ_SERIAL))
        add_setting(computer, act);
}

static void note_interrupts(struct sio_witness *computer, struct act act)
{
    struct witness_byte *bytes = computer->received;
    uint8_t before = computer->irqen;
    int last = computer->received_count - 1;
    if (act.value & IRQ_INPUT_READY) {
        for (; computer->waiting_from <= last; computer->waiting_from++)
            if (!bytes[computer->waiting_from].interrupt_on)
                bytes[computer->waiting_from].irqen = act;
    } else if (before & IRQ_INPUT_READY) {
        computer->interrupt_off = act;
        if (last >= 0 && bytes[last].interrupt_on && bytes[last].irqen.pc == SIO_NO_PC)
            bytes[last].irqen = act;
    }
    computer->irqen = act.value;
    computer->touched_ns = act.ns;
    if (computer->setting_count)
        note_interrupt_setting(computer, act, before);
}

/* Music may change the bits of a register that the port does not see. */
static void note_register(struct sio_witness *computer, struct act act, unsigned seen, bool in_use)
{
    struct act *kept = &computer->registers[act.address - POKEY_BASE];
    bool resets = act.address == POKEY_BASE + POKEY_SKCTL &&
                  !(act.value & SKCTL_RUNNING) != !(kept->value & SKCTL_RUNNING);
    bool changes = resets || (act.value ^ kept->value) & seen;
    kept->value = act.value;
    if (changes || kept->in_os_rom)
        *kept = act;
    if (changes && in_use)
        add_setting(computer, act);
}

static void note_control(struct sio_witness *computer, struct act act, bool command_low)
{
    computer->control = act;
    if (act.in_os_rom && !(act.value & PBCTL_COMMAND_HIGH))
        computer->control.caller = act_find_caller(&computer->memory);
    if (command_low)
        watch_turn_round(computer, act.ns);
}

static inline struct act act_of(const struct sio_witness *computer, const struct serial_activity *note)
{
    return (struct act){note->ns,
                        note->pc,
                        0,
                        note->address,
                        note->value,
                        (uint8_t)interrupts_within(&computer->cpu),
                        act_is_os_rom(&computer->memory, note->pc)};
}

__attribute__((noinline)) static void note_irqen(struct sio_witness *computer,
                                                 const struct serial_activity *note)
{
    note_interrupts(computer, act_of(computer, note));
}

__attribute__((noinline)) static void note_write(struct sio_witness *computer,
                                                 const struct serial_activity *note, bool command_low)
{
    struct act act = act_of(computer, note);
    bool timer_2 = sends_by_timer_2(computer);
    switch (act.address - POKEY_BASE) {
    case POKEY_AUDF1:
    case POKEY_AUDF2: note_register(computer, act, 0xFF, timer_2); break;
    case POKEY_AUDF3:
    case POKEY_AUDF4: note_register(computer, act, 0xFF, true); break;
    case POKEY_AUDCTL:
        note_register(computer, act, AUDCTL_FAST_34 | (timer_2 ? AUDCTL_FAST_12 : 0), true);
        break;
    case POKEY_SKCTL: note_register(computer, act, SKCTL_SERIAL, true); break;
    case POKEY_STIMER: add_setting(computer, act); break;
    case POKEY_SEROUT: note_sent(computer, act, command_low); break;
    case PBCTL - POKEY_BASE: note_control(computer, act, command_low); break;
    default: break;
    }
}

static const struct witness_byte untouched_byte = {.read.pc = SIO_NO_PC,
                                                   .irqen.pc = SIO_NO_PC,
                                                   .poll.pc = SIO_NO_PC,
                                                   .away = INTERRUPTS_NO_HOLD,
                                                   .hold = INTERRUPTS_NO_HOLD};

__attribute__((noinline)) static void note_received(struct sio_witness *computer,
                                                    const struct serial_activity *note)
{
    computer->full |= computer->received_count == WITNESS_MAX_RECEIVED;
    if (computer->full || !computer->open)
        return;
    struct witness_byte *byte = &computer->received[computer->received_count++];
    if (byte > computer->received && byte[-1].interrupt_on && (!byte[-1].reads || note->overrun))
        byte[-1].hold = interrupts_explain_wait(&computer->cpu, note->ns, true, &computer->memory);
    bool missed = byte > computer->received && byte[-1].reads && !(computer->irqen & IRQ_INPUT_READY);
    *byte = untouched_byte;
    byte->ns = note->ns;
    if (missed)
        byte->hold = interrupts_explain_wait(&computer->cpu, note->ns, true, &computer->memory);
    byte->value = note->value;
    byte->framing_error = note->framing_error;
    byte->overrun = note->overrun;
    byte->interrupt_on = computer->irqen & IRQ_INPUT_READY;
    interrupts_begin_wait(&computer->cpu, note->ns);
    if (computer->received_count < REPLY_BYTES)
        watch_turn_round(computer, note->ns);
}

__attribute__((noinline)) static void note_read(struct sio_witness *computer,
                                                const struct serial_activity *note)
{
    struct act act = act_of(computer, note);
    computer->touched_ns = act.ns;
    interrupts_note_serial(&computer->cpu);
    if (!computer->received_count || computer->full)
        return;
    struct witness_byte *byte = &computer->received[computer->received_count - 1];
    if (byte->reads++)
        return;
    byte->read = act;
    if (byte->interrupt_on && act.ns - byte->ns > long_wait_ns)
        byte->hold = interrupts_explain_wait(&computer->cpu, act.ns, false, &computer->memory);
}

/* The reply that a polling program has taken, while it has yet to look for the next byte; or NULL. */
static inline struct witness_byte *reply_left_behind(struct sio_witness *computer)
{
    int index = computer->received_count <= REPLY_BYTES && !computer->cpu.by_irq
                    ? witness_last_byte_read(computer)
                    : -1;
    return index >= 0 && computer->received[index].poll.pc == SIO_NO_PC ? &computer->received[index] : NULL;
}

__attribute__((noinline)) static void note_cpu(struct sio_witness *computer,
                                               const struct serial_activity *note)
{
    interrupts_note(&computer->cpu, note, &computer->memory);
    struct witness_byte *reply = note->kind == SERIAL_ACTIVITY_UNREAD ? reply_left_behind(computer) : NULL;
    if (reply && reply->away == INTERRUPTS_NO_HOLD)
        reply->away = interrupts_explain_wait(&computer->cpu, note->ns, false, &computer->memory);
}

__attribute__((noinline)) static void note_poll(struct sio_witness *computer,
                                                const struct serial_activity *note)
{
    struct witness_byte *reply = reply_left_behind(computer);
    if (reply)
        reply->poll = act_of(computer, note);
}

/* Each byte of a load brings five or six of these, so each kind has a function to itself. */
void witness_activity(struct sio_witness *computer, const struct serial_activity *note, bool command_low)
{
    if (note->kind == SERIAL_ACTIVITY_WRITE) {
        if (note->address == POKEY_BASE + POKEY_IRQEN)
            note_irqen(computer, note);
        else if (note->address != POKEY_BASE + POKEY_SKRES)
            note_write(computer, note, command_low);
    } else if (note->kind == SERIAL_ACTIVITY_READ) {
        note_read(computer, note);
    } else if (note->kind == SERIAL_ACTIVITY_RECEIVED) {
        note_received(computer, note);
    } else if (note->kind == SERIAL_ACTIVITY_POLL) {
        note_poll(computer, note);
    } else if (note->kind == SERIAL_ACTIVITY_OS_ROM) {
        computer->memory.os_rom_off = !note->value;
    } else if (note->kind != SERIAL_ACTIVITY_COLD_RAM) {
        note_cpu(computer, note);
    }
}

const struct witness_setting *witness_setting_at(const struct sio_witness *computer, int64_t ns)
{
    int index = 0;
    while (index + 1 < computer->setting_count && computer->settings[index + 1].write.ns <= ns)
        index++;
    return &computer->settings[index];
}

int witness_first_byte_after(const struct sio_witness *computer, int64_t ns)
{
    int index = 0;
    while (index < computer->received_count && computer->received[index].ns < ns)
        index++;
    return index;
}

int witness_last_byte_read(const struct sio_witness *computer)
{
    int index = computer->received_count - 1;
    while (index >= 0 && !computer->received[index].reads)
        index--;
    return index;
}

/* A loader may turn its interrupts round while its last byte is still going out. */
static bool disturbs(const struct witness_setting *setting, bool sending)
{
    switch (setting->write.address - POKEY_BASE) {
    case POKEY_IRQEN: return sending && act_is_in_nmi(setting->write);
    case POKEY_AUDF1:
    case POKEY_AUDF2:
    case POKEY_SEROUT: return sending;
    default: return true;
    }
}

const struct act *witness_find_disturbance(const struct sio_witness *computer, int64_t from_ns, int64_t to_ns,
                                           bool sending)
{
    for (int i = 1; i < computer->setting_count && computer->settings[i].write.ns < to_ns; i++)
        if (computer->settings[i].write.ns >= from_ns && disturbs(&computer->settings[i], sending))
            return &computer->settings[i].write;
    return NULL;
}
