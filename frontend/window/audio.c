#include "frontend/window/audio.h"

#include <fcntl.h>
#include <unistd.h>

#include <math.h>

enum { DEVICE_SAMPLES = 512 };

/* The queue starts short, and grows each time that a card which takes its samples in bursts runs dry. */
#define FIRST_TARGET_SECONDS 0.08
#define TARGET_STEP_SECONDS 0.04
#define LAST_TARGET_SECONDS 0.16
#define LIMIT_SECONDS 0.3 /* a card that lets this much pile up has stalled */
#define SMOOTHING 0.02    /* for each batch of samples, which is about a frame */
#define MAX_TRIM 0.01
#define FULL_TRIM_SHORTFALL 0.25 /* of the target */

/* Where there is no sound card, ALSA prints a screenful of complaints. */
static SDL_AudioDeviceID open_quietly(const struct sdl *sdl, const SDL_AudioSpec *wanted)
{
    int messages = dup(STDERR_FILENO), nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    bool muted = messages >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    SDL_AudioDeviceID device =
        sdl->InitSubSystem(SDL_INIT_AUDIO) == 0 ? sdl->OpenAudioDevice(NULL, 0, wanted, NULL, 0) : 0;
    if (muted)
        dup2(messages, STDERR_FILENO);
    if (messages >= 0)
        close(messages);
    if (nowhere >= 0)
        close(nowhere);
    return device;
}

bool audio_open(struct audio *audio, const struct sdl *sdl, int rate)
{
    *audio = (struct audio){.sdl = sdl,
                            .rate = rate,
                            .played_at_ms = sdl->GetTicks() - 1000,
                            .target_seconds = FIRST_TARGET_SECONDS,
                            .queued_seconds = FIRST_TARGET_SECONDS};
    SDL_AudioSpec wanted = {.freq = rate, .format = AUDIO_S16SYS, .channels = 1, .samples = DEVICE_SAMPLES};
    audio->device = open_quietly(sdl, &wanted);
    if (audio->device)
        audio->sdl->PauseAudioDevice(audio->device, 0);
    return audio->device != 0;
}

void audio_close(struct audio *audio)
{
    if (audio->device)
        audio->sdl->CloseAudioDevice(audio->device);
    audio->device = 0;
}

/* After a pause or a stall, one gap is better than many small ones. */
static void refill(struct audio *audio)
{
    static const int16_t silence[DEVICE_SAMPLES];
    bool was_playing = audio->sdl->GetTicks() - audio->played_at_ms < audio->target_seconds * 1000;
    if (was_playing)
        audio->target_seconds = fmin(audio->target_seconds + TARGET_STEP_SECONDS, LAST_TARGET_SECONDS);
    for (int queued = 0; queued < audio->target_seconds * audio->rate; queued += DEVICE_SAMPLES)
        audio->sdl->QueueAudio(audio->device, silence, sizeof silence);
    audio->queued_seconds = audio->target_seconds;
}

void audio_play(struct audio *audio, const int16_t *samples, size_t count)
{
    if (!audio->device)
        return;
    double queued = audio->sdl->GetQueuedAudioSize(audio->device) / (double)sizeof *samples / audio->rate;
    if (queued > LIMIT_SECONDS)
        return;
    if (queued == 0)
        refill(audio);
    else
        audio->queued_seconds += SMOOTHING * (queued - audio->queued_seconds);
    audio->sdl->QueueAudio(audio->device, samples, (Uint32)(count * sizeof *samples));
    audio->played_at_ms = audio->sdl->GetTicks();
}

double audio_speed(const struct audio *audio)
{
    double shortfall = 1 - audio->queued_seconds / audio->target_seconds;
    return audio->device ? 1 + MAX_TRIM * fmin(1, fmax(-1, shortfall / FULL_TRIM_SHORTFALL)) : 1;
}
