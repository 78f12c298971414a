/* The 6502 and the 65C02 as a debugger sees them. */
#include "core/cpu/cpu6502_cycles.h"

#include <ctype.h>
#include <stdio.h>

#define OPCODE(opcode, mnemonic, mode) [opcode] = {#mnemonic, mode},
static const struct opcode {
    char mnemonic[5];
    uint8_t mode;
} nmos_opcodes[256] = {CPU6502_OPCODES(OPCODE)}, cmos_opcodes[256] = {CPU65C02_OPCODES(OPCODE)};

/* What stands around the operand. */
static const struct {
    uint8_t length;
    char before[3], after[4];
} modes[] = {
    [MODE_IMP] = {1, "", ""},    [MODE_ACC] = {1, " A", ""},    [MODE_IMM] = {2, " #", ""},
    [MODE_REL] = {2, " ", ""},   [MODE_ZPG] = {2, " ", ""},     [MODE_ZPX] = {2, " ", ",X"},
    [MODE_ZPY] = {2, " ", ",Y"}, [MODE_IZX] = {2, " (", ",X)"}, [MODE_IZY] = {2, " (", "),Y"},
    [MODE_ABS] = {3, " ", ""},   [MODE_ABX] = {3, " ", ",X"},   [MODE_ABY] = {3, " ", ",Y"},
    [MODE_IND] = {3, " (", ")"}, [MODE_IZP] = {2, " (", ")"},   [MODE_IAX] = {3, " (", ",X)"},
    [MODE_ZPR] = {3, " ", ""},
};

static enum cpu_flow flow_of(const char *mnemonic)
{
    if (strcmp(mnemonic, "jsr") == 0)
        return CPU_FLOW_CALL;
    return strcmp(mnemonic, "rts") == 0 || strcmp(mnemonic, "rti") == 0 ? CPU_FLOW_RETURN : CPU_FLOW_OTHER;
}

static struct disassembly disassemble(const struct opcode *opcode, uint16_t address, const uint8_t *bytes,
                                      const struct cpu_labels *labels)
{
    int mode = opcode->mode, length = modes[mode].length;
    struct disassembly result = {.length = length, .flow = flow_of(opcode->mnemonic)};
    bool branches = mode == MODE_REL || mode == MODE_ZPR;

    char tested[8] = "", number[8] = "", mnemonic[sizeof opcode->mnemonic] = "";
    const char *label = NULL;
    if (length > 1) {
        uint16_t operand = (uint16_t)(branches      ? address + length + (int8_t)bytes[length - 1]
                                      : length == 3 ? bytes[1] | bytes[2] << 8
                                                    : bytes[1]);
        snprintf(number, sizeof number, "$%0*X", branches || length == 3 ? 4 : 2, operand);
        if (labels && mode != MODE_IMM)
            label = labels->find(labels->context, operand);
    }
    if (mode == MODE_ZPR)
        snprintf(tested, sizeof tested, "$%02X,", bytes[1]);
    for (int i = 0; i < (strncmp(opcode->mnemonic, "nop", 3) == 0 ? 3 : 4); i++)
        mnemonic[i] = (char)toupper(opcode->mnemonic[i]);
    snprintf(result.text, sizeof result.text, "%.4s%.2s%.4s%.64s%.3s", mnemonic, modes[mode].before, tested,
             label ? label : number, modes[mode].after);
    return result;
}

static struct disassembly disassemble_nmos(uint16_t address, const uint8_t bytes[CPU_MAX_INSTRUCTION],
                                           const struct cpu_labels *labels)
{
    return disassemble(&nmos_opcodes[bytes[0]], address, bytes, labels);
}

static struct disassembly disassemble_cmos(uint16_t address, const uint8_t bytes[CPU_MAX_INSTRUCTION],
                                           const struct cpu_labels *labels)
{
    return disassemble(&cmos_opcodes[bytes[0]], address, bytes, labels);
}

enum { REGISTER_A = CPU_PC + 1, REGISTER_X, REGISTER_Y, REGISTER_S, REGISTER_P, REGISTERS };

static const struct cpu_register registers[REGISTERS] = {
    {"PC", 16, NULL}, {"A", 8, NULL}, {"X", 8, NULL}, {"Y", 8, NULL}, {"S", 8, NULL}, {"P", 8, "NV--DIZC"},
};

static unsigned get_register(const struct cpu *core, int index)
{
    const struct cpu6502_registers *r = &((const struct cpu6502 *)core)->r;
    return (unsigned[REGISTERS]){r->pc, r->a, r->x, r->y, r->s, cpu6502_status(r)}[index];
}

static void set_register(struct cpu *core, int index, unsigned value)
{
    struct cpu6502_registers *r = &cpu6502_of(core)->r;
    switch (index) {
    case CPU_PC: r->pc = (uint16_t)value; break;
    case REGISTER_A: r->a = (uint8_t)value; break;
    case REGISTER_X: r->x = (uint8_t)value; break;
    case REGISTER_Y: r->y = (uint8_t)value; break;
    case REGISTER_S: r->s = (uint8_t)value; break;
    default:
        /* Whether an interrupt comes before the next instruction was settled in the last one. */
        if ((r->modes ^ value) & CPU_I)
            core->attention ^= POLL_OLD_I;
        cpu6502_set_status(r, value);
        break;
    }
}

static int depth(const struct cpu *core)
{
    return 0xFF - (int)get_register(core, REGISTER_S);
}

/* Where the stack is not plain memory, it is taken to hold what was pushed. */
static bool stack_holds(const struct cpu *core, int at_depth, uint8_t value)
{
    unsigned address = 0x200 - (unsigned)at_depth;
    const uint8_t *block = ((const struct cpu6502 *)core)->mapped.read[address / CPU_BLOCK_SIZE];

    return !block || block[address % CPU_BLOCK_SIZE] == value;
}

static int depth_before(const struct cpu *core, const struct cpu_call *call)
{
    int before = call->depth - (call->kind == CPU_CALL ? 2 : 3);
    uint16_t pushed = (uint16_t)(call->from + (call->kind & (CPU_CALL | CPU_BREAK) ? 2 : 0));

    return before >= 0 && stack_holds(core, before + 1, (uint8_t)(pushed >> 8)) &&
                   stack_holds(core, before + 2, (uint8_t)pushed)
               ? before
               : -1;
}

static void watch_changed(struct cpu *core, size_t block)
{
    struct cpu6502 *cpu = cpu6502_of(core);
    cpu6502_map(cpu, (uint16_t)(block * CPU_BLOCK_SIZE), CPU_BLOCK_SIZE, cpu->mapped.read[block],
                cpu->mapped.write[block]);
}

const struct cpu_type cpu6502_type = {"6502", REGISTERS,        registers,     get_register, set_register,
                                      depth,  disassemble_nmos, watch_changed, depth_before};
const struct cpu_type cpu65c02_type = {"65C02", REGISTERS,        registers,     get_register, set_register,
                                       depth,   disassemble_cmos, watch_changed, depth_before};
