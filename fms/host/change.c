/* Writing, removing, renaming and locking files. */
#include "fms/host/lookup.h"

#include <stdio.h>
#include <string.h>

static bool is_root(const struct filesystem *fs, const struct item *folder)
{
    return folder == fs->survey->items;
}

static bool may_change(struct filesystem *fs, const struct item *folder, struct error *error)
{
    if (fs->kind == FS_DOS1)
        return error_set(error, "DOS 1 disks are only read; copy the files to a dos2 disk");
    if (fs->survey->is_partial || folder->flaw.rule || folder->shared)
        return error_set(error, "the directory is damaged; copy the files to a new disk");
    return true;
}

static bool may_alter(const struct item *item, struct error *error)
{
    return !item->node.locked || error_set(error, "%s is locked; unlock it first", item->path);
}

static bool find_existing(struct filesystem *fs, const char *path, struct place *place, struct error *error)
{
    return lookup_item(fs, path, error) && lookup_place(fs, path, place, error) && place->item &&
           may_change(fs, place->folder, error);
}

static bool take_name(const struct filesystem *fs, const char *text, struct node *node, struct error *error)
{
    char name[FS_PATH_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)path_name_length(text), text);
    return name_from_text(fs->kind, name, node->name, error);
}

/* Erases the entry, and frees those of its sectors that nothing else uses. Items do not outlive this. */
static void discard(struct filesystem *fs, const struct place *place)
{
    struct item gone = *place->item;
    folder_erase(fs, place->folder, &gone.node);
    fs->survey->is_current = false;
    const struct survey *survey = survey_get(fs);
    survey_trace(fs, &gone);
    for (unsigned i = 0; i < fs->trail.count; i++) {
        unsigned sector = fs->trail.pieces[i].sector;
        if (sector != 0 && survey->claims[sector].role == FS_FREE)
            fs->is_free[sector] = true;
    }
}

static void update_boot(struct filesystem *fs, const struct node *old, const struct node *node, bool in_root)
{
    if (fs->layout->update_boot)
        fs->layout->update_boot(fs, old, node, in_root);
}

static bool store(struct filesystem *fs, const struct item *folder, struct node *node, const uint8_t *bytes,
                  size_t size, struct error *error)
{
    unsigned available = fs_count_free(fs, 1, fs->volume.sector_count);
    node->time = fs->time;
    if (!fs->layout->store(fs, node, bytes, size))
        return error_set(error,
                         "the disk is full: %zu bytes do not fit in %u free sectors; remove a file or use "
                         "a larger disk",
                         size, available);
    if (fs->layout->adopt)
        fs->layout->adopt(fs, node, &folder->node);
    folder_put(fs, folder, node);
    return true;
}

static bool create(struct filesystem *fs, const struct place *place, struct node *node, const uint8_t *bytes,
                   size_t size, struct error *error)
{
    if (!take_name(fs, place->name, node, error))
        return false;
    char name[FS_NAME_SIZE];
    name_to_text(fs->kind, node->name, name);
    if (survey_child(fs->survey, place->folder, name))
        return error_set(error, "%s is already on the disk", name);
    if (!folder_find_slot(fs, place->folder, &node->slot, error) ||
        !store(fs, place->folder, node, bytes, size, error))
        return false;
    update_boot(fs, NULL, node, is_root(fs, place->folder));
    return true;
}

static bool replace(struct filesystem *fs, const struct place *place, const uint8_t *bytes, size_t size,
                    struct error *error)
{
    if (place->item->node.is_folder)
        return error_set(error, "%s is a folder; give the file another name", place->item->path);
    if (!may_alter(place->item, error))
        return false;
    struct node old = place->item->node, node = {.slot = old.slot};
    memcpy(node.name, old.name, sizeof node.name);
    unsigned folder = place->item->parent; /* it lies before the file, so it keeps its number */
    discard(fs, place);
    if (!store(fs, &fs->survey->items[folder], &node, bytes, size, error))
        return false;
    update_boot(fs, &old, &node, folder == SURVEY_ROOT);
    return true;
}

