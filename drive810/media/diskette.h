/* A diskette in memory. One that fits a real drive (40 tracks on one side, or 1,440 sectors of 256 bytes on
 * two) is made of tracks, and a short one-sided image is filled up with blank sectors. Any other is a row of
 * sectors, in which a controller finds nothing. The host tools and the virtual drive use sector numbers; a
 * controller uses the tracks. Those of the second side are numbered from DISKETTE_MAX_TRACKS. */
#ifndef DRIVE810_MEDIA_DISKETTE_H
#define DRIVE810_MEDIA_DISKETTE_H

#include "core/error.h"
#include "drive810/media/track.h"

enum {
    DISKETTE_TRACKS = 40,
    DISKETTE_MAX_TRACKS = 48, /* a head can go a little further */
    DISKETTE_TRACKS_OF_BOTH_SIDES = 2 * DISKETTE_MAX_TRACKS,
    DISKETTE_MAX_SECTORS = 65535,
    DISKETTE_MAX_SECTOR_SIZE = 512,
    DISKETTE_BOOT_SECTORS = 3, /* of a disk with 256-byte sectors, these have 128 bytes on the bus */
    DISKETTE_MAX_FAULTS = 32,
    DISK_FAULT_WEAK_FROM = 64, /* the first byte that a `weak` fault spoils */
};

struct state;
struct surface;

struct geometry {
    unsigned sector_size;  /* 128, 256 or 512 */
    unsigned sector_count; /* 1 to 65,535 */
};

#define GEOMETRY_SD ((struct geometry){128, 720})
#define GEOMETRY_ED ((struct geometry){128, 1040})
#define GEOMETRY_DD ((struct geometry){256, 720})
#define GEOMETRY_DSDD ((struct geometry){256, 1440})

/* A drive that reads one reads those before it. */
enum density { DENSITY_SINGLE, DENSITY_ENHANCED, DENSITY_DOUBLE, DENSITY_TWO_SIDED, DENSITY_OTHER };

enum density geometry_density(struct geometry geometry);
const char *density_name(enum density density); /* "single density", ... */
int density_sectors_per_track(enum density density);
struct geometry density_geometry(enum density density); /* of a full diskette */
bool geometry_check(struct geometry geometry, struct error *error);

/* The bytes that sector `number` has on the bus, or 0 where there is no such sector. */
unsigned geometry_sector_bytes(struct geometry geometry, unsigned number);

/* What can be wrong with a sector, as bits. They are also the kinds of disk fault. */
enum sector_flaw {
    SECTOR_CRC = 1,
    SECTOR_MISSING = 2,
    SECTOR_DELETED = 4,
    SECTOR_WEAK = 8,
    SECTOR_LONG = 16,
    SECTOR_ID_CRC = 32, /* comes with SECTOR_MISSING; no fault */
};

struct disk_fault {
    enum sector_flaw kind;
    unsigned sector; /* 0 for all */
    unsigned count;  /* of attempts that it spoils, the firmware's retries included; 0 for always */
};

struct diskette {
    struct geometry geometry; /* follows a format, and grows when a short image is written past its end */
    bool write_protected;     /* the tab. Drives honour it; the functions below do not */
    uint64_t changes;         /* stands for the contents: every write gives it a new, higher value */
    unsigned written;         /* the one sector that the latest change touched, or 0; no part of the state */
    uint64_t random;          /* for weak bits; seed it */
    struct disk_fault faults[DISKETTE_MAX_FAULTS];
    int fault_count;
    unsigned served_sector, served_times; /* picks the next of several duplicates */
    uint8_t *row;                         /* the sectors of DENSITY_OTHER, else NULL */
    struct track tracks[DISKETTE_TRACKS_OF_BOTH_SIDES];
    uint64_t highest_changes; /* before a snapshot took it back */
    struct surface *frozen;   /* as last saved or loaded, for snapshots to share */
    bool thawed;              /* the tracks or the row may differ from that */
};

/* Formatted, with every byte 0. NULL for an impossible geometry, or without memory. */
struct diskette *diskette_new(struct geometry geometry, struct error *error);
struct diskette *diskette_clone(const struct diskette *diskette, struct error *error);
void diskette_free(struct diskette *diskette);

/* Snapshots share the tracks that have not changed between them. Loading may replace any field's data. */
void diskette_state(struct diskette *diskette, struct state *state);

/* For drive810/media/ itself: after each write, and to let go of `frozen`. */
void diskette_count_change(struct diskette *diskette);
void surface_release(void *object);

/* For drive810/media/ itself: the flaws of a field on a disk whose sectors have `sector_size` bytes, and the
 * fields that answer to a sector number, by rising angle. */
unsigned diskette_field_flaws(const struct track_sector *sector, unsigned sector_size);
int diskette_find_fields(const struct diskette *diskette, unsigned number,
                         const struct track_sector *found[TRACK_MAX_SECTORS]);

