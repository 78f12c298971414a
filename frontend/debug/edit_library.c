#include "frontend/debug/edit_library.h"

#define FUNCTION(name) {#name, offsetof(struct libedit, name)},
static const struct library_function functions[] = {EDIT_LIBRARY_FUNCTIONS(FUNCTION){NULL, 0}};

/* Debian's number, upstream's, and that of macOS. */
static const char *const files[] = {"libedit.so.2", "libedit.so.0", "libedit.3.dylib", NULL};

struct libedit libedit;

bool edit_library_load(void)
{
    return !library_load(files, functions, &libedit);
}
