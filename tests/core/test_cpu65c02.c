/* Where the 65C02 differs from the 6502: its cycles, by Rockwell's data sheet, and its own instructions. */
#include "core/cpu/cpu6502.h"
#include "tests/support/suite.h"

#include <string.h>

enum { START = 0x0200 };

static struct cpu6502 cpu;
static uint8_t memory[0x10000];
static int writes;

static void write_byte(void *owner, uint16_t address, uint8_t value)
{
    (void)owner;
    memory[address] = value;
    writes++;
}

static void end_run(void *owner, uint16_t address, bool writing)
{
    (void)owner, (void)address, (void)writing;
    cpu_set_budget(&cpu.core, 0);
    cpu_stop(&cpu.core);
}

struct registers {
    uint8_t a, x, p;
};

static uint8_t status(void)
{
    return cpu6502_status(&cpu.r);
}

/* Runs one instruction, and returns its cycles. */
static int step(const uint8_t code[3], struct registers registers)
{
    static const struct cpu6502_bus bus = {NULL, write_byte, end_run, NULL};
    cpu6502_init(&cpu, &bus, NULL);
    cpu.core.type = &cpu65c02_type;
    cpu6502_map(&cpu, 0, sizeof memory, memory, NULL);
    cpu65c02_run(&cpu); /* the reset */
    memcpy(memory + START, code, 3);
    cpu.r = (struct cpu6502_registers){.pc = START, .a = registers.a, .x = registers.x};
    cpu6502_set_status(&cpu.r, registers.p);
    writes = 0;
    int64_t before = cpu_cycles(&cpu.core);
    cpu65c02_run(&cpu);
    return (int)(cpu_cycles(&cpu.core) - before);
}

/* With all flags clear and all memory zero, so that half of the branches are taken and no page is crossed. */
START_TEST(each_opcode_takes_its_cycles)
{
    static const char cycles[] = "7621535532216466"
                                 "3551546524216466"
                                 "6621335542214466"
                                 "2551446524214466"
                                 "6621335532213466"
                                 "3551446524318466"
                                 "6621335542216466"
                                 "2551446524416466"
                                 "3621333522214445"
                                 "3651444525214555"
                                 "2621333522214445"
                                 "2551444524214445"
                                 "2621335522214465"
                                 "3551446524314475"
                                 "2621335522214465"
                                 "2551446524414475";
    for (int opcode = 0; opcode < 256; opcode++) {
        memset(memory, 0, 0x300);
        int taken = step((uint8_t[3]){opcode}, (struct registers){0});
        ck_assert_msg(taken == cycles[opcode] - '0', "$%02X takes %d cycles", opcode, taken);
    }
}
END_TEST

START_TEST(crossing_a_page_and_decimal_mode_each_cost_a_cycle)
{
    ck_assert_int_eq(step((uint8_t[]){0x1E, 0xFF, 0x30}, (struct registers){.x = 1}), 7);
    ck_assert_int_eq(writes, 1);
    ck_assert_int_eq(step((uint8_t[3]){0x69, 0x01}, (struct registers){.a = 0x99, .p = CPU_D}), 3);
    ck_assert(cpu.r.a == 0 && (status() & (CPU_Z | CPU_C | CPU_N)) == (CPU_Z | CPU_C));
    ck_assert_int_eq(step((uint8_t[3]){0xE9, 0x01}, (struct registers){.p = CPU_D | CPU_C}), 3);
    ck_assert(cpu.r.a == 0x99 && (status() & (CPU_Z | CPU_C | CPU_N)) == CPU_N);
}
END_TEST

START_TEST(indirect_jump_carries_and_brk_leaves_decimal_mode)
{
    memcpy(memory + 0x30FF, (uint8_t[]){0x34, 0x12}, 2);
    step((uint8_t[]){0x6C, 0xFF, 0x30}, (struct registers){0});
    ck_assert_int_eq(cpu.r.pc, 0x1234);
    step((uint8_t[]){0x7C, 0xF0, 0x30}, (struct registers){.x = 15});
    ck_assert_int_eq(cpu.r.pc, 0x1234);
    step((uint8_t[3]){0x00}, (struct registers){.p = CPU_D});
    ck_assert_int_eq(status() & (CPU_D | CPU_I), CPU_I);
}
END_TEST

START_TEST(bits_are_set_cleared_and_tested)
{
    step((uint8_t[3]){0xB7, 0x40}, (struct registers){0});
    step((uint8_t[3]){0x04, 0x40}, (struct registers){.a = 0x81});
    ck_assert(memory[0x40] == 0x89 && status() & CPU_Z);
    step((uint8_t[3]){0x14, 0x40}, (struct registers){.a = 0x03});
    ck_assert(memory[0x40] == 0x88 && !(status() & CPU_Z));
    step((uint8_t[]){0xBF, 0x40, 0x10}, (struct registers){0});
    ck_assert_int_eq(cpu.r.pc, START + 0x13);
    step((uint8_t[3]){0x89, 0xC0}, (struct registers){0});
    ck_assert_int_eq(status(), CPU_U | CPU_Z);
}
END_TEST

START_TEST(its_own_instructions_are_disassembled)
{
    ck_assert_str_eq(cpu65c02_type.disassemble(START, (uint8_t[]){0xBF, 0x40, 0xFD}, NULL).text,
                     "BBS3 $40,$0200");
    ck_assert_str_eq(cpu65c02_type.disassemble(START, (uint8_t[]){0x7C, 0x34, 0x12}, NULL).text,
                     "JMP ($1234,X)");
    ck_assert_str_eq(cpu65c02_type.disassemble(START, (uint8_t[]){0xB2, 0x80, 0}, NULL).text, "LDA ($80)");
    ck_assert_str_eq(cpu65c02_type.disassemble(START, (uint8_t[]){0x03, 0, 0}, NULL).text, "NOP");
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, each_opcode_takes_its_cycles);
    tcase_add_test(tests, crossing_a_page_and_decimal_mode_each_cost_a_cycle);
    tcase_add_test(tests, indirect_jump_carries_and_brk_leaves_decimal_mode);
    tcase_add_test(tests, bits_are_set_cleared_and_tested);
    tcase_add_test(tests, its_own_instructions_are_disassembled);
}
