/* libedit, loaded when a terminal first gets a prompt. */
#ifndef FRONTEND_DEBUG_EDIT_LIBRARY_H
#define FRONTEND_DEBUG_EDIT_LIBRARY_H

#include "frontend/host/library.h"

#include <histedit.h>

/* clang-format off */
#define EDIT_LIBRARY_FUNCTIONS(X) \
    X(el_end) X(el_get) X(el_gets) X(el_init) X(el_insertstr) X(el_line) X(el_set) X(el_wset) X(history) \
    X(history_end) X(history_init)
/* clang-format on */

struct libedit {
    EDIT_LIBRARY_FUNCTIONS(LIBRARY_MEMBER)
};

extern struct libedit libedit;
bool edit_library_load(void);

#endif
