/* fs_check: what the survey shows to be wrong, and the repairs that cost no data. */
#include "fms/host/survey.h"

#include <stdarg.h>
#include <stdio.h>

struct check {
    struct filesystem *fs;
    bool repair;
    fs_reporter *report;
    void *context;
    unsigned lost;  /* sectors that are marked in use and belong to nothing */
    bool keep_lost; /* they may hold the rest of a broken file */
    bool has_repaired;
};

enum verdict { HARMLESS, MENDABLE, BEYOND_REPAIR };

/* Returns whether to make the repair. */
__attribute__((format(printf, 4, 5))) static bool find(struct check *check, enum verdict verdict,
                                                       const char *rule, const char *format, ...)
{
    char text[2 * FS_PATH_SIZE + 200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct fs_finding finding = {.rule = rule,
                                 .text = text,
                                 .is_damage = verdict != HARMLESS,
                                 .can_repair = verdict == MENDABLE && check->fs->kind != FS_DOS1};
    finding.repaired = finding.can_repair && check->repair;
    check->report(check->context, &finding);
    check->has_repaired |= finding.repaired;
    return finding.repaired;
}

static const struct item *folder_of(const struct check *check, const struct item *item)
{
    return &check->fs->survey->items[item->parent];
}

static enum verdict mendable_if(const struct check *check, const struct item *item, bool condition)
{
    const struct item *folder = folder_of(check, item);
    return condition && !item->shared && !folder->shared && !folder->flaw.rule ? MENDABLE : BEYOND_REPAIR;
}

/* Makes the file exactly the sectors that were followed. */
static void settle(struct check *check, const struct item *item)
{
    struct filesystem *fs = check->fs;
    struct node node = item->node;
    if (fs->layout->relink && !node.is_folder) {
        survey_trace(fs, item);
        fs->layout->relink(fs, &node);
    }
    node.sectors = item->sectors;
    node.unclosed = false;
    folder_put(fs, folder_of(check, item), &node);
}

static void check_unclosed(struct check *check, const struct item *item)
{
    /* Once closed, it could hide the good file that has since been written under its name. */
    bool can_close =
        item->sectors == 0 || (!item->is_namesake && (check->fs->layout->relink || !item->flaw.rule));
    enum verdict verdict = mendable_if(check, item, can_close);
    check->keep_lost |= verdict != MENDABLE;
    if (!find(check, verdict, "unclosed", "%s was never closed; %zu bytes of it are on the disk", item->path,
              item->size))
        return;
    if (item->sectors == 0)
        folder_erase(check->fs, folder_of(check, item), &item->node);
    else
        settle(check, item);
}

static void check_chain(struct check *check, const struct item *item, const char *name)
{
    const struct layout *layout = check->fs->layout;
    const struct node *node = &item->node;
    bool miscounted = layout->has_sector_counts && *item->path && node->sectors != item->sectors;
    /* Where the directory's count agrees with the chain, all of the file is there. */
    enum verdict if_whole =
        mendable_if(check, item, layout->relink && !node->is_folder && !miscounted && item->sectors > 0);
    bool mend = false, is_cut_short = miscounted && node->sectors == item->sectors + check->lost;
    if (item->shared)
        find(check, BEYOND_REPAIR, "cross-link", "%s is cross-linked with %s at sector %u", name,
             item->shared_with, item->shared);
    if (item->flaw.rule)
        mend |= find(check, if_whole, item->flaw.rule, "%s: %s", name, item->flaw.text);
    if (item->misnumbered)
        mend |= find(check, if_whole, "file-number", "%s: sector %u has the wrong file number", name,
                     item->misnumbered);
    bool is_broken = item->shared || ((item->flaw.rule || item->misnumbered) && if_whole != MENDABLE);
    if (miscounted)
        mend |=
            find(check, mendable_if(check, item, !is_broken && !is_cut_short), "count",
                 "%s: the directory counts %u sectors, but it has %u", name, node->sectors, item->sectors);
    check->keep_lost |= is_broken || is_cut_short;
    if (mend)
        settle(check, item);
}

static void check_item(struct check *check, const struct item *item)
{
    if (item->is_namesake)
        find(check, HARMLESS, "name", "%s has the name of another file, which hides it from DOS", item->path);
    if (item->node.unclosed)
        check_unclosed(check, item);
    else
        check_chain(check, item, *item->path ? item->path : "the directory");
}

static bool is_lost(struct filesystem *fs, unsigned sector)
{
    return fs_sector_owner(fs, sector).role == FS_LOST;
}

static bool is_offered_in_use(struct filesystem *fs, unsigned sector)
{
    return fs->is_free[sector] && fs->survey->claims[sector].role != FS_FREE;
}

static unsigned count_sectors(struct filesystem *fs, bool (*test)(struct filesystem *, unsigned),
                              unsigned *first)
{
    unsigned count = 0;
    for (unsigned sector = fs->volume.sector_count; sector >= 1; sector--)
        if (test(fs, sector)) {
            count++;
            *first = sector;
        }
    return count;
}

static void flip_sectors(struct filesystem *fs, bool (*test)(struct filesystem *, unsigned))
{
    for (unsigned sector = 1; sector <= fs->volume.sector_count; sector++)
        if (test(fs, sector))
            fs->is_free[sector] = !fs->is_free[sector];
}

static void check_vtoc(struct check *check)
{
    struct filesystem *fs = check->fs;
    const struct fs_info *info = &fs->survey->info;
    unsigned marked = fs_count_free(fs, 1, fs->volume.sector_count), first = 0;
    if (info->has_bad_header)
        find(check, MENDABLE, "vtoc", "the VTOC does not start with its DOS's code and the disk's size");
    if (info->free_sectors != marked)
        find(check, MENDABLE, "vtoc", "the VTOC counts %u free sectors, but marks %u as free",
             info->free_sectors, marked);
    unsigned count = count_sectors(fs, is_offered_in_use, &first);
    if (count && find(check, MENDABLE, "vtoc", "the VTOC marks %u sector%s in use as free, from %u (%s)",
                      count, count == 1 ? "" : "s", first, fs_sector_owner(fs, first).name))
        flip_sectors(fs, is_offered_in_use);
    count = count_sectors(fs, is_lost, &first);
    if (count && find(check, check->keep_lost ? BEYOND_REPAIR : MENDABLE, "vtoc",
                      "the VTOC marks %u sector%s that no file holds as in use, from %u", count,
                      count == 1 ? "" : "s", first))
        flip_sectors(fs, is_lost);
}

bool fs_check(struct filesystem *fs, bool repair, fs_reporter *report, void *context, struct error *error)
{
    const struct survey *survey = survey_get(fs);
    struct check check = {.fs = fs, .report = report, .context = context};
    check.repair = repair && !survey->is_partial;
    unsigned first;
    check.lost = count_sectors(fs, is_lost, &first);
    for (unsigned i = 0; i < survey->count; i++)
        check_item(&check, &survey->items[i]);
    if (survey->is_partial)
        find(&check, BEYOND_REPAIR, "size", "the directory holds more than any disk can; the check gave up");
    else
        check_vtoc(&check);
    if (!check.has_repaired)
        return true;
    fs->layout->store_vtoc(fs);
    return fs_finish_change(fs, true, error);
}
