/* terminal OS BASIC [FILE...] < session > transcript
 *
 * Runs a BASIC ROM as a black box, so that two can be compared. The host stands in for the devices, and time
 * plays no part in what a program sees: E: and K: read the session, the files are on D:, and RANDOM gives the
 * same bytes however fast it is read. All that goes to a device is in the transcript, in ATASCII.
 *
 * These lines of a session are for the terminal: "!tables" shows BASIC's pointers and tables, and "!time" the
 * cycles since the last "!time". "!break" presses BREAK at the next output. From "!screen" on E: draws, and
 * from
 * "!press" on START is held and the stick is pushed with its button down. */
#include "core/machine/machine.h"
#include "core/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BRKKEY = 0x11,
    ICCOMZ = 0x22,
    ICBALZ = 0x24,
    ICAX1Z = 0x2A,
    ICAX2Z = 0x2B,
    ROWCRS = 0x54,
    COLCRS = 0x55
};
enum { LOMEM = 0x80, VNTP = 0x82, STMCUR = 0x8A, STARP = 0x8C, RUNSTK = 0x8E, BASIC_TOP = 0x90 };
enum { ATACHR = 0x2FB, HATABS = 0x31A, ICPTL = 0x346, ICAX3 = 0x34C, RANDOM = 0xD20A, EDITRV = 0xE400 };
enum { EOL = 0x9B, JAM = 0x02, SUCCESS = 1, END_OF_FILE = 136, NOT_FOUND = 170, WRITING = 8 };
enum { APPENDING = 1, NOTE = 38, POINT = 37 };

/* Each device has 32 bytes where the computer has nothing: its table, and then a JAM for each routine. */
static const char devices[] = "ESKPCD";
enum { HANDLERS = 0xD600, HANDLER_SIZE = 32, TABLE_SIZE = 16 };
enum routine { OPEN, CLOSE, GET, PUT, STATUS, SPECIAL, ROUTINES };

enum { MOST_FILES = 128, FILE_SIZE = 0x20000, MOST_OUTPUT = 100000, PATIENCE_S = 40, BOOT_S = 6 };

static struct file {
    char name[32];
    size_t size;
    uint8_t bytes[FILE_SIZE];
} files[MOST_FILES];

static struct channel {
    struct file *file;
    size_t at;
    bool written;
} channels[8];

static struct machine *machine;
static struct cpu6502_bus real_bus;
static uint16_t called;
static uint64_t random_seed;
static int64_t lap_cycle, deadline_ns;
static int output_left;
static bool draws, breaks;

static int peek(int address)
{
    return machine_peek(machine, address);
}

static int peek_word(int address)
{
    return peek(address) | peek(address + 1) << 8;
}

static void poke_word(int address, int value)
{
    machine_poke(machine, address, value & 0xFF);
    machine_poke(machine, address + 1, value >> 8);
}

static uint8_t read_bus(void *owner, uint16_t address)
{
    uint8_t value = real_bus.read(owner, address);
    if (address == RANDOM)
        return (uint8_t)random_next(&random_seed);
    if (address >> 8 != HANDLERS >> 8)
        return value;
    int offset = address % HANDLER_SIZE;
    if (offset < 2 * ROUTINES)
        return (address - offset + TABLE_SIZE + 2 * (offset / 2) - 1) >> 8 * (offset % 2);
    if (offset >= TABLE_SIZE && offset % 2 == 0)
        called = address;
    return JAM;
}

static _Noreturn void finish(const char *why)
{
    printf("[%s]", why);
    exit(0);
}

static void show_memory(const char *title, int from, int to)
{
    printf("[%s ", title);
    for (; from < to; from++)
        printf("%02X", peek(from));
    printf("]%c", EOL);
}

static void obey(const char *line)
{
    if (strcmp(line, "tables") == 0) {
        show_memory("pointers", LOMEM, STMCUR);
        show_memory("pointers", STARP, BASIC_TOP + 2);
        show_memory("tables", peek_word(VNTP), peek_word(STARP));
        show_memory("stack", peek_word(RUNSTK), peek_word(BASIC_TOP));
    } else if (strcmp(line, "time") == 0) {
        printf("[cycles %lld]%c", (long long)(machine_cycle(machine) - lap_cycle), EOL);
        lap_cycle = machine_cycle(machine);
    }
    if (strcmp(line, "press") == 0) {
        machine_set_console(machine, CONSOLE_START);
        machine_set_joystick(machine, 0, STICK_FIRE | STICK_RIGHT);
    }
    draws |= strcmp(line, "screen") == 0;
    breaks |= strcmp(line, "break") == 0;
}

