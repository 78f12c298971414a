/* A file that make embeds in the program. Adding `dir/os-xl.rom` to EMBEDDED defines
 * `const struct blob blob_os_xl_rom`. A zero follows the bytes, so that a text is also a string. */
#ifndef ROMS_BLOB_H
#define ROMS_BLOB_H

#include <stddef.h>
#include <stdint.h>

struct blob {
    const uint8_t *bytes;
    size_t size;
};

#endif
