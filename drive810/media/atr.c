/* ATR, and XFD, which is the same row of sectors without the header. */
#include "drive810/media/formats.h"

#include <string.h>

enum {
    HEADER_SIZE = 16,
    SIGNATURE = 0x0296,
    PARAGRAPH = 16,
    SPARE_AT = 7, /* SIO2PC and APE use the rest of the header in ways that clash */
    SIO2PC_FLAGS_AT = 8,
    SIO2PC_PROTECTED = 0x20,
    APE_FLAGS_AT = 15,
    APE_PROTECTED = 1,
    APE_HAS_CRC = 2,
    APE_CRC_END = 11,
    PACKED_BOOT_SIZE = DISKETTE_BOOT_SECTORS * 128,
    FULL_BOOT_SIZE = DISKETTE_BOOT_SECTORS * 256,
};

static size_t sector_offset(unsigned sector_size, enum boot_layout layout, unsigned number)
{
    size_t before = number - 1;
    if (sector_size != 256 || layout == BOOT_SLOTS)
        return before * sector_size;
    if (number <= DISKETTE_BOOT_SECTORS)
        return before * 128;
    return before * 256 - (layout == BOOT_PACKED ? PACKED_BOOT_SIZE : 0);
}

size_t xfd_size(struct geometry geometry, enum boot_layout layout)
{
    return sector_offset(geometry.sector_size, layout, geometry.sector_count + 1);
}

static size_t stored_bytes(struct geometry geometry, enum boot_layout layout, unsigned number)
{
    return layout == BOOT_SLOTS ? geometry.sector_size : geometry_sector_bytes(geometry, number);
}

/* How many sectors start within `size` bytes. */
static size_t sectors_in(size_t size, unsigned sector_size, enum boot_layout layout)
{
    if (sector_size != 256 || layout == BOOT_SLOTS)
        return (size + sector_size - 1) / sector_size;
    if (size <= PACKED_BOOT_SIZE)
        return (size + 127) / 128;
    size_t whole = layout == BOOT_PACKED   ? size + PACKED_BOOT_SIZE
                   : size < FULL_BOOT_SIZE ? FULL_BOOT_SIZE
                                           : size;
    return (whole + 255) / 256;
}

static bool is_filled(const uint8_t *bytes, size_t size, uint8_t value)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != value)
            return false;
    return true;
}

/* Zeros, erased flash, or XMODEM's end-of-file bytes. */
static bool is_padding(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0 && bytes[i] != 0xFF && bytes[i] != 0x1A)
            return false;
    return true;
}

static bool is_usual_count(size_t count, unsigned sector_size)
{
    return count == 720 || (sector_size == 128 ? count == 1040 : count == 1440 || count == 2880);
}

/* Whether `size` bytes are exactly the sectors of a real diskette, under some layout. */
static bool is_usual_size(size_t size, unsigned sector_size)
{
    if (sector_size == 256 && size % 256 == 128)
        size += PACKED_BOOT_SIZE;
    return size % sector_size == 0 && is_usual_count(size / sector_size, sector_size);
}

/* For a disk of 256-byte sectors whose data has `size` bytes, of which `held` are present. Blank boot sectors
 * fit both full layouts, and count as slots, which is the more common. */
static enum boot_layout guess_layout(const uint8_t *payload, size_t held, size_t size)
{
    if (size % 256 != 0 || size < FULL_BOOT_SIZE)
        return BOOT_PACKED;
    bool padded = held >= FULL_BOOT_SIZE && is_filled(payload + PACKED_BOOT_SIZE, PACKED_BOOT_SIZE, 0) &&
                  !is_filled(payload + 128, 128, 0);
    return padded ? BOOT_PADDED : BOOT_SLOTS;
}

static bool take_sectors(struct decoding *decoding, const uint8_t *payload, size_t held,
                         struct geometry geometry)
{
    enum boot_layout layout = decoding->container->boot_layout;
    decoding->diskette = diskette_new(geometry, decoding->error);
    if (!decoding->diskette)
        return false;
    for (unsigned number = 1; number <= geometry.sector_count; number++) {
        size_t at = sector_offset(geometry.sector_size, layout, number),
               size = stored_bytes(geometry, layout, number);
        if (at >= held)
            break;
        uint8_t sector[DISKETTE_MAX_SECTOR_SIZE] = {0};
        memcpy(sector, payload + at, size < held - at ? size : held - at);
        diskette_write_whole(decoding->diskette, number, sector);
    }
    return true;
}

bool atr_recognise(const uint8_t *bytes, size_t size)
{
    return size >= 2 && little_endian(bytes, 2) == SIGNATURE;
}

/* Both full layouts leave the second halves of the last two 256-byte slots unused. */
static bool has_room_for_slots(const uint8_t *payload)
{
    return is_filled(payload + 256 + 128, 128, 0) && is_filled(payload + 512 + 128, 128, 0);
}

/* The length of the sector data where the header and the file disagree: whichever describes a real diskette,
 * else the one that drops nothing. */
