/* Disks that siolab makes itself. Each is an ordinary diskette that boots over the bus, and on a real
 * machine too. The caller owns what is returned; NULL comes with an error that does not name the source. */
#ifndef FRONTEND_BOOTDISK_BOOTDISK_H
#define FRONTEND_BOOTDISK_BOOTDISK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/error.h"

struct diskette;
struct filesystem;

/* Told of what the user should know although the disk was made. `text` can hold a host file's name as it
 * is, and does not name the source. A NULL `warn` drops the warnings. */
struct bootdisk_warnings {
    void (*warn)(void *context, const char *text);
    void *context;
};

/* Single density, with our DOS and its menu. */
struct diskette *bootdisk_builtin(struct error *error);

/* True for what starts like an Atari executable ($FF $FF). An XFD image can too: try the images first. */
bool bootdisk_is_executable(const uint8_t *bytes, size_t size);

/* The program as AUTORUN.SYS of our DOS, with no menu to clear the screen after it. One that loads over the
 * DOS or outgrows its disks gets a small loader instead, and a warning. */
struct diskette *bootdisk_from_executable(const uint8_t *bytes, size_t size,
                                          struct bootdisk_warnings warnings, struct error *error);

/* Our DOS and the folder's files, on the smallest disk that holds them. */
struct diskette *bootdisk_from_folder(const char *path, struct bootdisk_warnings warnings,
                                      struct error *error);

/* Writes the boot sectors, DOS.SYS and DUP.SYS to an empty dos2 or dos25 file system, and refuses others. */
bool bootdisk_install_dos(struct filesystem *filesystem, struct error *error);

#endif
