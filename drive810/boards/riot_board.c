#include "drive810/boards/riot_board.h"

enum { PA_DRQ = 0x80, PB_DATA_IN = 0x01, PB_READY = 0x02, PB_STEPPER = 0x3C };

static const struct riot_wiring *wiring_of(const struct riot_board *self)
{
    return (const struct riot_wiring *)self->board.wiring;
}

static const struct board_place *place_at(const struct riot_board *self, uint16_t address)
{
    return &self->places[address / CPU_BLOCK_SIZE];
}

static void steady_until(struct riot_board *self, int64_t ns)
{
    cpu_steady_until(&self->socket.cpu.core, ns);
}

/* Memory. */

static const uint8_t *rom_at(const struct riot_board *self, uint16_t address)
{
    return self->board.rom + (size_t)self->bank * wiring_of(self)->bank_size +
           place_at(self, address)->offset + address % CPU_BLOCK_SIZE;
}

/* Some firmware changes banks many times in a millisecond. So a block of ROM is mapped into the CPU when it
 * is first read, and only those few have to be taken out again. */
static void select_bank(struct riot_board *self, int bank)
{
    if (bank == self->bank)
        return;
    self->bank = bank;
    while (self->mapped_count)
        cpu6502_unmap_block(&self->socket.cpu, self->mapped[--self->mapped_count]);
}

static uint8_t *ram_at(struct riot_board *self, uint16_t address)
{
    return self->ram + place_at(self, address)->offset + address % CPU_BLOCK_SIZE;
}

__attribute__((noinline)) static const uint8_t *plain_rom(struct riot_board *self, uint16_t address)
{
    const uint8_t *byte = rom_at(self, address);
    if (place_at(self, address)->switches)
        return wiring_of(self)->next_bank(self->bank, address, *byte, false) == self->bank ? byte : NULL;
    uint16_t start = self->mapped[self->mapped_count++] = address - address % CPU_BLOCK_SIZE;
    cpu6502_map(&self->socket.cpu, start, CPU_BLOCK_SIZE, rom_at(self, start), NULL);
    return byte;
}

static const uint8_t *plain_byte(void *context, uint16_t address)
{
    return place_at(context, address)->part == BOARD_ROM ? plain_rom(context, address) : NULL;
}

static inline void switch_bank(struct riot_board *self, uint16_t address, uint8_t byte, bool writing)
{
    if (!place_at(self, address)->switches)
        return;
    int bank = wiring_of(self)->next_bank(self->bank, address, byte, writing);
    if (bank != self->bank)
        cpu_disturb(&self->socket.cpu.core);
    select_bank(self, bank);
}

/* The controller's pins. */

static struct fdc_inputs fdc_inputs(const struct board *board)
{
    const struct riot_board *self = (const struct riot_board *)board;
    const struct riot_wiring *wiring = wiring_of(self);
    return (struct fdc_inputs){
        .ready = !wiring->senses_door || mechanism_latched(&board->mechanism),
        .track_0 = wiring->senses_track_0 && !mechanism_at_track_0(&board->mechanism),
        .write_protect = mechanism_notch_covered(&board->mechanism),
        .mfm = wiring->fm & ~riot_output_a(&self->riot),
    };
}

static void update_index(struct riot_board *self)
{
    bool driven_low = wiring_of(self)->index & ~riot_output_a(&self->riot);
    fdc_set_index(&self->board.fdc, driven_low ? -CLOCK_NEVER : riot_irq_from(&self->riot));
}

static void drq_changed(void *context, bool level)
{
    struct riot_board *self = context;
    riot_edge(&self->riot, level);
    if (self->riot.edge_irq)
        update_index(self);
}

/* The RIOT's pins. */

static inline uint8_t port_a_pins(const struct riot_board *self)
{
    const struct riot_wiring *wiring = wiring_of(self);
    const struct fdc *fdc = &self->board.fdc;
    unsigned low = wiring->select_mask & ~wiring->select[self->board.number - 1];
    low |= fdc->drq ? 0 : PA_DRQ;
    low |= fdc->intrq ? 0 : wiring->intrq;
    low |= fdc->inputs.write_protect ? 0 : wiring->write_protect;
    low |= fdc->index_from_ns <= fdc->now_ns ? wiring->index : 0;
    return (uint8_t)~low;
}

static void hear(struct board *board)
{
    struct riot_board *self = (struct riot_board *)board;
    self->bus_pins = (uint8_t) ~((board->lines & SERIAL_COMMAND ? wiring_of(self)->command : 0) |
                                 (board->lines & SERIAL_DATA_OUT ? wiring_of(self)->data_out : 0) |
                                 (board->lines & SERIAL_READY ? PB_READY : 0));
}

