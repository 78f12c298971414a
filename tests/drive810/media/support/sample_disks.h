/* Diskettes with known contents. They live until the test ends. */
#ifndef TESTS_DRIVE810_MEDIA_SUPPORT_SAMPLE_DISKS_H
#define TESTS_DRIVE810_MEDIA_SUPPORT_SAMPLE_DISKS_H

#include "drive810/media/container.h"

/* No two sectors are alike, and no byte is 0. */
uint8_t sample_byte(unsigned number, unsigned offset);
struct diskette *sample_disk(struct geometry geometry);

/* Single density, with these sectors spoilt. */
enum {
    SAMPLE_CRC = 19,
    SAMPLE_DELETED,
    SAMPLE_WEAK, /* from byte 100 */
    SAMPLE_LONG,
    SAMPLE_NO_DATA,
    SAMPLE_ID_CRC,
    SAMPLE_TWICE, /* the second copy is blank */
    SAMPLE_MISSING,
};
struct diskette *sample_protected_disk(void);

/* Frees the diskette when the test ends. Fails the test for NULL, showing `error`. */
struct diskette *sample_keep(struct diskette *diskette, const struct error *error);

void sample_expect_equal_sectors(const struct diskette *a, const struct diskette *b);

#endif
