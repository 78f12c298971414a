#include "drive810/media/formats.h"

#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW_BITS = MAX_WBITS + 16, GZIP_MEMORY_LEVEL = 8 };

bool gzip_recognise(const uint8_t *bytes, size_t size)
{
    return size >= 3 && bytes[0] == 0x1F && bytes[1] == 0x8B && bytes[2] == Z_DEFLATED;
}

/* A gzip file may be several joined together. Whatever else follows is ignored, as gzip itself does. */
static bool inflate_members(z_stream *stream, struct encoding *output, struct error *error)
{
    for (;;) {
        uint8_t chunk[16384];
        stream->next_out = chunk;
        stream->avail_out = sizeof chunk;
        int status = inflate(stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            return error_set(error, "damaged gzip file: %s; get a fresh copy",
                             status == Z_BUF_ERROR ? "it is cut short"
                             : stream->msg         ? stream->msg
                                                   : zError(status));
        size_t count = sizeof chunk - stream->avail_out;
        if (output->size + count > CONTAINER_MAX_BYTES)
            return error_set(error, "this gzip file expands to more than %zu MiB, the limit for a disk image",
                             CONTAINER_MAX_BYTES >> 20);
        encoding_put(output, chunk, count);
        if (status == Z_STREAM_END) {
            if (!gzip_recognise(stream->next_in, stream->avail_in))
                return true;
            inflateReset(stream);
        }
    }
}

uint8_t *gzip_expand(const uint8_t *bytes, size_t size, size_t *expanded_size, struct error *error)
{
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size};
    struct encoding output = {.failed = inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK};
    bool ok = output.failed || inflate_members(&stream, &output, error);
    inflateEnd(&stream);
    *expanded_size = output.size;
    encoding_put(&output, NULL, 1); /* so that an empty result is not NULL */
    if (ok && output.failed)
        ok = error_set(error, "out of memory");
    if (ok)
        return output.bytes;
    free(output.bytes);
    return NULL;
}

uint8_t *gzip_compress(const uint8_t *bytes, size_t size, size_t *compressed_size)
{
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW_BITS, GZIP_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return NULL;
    stream.avail_out = (uInt)deflateBound(&stream, size);
    uint8_t *result = stream.next_out = malloc(stream.avail_out);
    if (result && deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        free(result);
        result = NULL;
    }
    *compressed_size = stream.total_out;
    deflateEnd(&stream);
    return result;
}
