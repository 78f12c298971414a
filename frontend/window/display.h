/* The SDL window. It shows the computer's picture in its true shape, as large as fits and sharp at any size,
 * under a canvas whose pixels are a whole number of the screen's. */
#ifndef FRONTEND_WINDOW_DISPLAY_H
#define FRONTEND_WINDOW_DISPLAY_H

#include "frontend/window/canvas.h"
#include "frontend/window/sdl_library.h"

/* The canvas is at least this large, unless the window is made smaller. */
enum { DISPLAY_MIN_WIDTH = 424, DISPLAY_MIN_HEIGHT = 340 };

struct display;

/* `scale` is in screen points for a scan line, or 0. The window starts with `panel_height` canvas pixels
 * below the picture. */
struct display *display_open(const struct sdl *sdl, bool pal, int scale, int panel_height,
                             struct error *error);
void display_close(struct display *display);

/* An empty canvas that covers the window, to draw on before display_show(). NULL where there is no memory. */
struct canvas *display_canvas(struct display *display);

/* Puts `picture`, as from machine_picture(), above the canvas's last `panel_height` rows. If the window looks
 * the same as before, this does nothing. */
void display_show(struct display *display, const uint8_t *picture, int panel_height);

/* The window has lost what it showed. */
void display_invalidate(struct display *display);

void display_toggle_fullscreen(struct display *display);
void display_set_title(struct display *display, const char *title);

#endif
