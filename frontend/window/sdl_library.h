/* SDL, loaded when a window is wanted. */
#ifndef FRONTEND_WINDOW_SDL_LIBRARY_H
#define FRONTEND_WINDOW_SDL_LIBRARY_H

#include "core/error.h"

#include <SDL.h>

/* clang-format off */
#define SDL_LIBRARY_FUNCTIONS(X) \
    X(CloseAudioDevice) X(CreateRenderer) X(CreateTexture) X(CreateWindow) X(Delay) X(DestroyRenderer) \
    X(DestroyTexture) X(DestroyWindow) X(GameControllerClose) X(GameControllerGetAttached) \
    X(GameControllerGetAxis) X(GameControllerGetButton) X(GameControllerOpen) X(GetClipboardText) \
    X(GetCurrentVideoDriver) X(GetDisplayUsableBounds) X(GetError) X(GetPerformanceCounter) \
    X(GetPerformanceFrequency) X(GetQueuedAudioSize) X(GetRendererOutputSize) X(GetTicks) \
    X(GetWindowFlags) X(GetWindowSize) X(GetWindowTitle) X(Init) X(InitSubSystem) X(LockTexture) \
    X(OpenAudioDevice) \
    X(PauseAudioDevice) X(PollEvent) X(QueryTexture) X(QueueAudio) X(Quit) X(RenderClear) X(RenderCopy) \
    X(RenderPresent) X(SetHint) X(SetRenderDrawColor) X(SetRenderTarget) X(SetTextureBlendMode) \
    X(SetTextureScaleMode) X(SetWindowFullscreen) X(SetWindowMinimumSize) X(SetWindowTitle) X(ShowCursor) \
    X(UnlockTexture) X(UpdateTexture) X(free)
/* clang-format on */

#define SDL_LIBRARY_MEMBER(name) __typeof__(SDL_##name) *(name);

/* Each function under its name less "SDL_". */
struct sdl {
    SDL_LIBRARY_FUNCTIONS(SDL_LIBRARY_MEMBER)
};

/* The library then stays loaded until the program ends. */
bool sdl_library_load(struct sdl *sdl, struct error *error);

#endif
