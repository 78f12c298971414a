/* What stands on the desk: the computer, the drives and their disks. Its strings are not copied, and must
 * outlive a rig that is made from it. All zero is the default: an NTSC 800XL and the built-in disk. */
#ifndef FRONTEND_RIG_SETUP_H
#define FRONTEND_RIG_SETUP_H

#include "core/machine_config.h"
#include "drive810/drive.h"

enum { RIG_DRIVES = 8, SETUP_MAX_FILES = 16, SETUP_MAX_FAULTS = 64 };

/* The virtual drive's settings, in the order of its table of names. */
enum { SETUP_VIRTUAL_SETTINGS = 8 };

/* A member that is zero falls back on the setting for all drives, and then on the default. */
struct drive_setup {
    const char *disk;
    const char *firmware;
    bool model_given, angle_given, protected;
    enum drive_model model;
    int answers_as; /* its drive-select switches, where they differ from its place */
    int millirpm, millidegrees;
    int interleave_count;
    uint8_t interleave[DRIVE_MAX_INTERLEAVE];
    struct {
        bool given;
        int64_t value;
    } virtual_settings[SETUP_VIRTUAL_SETTINGS];
};

struct rig_setup {
    enum machine_model machine;
    bool pal, lockstep;
    bool write;  /* changes are kept in the image files */
    bool render; /* every frame is drawn and sound is mixed, whether or not anything needs them */
    uint64_t seed;
    const char *os, *basic, *cartridge;
    const char *wav;
    struct drive_setup drives[1 + RIG_DRIVES]; /* [0] holds for all, [1] for D1: */
    const char *traces[SETUP_MAX_FILES];
    const char *labels[SETUP_MAX_FILES];
    const char *faults[SETUP_MAX_FAULTS];
    int trace_count, label_count, fault_count;
};

#endif
