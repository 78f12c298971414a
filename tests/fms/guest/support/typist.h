/* Writes a script that uses the DOS from the keyboard, and runs it. */
#ifndef TESTS_FMS_GUEST_SUPPORT_TYPIST_H
#define TESTS_FMS_GUEST_SUPPORT_TYPIST_H

#include "tests/fms/guest/support/dos_disks.h"

#define MENU_PROMPT "Choose a letter"

struct typist {
    const char *script;
};

/* Waits for the text that ends the boot. */
struct typist typist_start(const char *greeting);

void typist_command(struct typist *typist, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Types the line and RETURN, and waits for the drives. Then `reply` must be on the screen, unless it is NULL.
 */
void typist_enter(struct typist *typist, const char *line, const char *reply);

/* Returns the path where the disk will be once the script has run. */
const char *typist_save(struct typist *typist, int drive, const char *name);

/* `arguments` ends with NULL. Returns the last screen. */
const char *typist_run(const struct typist *typist, const char *const *arguments);

#define TYPIST_RUN(typist, ...) typist_run(typist, (const char *const[]){__VA_ARGS__, NULL})

#endif
