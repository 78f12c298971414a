/* One pass over a whole disk: every file and folder, and who uses each sector. Listing, looking up, checking
 * and allocating all answer from it, so only this pass has to cope with a damaged tree. */
#ifndef FMS_HOST_SURVEY_H
#define FMS_HOST_SURVEY_H

#include "fms/host/layout.h"

enum { SURVEY_ROOT = 0, SURVEY_MAX_ITEMS = 32768 };

/* Items lie in the order of a walk, so a folder's contents are those after it and before its `end`. */
struct item {
    struct node node;
    char *path;
    const char *name; /* within path */
    unsigned parent, end;
    bool is_namesake; /* another entry has its name, so it goes by NAME~2 */

    size_t size;
    unsigned sectors; /* that were followed */
    struct flaw flaw;
    unsigned misnumbered;
    unsigned shared; /* the first sector that something else uses too, or 0 */
    const char *shared_with;
};

struct claim {
    uint8_t role;
    uint16_t item;
};

struct survey {
    bool is_current;
    bool is_partial; /* it gave up, so a sector with no owner may still be in use */
    struct item *items;
    unsigned count, capacity;
    struct fs_info info;
    struct claim claims[]; /* by sector */
};

struct survey *survey_create(unsigned sector_count);
void survey_destroy(struct survey *survey);

/* Surveys the disk unless fs->survey->is_current, and loads fs->is_free with it. */
const struct survey *survey_get(struct filesystem *fs);

/* Fills fs->trail with the sectors that the item was given. */
void survey_trace(struct filesystem *fs, const struct item *item);

/* The item for the first name of `path`, or NULL. */
const struct item *survey_child(const struct survey *survey, const struct item *folder, const char *path);

/* Directory entries. Each leaves the folder's sectors in fs->trail. */
bool folder_find_slot(struct filesystem *fs, const struct item *folder, unsigned *slot, struct error *error);
void folder_put(struct filesystem *fs, const struct item *folder, const struct node *node);
void folder_erase(struct filesystem *fs, const struct item *folder, const struct node *node);

#endif
