/* A line that the picture holds already is not drawn again, and one that begins as it did a frame ago is not
 * worked out again. Whatever changes, and whenever, all must be as in lockstep, which does every line. */
#include "core/antic/antic.h"
#include "core/random.h"
#include "tests/core/support/computer.h"
#include "tests/support/states.h"
#include "tests/support/suite.h"

enum { SHADOWS = 0x600, LIST = 0x1000, SCREEN = 0x2000, FONTS = 0x3000, GTIA = 0xD000, ANTIC = 0xD400 };
enum { LOG = 0x700, FRAMES = 120, MODE_LINES = 12 };

/* The program copies these from SHADOWS in each vertical blank. Only the bits in `varying` change. */
static const struct {
    uint16_t address;
    uint8_t first, varying;
} registers[] = {
    {ANTIC + DLISTL, LIST & 0xFF, 0}, {ANTIC + DLISTH, LIST >> 8, 0},  {ANTIC + DMACTL, 0x22, 0x0F},
    {ANTIC + CHACTL, 0x02, 0x07},     {ANTIC + CHBASE, FONTS >> 8, 6}, {ANTIC + HSCROL, 0, 0x0F},
    {ANTIC + VSCROL, 0, 0x0F},        {GTIA + COLPM0, 0x12, 0xFE},     {GTIA + COLPF0 + 1, 0x6C, 0xFE},
    {GTIA + COLBK, 0x90, 0xFE},       {GTIA + PRIOR, 0, 0xC0},         {GTIA + HPOSP0, 0x80, 0x01},
    {GTIA + GRAFP0, 0, 0x01},         {ANTIC + NMIEN, 0x40, 0x80},     {GTIA + GRACTL, 0, 0x03},
};
enum { REGISTERS = sizeof registers / sizeof *registers };

static struct machine *start(struct computer *computer, bool lockstep, uint64_t *random)
{
    struct machine *machine =
        computer_start(computer, (struct machine_config){.lockstep = lockstep, .seed = 1});
    const uint8_t head[] = {0x70, 0x42, WORD(SCREEN)}, tail[] = {0x41, WORD(LIST)};
    uint16_t at = LIST;
    for (size_t i = 0; i < sizeof head; i++)
        machine_poke(machine, at++, head[i]);
    for (int i = 0; i < MODE_LINES; i++)
        machine_poke(machine, at++, (2 + random_next(random) % 14) | (random_next(random) & 0xB0));
    for (size_t i = 0; i < sizeof tail; i++)
        machine_poke(machine, at++, tail[i]);
    for (int i = 0; i < REGISTERS; i++)
        machine_poke(machine, SHADOWS + i, registers[i].first);
    return machine;
}

static void flip(struct machine *machine, uint16_t address, uint8_t bits)
{
    machine_poke(machine, address, machine_peek(machine, address) ^ bits);
}

static uint8_t one_bit_of(uint8_t bits, uint64_t *random)
{
    uint8_t bit = 0;
    while (bits && !bit)
        bit = bits & 1 << random_next(random) % 8;
    return bit;
}

static void change_something(struct machine *machine, uint64_t *random)
{
    unsigned choice = random_next(random) % (REGISTERS + 6), where = random_next(random) & 0xFFFF;
    uint8_t bit = one_bit_of(0xFF, random);
    if (choice < REGISTERS)
        flip(machine, SHADOWS + choice, one_bit_of(registers[choice].varying, random));
    else if (choice == REGISTERS)
        flip(machine, LIST + 4 + where % MODE_LINES, bit & 0xB1);
    else if (choice == REGISTERS + 1)
        flip(machine, SCREEN + where % 256, bit);
    else
        for (int glyph = 0; glyph < 16; glyph++)
            flip(machine, FONTS + (where + 8 * glyph) % (2 * FONT_SIZE), bit);
}

struct outcome {
    uint64_t hashes[FRAMES];
    struct state state;
};

