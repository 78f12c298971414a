#include "frontend/window/sdl_library.h"

#include "frontend/host/library.h"

#define FUNCTION(name) {"SDL_" #name, offsetof(struct sdl, name)},
static const struct library_function functions[] = {SDL_LIBRARY_FUNCTIONS(FUNCTION){NULL, 0}};

#ifdef __APPLE__
/* The loader does not search every folder that SDL can be built against, such as Homebrew's. */
static const char *const files[] = {"libSDL2-2.0.0.dylib", SIOLAB_SDL_FOLDER "/libSDL2-2.0.0.dylib", NULL};
#else
static const char *const files[] = {"libSDL2-2.0.so.0", NULL};
#endif

bool sdl_library_load(struct sdl *sdl, struct error *error)
{
    const char *trouble = library_load(files, functions, sdl);
    return !trouble ||
           error_set(error, "the window cannot load its library (%s); install SDL2 2.0.12 or later", trouble);
}
