/* What the window's own keys do. Whatever touches the rig goes through the script's commands. */
#ifndef FRONTEND_WINDOW_ACTIONS_H
#define FRONTEND_WINDOW_ACTIONS_H

#include "frontend/window/desk.h"

/* False for a key that is not the window's. */
bool actions_key(struct desk *desk, const SDL_KeyboardEvent *event);

/* A key for the dialog that is open. */
void actions_answer(struct desk *desk, const SDL_Keysym *key);

/* Takes over `path`, and asks what to do with it. */
void actions_drop(struct desk *desk, char *path);

/* Asks first where changes would be lost. */
void actions_close(struct desk *desk);

/* Shows a line over the picture for a few seconds. */
void actions_notice(struct desk *desk, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
