/* siolab disk rm, mv, mkdir, lock and unlock. */
#include "fms/host/names.h"
#include "frontend/disk/job.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef bool edit_function(struct filesystem *fs, const char *path, struct error *error);

/* Backwards, so that a folder's contents go before it and NAME~2 before NAME. */
static bool edit_matches(struct disk_job *job, edit_function *edit)
{
    bool done = job_open(job, IMAGE_WRITE);
    for (int i = 0; done && i < job->operand_count; i++) {
        struct selection selection;
        done = job_select(job, job->operands[i], job->recursive, &selection);
        for (size_t k = selection.count; done && k > 0; k--)
            done = edit(job->fs, selection.entries[k - 1].path, &job->error) || job_blame_image(job);
        free(selection.entries);
    }
    return done;
}

static bool lock(struct filesystem *fs, const char *path, struct error *error)
{
    return fs_set_locked(fs, path, true, error);
}

static bool unlock(struct filesystem *fs, const char *path, struct error *error)
{
    return fs_set_locked(fs, path, false, error);
}

bool disk_rm(struct disk_job *job)
{
    return edit_matches(job, fs_remove);
}

bool disk_lock(struct disk_job *job)
{
    return edit_matches(job, lock);
}

bool disk_unlock(struct disk_job *job)
{
    return edit_matches(job, unlock);
}

bool disk_mv(struct disk_job *job)
{
    if (!job_open(job, IMAGE_WRITE))
        return false;
    const char *target = job->operands[1];
    struct fs_entry entry, folder = {.path = ""};
    if (!fs_find(job->fs, job->operands[0], &entry, &job->error)) {
        if (strpbrk(job->operands[0], "*?"))
            error_set(&job->error, "mv takes no wild cards; name one file");
        return job_blame_image(job);
    }
    char path[2 * FS_PATH_SIZE];
    struct error ignored;
    bool is_root = *target && !*path_start(target);
    if (is_root || (fs_find(job->fs, target, &folder, &ignored) && folder.is_folder &&
                    strcasecmp(folder.path, entry.path) != 0)) {
        snprintf(path, sizeof path, "%s/%s", folder.path, entry.name);
        target = path;
    }
    return fs_rename(job->fs, entry.path, target, &job->error) || job_blame_image(job);
}

bool disk_mkdir(struct disk_job *job)
{
    if (!job_open(job, IMAGE_WRITE))
        return false;
    job_set_time(job, time(NULL));
    for (int i = 0; i < job->operand_count; i++)
        if (!fs_make_folder(job->fs, job->operands[i], &job->error))
            return job_blame_image(job);
    return true;
}
