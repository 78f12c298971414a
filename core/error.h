/* Why something failed, in words for the user. Code outside frontend/ gives the cause and the way out;
 * frontend/ puts the file's name in front. */
#ifndef CORE_ERROR_H
#define CORE_ERROR_H

#include <stdbool.h>

struct error {
    char text[1024];
};

/* Both return false, for `return error_set(...)`. error_prefix puts its text and ": " in front. */
bool error_set(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool error_prefix(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
