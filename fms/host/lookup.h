/* From a user's path to an item of the survey. */
#ifndef FMS_HOST_LOOKUP_H
#define FMS_HOST_LOOKUP_H

#include "fms/host/survey.h"

struct place {
    const struct item *folder;
    const struct item *item; /* NULL where the folder has nothing of that name */
    const char *name;        /* the last in the path */
};

bool lookup_place(struct filesystem *fs, const char *path, struct place *place, struct error *error);
const struct item *lookup_item(struct filesystem *fs, const char *path, struct error *error);

#endif
