/* Takes the computer's sound as it is made, and streams it to a WAV file. */
#ifndef FRONTEND_RIG_RECORDER_H
#define FRONTEND_RIG_RECORDER_H

#include "frontend/rig/rig.h"

struct recorder;

/* With a NULL `path` the sound is mixed, and written nowhere. */
struct recorder *recorder_create(struct machine *machine, const char *path, struct error *error);
void recorder_destroy(struct recorder *recorder);

/* Hands the samples to `hear` as well. */
void recorder_share(struct recorder *recorder, rig_hearer *hear, void *context);

/* Call at least ten times in an emulated second. */
void recorder_take(struct recorder *recorder);

/* Completes and closes the file. False where any write failed. */
bool recorder_finish(struct recorder *recorder, struct error *error);

#endif
