/* The disk for a folder: our DOS, and a copy of each file whose name the DOS accepts. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fms/host/names.h"
#include "frontend/bootdisk/dos_disk.h"
#include "frontend/host/file.h"

#define WAY_OUT "move some files elsewhere, or fill a larger disk with `siolab disk put`"

enum { MOST_FILES = 62 /* a directory's 64, less DOS.SYS and DUP.SYS */, LARGEST_FILE = 707 * 253 };

struct folder {
    const char *path;
    struct bootdisk_warnings warnings;
    struct dos_file files[MOST_FILES];
    char names[MOST_FILES][FS_NAME_SIZE];
    uint8_t *contents[MOST_FILES];
    size_t count;
};

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* Unlike alphasort, the same in every locale. */
static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Why a file cannot go on the disk, or NULL with its `name` there. */
static const char *find_obstacle(const struct folder *folder, const char *path, char *name)
{
    struct stat status;
    struct error unused;
    uint8_t padded[NAME_LONG];
    if (stat(path, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? "a DOS 2 disk has no folders" : "it is no ordinary file";
    if (!name_from_text(FS_DOS2, file_base_name(path), padded, &unused))
        return "rename it to at most 8 letters or digits with a letter first, then a dot and at most 3 more";
    name_to_text(FS_DOS2, padded, name);
    if (strcmp(name, "DOS.SYS") == 0 || strcmp(name, "DUP.SYS") == 0)
        return "the disk has siolab's own DOS";
    for (size_t i = 0; i < folder->count; i++)
        if (strcmp(name, folder->names[i]) == 0)
            return "another file has the same name in capitals; rename one";
    return NULL;
}

static void warn_of_overlap(const struct folder *folder, const struct dos_file *file)
{
    struct executable program;
    struct error unusable;
    char overlap[ADDRESS_TEXT_SIZE];
    if (!executable_parse(&program, file->bytes, file->size, &unusable)) {
        if (strcmp(file->name, "AUTORUN.SYS") == 0)
            bootdisk_warn(folder->warnings, "%s: %s", file->name, unusable.text);
    } else if (dos_describe_overlap(&program, overlap)) {
        bootdisk_warn(folder->warnings,
                      "loading %s would overwrite DOS at %s; link it from $%04X on, or boot that file alone",
                      file->name, overlap, dos_memory().last + 1);
    }
}

static bool add_file(struct folder *folder, const char *host_name, struct error *error)
{
    char path[PATH_MAX], name[FS_NAME_SIZE];
    if (snprintf(path, sizeof path, "%s/%s", folder->path, host_name) >= (int)sizeof path)
        return error_set(error, "its path is too long; give a shorter one");
    const char *obstacle = find_obstacle(folder, path, name);
    if (obstacle) {
        bootdisk_warn(folder->warnings, "\"%s\" is left out: %s", host_name, obstacle);
        return true;
    }
    if (folder->count == MOST_FILES)
        return error_set(error, "it has more than the %d files that a disk with DOS holds; " WAY_OUT,
                         MOST_FILES);
    size_t size, i = folder->count;
    folder->contents[i] = file_read(path, LARGEST_FILE, "a file on a DOS 2 disk", &size, error);
    if (!folder->contents[i])
        return false;
    memcpy(folder->names[i], name, sizeof name);
    folder->files[folder->count++] = (struct dos_file){folder->names[i], folder->contents[i], size};
    warn_of_overlap(folder, &folder->files[i]);
    return true;
}

static bool read_folder(struct folder *folder, struct error *error)
{
    struct dirent **entries;
    int count = scandir(folder->path, &entries, is_visible, by_bytes);
    if (count < 0)
        return error_set(error, "the folder cannot be read: %s", strerror(errno));
    bool read = true;
    for (int i = 0; i < count; i++) {
        read = read && add_file(folder, entries[i]->d_name, error);
        free(entries[i]);
    }
    free((void *)entries);
    return read;
}

struct diskette *bootdisk_from_folder(const char *path, struct bootdisk_warnings warnings,
                                      struct error *error)
{
    struct folder folder = {.path = path, .warnings = warnings};
    struct diskette *diskette = NULL;
    struct error reason;
    if (read_folder(&folder, error)) {
        if (dos_disk_holds(DOS_WITH_MENU, folder.files, folder.count, &reason))
            diskette = dos_disk_make(DOS_WITH_MENU, folder.files, folder.count, error);
        else
            error_set(error, "%s; " WAY_OUT, reason.text);
    }
    for (size_t i = 0; i < folder.count; i++)
        free(folder.contents[i]);
    return diskette;
}
