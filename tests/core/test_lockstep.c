/* Seeded random programs that use every chip give the same run in lockstep and with all skipping on, drawn
 * or not, in one piece or in many. RAM starts out random, so the display lists are random too. */
#include "core/random.h"
#include "tests/core/support/computer.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

enum { PROGRAMS = 150, SNIPPETS = 300, FRAMES = 8, LOG = 0x0600, FRAME_COUNTER = 0x14 };

struct author {
    struct computer *computer;
    uint64_t random;
};

static unsigned below(struct author *author, unsigned limit)
{
    return random_next(&author->random) % limit;
}

static uint16_t chip_register(struct author *author)
{
    static const uint16_t chips[] = {0xD000, 0xD010, 0xD200, 0xD400};
    return chips[below(author, 4)] + below(author, 16);
}

/* Few pages are used, so that the program writes to what ANTIC is reading. */
static uint8_t busy_page(struct author *author)
{
    return 0x40 + below(author, 4);
}

static void write_register(struct author *author)
{
    uint16_t address = chip_register(author);
    uint8_t value = below(author, 3) ? below(author, 256) : 0;
    if (address == 0xD403 || address == 0xD407 || address == 0xD409)
        value = busy_page(author);
    if (address == 0xD400 && below(author, 4))
        value |= 0x20;
    if (address == 0xD20F && below(author, 8))
        value |= 3;
    computer_store(author->computer, address, value);
}

static void log_register(struct author *author, uint16_t address)
{
    uint16_t entry = LOG + below(author, 256);
    EMIT(author->computer, 0xAD, WORD(address), 0x6D, WORD(entry), 0x8D, WORD(entry)); /* LDA, ADC, STA */
}

/* Polls a register until a bit changes or a few interrupts have come. */
static void wait_for_change(struct author *author)
{
    static const uint16_t polled[] = {0xD20E, 0xD20F, 0xD40B, 0xD40F, 0xD300, 0xD01F, 0xD004};
    uint16_t address = polled[below(author, sizeof polled / sizeof *polled)];
    struct computer *computer = author->computer;
    computer_store(computer, 0xD40E, 0x40 | below(author, 2) << 7);
    EMIT(computer, 0xA6, FRAME_COUNTER, 0xAC, WORD(address)); /* LDX frames, LDY register */
    EMIT(computer, 0xCC, WORD(address), 0xD0, 4, 0xE4, FRAME_COUNTER, 0xF0, 0xF7); /* CPY, BNE, CPX, BEQ */
}

static void write_snippet(struct author *author)
{
    static const uint8_t modes[] = {0x02, 0x04, 0x06, 0x08, 0x0E, 0x0F, 0x1D, 0x42, 0x4F, 0x70, 0x82, 0x8F};
    struct computer *computer = author->computer;
    unsigned kind = below(author, 100);
    uint16_t memory = busy_page(author) << 8 | below(author, 256);
    if (kind < 45)
        write_register(author);
    else if (kind < 65)
        log_register(author, chip_register(author));
    else if (kind < 70)
        EMIT(computer, below(author, 2) ? 0x8D : 0xEE, WORD(0xD40A)); /* STA or INC WSYNC */
    else if (kind < 76)
        EMIT(computer, 0xA2, 1 + below(author, 60), 0xCA, 0xD0, 0xFD); /* LDX, DEX, BNE */
    else if (kind < 80)
        EMIT(computer, 0xA2, below(author, 64), 0xFE, WORD(memory), 0xCA, 0x10, 0xFA); /* INC memory,X */
    else if (kind < 85)
        EMIT(computer, 0xA9, modes[below(author, sizeof modes)], 0xA2, 63, 0x9D, WORD(memory), 0xCA, 0x10,
             0xFA);
    else if (kind < 89)
        EMIT(computer, below(author, 2) ? 0x58 : 0x78); /* CLI or SEI */
    else if (kind < 92)
        computer_store(computer, 0xD301, below(author, 256) | 1);
    else if (kind < 94)
        computer_store(computer, 0xD303, 0x34 | below(author, 2) << 3);
    else if (kind < 96)
        EMIT(computer, 0xEE, WORD(chip_register(author)));
    else if (kind < 98)
        wait_for_change(author);
    else
        EMIT(computer, 0xA9, 0, 0x8D, WORD(0xD01D), 0xA2, 4, 0x9D, WORD(0xD00D), 0xCA, 0x10,
             0xFA); /* no objects */
}

static struct computer *write_program(uint64_t seed)
{
    struct author author = {computer_new(), seed};
    struct computer *computer = author.computer;
    computer_store(computer, 0xD303, 0x3C);
    computer_store(computer, 0xD301, 0xFF);
    computer_store(computer, 0xD303, 0x38);
    computer_store(computer, 0xD301, 0xFF);
    computer_store(computer, 0xD303, 0x3C);
    uint16_t start = computer->here;
    for (int i = 0; i < SNIPPETS; i++)
        write_snippet(&author);
    EMIT(computer, 0x4C, WORD(start));

