/* The sound card. Its clock and the host's never agree exactly, so the card steers the speed of the run by a
 * fraction of a percent; no sample is then dropped or made up. Without a card all of this does nothing. */
#ifndef FRONTEND_WINDOW_AUDIO_H
#define FRONTEND_WINDOW_AUDIO_H

#include "frontend/window/sdl_library.h"

struct audio {
    const struct sdl *sdl;
    SDL_AudioDeviceID device; /* 0 for none */
    int rate;
    uint32_t played_at_ms;
    double target_seconds; /* for the queue */
    double queued_seconds; /* smoothed */
};

/* False where there is no card. */
bool audio_open(struct audio *audio, const struct sdl *sdl, int rate);
void audio_close(struct audio *audio);

void audio_play(struct audio *audio, const int16_t *samples, size_t count);

/* Emulated seconds for each second of the host's: close to 1. */
double audio_speed(const struct audio *audio);

#endif
