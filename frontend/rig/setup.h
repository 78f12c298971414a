/* What stands on the desk: the computer, the drives and their disks. Its strings are not copied, and must
 * outlive a rig that is made from it. All zero is the default: an NTSC 800XL and the built-in disk. */
#ifndef FRONTEND_RIG_SETUP_H
#define FRONTEND_RIG_SETUP_H

#include "core/machine_config.h"
#include "drive810/drive.h"

enum { RIG_DRIVES = 8, SETUP_LIST_SIZE = 64 };

struct setup_list {
    const char *items[SETUP_LIST_SIZE];
    int count;
};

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
    struct setup_list virtual_settings; /* each is NAME=VALUE[,NAME=VALUE...] */
};

struct rig_setup {
    enum machine_model machine;
    bool pal, lockstep;
    bool no_disk; /* D1: does not get the built-in disk */
    bool write;   /* changes are kept in the image files */
    bool render;  /* every frame is drawn and sound is mixed, whether or not anything needs them */
    uint64_t seed;
    const char *os, *basic, *cartridge;
    const char *wav;
    struct drive_setup drives[1 + RIG_DRIVES]; /* [0] holds for all, [1] for D1: */
    struct setup_list traces, labels, faults;
};

struct virtual_drive_settings;

/* Takes "N=" from the front of `*text`. Without one, `*number` is 0, which stands for all drives. */
bool setup_take_drive_number(const char **text, int *number, struct error *error);

/* Drive `number`'s own settings, filled up with those for all drives. */
struct drive_setup setup_for_drive(const struct rig_setup *setup, int number);

/* Applies each NAME=VALUE of the list in turn. */
bool setup_apply_virtual(const struct setup_list *list, struct virtual_drive_settings *settings,
                         struct error *error);

#endif