static void drive_port_a(struct riot_board *self, int64_t ns)
{
    const struct riot_wiring *wiring = wiring_of(self);
    board_set_motor(&self->board, (riot_output_a(&self->riot) & wiring->motor) == wiring->motor_on, ns);
    board_sense(&self->board);
}

static inline void drive_port_b(struct riot_board *self, int64_t ns)
{
    uint8_t outputs = riot_output_b(&self->riot);
    board_talk(&self->board, outputs & PB_DATA_IN, ns);
    if ((outputs & PB_STEPPER) == self->coils)
        return;
    self->coils = outputs & PB_STEPPER;
    fdc_run(&self->board.fdc, ns);
    if (mechanism_set_coils(&self->board.mechanism, self->coils))
        board_head_moved(&self->board, ns);
}

/* The CPU's accesses. Each that changes nothing says for how long it would go on doing so. */

__attribute__((noinline)) static uint8_t read_fdc(struct riot_board *self, uint16_t address, int64_t ns)
{
    struct fdc *fdc = &self->board.fdc;
    fdc_run(fdc, ns);
    uint8_t value = fdc_peek(fdc, address & 3);
    if (!fdc_acknowledge(fdc, address & 3))
        steady_until(self, fdc_next_change(fdc));
    return value ^ wiring_of(self)->fdc_inversion;
}

__attribute__((noinline)) static uint8_t read_timer_or_flags(struct riot_board *self, uint16_t address,
                                                             int64_t ns)
{
    struct riot *riot = &self->riot;
    fdc_run(&self->board.fdc, ns); /* for the edges of DRQ, and the index pulses so far */
    uint8_t value = riot_peek(riot, address, 0, ns);
    if (riot_acknowledge(riot, address, ns)) {
        update_index(self);
    } else if (riot_decode(address, false) == RIOT_TIMER) {
        steady_until(self, riot_next_count_ns(riot, ns));
    } else {
        int64_t underflow_ns = ns < riot->underflow_ns ? riot->underflow_ns : CLOCK_NEVER;
        steady_until(self, clock_earlier(underflow_ns, fdc_next_change(&self->board.fdc)));
    }
    return value;
}

static uint8_t read_riot(struct riot_board *self, uint16_t address, int64_t ns)
{
    switch (riot_decode(address, false)) {
    case RIOT_PORT_A:
        fdc_run(&self->board.fdc, ns);
        steady_until(self, fdc_next_change(&self->board.fdc));
        return riot_peek(&self->riot, address, port_a_pins(self), ns);
    case RIOT_PORT_B:
        if (!socket6502_may_read_wires(&self->socket, ns))
            return 0;
        break;
    case RIOT_TIMER:
    case RIOT_FLAGS: return read_timer_or_flags(self, address, ns);
    default: break;
    }
    cpu_steady_access(&self->socket.cpu.core);
    return riot_peek(&self->riot, address, self->bus_pins, ns);
}

static uint8_t read_chip(void *context, uint16_t address, int64_t ns)
{
    struct riot_board *self = context;
    enum board_part part = place_at(self, address)->part;
    uint8_t value = self->socket.cpu.data;
    if (part == BOARD_RIOT) {
        value = read_riot(self, address, ns);
    } else if (part == BOARD_FDC) {
        value = read_fdc(self, address, ns);
    } else {
        cpu_steady_access(&self->socket.cpu.core);
        if (part != BOARD_NOTHING)
            value = part == BOARD_ROM ? *rom_at(self, address) : *ram_at(self, address);
    }
    switch_bank(self, address, value, false);
    return value;
}

__attribute__((noinline)) static void change_port_b(struct riot_board *self, uint16_t address, uint8_t value,
                                                    int64_t ns)
{
    riot_write_port(&self->riot, address, value);
    drive_port_b(self, ns);
}

__attribute__((noinline)) static void change_riot(struct riot_board *self, uint16_t address, uint8_t value,
                                                  int64_t ns)
{
    fdc_run(&self->board.fdc, ns);
    riot_write(&self->riot, address, value, ns);
    if (riot_decode(address, true) <= RIOT_DDR_A)
        drive_port_a(self, ns);
    update_index(self);
}

static inline void write_riot(struct riot_board *self, uint16_t address, uint8_t value, int64_t ns)
{
    enum riot_register selected = riot_decode(address, true);
    if (selected <= RIOT_DDR_B && self->riot.latches[selected] == value)
        cpu_steady_access(&self->socket.cpu.core);
    else if (selected == RIOT_PORT_B || selected == RIOT_DDR_B)
        change_port_b(self, address, value, ns);
    else
        change_riot(self, address, value, ns);
}

