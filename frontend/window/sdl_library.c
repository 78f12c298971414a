#include "frontend/window/sdl_library.h"

#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

#ifdef __APPLE__
#define LIBRARY "libSDL2-2.0.0.dylib"
#else
#define LIBRARY "libSDL2-2.0.so.0"
#endif

#define FUNCTION(name) {"SDL_" #name, offsetof(struct sdl, name)},
static const struct {
    const char *name;
    size_t offset;
} functions[] = {SDL_LIBRARY_FUNCTIONS(FUNCTION)};

/* The loader does not search every folder that SDL can be built against, such as Homebrew's. */
static void *open_library(struct error *error)
{
    void *library = dlopen(LIBRARY, RTLD_LAZY);
    if (library)
        return library;
    error_set(error, "the window cannot load its library (%s); install SDL2", dlerror());
#ifdef __APPLE__
    library = dlopen(SIOLAB_SDL_FOLDER "/" LIBRARY, RTLD_LAZY);
#endif
    return library;
}

bool sdl_library_load(struct sdl *sdl, struct error *error)
{
    void *library = open_library(error);
    if (!library)
        return false;
    for (size_t i = 0; i < SDL_arraysize(functions); i++) {
        void *function = dlsym(library, functions[i].name);
        if (!function)
            return error_set(error, "%s lacks %s; install SDL2 2.0.12 or later", LIBRARY, functions[i].name);
        memcpy((char *)sdl + functions[i].offset, (const void *)&function, sizeof function);
    }
    return true;
}