    computer->here = COMPUTER_NMI;
    EMIT(computer, 0x48, 0xE6, FRAME_COUNTER); /* PHA, INC */
    log_register(&author, 0xD20A);
    EMIT(computer, 0x68, 0x40);
    computer->here = COMPUTER_IRQ;
    EMIT(computer, 0x48);
    log_register(&author, 0xD20A);
    computer_store(computer, 0xD20E, 0);
    EMIT(computer, 0x68, 0x40);
    return computer;
}

/* A device that pulls DATA IN at random, in bursts. */
struct babbler {
    struct sio_device device;
    uint64_t random;
    bool level;
};

static void babble(void *context, int64_t until_ns)
{
    struct babbler *babbler = context;
    while (babbler->device.busy_from_ns <= until_ns) {
        babbler->level = !babbler->level;
        sio_device_post(&babbler->device, babbler->device.busy_from_ns, SIO_EVENT_TALK, babbler->level, 0);
        uint64_t bits = random_next(&babbler->random);
        babbler->device.busy_from_ns += 5000 + (bits >> 8) % (bits % 16 ? 150000 : 9000000);
    }
}

static void ignore_wires(void *context, int64_t ns, unsigned lines)
{
    (void)context, (void)ns, (void)lines;
}

struct result {
    uint64_t edges; /* a hash of their times and levels */
    int64_t cycle;
    struct cpu6502_registers registers;
    uint8_t memory[0x10000];
    uint8_t picture[PICTURE_WIDTH * PICTURE_HEIGHT];
};

static void hash_edge(void *context, const struct sio_event *event)
{
    uint64_t *hash = context;
    *hash ^= (uint64_t)event->ns << 8 ^ event->detail;
    *hash = random_next(hash);
}

static void run(struct computer *computer, int seed, bool lockstep, bool drawing, int64_t piece_ns,
                struct result *result)
{
    static struct babbler babbler;
    struct machine *machine = computer_start(
        computer,
        (struct machine_config){.model = seed % 3, .pal = seed % 2, .lockstep = lockstep, .seed = seed});
    babbler = (struct babbler){{.context = &babbler, .run = babble, .hear = ignore_wires}, seed, true};
    sio_bus_attach(&computer->bus, 0, &babbler.device);
    result->edges = 0;
    sio_bus_observe(&computer->bus, (struct sio_observer){&result->edges, hash_edge, NULL});
    machine_set_drawing(machine, drawing);
    int64_t end_ns = clock_to_ns(machine_clock(machine), FRAMES * machine_frame_cycles(machine));
    for (int64_t ns = piece_ns; piece_ns && ns < end_ns; ns += piece_ns)
        machine_run(machine, ns);
    while (machine_ns(machine) < end_ns) /* a storm of NMIs can jam the CPU, which ends a run early */
        machine_run(machine, end_ns);
    result->cycle = machine_cycle(machine);
    result->registers = machine_cpu(machine)->r;
    for (unsigned address = 0; address < sizeof result->memory; address++)
        result->memory[address] = machine_peek(machine, address);
    memcpy(result->picture, machine_picture(machine), sizeof result->picture);
}

static void expect_same_bytes(const uint8_t *a, const uint8_t *b, size_t size, const char *what)
{
    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            ck_abort_msg("%s differs at $%zX: $%02X and $%02X", what, i, a[i], b[i]);
}

static void expect_same(const struct result *a, const struct result *b, bool drawn)
{
    expect_same_bytes(a->memory, b->memory, sizeof a->memory, drawn ? "memory" : "memory, undrawn,");
    ck_assert_int_eq(a->cycle, b->cycle);
    ck_assert_uint_eq(a->edges, b->edges);
    ck_assert_int_eq(a->registers.pc, b->registers.pc);
    ck_assert_int_eq(a->registers.a, b->registers.a);
    ck_assert_int_eq(a->registers.x, b->registers.x);
    ck_assert_int_eq(a->registers.p, b->registers.p);
    if (drawn)
        expect_same_bytes(a->picture, b->picture, sizeof a->picture, "the picture");
}

START_TEST(random_program_runs_the_same_with_and_without_skipping)
{
    static struct result stepped, fast;
    struct computer *computer = write_program(_i);
    run(computer, _i, true, true, 0, &stepped);
    run(computer, _i, false, true, 0, &fast);
    expect_same(&stepped, &fast, true);
    run(computer, _i, false, false, 0, &fast);
    expect_same(&stepped, &fast, false);
    run(computer, _i, false, true, 37 * NS_PER_US, &fast);
    expect_same(&stepped, &fast, true);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    const char *programs = getenv("SIOLAB_RANDOM_PROGRAMS");
    tcase_add_loop_test(tests, random_program_runs_the_same_with_and_without_skipping, 0,
                        programs ? (int)strtol(programs, NULL, 10) : PROGRAMS);
}