static int take_key(void)
{
    static int last = EOL;
    int key = getchar();
    char line[16];
    while (last == EOL && key == '!' && scanf("%15[a-z]%*c", line) == 1) {
        obey(line);
        key = getchar();
    }
    if (key == EOF)
        finish("end");
    deadline_ns = machine_ns(machine) + PATIENCE_S * NS_PER_S;
    output_left = MOST_OUTPUT;
    return last = putchar(key);
}

static struct file *find_file(const char *name, bool create)
{
    struct file *file = files;
    while (file < files + MOST_FILES - 1 && file->name[0] && strcmp(file->name, name) != 0)
        file++;
    if (create)
        snprintf(file->name, sizeof file->name, "%s", name);
    return file->name[0] ? file : NULL;
}

static const char *name_in_iocb(void)
{
    static char name[sizeof files->name];
    size_t length = 0;
    for (int at = peek_word(ICBALZ); length < sizeof name - 1 && peek(at) != EOL; at++)
        name[length++] = (char)peek(at);
    name[length] = 0;
    return name;
}

static int open_file(struct channel *channel, char device)
{
    const char *name = name_in_iocb(), *colon = strchr(name, ':');
    int mode = peek(ICAX1Z);
    if (device == 'C')
        name = "C:";
    printf("[open %s %d %d]", name, mode, peek(ICAX2Z));
    *channel = (struct channel){find_file(colon && device == 'D' ? colon + 1 : name, mode == WRITING)};
    if (!channel->file)
        return NOT_FOUND;
    if (mode == WRITING)
        channel->file->size = 0;
    if (mode & APPENDING)
        channel->at = channel->file->size;
    return SUCCESS;
}

static void close_file(struct channel *channel)
{
    printf("[close ");
    for (size_t i = 0; channel->written && i < channel->file->size; i++)
        printf("%02X", channel->file->bytes[i]);
    printf("]");
    *channel = (struct channel){0};
}

static void special_command(struct channel *channel, int iocb)
{
    if (peek(ICCOMZ) == NOTE) {
        poke_word(ICAX3 + iocb, (int)(channel->at / 125));
        machine_poke(machine, ICAX3 + 2 + iocb, channel->at % 125);
    } else if (peek(ICCOMZ) == POINT) {
        channel->at = peek_word(ICAX3 + iocb) * 125 + peek(ICAX3 + 2 + iocb);
    } else {
        printf("[xio %d %d %d %s]", peek(ICCOMZ), peek(ICAX1Z), peek(ICAX2Z), name_in_iocb());
    }
}

static int serve_file(char device, enum routine routine, struct cpu6502_registers *r)
{
    struct channel *channel = &channels[r->x >> 4 & 7];
    struct file *file = channel->file;
    if (routine == OPEN)
        return open_file(channel, device);
    if (routine == CLOSE)
        close_file(channel);
    if (routine == SPECIAL)
        special_command(channel, r->x);
    if (routine != GET && routine != PUT)
        return SUCCESS;
    if (!file || channel->at >= (routine == GET ? file->size : FILE_SIZE))
        return END_OF_FILE;
    if (routine == GET) {
        r->a = file->bytes[channel->at];
        deadline_ns += NS_PER_S / 100; /* ENTER takes its time */
    }
    file->bytes[channel->at++] = r->a;
    channel->written |= routine == PUT;
    file->size = channel->at > file->size ? channel->at : file->size;
    return SUCCESS;
}

static void note_screen_call(enum routine routine, int a)
{
    if (routine == OPEN)
        printf("[graphics %d %d]", peek(ICAX1Z), peek(ICAX2Z));
    if (routine == PUT || routine == SPECIAL)
        printf("[%d at %d,%d %d]", routine == PUT ? 0 : peek(ICCOMZ), peek_word(COLCRS), peek(ROWCRS),
               routine == PUT ? a : peek(ATACHR));
}

