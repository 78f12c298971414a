#include "fms/host/survey.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const role_names[] = {
    [FS_FREE] = "free",           [FS_BOOT] = "boot", [FS_VTOC] = "VTOC",
    [FS_DIRECTORY] = "directory", [FS_LOST] = "lost", [FS_RESERVED] = "reserved",
};

struct survey *survey_create(unsigned sector_count)
{
    return calloc(1, sizeof(struct survey) + (sector_count + 1) * sizeof(struct claim));
}

static void forget_items(struct survey *survey)
{
    while (survey->count > 0)
        free(survey->items[--survey->count].path);
}

void survey_destroy(struct survey *survey)
{
    if (!survey)
        return;
    forget_items(survey);
    free(survey->items);
    free(survey);
}

static const char *claim_name(const struct survey *survey, struct claim claim)
{
    return claim.item == SURVEY_ROOT ? role_names[claim.role == FS_FILE_MAP ? FS_DIRECTORY : claim.role]
                                     : survey->items[claim.item].path;
}

void survey_claim(struct filesystem *fs, unsigned first, unsigned last, enum fs_role role)
{
    for (unsigned sector = first; sector <= last && sector <= fs->volume.sector_count; sector++)
        if (fs->survey->claims[sector].role == FS_FREE && !(role == FS_RESERVED && fs->is_free[sector]))
            fs->survey->claims[sector].role = (uint8_t)role;
}

static bool is_taken(struct claim claim)
{
    return claim.role != FS_FREE && claim.role != FS_RESERVED;
}

static void note_shared(struct item *item, unsigned sector, const char *other)
{
    if (!item->shared) {
        item->shared = sector;
        item->shared_with = other;
    }
}

static void claim_trail(struct filesystem *fs, unsigned index)
{
    struct survey *survey = fs->survey;
    struct item *item = &survey->items[index];
    const struct trail *trail = &fs->trail;
    item->flaw = trail->flaw;
    item->misnumbered = trail->misnumbered;
    for (unsigned i = 0; i < trail->count; i++) {
        const struct piece *piece = &trail->pieces[i];
        struct claim *claim = &survey->claims[piece->sector];
        /* The DOS never finished such a file, and may since have given the rest of its chain away. */
        if (item->node.unclosed && is_taken(*claim))
            break;
        item->size += piece->length;
        if (piece->sector == 0)
            continue;
        item->sectors++;
        if (is_taken(*claim)) {
            note_shared(item, piece->sector, claim_name(survey, *claim));
            if (claim->item != SURVEY_ROOT)
                note_shared(&survey->items[claim->item], piece->sector, item->path);
        } else {
            claim->role = piece->is_map ? FS_FILE_MAP : item->node.is_folder ? FS_DIRECTORY : FS_FILE;
            claim->item = (uint16_t)index;
        }
    }
}

static void follow(struct filesystem *fs, unsigned index)
{
    trail_start(&fs->trail);
    fs->layout->trace(fs, &fs->survey->items[index].node);
    claim_trail(fs, index);
}

static bool add_item(struct survey *survey, unsigned parent, const struct node *node, const char *name)
{
    if (survey->count == survey->capacity) {
        unsigned capacity = survey->capacity ? survey->capacity * 2 : 64;
        struct item *items =
            capacity > SURVEY_MAX_ITEMS ? NULL : realloc(survey->items, capacity * sizeof *items);
        if (!items)
            return false;
        survey->items = items;
        survey->capacity = capacity;
    }
    char text[FS_PATH_SIZE];
    int start = parent == SURVEY_ROOT ? 0 : snprintf(text, sizeof text, "%s/", survey->items[parent].path);
    snprintf(text + start, sizeof text - (size_t)start, "%s", name);
    char *path = strdup(text);
    if (!path)
        return false;
    unsigned index = survey->count++;
    survey->items[index] =
        (struct item){.node = *node, .path = path, .name = path + start, .parent = parent, .end = index + 1};
    return true;
}

struct listed {
    struct node node;
    char name[FS_NAME_SIZE];
    unsigned namesakes; /* entries of the same name that come before it */
};

static int by_slot(const void *left, const void *right)
{
    return (int)((const struct listed *)left)->node.slot - (int)((const struct listed *)right)->node.slot;
}

static int by_name(const void *left, const void *right)
{
    const struct listed *a = left, *b = right;
    int order = strcasecmp(a->name, b->name);
    if (order == 0)
        order = a->node.unclosed - b->node.unclosed;
    return order ? order : by_slot(left, right);
}

/* DOS 2 lets a rename make two files of one name, and does not see an unclosed one. The file that it would
 * find keeps the name, and numbering the others keeps each within reach. */
static void number_namesakes(struct listed *list, unsigned count)
{
    qsort(list, count, sizeof *list, by_name);
    for (unsigned i = 1; i < count; i++)
        if (strcasecmp(list[i].name, list[i - 1].name) == 0)
            list[i].namesakes = list[i - 1].namesakes + 1;
    qsort(list, count, sizeof *list, by_slot);
    for (unsigned i = 0; i < count; i++) {
        size_t length = strlen(list[i].name);
        if (list[i].namesakes)
            snprintf(list[i].name + length, FS_NAME_SIZE - length, "~%u", list[i].namesakes + 1);
    }
}

