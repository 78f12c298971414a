/* siolab disk put. */
#include "fms/host/names.h"
#include "frontend/disk/atascii.h"
#include "frontend/disk/job.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool put_any(struct disk_job *job, const char *source, const char *path);

static void take_date(struct disk_job *job, const char *source)
{
    struct stat status;
    job_set_time(job, stat(source, &status) == 0 ? status.st_mtime : time(NULL));
}

static bool put_file(struct disk_job *job, const char *source, const char *path)
{
    size_t size;
    uint8_t *bytes = file_read(source, CONTAINER_MAX_BYTES, "a file on an Atari disk", &size, &job->error);
    if (!bytes)
        return false;
    bool done = !job->text || atascii_from_host(&bytes, &size, &job->error) ||
                error_prefix(&job->error, "%s", source);
    take_date(job, source);
    if (done && !fs_write(job->fs, path, bytes, size, &job->error))
        done = error_prefix(&job->error, "%s: cannot add %s", job->path, source);
    free(bytes);
    return done;
}

static bool is_disk_folder(struct disk_job *job, const char *path)
{
    struct fs_entry entry;
    struct error ignored;
    return !*path_start(path) || (fs_find(job->fs, path, &entry, &ignored) && entry.is_folder);
}

/* A host's name that holds one of the Atari's separators would otherwise be taken for a path. */
static bool join(struct disk_job *job, char path[FS_PATH_SIZE], const char *folder, const char *name)
{
    if (path_name_length(name) == strlen(name) &&
        snprintf(path, FS_PATH_SIZE, "%s/%s", folder, name) < FS_PATH_SIZE)
        return true;
    return error_set(&job->error, "%s: the name \"%s\" does not fit; give another", job->path, name);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_name(const struct dirent **left, const struct dirent **right)
{
    return strcasecmp((*left)->d_name, (*right)->d_name);
}

static bool put_member(struct disk_job *job, const char *folder, const char *name, const char *disk_folder)
{
    char source[PATH_MAX], path[FS_PATH_SIZE];
    if (snprintf(source, sizeof source, "%s/%s", folder, name) >= (int)sizeof source)
        return error_set(&job->error, "%s: the path is too long", folder);
    if (file_is_same(source, job->path))
        return true;
    struct stat status;
    if (stat(source, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return error_set(&job->error, "%s: is neither a file nor a folder; move it away", source);
    return join(job, path, disk_folder, name) && put_any(job, source, path);
}

static bool put_folder(struct disk_job *job, const char *source, const char *path)
{
    take_date(job, source);
    if (!is_disk_folder(job, path) && !fs_make_folder(job->fs, path, &job->error))
        return error_prefix(&job->error, "%s: cannot add %s", job->path, source);
    struct dirent **names;
    int count = scandir(source, &names, is_visible, by_name);
    if (count < 0)
        return error_set(&job->error, "%s: cannot read the folder: %s", source, strerror(errno));
    bool done = true;
    for (int i = 0; done && i < count; i++) {
        if (i > 0 && strcasecmp(names[i - 1]->d_name, names[i]->d_name) == 0)
            done = error_set(&job->error, "%s: %s and %s would get the same name on the disk; rename one",
                             source, names[i - 1]->d_name, names[i]->d_name);
        else
            done = put_member(job, source, names[i]->d_name, path);
    }
    for (int i = 0; i < count; i++)
        free(names[i]);
    free((void *)names);
    return done;
}

static bool put_any(struct disk_job *job, const char *source, const char *path)
{
    return file_is_folder(source) ? put_folder(job, source, path) : put_file(job, source, path);
}

bool disk_put(struct disk_job *job)
{
    const char *source = job->operands[0], *name = job->operands[1] ? job->operands[1] : "/";
    bool is_input = strcmp(source, "-") == 0;
    if (!job_open(job, IMAGE_WRITE))
        return false;
    if (!*name)
        return error_set(&job->error, "%s: the file's name is empty", job->path);
    bool names_folder = is_disk_folder(job, name) || name[strlen(name) - 1] == '/';
    if (is_input && names_folder)
        return error_set(&job->error,
                         "standard input needs a name on the disk: siolab disk put IMAGE - NAME");
    if (is_input)
        return put_file(job, "/dev/stdin", name);
    if (file_is_folder(source) || !names_folder)
        return put_any(job, source, name);
    char path[FS_PATH_SIZE];
    return join(job, path, name, file_base_name(source)) && put_file(job, source, path);
}
