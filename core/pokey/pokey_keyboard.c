#include "core/pokey/pokey_keyboard.h"

#include "core/pokey/pokey_registers.h"

/* Eight rows of eight keys. CONTROL, SHIFT and BREAK are a ninth column, in these rows. */
enum { ROWS = 8, COLUMNS = 8, NINTH_COLUMN = 1 << COLUMNS };
enum { CONTROL_ROW = 0, SHIFT_ROW = 2, BREAK_ROW = 6 };

/* The matrix has no diodes, so rows that share a pressed column are joined. */
static void join_rows(unsigned rows[ROWS])
{
    for (int via = 0; via < ROWS; via++)
        for (int row = 0; row < ROWS; row++)
            if (rows[row] & rows[via])
                rows[row] |= rows[via];
}

void pokey_keyboard_press(struct pokey_keyboard *keyboard, struct pokey_keys keys)
{
    unsigned rows[ROWS];
    for (int row = 0; row < ROWS; row++)
        rows[row] = (uint8_t)(keys.held >> row * COLUMNS);
    rows[CONTROL_ROW] |= keys.modifiers & POKEY_KEY_CONTROL ? NINTH_COLUMN : 0;
    rows[SHIFT_ROW] |= keys.modifiers & POKEY_KEY_SHIFT ? NINTH_COLUMN : 0;
    rows[BREAK_ROW] |= keys.break_key ? NINTH_COLUMN : 0;
    join_rows(rows);

    struct pokey_keys sensed = {
        .modifiers = (uint8_t)((rows[CONTROL_ROW] & NINTH_COLUMN ? POKEY_KEY_CONTROL : 0) |
                               (rows[SHIFT_ROW] & NINTH_COLUMN ? POKEY_KEY_SHIFT : 0)),
        .break_key = rows[BREAK_ROW] & NINTH_COLUMN,
    };
    for (int row = 0; row < ROWS; row++)
        sensed.held |= (uint64_t)(uint8_t)rows[row] << row * COLUMNS;
    keyboard->pressed = keys;
    keyboard->sensed = sensed;
}

static uint8_t scan_ninth_column(struct pokey_keyboard *keyboard, uint8_t counter)
{
    uint8_t modifier = counter == CONTROL_ROW * COLUMNS ? POKEY_KEY_CONTROL
                       : counter == SHIFT_ROW * COLUMNS ? POKEY_KEY_SHIFT
                                                        : 0;
    keyboard->modifiers ^= (keyboard->modifiers ^ keyboard->sensed.modifiers) & modifier;
    if (counter != BREAK_ROW * COLUMNS || keyboard->break_key == keyboard->sensed.break_key)
        return 0;
    keyboard->break_key = keyboard->sensed.break_key;
    return keyboard->break_key ? IRQ_BREAK : 0;
}

uint8_t pokey_keyboard_scan(struct pokey_keyboard *keyboard, uint8_t counter, bool debounce)
{
    uint8_t irqs = scan_ninth_column(keyboard, counter);
    bool down = keyboard->sensed.held >> counter & 1;
    bool same = !debounce || counter == keyboard->compare;
    switch (keyboard->state) {
    case POKEY_KEY_IS_UP:
        if (down) {
            keyboard->compare = counter;
            keyboard->state = POKEY_KEY_GOING_DOWN;
        }
        break;
    case POKEY_KEY_GOING_DOWN:
        if (same && down) {
            keyboard->kbcode = counter | keyboard->modifiers;
            keyboard->state = POKEY_KEY_IS_DOWN;
            irqs |= IRQ_KEY;
        } else if (same || down) {
            keyboard->state = POKEY_KEY_IS_UP;
        }
        break;
    case POKEY_KEY_IS_DOWN:
        if (same && !down)
            keyboard->state = POKEY_KEY_GOING_UP;
        break;
    case POKEY_KEY_GOING_UP:
        if (same)
            keyboard->state = down ? POKEY_KEY_IS_DOWN : POKEY_KEY_IS_UP;
        break;
    }
    return irqs;
}

uint8_t pokey_keyboard_status(const struct pokey_keyboard *keyboard)
{
    bool down = keyboard->state == POKEY_KEY_IS_DOWN || keyboard->state == POKEY_KEY_GOING_UP;
    return (down ? SKSTAT_KEY_DOWN : 0) | (keyboard->modifiers & POKEY_KEY_SHIFT ? SKSTAT_SHIFT : 0);
}
