/* The DOS 2 family: DOS 1, DOS 2.0S and 2.0D, OS/A+ 2, DOS 2.5 and MyDOS. Files are chains of sectors that
 * end in three link bytes. dos2.c has the files, dos2_vtoc.c the disk as a whole. */
#ifndef FMS_HOST_DOS2_H
#define FMS_HOST_DOS2_H

#include "fms/host/layout.h"

enum {
    DOS2_VTOC = 360,
    DOS2_DIRECTORY = 361,
    DOS2_DIRECTORY_SECTORS = 8,
    DOS2_DIRECTORY_BYTES = 128, /* of each sector, in double density too */
    DOS2_ENTRY_SIZE = 16,
    DOS2_LAST_SECTOR = 719,  /* that DOS 2.0 reaches */
    DOS2_LAST_LINKED = 1023, /* that ten bits reach */
};

bool dos2_recognise(struct filesystem *fs);
bool dos2_format(struct filesystem *fs, struct error *error);
void dos2_claim_system(struct filesystem *fs);
void dos2_load_vtoc(struct filesystem *fs, struct fs_info *info);
void dos2_store_vtoc(struct filesystem *fs);

/* MyDOS drops the file number from the links of a disk whose VTOC is not that of DOS 2. */
bool dos2_has_long_links(struct filesystem *fs);

#endif