static bool finish(struct filesystem *fs, bool succeeded, struct error *error)
{
    if (succeeded)
        fs->layout->store_vtoc(fs);
    return fs_finish_change(fs, succeeded, error);
}

bool fs_write(struct filesystem *fs, const char *path, const uint8_t *bytes, size_t size, struct error *error)
{
    struct place place;
    if (!lookup_place(fs, path, &place, error) || !may_change(fs, place.folder, error))
        return false;
    if (size == 0 && fs->kind == FS_DOS4)
        return error_set(error, "DOS 4 cannot hold an empty file; give it at least one byte");
    struct node node = {0};
    bool done =
        place.item ? replace(fs, &place, bytes, size, error) : create(fs, &place, &node, bytes, size, error);
    return finish(fs, done, error);
}

bool fs_make_folder(struct filesystem *fs, const char *path, struct error *error)
{
    if (fs->kind != FS_MYDOS && fs->kind != FS_SPARTA)
        return error_set(error, "%s has no folders; use a mydos or sparta disk", fs_kind_title(fs->kind));
    struct place place;
    if (!lookup_place(fs, path, &place, error) || !may_change(fs, place.folder, error))
        return false;
    if (strlen(place.folder->path) + 2 * FS_NAME_SIZE >= FS_PATH_SIZE)
        return error_set(error, "the folder would lie too deep; make it nearer the root");
    struct node node = {.is_folder = true};
    return finish(fs, create(fs, &place, &node, NULL, 0, error), error);
}

bool fs_remove(struct filesystem *fs, const char *path, struct error *error)
{
    struct place place;
    if (!find_existing(fs, path, &place, error) || !may_alter(place.item, error))
        return false;
    if (fs->survey->items + place.item->end > place.item + 1)
        return error_set(error, "the folder %s is not empty; remove its files first", place.item->path);
    update_boot(fs, &place.item->node, NULL, is_root(fs, place.folder));
    discard(fs, &place);
    return finish(fs, true, error);
}

static bool move(struct filesystem *fs, const struct place *from, const struct item *folder,
                 struct node *node, struct error *error)
{
    const struct item *item = from->item;
    if (folder >= item && folder < fs->survey->items + item->end)
        return error_set(error, "%s cannot move into itself", item->path);
    if (item->flaw.rule || item->shared || item->misnumbered || node->unclosed)
        return error_set(error, "%s is damaged, so it cannot move to another folder", item->path);
    if (!folder_find_slot(fs, folder, &node->slot, error))
        return false;
    folder_erase(fs, from->folder, &item->node);
    fs->layout->store_vtoc(fs); /* the folder may have grown */
    return true;
}

bool fs_rename(struct filesystem *fs, const char *path, const char *new_path, struct error *error)
{
    struct place from, to;
    if (!find_existing(fs, path, &from, error) || !may_alter(from.item, error) ||
        !lookup_place(fs, new_path, &to, error) || !may_change(fs, to.folder, error))
        return false;
    struct node node = from.item->node;
    if (!take_name(fs, to.name, &node, error))
        return false;
    char name[FS_NAME_SIZE];
    name_to_text(fs->kind, node.name, name);
    const struct item *other = survey_child(fs->survey, to.folder, name);
    if (other && other != from.item)
        return error_set(error, "%s is already on the disk; remove it first", other->path);
    if (to.folder != from.folder && !move(fs, &from, to.folder, &node, error))
        return fs_finish_change(fs, false, error);
    bool is_sound = !from.item->flaw.rule && !from.item->shared;
    if (fs->layout->adopt && (node.is_folder ? is_sound : to.folder != from.folder))
        fs->layout->adopt(fs, &node, &to.folder->node);
    folder_put(fs, to.folder, &node);
    return fs_finish_change(fs, true, error);
}

bool fs_set_locked(struct filesystem *fs, const char *path, bool locked, struct error *error)
{
    struct place place;
    if (!find_existing(fs, path, &place, error))
        return false;
    struct node node = place.item->node;
    node.locked = locked;
    folder_put(fs, place.folder, &node);
    return fs_finish_change(fs, true, error);
}