__attribute__((noinline)) static void write_any(struct riot_board *self, uint16_t address, uint8_t value,
                                                int64_t ns)
{
    struct fdc *fdc = &self->board.fdc;
    switch (place_at(self, address)->part) {
    case BOARD_RIOT: write_riot(self, address, value, ns); break;
    case BOARD_FDC:
        fdc_run(fdc, ns);
        if (!fdc_write(fdc, address & 3, value ^ wiring_of(self)->fdc_inversion))
            steady_until(self, fdc_next_change(fdc));
        break;
    case BOARD_RAM: *ram_at(self, address) = value; break;
    default: cpu_steady_access(&self->socket.cpu.core); break;
    }
    switch_bank(self, address, value, true);
}

/* Nearly all writes are the bits of a byte on their way to the bus. */
static void write_chip(void *context, uint16_t address, uint8_t value, int64_t ns)
{
    const struct board_place *place = place_at(context, address);
    if (place->part == BOARD_RIOT && !place->switches)
        write_riot(context, address, value, ns);
    else
        write_any(context, address, value, ns);
}

/* The circuit as a whole. */

static void init(struct board *board, bool lockstep)
{
    struct riot_board *self = (struct riot_board *)board;
    const struct riot_wiring *wiring = wiring_of(self);
    struct socket6502_board chips = {read_chip, write_chip, plain_byte};
    socket6502_init(&self->socket, chips, self, wiring->board.clock, lockstep);
    if (wiring->cmos)
        self->socket.cpu.core.type = &cpu65c02_type;
    board->processor = &self->socket.processor;
    for (unsigned block = 0; block < CPU_BLOCKS; block++) {
        uint16_t address = (uint16_t)(block * CPU_BLOCK_SIZE);
        struct board_place place = self->places[block] = wiring->decode(address);
        if (place.part == BOARD_RAM && !place.switches)
            cpu6502_map(&self->socket.cpu, address, CPU_BLOCK_SIZE, self->ram + place.offset,
                        self->ram + place.offset);
    }
}

static void switch_on(struct board *board, int64_t ns)
{
    struct riot_board *self = (struct riot_board *)board;
    board_fill_ram(board, self->ram, wiring_of(self)->ram_size);
    select_bank(self, wiring_of(self)->first_bank);
    socket6502_power_on(&self->socket, ns);
    riot_init(&self->riot, clock_to_ns(board->wiring->clock, 1), ns);
    self->coils = PB_STEPPER;
    fdc_init(&board->fdc, board->wiring->chip, &board->mechanism,
             (struct fdc_wiring){.board = self, .report = board_report, .drq_changed = drq_changed},
             fdc_inputs(board), ns);
    drive_port_a(self, ns);
}

static void circuit_state(struct board *board, struct state *state)
{
    struct riot_board *self = (struct riot_board *)board;
    const struct riot_wiring *wiring = wiring_of(self);
    int bank = self->bank;

    riot_state(&self->riot, state);
    STATE_FIELD(state, self, coils);
    state_section(state, "drive's memory");
    STATE_ITEMS(state, "ram", self->ram, wiring->ram_size);
    STATE_ITEMS_IN(state, "bank", &bank, 1, 0,
                   wiring->bank_size ? (int64_t)(wiring->board.rom_size / wiring->bank_size) - 1 : 0);
    socket6502_state(&self->socket, state);
    if (state->loading) {
        select_bank(self, bank);
        hear(board);
    }
}

static uint8_t peek(const struct board *board, uint16_t address)
{
    const struct riot_board *self = (const struct riot_board *)board;
    const struct board_place *place = place_at(self, address);
    switch (place->part) {
    case BOARD_RAM: return self->ram[place->offset + address % CPU_BLOCK_SIZE];
    case BOARD_ROM: return *rom_at(self, address);
    case BOARD_RIOT:
        return riot_peek(&self->riot, address,
                         riot_decode(address, false) == RIOT_PORT_A ? port_a_pins(self) : self->bus_pins,
                         processor_now(board->processor));
    case BOARD_FDC: return fdc_peek(&board->fdc, address & 3) ^ wiring_of(self)->fdc_inversion;
    default: return 0xFF;
    }
}

static bool poke(struct board *board, uint16_t address, uint8_t value)
{
    struct riot_board *self = (struct riot_board *)board;
    const struct board_place *place = place_at(self, address);
    if (place->part == BOARD_RAM)
        *ram_at(self, address) = value;
    return place->part == BOARD_RAM;
}

const struct board_circuit riot_circuit = {
    sizeof(struct riot_board), init, switch_on, hear, fdc_inputs, circuit_state, peek, poke};
