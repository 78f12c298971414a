#include "drive810/media/formats.h"

#include <stdlib.h>
#include <string.h>

void encoding_put(struct encoding *encoding, const void *bytes, size_t size)
{
    if (encoding->failed || size == 0)
        return;
    if (size > encoding->capacity - encoding->size) {
        size_t capacity = 2 * encoding->capacity + size;
        uint8_t *grown = realloc(encoding->bytes, capacity);
        encoding->failed = !grown;
        if (!grown)
            return;
        encoding->bytes = grown;
        encoding->capacity = capacity;
    }
    if (bytes)
        memcpy(encoding->bytes + encoding->size, bytes, size);
    else
        memset(encoding->bytes + encoding->size, 0, size);
    encoding->size += size;
}

void encoding_patch_number(struct encoding *encoding, size_t at, size_t value, int size)
{
    for (int i = 0; i < size && !encoding->failed; i++)
        encoding->bytes[at + i] = (uint8_t)(value >> 8 * i);
}

void encoding_put_number(struct encoding *encoding, size_t value, int size)
{
    size_t at = encoding->size;
    encoding_put(encoding, NULL, (size_t)size);
    encoding_patch_number(encoding, at, value, size);
}
