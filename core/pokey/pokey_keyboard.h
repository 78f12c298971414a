/* POKEY's keyboard scanner, and the matrix of keys behind it. It looks at one of the 64 keys on each tick
 * of the 15 kHz clock (AHRM 5.8), and needs the ticks only until it has taken in a change. */
#ifndef CORE_POKEY_POKEY_KEYBOARD_H
#define CORE_POKEY_POKEY_KEYBOARD_H

#include <stdbool.h>
#include <stdint.h>

/* A key code as in KBCODE. */
enum { POKEY_KEY_MASK = 0x3F, POKEY_KEY_SHIFT = 0x40, POKEY_KEY_CONTROL = 0x80 };

enum pokey_key_state { POKEY_KEY_IS_UP, POKEY_KEY_GOING_DOWN, POKEY_KEY_IS_DOWN, POKEY_KEY_GOING_UP };

/* What the user's fingers do. */
struct pokey_keys {
    uint64_t held;     /* a bit for each key code */
    uint8_t modifiers; /* POKEY_KEY_SHIFT and POKEY_KEY_CONTROL */
    bool break_key;
};

/* Just the key with that code is down, or none for -1. BREAK stays as it is in `keys`. */
static inline struct pokey_keys pokey_keys_holding(struct pokey_keys keys, int code)
{
    keys.held = code < 0 ? 0 : UINT64_C(1) << (code & POKEY_KEY_MASK);
    keys.modifiers = code < 0 ? 0 : (uint8_t)(code & (POKEY_KEY_SHIFT | POKEY_KEY_CONTROL));
    return keys;
}

struct pokey_keyboard {
    struct pokey_keys pressed;
    struct pokey_keys sensed; /* with the phantom keys that the matrix adds */
    enum pokey_key_state state;
    uint8_t compare;
    uint8_t modifiers; /* as last scanned */
    bool break_key;
    uint8_t kbcode;
};

void pokey_keyboard_press(struct pokey_keyboard *keyboard, struct pokey_keys keys);

/* Looks at key `counter`. Returns IRQ_KEY and IRQ_BREAK for what it found newly pressed. */
uint8_t pokey_keyboard_scan(struct pokey_keyboard *keyboard, uint8_t counter, bool debounce);

/* True if scanning would change nothing. */
static inline bool pokey_keyboard_settled(const struct pokey_keyboard *keyboard, bool debounce)
{
    const struct pokey_keys *keys = &keyboard->sensed;
    if (keyboard->modifiers != keys->modifiers || keyboard->break_key != keys->break_key)
        return false;
    if (keyboard->state == POKEY_KEY_IS_UP)
        return !keys->held;
    return keyboard->state == POKEY_KEY_IS_DOWN && debounce && keys->held >> keyboard->compare & 1;
}

/* The SKSTAT bits that are active. */
uint8_t pokey_keyboard_status(const struct pokey_keyboard *keyboard);

#endif
