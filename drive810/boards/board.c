#include "drive810/boards/board.h"

#include "core/random.h"

#include <stdlib.h>

void board_fill_ram(struct board *board, uint8_t *ram, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ram[i] = (uint8_t)random_next(&board->random);
}

void board_set_motor(struct board *board, bool on, int64_t ns)
{
    if (!mechanism_set_motor(&board->mechanism, on, ns))
        return;
    if (on)
        board->active_ns = ns;
    sio_device_post(&board->device, ns, SIO_EVENT_MOTOR, on, 0);
}

void board_sense(struct board *board)
{
    fdc_sense(&board->fdc, board->wiring->circuit->fdc_inputs(board));
}

void board_head_moved(struct board *board, int64_t ns)
{
    board->active_ns = ns;
    sio_device_post(&board->device, ns, SIO_EVENT_HEAD, board->mechanism.half_track, 0);
    board_sense(board);
}

void board_report(void *context, int64_t ns, enum sio_event_kind kind, unsigned value, unsigned detail)
{
    struct board *board = context;
    const struct fdc *fdc = &board->fdc;
    if (fdc->operation != FDC_SEEKING)
        board->active_ns = ns;
    if (fdc->operation == FDC_READING_SECTOR || fdc->operation == FDC_WRITING_SECTOR) {
        board->latest_track = fdc->track;
        board->latest_sector = fdc->sector;
        board->latest_on_second_side = board->mechanism.second_side;
    }
    sio_device_post(&board->device, ns, kind, value, detail);
}

/* The board as a device on the bus. */

static bool is_running(const struct board *board)
{
    return board->powered && !board->processor->held;
}

static void update_busy_from(struct board *board)
{
    int64_t ns = is_running(board)
                     ? clock_earlier(processor_busy_from(board->processor), fdc_next_change(&board->fdc))
                     : CLOCK_NEVER;
    board->device.busy_from_ns = clock_earlier(ns, board->mechanism.stage_ends_ns);
}

static void prepare_change(struct board *board, int64_t ns)
{
    if (is_running(board))
        processor_wake(board->processor, ns);
    if (is_running(board))
        fdc_run(&board->fdc, ns);
}

static void run(void *context, int64_t until_ns)
{
    struct board *board = context;
    while (board->mechanism.stage_ends_ns <= until_ns) {
        board->active_ns = board->mechanism.stage_ends_ns;
        prepare_change(board, board->mechanism.stage_ends_ns);
        mechanism_next_stage(&board->mechanism);
        board_end_change(board);
    }
    if (board->powered)
        processor_run(board->processor, until_ns);
    if (is_running(board))
        fdc_run(&board->fdc, until_ns);
    update_busy_from(board);
}

static void hear(void *context, int64_t ns, unsigned lines)
{
    struct board *board = context;
    if (board->powered)
        processor_wake(board->processor, ns);
    if (!board->processor->held) {
        board->lines = lines & (SERIAL_COMMAND | SERIAL_DATA_OUT | SERIAL_READY);
        board->wiring->circuit->hear(board);
    }
    update_busy_from(board);
}

static void board_state(void *context, struct state *state)
{
    struct board *board = context;

    state_section(state, STATE_SHORTCUTS);
    sio_device_state(&board->device, state);
    state_section(state, "board");
    STATE_FIELD(state, board, powered);
    STATE_FIELD(state, board, random);
    STATE_FIELD(state, board, lines);
    STATE_FIELD(state, board, data_in);
    STATE_RANGE(state, board, active_ns, -STATE_LATEST, STATE_LATEST);
    STATE_RANGE(state, board, latest_track, 0, UINT8_MAX);
    STATE_RANGE(state, board, latest_sector, 0, UINT8_MAX);
    STATE_FIELD(state, board, latest_on_second_side);
    mechanism_state(&board->mechanism, state);
    fdc_state(&board->fdc, state);
    board->wiring->circuit->state(board, state);
}

void board_restore_disk(struct board *board, struct diskette *disk)
{
    board->mechanism.disk = disk;
    fdc_restore_disk(&board->fdc);
}

/* Changes from outside. */

void board_settle(struct board *board, int64_t ns)
{
    if (is_running(board))
        processor_settle(board->processor, ns);
    update_busy_from(board);
}

void board_begin_change(struct board *board, int64_t ns)
{
    run(board, ns);
    prepare_change(board, ns);
}

void board_end_change(struct board *board)
{
    if (is_running(board))
        board_sense(board);
    update_busy_from(board);
}

static void switch_off(struct board *board, int64_t ns)
{
    board_settle(board, ns);
    ns = clock_later(ns, board->processor->accessed_ns); /* its last instruction may have run past `ns` */
    fdc_abort(&board->fdc);
    board_set_motor(board, false, ns);
    board_talk(board, true, ns);
}

void board_set_power(struct board *board, bool on, int64_t ns)
{
    if (on == board->powered)
        return;
    board_begin_change(board, ns);
    if (on) {
        board->wiring->circuit->switch_on(board, ns);
        board->active_ns = ns;
    } else {
        switch_off(board, ns);
    }
    board->powered = on;
    board_end_change(board);
}

struct board *board_create(const struct board_setup *setup, struct diskette *disk)
{
    const struct board_wiring *wiring = setup->wiring;
    struct board *board = calloc(1, wiring->circuit->size);
    if (!board)
        return NULL;
    board->wiring = wiring;
    board->number = setup->number;
    board->random = setup->seed;
    board->lines = SERIAL_COMMAND | SERIAL_DATA_OUT;
    board->data_in = true;
    for (size_t i = 0; i < wiring->rom_size; i++)
        board->rom[i] = setup->rom[i % setup->rom_size];
    mechanism_init(&board->mechanism, &wiring->stepper, setup->millirpm, disk);
    board->device.context = board;
    board->device.run = run;
    board->device.hear = hear;
    board->device.state = board_state;
    wiring->circuit->init(board, setup->lockstep);
    wiring->circuit->hear(board);
    update_busy_from(board);
    return board;
}