static uint64_t hash_of(struct machine *machine)
{
    const uint8_t *picture = machine_picture(machine);
    uint64_t hash = 0;
    for (int i = 0; i < PICTURE_WIDTH * PICTURE_HEIGHT; i++)
        hash = hash * 1000003 + picture[i];
    return hash * 1000003 + machine_peek(machine, LOG);
}

/* Something changes in one frame of `calm`, at any point in it. */
static void run(struct computer *computer, uint64_t random, int calm, bool drawing, bool lockstep,
                struct outcome *outcome)
{
    struct machine *machine = start(computer, lockstep, &random);
    machine_set_drawing(machine, drawing);
    for (int frame = 0; frame < FRAMES; frame++) {
        if (frame % calm == 0) {
            machine_run(machine, machine_ns(machine) + random_next(&random) % (16 * NS_PER_MS));
            change_something(machine, &random);
        }
        machine_run(machine, machine_next_picture_ns(machine));
        outcome->hashes[frame] = hash_of(machine);
    }
    /* Within a line that nobody draws, only lockstep has the signal that has gone by. */
    if (drawing)
        machine_run(machine, machine_ns(machine) + random_next(&random) % (16 * NS_PER_MS));
    machine_catch_up(machine);
    outcome->state = (struct state){0};
    state_begin_saving(&outcome->state, true);
    machine_state(machine, &outcome->state);
}

/* Returns the frames that differ from the one before. */
static int expect_lockstep(struct computer *computer, int seed, int calm, bool drawing)
{
    struct outcome stepped, fast;
    run(computer, seed, calm, drawing, true, &stepped);
    run(computer, seed, calm, drawing, false, &fast);
    int changes = 0;
    for (int frame = 1; frame < FRAMES; frame++) {
        ck_assert_msg(stepped.hashes[frame] == fast.hashes[frame], "frame %d differs", frame);
        changes += fast.hashes[frame] != fast.hashes[frame - 1];
    }
    states_expect_same(stepped.state, fast.state, false);
    return changes;
}

static void copy_shadows(struct computer *computer)
{
    for (int i = 0; i < REGISTERS; i++)
        computer_copy(computer, SHADOWS + i, registers[i].address);
}

START_TEST(every_change_shows_in_the_frame_in_which_lockstep_shows_it)
{
    struct computer *computer = computer_new();
    computer_wait_for_line(computer, 250);
    copy_shadows(computer);
    EMIT(computer, 0x4C, WORD(COMPUTER_CODE));
    ck_assert_int_gt(expect_lockstep(computer, _i, 1, true), FRAMES / 8);
    ck_assert_int_gt(expect_lockstep(computer, _i, 7, true), 2);
}
END_TEST

/* Each NMI adds RANDOM to the log, which shows the cycle in which it came. */
START_TEST(idle_cpu_passes_calm_frames_as_lockstep_does)
{
    struct computer *computer = computer_new();
    computer_store(computer, 0xD20F, 3);
    copy_shadows(computer);
    EMIT(computer, 0xA6, 0, 0xEA, 0x4C, WORD(computer->here)); /* LDX, NOP, JMP */
    computer->here = COMPUTER_NMI;
    EMIT(computer, 0xAD, WORD(0xD20A), 0x6D, WORD(LOG), 0x8D, WORD(LOG)); /* LDA, ADC, STA */
    EMIT(computer, 0x2C, WORD(ANTIC + NMIST), 0x10, 1, 0x40);             /* BIT, BPL, RTI */
    copy_shadows(computer);
    EMIT(computer, 0x8D, WORD(ANTIC + NMIST), 0x40);
    ck_assert_int_gt(expect_lockstep(computer, _i, 3 + _i % 6, _i % 2), FRAMES / 2);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_change_shows_in_the_frame_in_which_lockstep_shows_it, 0, 6);
    tcase_add_loop_test(tests, idle_cpu_passes_calm_frames_as_lockstep_does, 0, 12);
}
