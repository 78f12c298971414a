#include "fms/host/dos2.h"

#include <string.h>

enum { ENTRY_FLAGS = 0, ENTRY_COUNT = 1, ENTRY_FIRST = 3, ENTRY_NAME = 5 };

enum {
    FLAG_OPEN = 0x01,       /* without FLAG_IN_USE: a DOS 2.5 file that DOS 2.0 must not see */
    FLAG_DOS2 = 0x02,       /* clear in a file that DOS 1 wrote */
    FLAG_LONG_LINKS = 0x04, /* MyDOS */
    FLAG_FOLDER = 0x10,     /* MyDOS */
    FLAG_LOCKED = 0x20,
    FLAG_IN_USE = 0x40,
    FLAG_DELETED = 0x80,
};

/* The last bytes of a data sector. */
enum { LINK_HIGH, LINK_LOW, LINK_COUNT, LINK_SIZE };
enum { SHORT_SECTOR = 0x80 };

/* Sector 1, as "Inside Atari DOS" and the DOS 2.5 memory map give it. */
enum { BOOT_JUMP = 6, BOOT_HAS_DOS = 14, BOOT_DOS_SECTOR = 15, BOOT_LINK_OFFSET = 17 };

static unsigned capacity(const struct filesystem *fs)
{
    return fs->volume.sector_size - LINK_SIZE;
}

static unsigned root(struct filesystem *fs)
{
    (void)fs;
    return DOS2_DIRECTORY;
}

static enum slot_state decode(struct filesystem *fs, const uint8_t *entry, struct node *node)
{
    (void)fs;
    unsigned flags = entry[ENTRY_FLAGS];
    if (flags == 0)
        return SLOT_END;
    if (flags & FLAG_DELETED)
        return SLOT_FREE;
    node->flags = flags;
    node->sectors = load_word(entry + ENTRY_COUNT);
    node->first = load_word(entry + ENTRY_FIRST);
    node->is_folder = flags & FLAG_FOLDER;
    node->locked = flags & FLAG_LOCKED;
    node->unclosed = flags & FLAG_OPEN && flags & FLAG_IN_USE && !node->is_folder;
    memcpy(node->name, entry + ENTRY_NAME, NAME_SHORT);
    return SLOT_USED;
}

static void encode(struct filesystem *fs, const struct node *node, uint8_t *entry)
{
    (void)fs;
    unsigned flags = (node->flags & ~(unsigned)FLAG_LOCKED) | (node->locked ? FLAG_LOCKED : 0);
    if (flags & FLAG_IN_USE && !node->unclosed)
        flags &= ~(unsigned)FLAG_OPEN;
    entry[ENTRY_FLAGS] = (uint8_t)(flags ? flags : FLAG_IN_USE);
    store_word(entry + ENTRY_COUNT, node->sectors);
    store_word(entry + ENTRY_FIRST, node->first);
    memcpy(entry + ENTRY_NAME, node->name, NAME_SHORT);
}

static void erase(uint8_t *entry)
{
    entry[ENTRY_FLAGS] = FLAG_DELETED;
}

static unsigned next_sector(const struct node *node, const uint8_t *link)
{
    return (node->flags & FLAG_LONG_LINKS ? link[LINK_HIGH] : link[LINK_HIGH] & 3u) << 8 | link[LINK_LOW];
}

static void set_link(struct filesystem *fs, const struct node *node, unsigned sector, unsigned next)
{
    uint8_t *link = volume_change(&fs->volume, sector) + capacity(fs);
    link[LINK_HIGH] = (uint8_t)((node->flags & FLAG_LONG_LINKS ? 0 : node->slot << 2) | next >> 8);
    link[LINK_LOW] = (uint8_t)next;
}

static unsigned bytes_in_sector(const struct filesystem *fs, const struct node *node, const uint8_t *link)
{
    unsigned count = link[LINK_COUNT];
    if (fs->volume.sector_size > 128)
        return count;
    /* DOS 1 numbers its full sectors here, and gives a count only in a short one. */
    bool is_dos1 =
        !(node->flags & (FLAG_DOS2 | FLAG_LONG_LINKS)) && (fs->kind == FS_DOS1 || next_sector(node, link));
    return is_dos1 && !(count & SHORT_SECTOR) ? capacity(fs) : count & ~(unsigned)SHORT_SECTOR;
}