/* Returns a status, or 0 where the OS's own handler is to go on. */
static int serve(char device, enum routine routine, struct cpu6502_registers *r)
{
    if (routine == PUT && --output_left == 0)
        finish("endless");
    if (strchr("PCD", device))
        return serve_file(device, routine, r);
    if (device == 'S') {
        note_screen_call(routine, r->a);
        return 0;
    }
    if (routine == GET) {
        r->a = (uint8_t)take_key();
        return SUCCESS;
    }
    if (routine != PUT || device != 'E')
        return 0;
    putchar(r->a);
    if (breaks)
        machine_poke(machine, BRKKEY, 0);
    breaks = false;
    return draws ? 0 : SUCCESS;
}

static void answer_call(struct cpu6502 *cpu)
{
    struct cpu6502_registers *r = &cpu->r;
    int device = (called - HANDLERS) / HANDLER_SIZE, routine = called % TABLE_SIZE / 2;
    int status = serve(devices[device], routine, r);
    if (status) {
        r->y = (uint8_t)status;
        cpu6502_set_status(r, (cpu6502_status(r) & ~(CPU_N | CPU_Z)) | (status & CPU_N));
        r->pc = peek_word(0x101 + r->s) + 1;
        r->s += 2;
    } else {
        r->pc = peek_word(EDITRV + TABLE_SIZE * device + 2 * routine) + 1;
    }
    cpu->core.jammed = false;
    called = 0;
}

/* Once BASIC waits at its prompt, the handlers are replaced and it is started again. */
static void take_over(void)
{
    static struct cpu6502_bus bus;
    struct cpu6502 *cpu = machine_cpu(machine);
    machine_run(machine, BOOT_S * NS_PER_S);
    bus = real_bus = *cpu->bus;
    bus.read = read_bus;
    cpu->bus = &bus;
    for (int entry = HATABS; entry <= HATABS + 3 * 5; entry += 3) {
        if (!peek(entry))
            machine_poke(machine, entry, 'D');
        poke_word(entry + 1, HANDLERS + HANDLER_SIZE * (int)(strchr(devices, peek(entry)) - devices));
    }
    poke_word(ICPTL, HANDLERS + TABLE_SIZE + 2 * PUT - 1);
    cpu->r.pc = peek_word(0xBFFA);
    cpu->r.modes &= ~CPU_I;
}

static struct file *load(struct file *file, const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        perror(path);
        exit(2);
    }
    file->size = fread(file->bytes, 1, FILE_SIZE, stream);
    fclose(stream);
    return file;
}

static void drive_nothing(void *context, int64_t ns, enum serial_line line, bool level)
{
}
static void report_nothing(void *context, const struct serial_activity *activity)
{
}

static bool take_no_edge(void *context, int64_t until_ns, int64_t *edge_ns)
{
    return false;
}

static int64_t quiet_for_ever(void *context)
{
    return CLOCK_NEVER;
}

static struct serial_signals take_no_signals(void *context)
{
    return (struct serial_signals){.next_ns = CLOCK_NEVER};
}

int main(int count, char **arguments)
{
    static struct file os, basic;
    if (count < 3)
        return 2;
    for (int i = 3; i < count; i++) {
        const char *slash = strrchr(arguments[i], '/');
        load(find_file(slash ? slash + 1 : arguments[i], true), arguments[i]);
    }
    machine = machine_create(&(struct machine_config){
        .model = load(&os, arguments[1])->size == OS_800_SIZE ? MACHINE_800 : MACHINE_800XL,
        .os = os.bytes,
        .basic = load(&basic, arguments[2])->bytes,
        .port = {NULL, drive_nothing, take_no_edge, quiet_for_ever, report_nothing, take_no_signals}});
    take_over();
    for (deadline_ns = machine_ns(machine) + NS_PER_S; machine_ns(machine) < deadline_ns;) {
        machine_run(machine, deadline_ns);
        if (machine_cpu(machine)->core.jammed && !called)
            finish("jammed");
        if (machine_cpu(machine)->core.jammed)
            answer_call(machine_cpu(machine));
    }
    finish("endless");
}
