#include "frontend/image/image.h"

#include "frontend/image/rescue.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *extension;
    enum container_kind kind;
    bool gzip;
} extensions[] = {
    {".atr", CONTAINER_ATR, false},   {".atr.gz", CONTAINER_ATR, true}, {".atz", CONTAINER_ATR, true},
    {".xfd", CONTAINER_XFD, false},   {".xfd.gz", CONTAINER_XFD, true}, {".xfz", CONTAINER_XFD, true},
    {".atx", CONTAINER_ATX, false},   {".atx.gz", CONTAINER_ATX, true}, {".dcm", CONTAINER_DCM, false},
    {".dcm.gz", CONTAINER_DCM, true}, {".pro", CONTAINER_PRO, false},   {".pro.gz", CONTAINER_PRO, true},
};

/* Gives ATR, and returns false, for an extension that names no format. */
static bool container_for_path(const char *path, struct container *container)
{
    *container = (struct container){.kind = CONTAINER_ATR, .gzip = file_has_extension(path, ".gz")};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        if (file_has_extension(path, extensions[i].extension)) {
            container->kind = extensions[i].kind;
            container->gzip = extensions[i].gzip;
            /* Other programs know a double-density XFD by its full length. */
            container->boot_layout = container->kind == CONTAINER_XFD ? BOOT_SLOTS : BOOT_PACKED;
            return true;
        }
    }
    return false;
}

struct image *image_adopt(struct diskette *diskette, const char *name, struct error *error)
{
    struct image *image = calloc(1, sizeof *image);
    if (!image || !(image->path = strdup(name))) {
        free(image);
        diskette_free(diskette);
        error_set(error, "%s: out of memory", name);
        return NULL;
    }
    image->diskette = diskette;
    image->saved_changes = image->flushed_changes = diskette ? diskette->changes : 0;
    return image;
}

static bool load(struct image *image, struct error *error)
{
    size_t size;
    uint8_t *bytes = file_read(image->path, CONTAINER_MAX_BYTES, "a disk image", &size, error);
    if (!bytes)
        return false;
    struct remarks assumed;
    image->diskette = container_decode(bytes, size, &image->container, &assumed, error);
    free(bytes);
    if (!image->diskette)
        return error_prefix(error, "%s", image->path);
    struct container named;
    if (image->container.kind == CONTAINER_XFD && container_for_path(image->path, &named) &&
        named.kind != CONTAINER_XFD)
        remarks_add(&assumed, "it has no %s header, so it is read as XFD", container_name(named.kind));
    if (assumed.text[0])
        error_set(&image->warning, "%s: %s", image->path, assumed.text);
    return true;
}

struct image *image_open(const char *path, enum image_mode mode, struct error *error)
{
    struct image *image = image_adopt(NULL, path, error);
    if (!image)
        return NULL;
    image->mode = mode;
    if ((mode == IMAGE_WRITE && !file_lock_take(&image->lock, path, error)) || !load(image, error)) {
        image_close(image);
        return NULL;
    }
    return image;
}

void image_close(struct image *image)
{
    if (!image)
        return;
    file_lock_release(&image->lock);
    diskette_free(image->diskette);
    free(image->path);
    free(image->rescue_path);
    free(image);
}

bool image_has_unsaved_changes(const struct image *image)
{
    return image->diskette->changes != image->saved_changes;
}

static bool store(struct image *image, const char *path, struct container container, struct error *error)
{
    size_t size;
    uint8_t *bytes = container_encode(image->diskette, container, &size, error);
    if (!bytes)
        return error_prefix(error, "%s", path);
    bool own = image->lock.path && (path == image->path || file_is_same(path, image->lock.path));
    bool ok =
        own ? file_lock_replace(&image->lock, bytes, size, error) : file_replace(path, bytes, size, error);
    free(bytes);
    if (ok)
        image->saved_changes = image->diskette->changes;
    if (ok && own) {
        image->flushed_changes = image->diskette->changes;
        image->container = container;
    }
    return ok;
}

bool image_flush(struct image *image, struct error *error)
{
    if (image->mode != IMAGE_WRITE || image->diskette->changes == image->flushed_changes)
        return true;
    struct remarks lost = {""};
    container_losses(image->diskette, image->container, false, &lost);
    if (lost.text[0])
        error_set(error, "%s: not written: %s cannot hold what is now on the disk (%s)", image->path,
                  container_name(image->container.kind), lost.text);
    else if (store(image, image->path, image->container, error))
        return true;
    rescue_image(image, error);
    return false;
}

bool image_save(struct image *image, const char *path, struct error *lost, struct error *error)
{
    struct container container;
    container_for_path(path, &container);
    lost->text[0] = '\0';
    if (!store(image, path, container, error))
        return false;
    struct remarks remarks = {""};
    container_losses(image->diskette, container, image->container.kind == CONTAINER_ATX, &remarks);
    if (remarks.text[0])
        error_set(lost, "%s: lost in %s format: %s%s", path, container_name(container.kind), remarks.text,
                  container.kind == CONTAINER_ATX ? "" : " (use .atx to keep them)");
    return true;
}

bool image_convert(const char *from, const char *to, struct error *warning, struct error *lost,
                   struct error *error)
{
    struct container container;
    warning->text[0] = lost->text[0] = '\0';
    if (!container_for_path(to, &container))
        return error_set(
            error,
            "%s: the extension names no format; use .atr, .xfd, .atx, .dcm or .pro, with or without .gz", to);
    struct image *image = image_open(from, IMAGE_READ, error);
    if (!image)
        return false;
    *warning = image->warning;
    bool ok = file_is_same(from, to)
                  ? error_set(error, "%s: this is the file being converted; choose another name", to)
                  : image_save(image, to, lost, error);
    image_close(image);
    return ok;
}
