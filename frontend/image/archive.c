#include "frontend/image/archive.h"

#include "frontend/host/file.h"
#include "frontend/host/zip_library.h"
#include "rig/made/executable.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_MEMBERS = 65535, CHOICES_SIZE = 700 };

/* How well a member answers to what was asked for. The best are the choices. */
enum fit { FIT_NONE, FIT_WEAK, FIT_GOOD, FIT_EXACT };

struct choices {
    enum fit fit;
    size_t count, listed;
    zip_uint64_t first;
    char list[CHOICES_SIZE];
};

struct path archive_host_file(const char *path)
{
    struct path file;
    snprintf(file.text, sizeof file.text, "%s", path);
    for (char *slash; !file_exists(file.text) && (slash = strrchr(file.text, '/'));)
        *slash = '\0';
    if (!file_is_ordinary(file.text))
        snprintf(file.text, sizeof file.text, "%s", path);
    return file;
}

bool archive_recognise(const uint8_t *bytes, size_t size)
{
    return size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "PK\5\6", 4) == 0);
}

static enum fit fit_by_name(const char *name, const char *member)
{
    if (strcmp(name, member) == 0)
        return FIT_EXACT;
    if (strcasecmp(name, member) == 0)
        return FIT_GOOD;
    return strcasecmp(file_base_name(name), member) == 0 ? FIT_WEAK : FIT_NONE;
}

static enum fit fit_by_kind(zip_t *zip, zip_uint64_t index, const char *name, bool image_only)
{
    struct container named;
    if (container_for_name(name, &named))
        return FIT_GOOD;
    uint8_t head[4] = {0};
    zip_file_t *file = libzip.zip_fopen_index(zip, index, 0);
    if (file) {
        libzip.zip_fread(file, head, sizeof head);
        libzip.zip_fclose(file);
    }
    if (container_has_signature(head, sizeof head))
        return FIT_GOOD;
    return !image_only && executable_has_mark(head, sizeof head) ? FIT_WEAK : FIT_NONE;
}

static void offer(struct choices *choices, enum fit fit, zip_uint64_t index, const char *name)
{
    if (fit == FIT_NONE || fit < choices->fit)
        return;
    if (fit > choices->fit)
        *choices = (struct choices){.fit = fit, .first = index};
    size_t used = strlen(choices->list);
    if (choices->listed == choices->count++ && used + strlen(name) + sizeof ", " <= sizeof choices->list)
        snprintf(choices->list + used, sizeof choices->list - used, "%s%s", choices->listed++ ? ", " : "",
                 name);
}

/* macOS adds a hidden twin of each file. */
static struct choices find_choices(zip_t *zip, const char *member, bool image_only)
{
    struct choices choices = {0};
    for (zip_int64_t i = 0; i < libzip.zip_get_num_entries(zip, 0); i++) {
        const char *name = libzip.zip_get_name(zip, i, 0);
        if (name && *file_base_name(name) && strncmp(file_base_name(name), "._", 2) != 0)
            offer(&choices, *member ? fit_by_name(name, member) : fit_by_kind(zip, i, name, image_only), i,
                  name);
    }
    return choices;
}

static bool choose(zip_t *zip, struct source source, const char *member, zip_uint64_t *index,
                   struct error *error)
{
    if (libzip.zip_get_num_entries(zip, 0) > MOST_MEMBERS)
        return error_set(error, "the archive holds more than %d files; unpack the image first", MOST_MEMBERS);
    struct choices choices = find_choices(zip, member, source.image_only);
    *index = choices.first;
    if (choices.count == 1)
        return true;
    const char *trouble = "the archive holds several disks";
    if (choices.count == 0) {
        trouble = "the archive holds no file of that name";
        choices = find_choices(zip, "", source.image_only);
    }
    if (choices.count == 0)
        return error_set(error, "the archive holds no disk image%s; unpack it to see what it has",
                         source.image_only ? "" : " and no executable");
    char more[40] = "";
    if (choices.listed < choices.count)
        snprintf(more, sizeof more, " and %zu more", choices.count - choices.listed);
    return error_set(error, "%s; name one as in %s/%s. The choices are %s%s", trouble,
                     file_base_name(source.name), libzip.zip_get_name(zip, choices.first, 0), choices.list,
                     more);
}

/* Reading past the end is what makes libzip compare the checksum. */
static uint8_t *unpack(zip_t *zip, zip_uint64_t index, size_t *size, struct error *error)
{
    zip_stat_t status;
    if (libzip.zip_stat_index(zip, index, 0, &status) != 0 || status.size > CONTAINER_MAX_BYTES) {
        error_set(error, "too large for a disk image; the limit is %zu MiB", CONTAINER_MAX_BYTES >> 20);
        return NULL;
    }
    *size = status.size;
    uint8_t *bytes = malloc(*size + 1);
    zip_file_t *file = bytes ? libzip.zip_fopen_index(zip, index, 0) : NULL;
    if (!file || libzip.zip_fread(file, bytes, *size) != (zip_int64_t)*size ||
        libzip.zip_fread(file, bytes + *size, 1) != 0) {
        const zip_error_t *cause = file ? libzip.zip_file_get_error(file) : libzip.zip_get_error(zip);
        error_set(error, "cannot be unpacked: %s; try another unpacker, or get a fresh copy",
                  !libzip.zip_error_code_zip(cause) ? "its length is wrong"
                  : file                            ? libzip.zip_file_strerror(file)
                                                    : libzip.zip_strerror(zip));
        free(bytes);
        bytes = NULL;
    }
    if (file)
        libzip.zip_fclose(file);
    return bytes;
}

uint8_t *archive_extract(struct source source, const char *member, struct path *name, size_t *size,
                         struct error *error)
{
    if (!zip_library_load(error))
        return NULL;
    zip_error_t cause;
    libzip.zip_error_init(&cause);
    zip_source_t *buffer = libzip.zip_source_buffer_create(source.bytes, source.size, 0, &cause);
    zip_t *zip = buffer ? libzip.zip_open_from_source(buffer, ZIP_RDONLY, &cause) : NULL;
    uint8_t *bytes = NULL;
    zip_uint64_t index = 0;
    if (!zip) {
        error_set(error, "damaged ZIP archive: %s; get a fresh copy", libzip.zip_error_strerror(&cause));
        libzip.zip_source_free(buffer);
    } else if (choose(zip, source, member, &index, error)) {
        snprintf(name->text, sizeof name->text, "%s", libzip.zip_get_name(zip, index, 0));
        bytes = unpack(zip, index, size, error);
        if (!bytes)
            error_prefix(error, "%s", name->text);
    }
    if (zip)
        libzip.zip_discard(zip);
    libzip.zip_error_fini(&cause);
    return bytes;
}
