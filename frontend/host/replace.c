/* Changing files safely: write a new one beside the old, sync it, and rename it into place. */
#include "frontend/host/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum { MAX_SYMBOLIC_LINKS = 40, LOCK_ATTEMPTS = 10, PERMISSION_BITS = 07777 };

struct path {
    char text[PATH_MAX + 32];
};

static bool fail(struct error *error, const char *doing)
{
    return error_set(error, "cannot %s: %s", doing, strerror(errno));
}

static struct path path_beside(const char *path, const char *name)
{
    struct path result;
    snprintf(result.text, sizeof result.text, "%.*s%s", (int)(file_base_name(path) - path), path, name);
    return result;
}

/* The name depends on the target alone, so that what a killed run left is swept away by the next. */
static struct path path_for_work(const char *path, const char *purpose)
{
    const char *base = file_base_name(path);
    char name[32];
    snprintf(name, sizeof name, ".siolab-%08lx.%s", crc32(0, (const Bytef *)base, (uInt)strlen(base)),
             purpose);
    return path_beside(path, name);
}

/* Unlike realpath(), this follows a link whose target does not exist yet. */
static struct path follow_links(const char *path)
{
    struct path result;
    snprintf(result.text, sizeof result.text, "%s", path);
    for (int i = 0; i < MAX_SYMBOLIC_LINKS; i++) {
        char target[PATH_MAX];
        ssize_t length = readlink(result.text, target, sizeof target - 1);
        if (length < 0)
            break;
        target[length] = '\0';
        result = path_beside(target[0] == '/' ? "" : result.text, target);
    }
    return result;
}

static bool write_all(int descriptor, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        ssize_t count = write(descriptor, bytes, size);
        if (count < 0 && errno != EINTR)
            return false;
        if (count > 0) {
            bytes += count;
            size -= (size_t)count;
        }
    }
    return true;
}

