#include "frontend/host/zip_library.h"

#include <pthread.h>

#define FUNCTION(name) {"zip_" #name, offsetof(struct libzip, zip_##name)},
static const struct library_function functions[] = {ZIP_LIBRARY_FUNCTIONS(FUNCTION){NULL, 0}};

#ifdef __APPLE__
static const char *const files[] = {"libzip.5.dylib", SIOLAB_ZIP_FOLDER "/libzip.5.dylib", NULL};
#else
/* Debian has kept the older number for the same interface. */
static const char *const files[] = {"libzip.so.5", "libzip.so.4", NULL};
#endif

struct libzip libzip;
static bool loaded;
static struct error failure;

static void load(void)
{
    const char *trouble = library_load(files, functions, &libzip);
    loaded = !trouble || error_set(&failure, "a ZIP archive needs libzip (%s); install that", trouble);
}

bool zip_library_load(struct error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!loaded)
        *error = failure;
    return loaded;
}
