/* A shared library that is loaded only when it is wanted. Linking it, with all that lies behind it, would
 * cost every run a good part of its start-up time. */
#ifndef FRONTEND_HOST_LIBRARY_H
#define FRONTEND_HOST_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

/* A member of a table, with the function's own name and type. */
#define LIBRARY_MEMBER(name) __typeof__(name) *(name);

struct library_function {
    const char *name;
    size_t offset; /* of its pointer in the caller's table */
};

/* Opens the first of `files` that it can, and fills `table`. Both lists end with a NULL name. Returns NULL,
 * or else the loader's reason why not. The library stays loaded until the program ends. */
const char *library_load(const char *const *files, const struct library_function *functions, void *table);

#endif