static bool fill(int descriptor, const void *bytes, size_t size)
{
    /* Going past `ulimit -f` would end the process with SIGXFSZ. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && size > limit.rlim_cur) {
        errno = EFBIG;
        return false;
    }
    return lseek(descriptor, 0, SEEK_SET) == 0 && write_all(descriptor, bytes, size) &&
           ftruncate(descriptor, (off_t)size) == 0 && fsync(descriptor) == 0;
}

/* Makes a rename last. Some file systems cannot, which is no reason to fail. */
static void sync_folder_of(const char *path)
{
    int folder = open(path_beside(path, ".").text, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

/* False only where another holds the lock: a file system without locks must still be usable. */
static bool try_lock(int descriptor)
{
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

static void copy_owner_and_mode(int descriptor, const struct stat *model)
{
    /* Only root can give a file away, but a member of its group can keep that. FAT knows neither. */
    bool owned = fchown(descriptor, model->st_uid, model->st_gid) == 0 ||
                 fchown(descriptor, (uid_t)-1, model->st_gid) == 0;
    fchmod(descriptor, model->st_mode & (owned ? PERMISSION_BITS : ACCESSPERMS));
}

/* Returns the descriptor of a synced and locked file, or -1. */
static int write_draft(const char *path, const struct stat *model, const void *bytes, size_t size,
                       struct error *error)
{
    unlink(path);
    int descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, model ? 0600 : 0666);
    if (descriptor < 0) {
        fail(error, model ? "write a new version in its folder" : "create");
        return -1;
    }
    if (model)
        copy_owner_and_mode(descriptor, model);
    try_lock(descriptor);
    if (fill(descriptor, bytes, size))
        return descriptor;
    fail(error, "write");
    close(descriptor);
    unlink(path);
    return -1;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool open_locked(struct file_lock *lock, struct error *error)
{
    /* The holder may rename a new version into place between our open() and flock(). */
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        if (stat(lock->path, &lock->seen) != 0)
            return fail(error, "open");
        if (!S_ISREG(lock->seen.st_mode))
            return error_set(error, "cannot write: this is not an ordinary file");
        lock->descriptor = open(lock->path, O_RDWR | O_CLOEXEC);
        if (lock->descriptor < 0 && errno == EACCES)
            return error_set(error,
                             "cannot write: the file is read-only; change its permissions or use a copy");
        if (lock->descriptor < 0)
            return fail(error, "write");
        bool locked = try_lock(lock->descriptor);
        struct stat named;
        if (locked && fstat(lock->descriptor, &lock->seen) == 0 && stat(lock->path, &named) == 0 &&
            is_same_file(&named, &lock->seen))
            return true;
        close(lock->descriptor);
        if (!locked)
            break;
    }
    return error_set(
        error, "in use: another run or drive has it locked for writing; let that finish, or use a copy");
}

bool file_lock_take(struct file_lock *lock, const char *path, struct error *error)
{
    *lock = (struct file_lock){.path = realpath(path, NULL)};
    if (!lock->path) {
        fail(error, "open");
    } else if (open_locked(lock, error)) {
        unlink(path_for_work(lock->path, "new").text);
        unlink(path_for_work(lock->path, "old").text);
        return true;
    }
    free(lock->path);
    lock->path = NULL;
    error_prefix(error, "%s", path);
    return false;
}

void file_lock_release(struct file_lock *lock)
{
    if (lock->path)
        close(lock->descriptor);
    free(lock->path);
    lock->path = NULL;
}

static bool is_as_left(const struct file_lock *lock, struct stat *now)
{
    return stat(lock->path, now) == 0 && is_same_file(now, &lock->seen) &&
           now->st_size == lock->seen.st_size && now->st_mtim.tv_sec == lock->seen.st_mtim.tv_sec &&
           now->st_mtim.tv_nsec == lock->seen.st_mtim.tv_nsec;
}

/* A rename parts a name from its hard links. So the old file is kept under a spare name, brought up to date
 * while the user's name shows the finished draft, and renamed back. */
static bool rejoin_links(struct file_lock *lock, const char *spare, const void *bytes, size_t size)
{
    size_t old_size = (size_t)lock->seen.st_size;
    /* Growing comes first, so that a full disk is met before any old byte is overwritten. */
    if (size > old_size &&
        (lseek(lock->descriptor, 0, SEEK_END) < 0 ||
         !write_all(lock->descriptor, (const uint8_t *)bytes + old_size, size - old_size))) {
        int cause = errno;
        if (ftruncate(lock->descriptor, (off_t)old_size) == 0)
            errno = cause;
        return false;
    }
    return fill(lock->descriptor, bytes, size) && rename(spare, lock->path) == 0;
}

static bool replace_locked(struct file_lock *lock, const void *bytes, size_t size, struct error *error)
{
    struct stat now;
    if (!is_as_left(lock, &now))
        return error_set(error, "not written: another program has changed or removed the file");
    struct path draft_path = path_for_work(lock->path, "new"), spare = path_for_work(lock->path, "old");
    int draft = write_draft(draft_path.text, &now, bytes, size, error);
    if (draft < 0)
        return false;
    bool linked = now.st_nlink > 1 && link(lock->path, spare.text) == 0;
    bool ok = rename(draft_path.text, lock->path) == 0 || fail(error, "replace");
    if (!ok) {
        unlink(draft_path.text);
        close(draft);
    } else if (linked && rejoin_links(lock, spare.text, bytes, size)) {
        close(draft);
    } else {
        ok = !linked || fail(error, "update its other hard links");
        close(lock->descriptor);
        lock->descriptor = draft;
    }
    if (linked)
        unlink(spare.text);
    sync_folder_of(lock->path);
    fstat(lock->descriptor, &lock->seen);
    return ok;
}

bool file_lock_replace(struct file_lock *lock, const void *bytes, size_t size, struct error *error)
{
    return replace_locked(lock, bytes, size, error) || error_prefix(error, "%s", lock->path);
}

static bool create(const char *path, bool exclusive, const void *bytes, size_t size, struct error *error)
{
    char purpose[16];
    snprintf(purpose, sizeof purpose, "%ld", (long)getpid());
    struct path draft_path = path_for_work(path, purpose);
    int draft = write_draft(draft_path.text, NULL, bytes, size, error);
    if (draft < 0)
        return false;
    /* link() refuses to overwrite, but not every file system has it. */
    bool ok = exclusive && link(draft_path.text, path) == 0;
    if (!ok && exclusive && file_exists(path))
        error_set(error, "the file exists already; remove it or choose another name");
    else if (!ok)
        ok = rename(draft_path.text, path) == 0 || fail(error, "create");
    unlink(draft_path.text);
    close(draft);
    sync_folder_of(path);
    return ok;
}

bool file_create(const char *path, const void *bytes, size_t size, struct error *error)
{
    return create(follow_links(path).text, true, bytes, size, error) || error_prefix(error, "%s", path);
}

/* /dev/stdout may lead to an ordinary file, which the shell holds open and which must not be renamed away. */
static int standard_stream_for(const struct stat *status, const char *path)
{
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (strncmp(path, "/dev/", 5) == 0 && fstat(descriptor, &stream) == 0 &&
            is_same_file(&stream, status))
            return descriptor;
    return -1;
}

static bool write_through(const char *path, int stream, const void *bytes, size_t size, struct error *error)
{
    fflush(stdout);
    int descriptor = stream >= 0 ? dup(stream) : open(path, O_WRONLY | O_CLOEXEC);
    bool ok = (descriptor >= 0 && write_all(descriptor, bytes, size)) || fail(error, "write");
    if (descriptor >= 0)
        close(descriptor);
    return ok;
}

bool file_replace(const char *path, const void *bytes, size_t size, struct error *error)
{
    struct stat status;
    bool ok;
    if (stat(path, &status) != 0) {
        ok = errno == ENOENT ? create(follow_links(path).text, false, bytes, size, error)
                             : fail(error, "write");
    } else if (!S_ISREG(status.st_mode) || standard_stream_for(&status, path) >= 0) {
        ok = write_through(path, standard_stream_for(&status, path), bytes, size, error);
    } else {
        struct file_lock lock;
        if (!file_lock_take(&lock, path, error))
            return false;
        ok = replace_locked(&lock, bytes, size, error);
        file_lock_release(&lock);
    }
    return ok || error_prefix(error, "%s", path);
}
