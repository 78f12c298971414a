/* A disk on the desk: an image file, or one made from an executable or a folder, or the built-in one. */
#ifndef FRONTEND_RIG_DISK_H
#define FRONTEND_RIG_DISK_H

#include "frontend/image/image.h"
#include "frontend/text/message.h"

struct disk {
    struct image *image;
    char *path;                         /* NULL for the built-in disk */
    bool made;                          /* by siolab, so there is no image file to write back to */
    uint64_t stamp;                     /* of the file or folder when it was read or last written */
    uint64_t seen_stamp, refused_stamp; /* at the last look for --watch, and when it last failed to load */
    uint64_t first_changes, seen_changes, tried_changes; /* as it came, at the last look and the last write */
    int64_t changed_ns;
    struct filesystem *filesystem; /* for sector owners; NULL where there is none */
    bool surveyed;
    uint64_t surveyed_changes;
    struct disk *next; /* on the shelf */
};

/* `path` is NULL for the built-in disk. Warnings go to the console. */
struct disk *disk_open(const char *path, bool write, struct console console, struct error *error);
void disk_close(struct disk *disk);

const char *disk_name(const struct disk *disk);

/* A number that changes whenever the file, or a file in the folder, does. */
uint64_t disk_stamp(const char *path);

/* The file or structure that holds the sector, or NULL. */
const char *disk_sector_owner(struct disk *disk, unsigned sector);

/* To `path`, or back to where it came from. */
bool disk_save(struct disk *disk, const char *path, struct console console, struct error *error);

#endif
