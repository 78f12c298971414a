#include "frontend/host/library.h"

#include <dlfcn.h>
#include <string.h>

const char *library_load(const char *const *files, const struct library_function *functions, void *table)
{
    void *library = NULL;
    while (*files && !library)
        library = dlopen(*files++, RTLD_LAZY);
    if (!library)
        return dlerror();
    for (; functions->name; functions++) {
        void *function = dlsym(library, functions->name);
        if (!function)
            return dlerror();
        memcpy((char *)table + functions->offset, (const void *)&function, sizeof function);
    }
    return NULL;
}
