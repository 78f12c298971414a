/* The CPU against single instructions recorded with every bus cycle. A line has fields in hex, split by |:
 * the opcode; PC, S, A, X, Y and P before; ADDRESS=VALUE for memory before; the same two after; and the
 * cycles, as rADDRESS=VALUE or wADDRESS=VALUE. */
#include "core/cpu/cpu6502.h"
#include "tests/support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { VECTORS = 46400, FIELDS = 6 };

struct bench {
    struct cpu6502 cpu;
    uint8_t memory[0x10000];
    char cycles[256];
};

static void record(struct bench *bench, char kind, uint16_t address)
{
    size_t used = strlen(bench->cycles);
    snprintf(bench->cycles + used, sizeof bench->cycles - used, "%c%x=%x ", kind, address,
             bench->memory[address]);
}

static uint8_t on_read(void *owner, uint16_t address)
{
    struct bench *bench = owner;
    record(bench, 'r', address);
    return bench->memory[address];
}

static void on_write(void *owner, uint16_t address, uint8_t value)
{
    struct bench *bench = owner;
    bench->memory[address] = value;
    record(bench, 'w', address);
}

static void on_renew(void *owner, uint16_t address, bool writing)
{
    (void)address, (void)writing;
    struct bench *bench = owner;
    cpu_set_budget(&bench->cpu.core, 0);
    cpu_stop(&bench->cpu.core);
}

static unsigned next_number(char **text)
{
    *text += strspn(*text, " =");
    return strtoul(*text, text, 16);
}

static struct cpu6502_registers parse_registers(char *text)
{
    struct cpu6502_registers r;
    r.pc = next_number(&text);
    r.s = next_number(&text);
    r.a = next_number(&text);
    r.x = next_number(&text);
    r.y = next_number(&text);
    cpu6502_set_status(&r, next_number(&text));
    return r;
}

static bool cycles_agree(const struct bench *bench, char *text)
{
    char expected[sizeof bench->cycles] = "";
    size_t used = 0;
    while (*(text += strspn(text, " \n"))) {
        char kind = *text++;
        unsigned address = next_number(&text);
        used +=
            snprintf(expected + used, sizeof expected - used, "%c%x=%x ", kind, address, next_number(&text));
    }
    return strcmp(expected, bench->cycles) == 0;
}

static bool vector_passes(struct bench *bench, char *line)
{
    char *field[FIELDS];
    for (int i = 0; i < FIELDS; i++)
        if (!(field[i] = strsep(&line, "|")))
            return false;
    bench->cpu.r = parse_registers(field[1]);
    while (strchr(field[2], '=')) {
        unsigned address = next_number(&field[2]);
        bench->memory[address] = next_number(&field[2]);
    }
    bench->cycles[0] = 0;
    cpu6502_run(&bench->cpu);

    struct cpu6502_registers r = bench->cpu.r, after = parse_registers(field[3]);
    bool good = r.pc == after.pc && r.s == after.s && r.a == after.a && r.x == after.x && r.y == after.y &&
                cpu6502_status(&r) == cpu6502_status(&after);
    while (strchr(field[4], '=')) {
        unsigned address = next_number(&field[4]);
        good &= bench->memory[address] == next_number(&field[4]);
    }
    return good && cycles_agree(bench, field[5]);
}

START_TEST(every_vector_passes_with_its_bus_cycles)
{
    static const struct cpu6502_bus bus = {on_read, on_write, on_renew, NULL};
    static struct bench bench;
    cpu6502_init(&bench.cpu, &bus, &bench);
    cpu6502_run(&bench.cpu);

    gzFile file = gzopen(CORPUS "suites/cpu-vectors.txt.gz", "rb");
    ck_assert_ptr_nonnull(file);
    int count = 0;
    for (char line[1024], copy[1024]; gzgets(file, line, sizeof line); count++)
        if (!vector_passes(&bench, memcpy(copy, line, sizeof copy)))
            ck_abort_msg("%sgave %s a=%x p=%x", line, bench.cycles, bench.cpu.r.a,
                         cpu6502_status(&bench.cpu.r));
    gzclose(file);
    ck_assert_int_eq(count, VECTORS);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    suite_add_shared(tests, every_vector_passes_with_its_bus_cycles);
}