static void trace_file(struct filesystem *fs, const struct node *node)
{
    struct trail *trail = &fs->trail;
    /* An entry with neither sectors nor a start is a line of text in the listing. */
    if (node->first == 0 && node->sectors == 0)
        return;
    unsigned sector = node->first;
    do {
        const uint8_t *link = volume_read(&fs->volume, sector) + capacity(fs);
        bool is_foreign = !(node->flags & FLAG_LONG_LINKS) && link[LINK_HIGH] >> 2 != node->slot;
        unsigned length = bytes_in_sector(fs, node, link), next = next_sector(node, link);
        if (node->unclosed && (is_foreign || length == 0))
            return;
        if (length > capacity(fs))
            trail_fail(trail, "count", "sector %u counts %u bytes, more than it holds", sector, length);
        if (!trail_add(trail, sector, 0, length))
            return;
        if (is_foreign && !trail->misnumbered)
            trail->misnumbered = sector;
        sector = next;
    } while (sector != 0);
}

static void trace(struct filesystem *fs, const struct node *node)
{
    if (!node->is_folder) {
        trace_file(fs, node);
        return;
    }
    for (unsigned i = 0; i < DOS2_DIRECTORY_SECTORS; i++)
        trail_add(&fs->trail, node->first + i, 0, DOS2_DIRECTORY_BYTES);
}

/* A folder is eight sectors in a row. */
static bool store_folder(struct filesystem *fs, struct node *node)
{
    unsigned first = 0, count = 0;
    while (count < DOS2_DIRECTORY_SECTORS) {
        unsigned sector = fs_allocate(fs);
        if (sector == 0)
            return false;
        if (sector != first + count) {
            while (count > 0)
                fs->is_free[first + --count] = true;
            first = sector;
        }
        count++;
    }
    for (unsigned i = 0; i < count; i++)
        volume_blank(&fs->volume, first + i);
    node->flags = FLAG_FOLDER;
    node->first = first;
    node->sectors = count;
    return true;
}

static bool store(struct filesystem *fs, struct node *node, const uint8_t *bytes, size_t size)
{
    if (node->is_folder)
        return store_folder(fs, node);
    node->flags = FLAG_IN_USE | FLAG_DOS2 | (dos2_has_long_links(fs) ? FLAG_LONG_LINKS : 0);
    node->first = fs_allocate(fs);
    for (unsigned sector = node->first; sector != 0;) {
        size_t part = size < capacity(fs) ? size : capacity(fs);
        uint8_t *data = volume_blank(&fs->volume, sector);
        if (part > 0)
            memcpy(data, bytes + (size_t)node->sectors * capacity(fs), part);
        data[capacity(fs) + LINK_COUNT] = (uint8_t)part;
        node->sectors++;
        size -= part;
        if (fs->kind == FS_DOS25 && sector > DOS2_LAST_SECTOR)
            node->flags = FLAG_DOS2 | FLAG_OPEN;
        unsigned next = size > 0 ? fs_allocate(fs) : 0;
        set_link(fs, node, sector, next);
        sector = next;
    }
    return node->first != 0 && size == 0;
}

static void relink(struct filesystem *fs, const struct node *node)
{
    const struct trail *trail = &fs->trail;
    for (unsigned i = 0; i < trail->count; i++)
        set_link(fs, node, trail->pieces[i].sector, i + 1 < trail->count ? trail->pieces[i + 1].sector : 0);
}

static void adopt(struct filesystem *fs, const struct node *node, const struct node *folder)
{
    (void)folder;
    if (node->is_folder)
        return;
    trail_renew_allowance(&fs->trail);
    trail_start(&fs->trail);
    trace_file(fs, node);
    relink(fs, node);
}

static void update_boot(struct filesystem *fs, const struct node *old, const struct node *node, bool in_root)
{
    static const uint8_t jump_past_settings[] = {0x4C, 0x14, 0x07};
    const struct node *file = node ? node : old;
    if (!in_root || file->is_folder || memcmp(file->name, "DOS     SYS", NAME_SHORT) != 0 ||
        memcmp(volume_read(&fs->volume, 1) + BOOT_JUMP, jump_past_settings, sizeof jump_past_settings) != 0)
        return;
    uint8_t *boot = volume_change(&fs->volume, 1);
    boot[BOOT_HAS_DOS] = (uint8_t)(node ? fs->volume.sector_size / 128 : 0);
    if (node) {
        store_word(boot + BOOT_DOS_SECTOR, node->first);
        boot[BOOT_LINK_OFFSET] = (uint8_t)capacity(fs);
    }
}

const struct layout layout_dos2 = {
    .entry_size = DOS2_ENTRY_SIZE,
    .has_sector_counts = true,
    .recognise = dos2_recognise,
    .format = dos2_format,
    .claim_system = dos2_claim_system,
    .root = root,
    .load_vtoc = dos2_load_vtoc,
    .store_vtoc = dos2_store_vtoc,
    .decode = decode,
    .encode = encode,
    .erase = erase,
    .trace = trace,
    .store = store,
    .adopt = adopt,
    .relink = relink,
    .update_boot = update_boot,
};
