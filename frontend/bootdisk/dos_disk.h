/* What the makers of disks in this folder share: disks with our DOS, and the memory that it needs. */
#ifndef FRONTEND_BOOTDISK_DOS_DISK_H
#define FRONTEND_BOOTDISK_DOS_DISK_H

#include "frontend/bootdisk/bootdisk.h"
#include "frontend/bootdisk/executable.h"

struct dos_file {
    const char *name;
    const uint8_t *bytes;
    size_t size;
};

enum dos_style {
    DOS_WITH_MENU,
    DOS_WITHOUT_MENU, /* what AUTORUN.SYS leaves on the screen stays there */
};

/* Whether any density holds the DOS and these files. */
bool dos_disk_holds(enum dos_style style, const struct dos_file *files, size_t count, struct error *error);

/* In the first of single, enhanced and double density that holds them. */
struct diskette *dos_disk_make(enum dos_style style, const struct dos_file *files, size_t count,
                               struct error *error);

/* From the boot record up to MEMLO. */
struct address_range dos_memory(void);

/* Names the addresses that the program loads and the DOS needs, zero page included. False if none. */
bool dos_describe_overlap(const struct executable *program, char text[ADDRESS_TEXT_SIZE]);

void bootdisk_warn(struct bootdisk_warnings warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
