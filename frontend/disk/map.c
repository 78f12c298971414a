/* siolab disk map: a character for each sector, and then who has which. */
#include "frontend/disk/job.h"

#include <stdlib.h>
#include <string.h>

enum { ROW_WIDTH = 80, NAME_WIDTH = 14 };

/* Sectors in a row that have one owner. */
struct run {
    unsigned first, last;
    const char *name;
    char symbol; /* 0 for a file or folder, until it gets a letter */
};

static char fixed_symbol(struct fs_owner owner)
{
    switch (owner.role) {
    case FS_FREE: return '.';
    case FS_BOOT: return '!';
    case FS_VTOC: return '%';
    case FS_RESERVED: return '-';
    case FS_LOST: return '?';
    default: return strcmp(owner.name, "directory") == 0 ? '#' : 0;
    }
}

static size_t find_runs(struct filesystem *fs, unsigned sectors, struct run *runs)
{
    size_t count = 0;
    for (unsigned sector = 1; sector <= sectors; sector++) {
        struct fs_owner owner = fs_sector_owner(fs, sector);
        if (count == 0 || strcmp(runs[count - 1].name, owner.name) != 0)
            runs[count++] = (struct run){sector, sector, owner.name, fixed_symbol(owner)};
        runs[count - 1].last = sector;
    }
    return count;
}

static int by_owner(const void *left, const void *right)
{
    const struct run *a = left, *b = right;
    int order = !a->symbol != !b->symbol ? !a->symbol - !b->symbol : strcmp(a->name, b->name);
    return order ? order : (int)a->first - (int)b->first;
}

static bool starts_owner(const struct run *runs, size_t index)
{
    return index == 0 || strcmp(runs[index].name, runs[index - 1].name) != 0;
}

static void assign_symbols(struct run *runs, size_t count, char *symbols)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    size_t owners = 0;
    for (size_t i = 0; i < count; i++) {
        struct run *run = &runs[i];
        if (!starts_owner(runs, i))
            run->symbol = run[-1].symbol;
        else if (!run->symbol)
            run->symbol = letters[owners++ % (sizeof letters - 1)];
        memset(symbols + run->first, run->symbol, run->last - run->first + 1);
    }
}

/* A group is a track, where the disk has tracks. */
static void print_grid(const char *symbols, struct geometry geometry)
{
    unsigned group = geometry.sector_count == 1040 ? 26 : geometry.sector_count % 720 == 0 ? 18 : 16;
    unsigned row = (ROW_WIDTH - 4) / (group + 1) * group;
    for (unsigned sector = 1; sector <= geometry.sector_count; sector++) {
        if ((sector - 1) % row == 0)
            printf("%*u", geometry.sector_count > 9999 ? 5 : 4, sector);
        if ((sector - 1) % group == 0)
            putchar(' ');
        putchar(symbols[sector]);
        if (sector % row == 0 || sector == geometry.sector_count)
            putchar('\n');
    }
}

static void print_legend(const struct run *runs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct run *run = &runs[i];
        if (starts_owner(runs, i))
            printf("\n%c  %-*s %u", run->symbol, NAME_WIDTH, run->name, run->first);
        else
            printf(", %u", run->first);
        if (run->last > run->first)
            printf("-%u", run->last);
    }
    putchar('\n');
}

bool disk_map(struct disk_job *job)
{
    if (!job_open(job, IMAGE_READ))
        return false;
    struct geometry geometry = job->image->diskette->geometry;
    struct run *runs = calloc(geometry.sector_count, sizeof *runs);
    char *symbols = calloc(geometry.sector_count + 1, 1);
    bool has_memory = runs && symbols;
    if (has_memory) {
        size_t count = find_runs(job->fs, geometry.sector_count, runs);
        qsort(runs, count, sizeof *runs, by_owner);
        assign_symbols(runs, count, symbols);
        print_grid(symbols, geometry);
        print_legend(runs, count);
    }
    free(runs);
    free(symbols);
    return has_memory || error_set(&job->error, "out of memory");
}
