/* libzip, loaded when an archive is first opened. */
#ifndef FRONTEND_HOST_ZIP_LIBRARY_H
#define FRONTEND_HOST_ZIP_LIBRARY_H

#include "core/error.h"
#include "frontend/host/library.h"

#include <zip.h>

/* clang-format off */
#define ZIP_LIBRARY_FUNCTIONS(X) \
    X(discard) X(error_code_zip) X(error_fini) X(error_init) X(error_strerror) X(fclose) X(file_get_error) \
    X(file_strerror) X(fopen) X(fopen_index) X(fread) X(get_error) X(get_name) X(get_num_entries) \
    X(name_locate) X(open_from_source) X(source_buffer_create) X(source_free) X(stat_index) X(strerror)
/* clang-format on */

#define ZIP_LIBRARY_MEMBER(name) LIBRARY_MEMBER(zip_##name)

struct libzip {
    ZIP_LIBRARY_FUNCTIONS(ZIP_LIBRARY_MEMBER)
};

/* Good once zip_library_load() has succeeded, which any thread may call at any time. */
extern struct libzip libzip;
bool zip_library_load(struct error *error);

#endif
