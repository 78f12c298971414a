/* What container.c asks of each format. */
#ifndef DRIVE810_MEDIA_FORMATS_H
#define DRIVE810_MEDIA_FORMATS_H

#include "drive810/media/container.h"

/* A file being read. A decoder leaves its result in `diskette`, which the caller frees on failure. */
struct decoding {
    const uint8_t *bytes;
    size_t size;
    struct diskette *diskette;
    struct container *container;
    struct remarks *assumed;
    struct error *error;
};

/* A file being written. After a failure to grow, `failed` is set and further calls do nothing. */
struct encoding {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
};

void encoding_put(struct encoding *encoding, const void *bytes, size_t size); /* NULL puts zeros */
void encoding_put_number(struct encoding *encoding, size_t value, int size);  /* low byte first */
void encoding_patch_number(struct encoding *encoding, size_t at, size_t value, int size);

static inline uint32_t little_endian(const uint8_t *bytes, int size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

bool atr_recognise(const uint8_t *bytes, size_t size);
bool atr_decode(struct decoding *decoding);
void atr_encode(const struct diskette *diskette, struct container container, struct encoding *encoding);

bool xfd_recognise(const uint8_t *bytes, size_t size);
bool xfd_decode(struct decoding *decoding);
void xfd_encode(const struct diskette *diskette, struct container container, struct encoding *encoding);
/* What a reader makes of an XFD of that size. */
struct geometry xfd_geometry(size_t size, enum boot_layout *layout);
size_t xfd_size(struct geometry geometry, enum boot_layout layout);

bool atx_recognise(const uint8_t *bytes, size_t size);
bool atx_decode(struct decoding *decoding);
void atx_encode(const struct diskette *diskette, struct container container, struct encoding *encoding);

bool dcm_recognise(const uint8_t *bytes, size_t size);
bool dcm_decode(struct decoding *decoding);
void dcm_encode(const struct diskette *diskette, struct container container, struct encoding *encoding);

enum { PRO_MAX_COPIES = 6, PRO_MAX_DUPLICATES = 255 }; /* of one sector; of a disk */
bool pro_recognise(const uint8_t *bytes, size_t size);
bool pro_decode(struct decoding *decoding);
void pro_encode(const struct diskette *diskette, struct container container, struct encoding *encoding);

bool gzip_recognise(const uint8_t *bytes, size_t size);
/* Both return bytes to free(), or NULL. */
uint8_t *gzip_expand(const uint8_t *bytes, size_t size, size_t *expanded_size, struct error *error);
uint8_t *gzip_compress(const uint8_t *bytes, size_t size, size_t *compressed_size);

#endif