/* The entries of the folder in fs->trail. The caller frees them. */
static struct listed *list_folder(struct filesystem *fs, unsigned *count)
{
    const struct layout *layout = fs->layout;
    size_t slots = fs->trail.size / layout->entry_size;
    if (slots > SURVEY_MAX_ITEMS) {
        slots = SURVEY_MAX_ITEMS;
        fs->survey->is_partial = true;
    }
    uint8_t *bytes = trail_gather(&fs->trail);
    struct listed *list = bytes ? malloc((slots + 1) * sizeof *list) : NULL;
    *count = 0;
    for (unsigned slot = layout->first_slot; list && slot < slots; slot++) {
        struct listed *listed = &list[*count];
        *listed = (struct listed){.node.slot = slot};
        enum slot_state state = layout->decode(fs, bytes + (size_t)slot * layout->entry_size, &listed->node);
        if (state == SLOT_END)
            break;
        if (state == SLOT_USED) {
            name_to_text(fs->kind, listed->node.name, listed->name);
            ++*count;
        }
    }
    free(bytes);
    if (list)
        number_namesakes(list, *count);
    return list;
}

static bool may_enter(struct survey *survey, unsigned index)
{
    struct item *folder = &survey->items[index];
    if (strlen(folder->path) + FS_NAME_SIZE >= FS_PATH_SIZE) {
        folder->flaw = (struct flaw){"depth", "it lies too deep among folders"};
        survey->is_partial = true;
        return false;
    }
    /* A folder that starts where another does would be listed twice, or for ever. */
    return index == SURVEY_ROOT || (folder->sectors > 0 && survey->claims[folder->node.first].item == index);
}

static void survey_folder(struct filesystem *fs, unsigned index)
{
    struct survey *survey = fs->survey;
    follow(fs, index);
    if (!may_enter(survey, index))
        return;
    unsigned count;
    struct listed *list = list_folder(fs, &count);
    survey->is_partial |= !list;
    for (unsigned i = 0; list && i < count; i++) {
        unsigned child = survey->count;
        if (!add_item(survey, index, &list[i].node, list[i].name)) {
            survey->is_partial = true;
            break;
        }
        survey->items[child].is_namesake = list[i].namesakes > 0;
        if (list[i].node.is_folder)
            survey_folder(fs, child);
    }
    free(list);
    survey->items[index].end = survey->count;
}

static void follow_files(struct filesystem *fs, bool unclosed)
{
    for (unsigned i = 0; i < fs->survey->count; i++) {
        const struct node *node = &fs->survey->items[i].node;
        if (!node->is_folder && node->unclosed == unclosed)
            follow(fs, i);
    }
}

const struct survey *survey_get(struct filesystem *fs)
{
    struct survey *survey = fs->survey;
    if (survey->is_current)
        return survey;
    unsigned sectors = fs->volume.sector_count;
    forget_items(survey);
    memset(survey->claims, 0, (sectors + 1) * sizeof *survey->claims);
    memset(fs->is_free, 0, (sectors + 1) * sizeof *fs->is_free);
    fs->next_free = 1;
    survey->info = (struct fs_info){.kind = fs->kind};
    fs->layout->load_vtoc(fs, &survey->info);
    fs->layout->claim_system(fs);

    trail_renew_allowance(&fs->trail);
    struct node root = {.first = fs->layout->root(fs), .is_folder = true};
    survey->is_partial = !add_item(survey, SURVEY_ROOT, &root, "");
    if (!survey->is_partial)
        survey_folder(fs, SURVEY_ROOT);
    follow_files(fs, false);
    follow_files(fs, true);
    survey->is_partial |= fs->trail.allowance == 0;
    survey->is_current = true;
    return survey;
}

void survey_trace(struct filesystem *fs, const struct item *item)
{
    struct trail *trail = &fs->trail;
    trail_renew_allowance(trail);
    trail_start(trail);
    fs->layout->trace(fs, &item->node);
    while (item->node.unclosed && trail->count > item->sectors && trail->size >= item->size)
        trail->size -= trail->pieces[--trail->count].length;
}

const struct item *survey_child(const struct survey *survey, const struct item *folder, const char *path)
{
    size_t length = path_name_length(path);
    const struct item *end = survey->items + folder->end;
    for (const struct item *item = folder + 1; item < end; item = survey->items + item->end)
        if (strncasecmp(item->name, path, length) == 0 && item->name[length] == '\0')
            return item;
    return NULL;
}

struct fs_owner fs_sector_owner(struct filesystem *fs, unsigned sector)
{
    const struct survey *survey = survey_get(fs);
    struct claim claim = {.role = FS_RESERVED};
    if (volume_has(&fs->volume, sector)) {
        claim = survey->claims[sector];
        if (claim.role == FS_FREE && !fs->is_free[sector])
            claim.role = FS_LOST;
    }
    return (struct fs_owner){claim.role, claim_name(survey, claim)};
}

unsigned fs_allocate(struct filesystem *fs)
{
    for (; fs->next_free <= fs->volume.sector_count; fs->next_free++) {
        unsigned sector = fs->next_free;
        if (fs->is_free[sector] && fs->survey->claims[sector].role == FS_FREE &&
            volume_is_readable(&fs->volume, sector)) {
            fs->is_free[sector] = false;
            return sector;
        }
    }
    return 0;
}

unsigned fs_count_free(const struct filesystem *fs, unsigned first, unsigned last)
{
    unsigned count = 0;
    for (unsigned sector = first; sector <= last && sector <= fs->volume.sector_count; sector++)
        count += fs->is_free[sector];
    return count;
}