static size_t settle_size(const uint8_t *payload, size_t held, size_t claimed, unsigned sector_size)
{
    bool padded = held > claimed && is_padding(payload + claimed, held - claimed);
    /* Packed boot sectors with 384 bytes of padding at the end have the length of the other layouts. */
    if (padded && sector_size == 256 && held == claimed + PACKED_BOOT_SIZE && claimed % 256 == 128 &&
        held >= 2 * FULL_BOOT_SIZE && !has_room_for_slots(payload))
        return claimed;
    if (is_usual_size(held, sector_size))
        return held;
    if (claimed == 0 || sectors_in(claimed, sector_size, BOOT_SLOTS) > DISKETTE_MAX_SECTORS)
        return held;
    if (claimed >= held || padded)
        return claimed;
    bool whole_sectors = (held - claimed) % sector_size == 0;
    return is_usual_size(claimed, sector_size) && !whole_sectors ? claimed : held;
}

static void remark_on_size(struct remarks *assumed, struct geometry geometry, enum boot_layout layout,
                           size_t held, size_t claimed)
{
    size_t size = xfd_size(geometry, layout), present = sectors_in(held, geometry.sector_size, layout);
    if (held > size)
        remarks_add(assumed, "ignoring %zu bytes after the last sector", held - size);
    else if (held < size && present == geometry.sector_count)
        remarks_add(assumed, "the last sector is cut short, and was filled up with zeros");
    else if (held < size)
        remarks_add(assumed,
                    "the header claims %u sectors but the file holds %zu; the rest are taken as blank",
                    geometry.sector_count, present);
    else if (claimed != size)
        remarks_add(assumed, "the header claims %zu bytes but the file holds %zu; taking its %u sectors",
                    claimed, held, geometry.sector_count);
}

static void take_spare_bytes(struct decoding *decoding)
{
    uint8_t header[HEADER_SIZE];
    memcpy(header, decoding->bytes, sizeof header);
    bool protect = header[APE_FLAGS_AT] & APE_PROTECTED;
    if (header[APE_FLAGS_AT] & APE_HAS_CRC) {
        memset(header + SPARE_AT, 0, APE_CRC_END - SPARE_AT);
    } else if (header[SIO2PC_FLAGS_AT] == SIO2PC_PROTECTED) {
        header[SIO2PC_FLAGS_AT] = 0;
        protect = true;
    }
    header[APE_FLAGS_AT] &= (uint8_t) ~(APE_PROTECTED | APE_HAS_CRC);
    if (!is_filled(header + SPARE_AT, HEADER_SIZE - SPARE_AT, 0)) {
        remarks_add(decoding->assumed, "ignoring junk in the header's spare bytes");
    } else if (protect) {
        decoding->container->protect_flag = decoding->diskette->write_protected = true;
        remarks_add(decoding->assumed, "the header marks the disk as write-protected");
    }
}

bool atr_decode(struct decoding *decoding)
{
    if (decoding->size <= HEADER_SIZE)
        return error_set(decoding->error, "it ends before its first sector; get a fresh copy");
    const uint8_t *header = decoding->bytes, *payload = header + HEADER_SIZE;
    struct geometry geometry = {little_endian(header + 4, 2), 1};
    if (!geometry_check(geometry, decoding->error))
        return false;
    size_t held = decoding->size - HEADER_SIZE;
    size_t claimed = (size_t)(little_endian(header + 2, 2) | (uint32_t)header[6] << 16) * PARAGRAPH;
    size_t size = settle_size(payload, held, claimed, geometry.sector_size);
    enum boot_layout layout = geometry.sector_size == 256 ? guess_layout(payload, held, size) : BOOT_PACKED;
    decoding->container->boot_layout = layout;
    geometry.sector_count = (unsigned)sectors_in(size, geometry.sector_size, layout);
    if (!take_sectors(decoding, payload, held, geometry))
        return false;
    remark_on_size(decoding->assumed, geometry, layout, held, claimed);
    if (layout == BOOT_PADDED)
        remarks_add(decoding->assumed, "taking the boot sectors as 3 x 128 bytes followed by padding");
    take_spare_bytes(decoding);
    return true;
}

static void put_sectors(const struct diskette *diskette, enum boot_layout layout, bool whole, unsigned count,
                        uint8_t *payload)
{
    struct geometry geometry = diskette->geometry;
    for (unsigned number = 1; number <= count; number++) {
        uint8_t sector[DISKETTE_MAX_SECTOR_SIZE];
        diskette_read_whole(diskette, number, sector);
        memcpy(payload + sector_offset(geometry.sector_size, layout, number), sector,
               whole ? stored_bytes(geometry, layout, number) : geometry_sector_bytes(geometry, number));
    }
}

