/* Disk images and executables for the tests of the DOS. Paths lie in the test's scratch folder. */
#ifndef TESTS_FMS_GUEST_SUPPORT_DOS_DISKS_H
#define TESTS_FMS_GUEST_SUPPORT_DOS_DISKS_H

#include "tests/support/command.h"
#include "tests/support/suite.h"

extern const char *const dos_densities[3];

/* `density` is one of those. The first has our DOS, the second an empty file system. */
const char *dos_bootable_disk(const char *name, const char *density);
const char *dos_empty_disk(const char *name, const char *density);
const char *dos_copy_of(const char *name, const char *original);

/* The same seed gives the same bytes. They live until the test ends. */
const uint8_t *dos_random_bytes(uint64_t seed, size_t size);

void dos_put(const char *image, const char *name, const void *bytes, size_t size);
const uint8_t *dos_get(const char *image, const char *name, size_t *size);
void dos_expect_file(const char *image, const char *name, const void *bytes, size_t size);

/* "A.TXT B*" for a file A.TXT and a locked B, in the directory's order. */
const char *dos_names(const char *image);
unsigned dos_free_sectors(const char *image);

/* Each file with its place, sizes and a checksum, then the free sectors. */
const char *dos_inventory(const char *image);
void dos_expect_sound(const char *image);

/* Runs siolab headless, with time enough, and returns its output. Each list ends with NULL or is NULL. */
const char *dos_run(const char *const *arguments, const char *const *more);

/* Starts out as {0}. */
struct xex {
    uint8_t *bytes;
    size_t size;
};

void xex_append(struct xex *xex, const void *bytes, size_t size);
void xex_segment(struct xex *xex, unsigned address, const void *bytes, size_t size);
void xex_init(struct xex *xex, unsigned address);
void xex_run(struct xex *xex, unsigned address);

/* A routine at `address` that adds 1 to the byte at `counter` and returns. */
void xex_counter(struct xex *xex, unsigned address, unsigned counter);

/* These free the executable. */
const char *xex_save(struct xex *xex, const char *name);
void xex_put(struct xex *xex, const char *image, const char *name);

#endif
