/* Users' text on its way to a terminal. Control characters, marks that reorder text and bytes that are not
 * UTF-8 become \xNN, so that a name can neither move the cursor nor pose as another line. */
#ifndef FRONTEND_TEXT_SAFE_H
#define FRONTEND_TEXT_SAFE_H

#include <stdio.h>

void safe_print(FILE *stream, const char *text);

/* The same into `out`, cut between two characters where it does not fit. Returns `out`. */
const char *safe_copy(char *out, size_t size, const char *text);

#endif