void xfd_encode(const struct diskette *diskette, struct container container, struct encoding *encoding)
{
    enum boot_layout layout = container.boot_layout;
    size_t size = xfd_size(diskette->geometry, layout);
    encoding_put(encoding, NULL, size);
    if (encoding->failed)
        return;
    uint8_t *payload = encoding->bytes + encoding->size - size;
    put_sectors(diskette, layout, true, diskette->geometry.sector_count, payload);
    /* Where a reader would mistake one full layout for the other, slots with blank second halves are safe. */
    if (diskette->geometry.sector_size == 256 && size >= FULL_BOOT_SIZE &&
        guess_layout(payload, size, size) != layout) {
        memset(payload, 0, FULL_BOOT_SIZE);
        put_sectors(diskette, BOOT_SLOTS, false, DISKETTE_BOOT_SECTORS, payload);
    }
}

void atr_encode(const struct diskette *diskette, struct container container, struct encoding *encoding)
{
    if (diskette->geometry.sector_count <= DISKETTE_BOOT_SECTORS)
        container.boot_layout = BOOT_PACKED;
    size_t paragraphs = xfd_size(diskette->geometry, container.boot_layout) / PARAGRAPH;
    encoding_put_number(encoding, SIGNATURE, 2);
    encoding_put_number(encoding, paragraphs, 2);
    encoding_put_number(encoding, diskette->geometry.sector_size, 2);
    encoding_put_number(encoding, paragraphs >> 16, 1);
    encoding_put(encoding, NULL, APE_FLAGS_AT - SPARE_AT);
    encoding_put_number(encoding, container.protect_flag ? APE_PROTECTED : 0, 1);
    xfd_encode(diskette, container, encoding);
}

struct geometry xfd_geometry(size_t size, enum boot_layout *layout)
{
    unsigned sector_size = size > xfd_size(GEOMETRY_ED, BOOT_PACKED) ? 256 : 128;
    *layout = sector_size == 256 && size % 256 == 0 ? BOOT_SLOTS : BOOT_PACKED;
    return (struct geometry){sector_size, (unsigned)sectors_in(size, sector_size, *layout)};
}

/* The length of a diskette where the file is one with a cut last sector or with padding, else the file's own.
 * A diskette and 16 bytes more is an ATR with a broken header. */
static size_t intended_size(const uint8_t *bytes, size_t size)
{
    enum { MAX_PADDING = 4096 };
    if (is_usual_size(size, 128) || is_usual_size(size, 256))
        return size;
    const size_t usual[] = {xfd_size(GEOMETRY_SD, BOOT_PACKED), xfd_size(GEOMETRY_ED, BOOT_PACKED),
                            xfd_size(GEOMETRY_DD, BOOT_SLOTS), xfd_size(GEOMETRY_DD, BOOT_PACKED)};
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (size < usual[i] ? usual[i] - size < 128
                            : size - usual[i] != HEADER_SIZE && size - usual[i] <= MAX_PADDING &&
                                  is_padding(bytes + usual[i], size - usual[i]))
            return usual[i];
    }
    return size;
}

/* With no signature to go by, it must be as long as a diskette, or be whole sectors that start like a boot
 * disk or a blank one. */
bool xfd_recognise(const uint8_t *bytes, size_t size)
{
    size = intended_size(bytes, size);
    if (is_usual_size(size, 128) || is_usual_size(size, 256))
        return true;
    enum boot_layout layout;
    if (size % 128 != 0 || xfd_geometry(size, &layout).sector_count > DISKETTE_MAX_SECTORS)
        return false;
    enum { BOOT_COUNT_AT = 1, LOAD_PAGE_AT = 3, FIRST_ROM_PAGE = 0xC0 };
    bool plain_start = bytes[0] == 0 || (bytes[0] != 0xFF && bytes[BOOT_COUNT_AT] <= DISKETTE_BOOT_SECTORS);
    bool boots = plain_start && bytes[BOOT_COUNT_AT] != 0 && bytes[BOOT_COUNT_AT] <= size / 128 &&
                 bytes[LOAD_PAGE_AT] != 0 && bytes[LOAD_PAGE_AT] < FIRST_ROM_PAGE;
    return boots || (size > xfd_size(GEOMETRY_SD, BOOT_PACKED) / 2 && is_filled(bytes, 128, 0));
}

bool xfd_decode(struct decoding *decoding)
{
    size_t size = intended_size(decoding->bytes, decoding->size);
    enum boot_layout *layout = &decoding->container->boot_layout;
    struct geometry geometry = xfd_geometry(size, layout);
    /* Slots are what other programs expect, should the disk be formatted in double density. */
    *layout = geometry.sector_size == 256 ? guess_layout(decoding->bytes, decoding->size, size) : BOOT_SLOTS;
    if (!is_usual_count(geometry.sector_count, geometry.sector_size))
        remarks_add(decoding->assumed, "no header and an unusual size; taking it as %u sectors of %u bytes",
                    geometry.sector_count, geometry.sector_size);
    remark_on_size(decoding->assumed, geometry, *layout, decoding->size, size);
    return take_sectors(decoding, decoding->bytes, decoding->size, geometry);
}
