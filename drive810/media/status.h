/* A 1050's status frame, for those that stand in for one: the virtual drive and the PRO format. */
#ifndef DRIVE810_MEDIA_STATUS_H
#define DRIVE810_MEDIA_STATUS_H

#include "drive810/media/diskette.h"

/* Byte 0, and the value of byte 2. */
enum {
    DRIVE_STATUS_BAD_COMMAND = 0x01,
    DRIVE_STATUS_BAD_DATA = 0x02,
    DRIVE_STATUS_FAILED = 0x04,
    DRIVE_STATUS_PROTECTED = 0x08,
    DRIVE_STATUS_MOTOR_ON = 0x10,
    DRIVE_STATUS_DOUBLE = 0x20,
    DRIVE_STATUS_TWO_SIDES = 0x40, /* the XF551's */
    DRIVE_STATUS_ENHANCED = 0x80,
    DRIVE_STATUS_FORMAT_TIMEOUT = 0xE0,
};

/* The WD2793's status after a read or a write. Byte 1 is its complement. */
enum {
    CONTROLLER_STATUS_DRQ = 0x02,
    CONTROLLER_STATUS_LOST_DATA = 0x04,
    CONTROLLER_STATUS_CRC = 0x08,
    CONTROLLER_STATUS_NOT_FOUND = 0x10,
    CONTROLLER_STATUS_DELETED = 0x20,
    CONTROLLER_STATUS_PROTECTED = 0x40,
    CONTROLLER_STATUS_NOT_READY = 0x80,
};

static inline uint8_t status_from_flaws(unsigned flaws)
{
    return (flaws & (SECTOR_CRC | SECTOR_ID_CRC) ? CONTROLLER_STATUS_CRC : 0) |
           (flaws & SECTOR_MISSING ? CONTROLLER_STATUS_NOT_FOUND : 0) |
           (flaws & SECTOR_DELETED ? CONTROLLER_STATUS_DELETED : 0) |
           (flaws & SECTOR_LONG ? CONTROLLER_STATUS_LOST_DATA | CONTROLLER_STATUS_DRQ : 0);
}

static inline unsigned status_to_flaws(uint8_t status)
{
    if (status & CONTROLLER_STATUS_NOT_FOUND)
        return SECTOR_MISSING | (status & CONTROLLER_STATUS_CRC ? SECTOR_ID_CRC : 0);
    return (status & CONTROLLER_STATUS_CRC ? SECTOR_CRC : 0) |
           (status & CONTROLLER_STATUS_DELETED ? SECTOR_DELETED : 0) |
           (status & (CONTROLLER_STATUS_LOST_DATA | CONTROLLER_STATUS_DRQ) ? SECTOR_LONG : 0);
}

#endif
