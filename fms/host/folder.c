/* Writing directory entries. */
#include "fms/host/survey.h"

#include <stdlib.h>

bool folder_find_slot(struct filesystem *fs, const struct item *folder, unsigned *slot, struct error *error)
{
    const struct layout *layout = fs->layout;
    survey_trace(fs, folder);
    uint8_t *bytes = trail_gather(&fs->trail);
    if (!bytes)
        return error_set(error, "out of memory");
    size_t slots = fs->trail.size / layout->entry_size;
    struct node node;
    for (*slot = layout->first_slot; *slot < slots; ++*slot)
        if (layout->decode(fs, bytes + (size_t)*slot * layout->entry_size, &node) != SLOT_USED)
            break;
    free(bytes);
    if (*slot < slots || (layout->grow_folder && layout->grow_folder(fs, &folder->node)))
        return true;
    if (layout->grow_folder && fs->next_free > fs->volume.sector_count)
        return error_set(error, "the disk is full; remove a file or use a larger disk");
    return error_set(error, "the directory is full (%zu entries); remove a file", slots - layout->first_slot);
}

static void write_entry(struct filesystem *fs, const struct item *folder, unsigned slot, const uint8_t *entry)
{
    survey_trace(fs, folder);
    trail_overwrite(&fs->trail, (size_t)slot * fs->layout->entry_size, entry, fs->layout->entry_size);
}

void folder_put(struct filesystem *fs, const struct item *folder, const struct node *node)
{
    uint8_t entry[LAYOUT_MAX_ENTRY_SIZE] = {0};
    fs->layout->encode(fs, node, entry);
    write_entry(fs, folder, node->slot, entry);
}

void folder_erase(struct filesystem *fs, const struct item *folder, const struct node *node)
{
    uint8_t entry[LAYOUT_MAX_ENTRY_SIZE] = {0};
    fs->layout->encode(fs, node, entry);
    fs->layout->erase(entry);
    write_entry(fs, folder, node->slot, entry);
}
