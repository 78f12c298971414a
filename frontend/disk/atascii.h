/* Text between the host and the Atari. Only line ends change. */
#ifndef FRONTEND_DISK_ATASCII_H
#define FRONTEND_DISK_ATASCII_H

#include "core/error.h"

#include <stddef.h>
#include <stdint.h>

void atascii_to_host(uint8_t *bytes, size_t size);

/* Takes LF, CRLF and CR, and UTF-8 or UTF-16 behind a byte-order mark. It may free *bytes and set it anew. */
bool atascii_from_host(uint8_t **bytes, size_t *size, struct error *error);

#endif