/* All `sector_size` bytes, where a boot sector has fewer on the bus. */
void diskette_read_whole(const struct diskette *diskette, unsigned number, uint8_t *bytes);
void diskette_write_whole(struct diskette *diskette, unsigned number, const uint8_t *bytes);

/* By sector number, from 1. Each moves geometry_sector_bytes() bytes. */

/* Returns the sector's flaws, so 0 for a good one, and ignores faults. Of duplicates it takes the soundest.
 * A missing sector reads as zeros. */
unsigned diskette_read(const struct diskette *diskette, unsigned number, uint8_t *bytes);

/* Mends the data field, as a drive's write does. False where the sector's ID is not there. */
bool diskette_write(struct diskette *diskette, unsigned number, const uint8_t *bytes);

/* The same for a drive without mechanics: faults act, weak bits vary and duplicates take turns. */
unsigned diskette_serve_read(struct diskette *diskette, unsigned number, uint8_t *bytes);
bool diskette_serve_write(struct diskette *diskette, unsigned number, const uint8_t *bytes);

/* Makes it a blank disk of that geometry. */
bool diskette_format(struct diskette *diskette, struct geometry geometry, struct error *error);

/* By track, for a controller. */

enum track_access { TRACK_LOOK, TRACK_READ, TRACK_WRITE };

/* The track as the head meets it, faults included; empty for any `track` that the disk lacks. Call it once
 * for each command. TRACK_READ and TRACK_WRITE count as one attempt at the sector with the ID `number`;
 * TRACK_LOOK (verify, Read Address, Read Track) counts nothing. Writes meet only `missing` faults. The
 * view's data lasts until `changes` moves or the diskette is freed. */
void diskette_view_track(struct diskette *diskette, int track, enum track_access access, int number,
                         struct track *view);

/* Points a view that was loaded from a saved state, and a copy of one of its fields, at their data again. */
void diskette_link_view(const struct diskette *diskette, int track, struct track *view,
                        struct track_sector *field);

/* Write Sector, behind the ID field with that `index`. `bytes` are in the disk's polarity. A write that
 * stopped early gives `written` below `size`, and leaves old bytes and a bad CRC. */
void diskette_write_field(struct diskette *diskette, int track, int index, uint8_t mark, const uint8_t *bytes,
                          size_t written, size_t size);

/* Write Track, once it has ended: the bytes as the controller took them from its data register, in true
 * polarity, with $F5 to $F7 and the marks still to be interpreted. Writing began at `angle_us`. More than a
 * turn overwrites its own start, and less leaves the rest of the track. */
void diskette_write_track(struct diskette *diskette, int track, bool mfm, int32_t angle_us,
                          const uint8_t *bytes, size_t count);

/* Positions for images that have none. */

/* Sector IDs in their order on the track. With a count of 0 the formatter's own order holds. */
struct interleave {
    int count;
    uint8_t order[26];
};

/* Where a drive puts the sectors when it formats. */
struct format_layout {
    int pitch_us; /* from one ID field to the next */
    int skew_us;  /* how much later each track starts than the one before */
    struct interleave interleave;
    int start_us; /* of track 0's first ID field, after the index hole */
};

/* For single, enhanced and double density. */
struct formatter {
    struct format_layout layouts[DENSITY_DOUBLE + 1];
};

/* The simplest drives for each density, which also stand for an unknown one. */
extern const struct formatter formatter_810, formatter_1050, formatter_us_doubler;

/* clang-format off */
#define ORDER_ODD_EVEN_18 {18, {1, 3, 5, 7, 9, 11, 13, 15, 17, 2, 4, 6, 8, 10, 12, 14, 16, 18}}
#define ORDER_SIXES_18 {18, {6, 12, 18, 5, 11, 17, 4, 10, 16, 3, 9, 15, 2, 8, 14, 1, 7, 13}}
#define ORDER_ODD_EVEN_26 {26, {1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26}}
/* clang-format on */

/* Lays out every track that is not `positioned` as that drive would format it. `interleave` may be NULL.
 * Fails, and changes nothing, unless the list names each sector of a track once. */
bool diskette_lay_out(struct diskette *diskette, const struct formatter *formatter,
                      const struct interleave *interleave, struct error *error);

void diskette_lay_out_plainly(struct diskette *diskette); /* as the simplest drive that reads it would */

/* Faults lie over the diskette and are never saved with it. */

unsigned diskette_faults_of(const struct diskette *diskette, unsigned number); /* without using any up */
unsigned diskette_take_faults(struct diskette *diskette, unsigned number, enum track_access access);
bool diskette_add_fault(struct diskette *diskette, struct disk_fault fault, struct error *error);
void diskette_remove_fault(struct diskette *diskette, struct disk_fault fault); /* the latest like it */
void diskette_clear_faults(struct diskette *diskette);

#endif
