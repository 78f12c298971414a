/* What the window draws around and over the picture. */
#ifndef FRONTEND_WINDOW_PANELS_H
#define FRONTEND_WINDOW_PANELS_H

#include "frontend/window/desk.h"

/* The strip has a row for each drive, and one for the state of the run. */
int strip_height(const struct desk *desk);
void strip_draw(const struct desk *desk, struct canvas *canvas, struct box box);

/* The latest commands and findings, and the turning disk. */
enum { BUS_VIEW_HEIGHT = 15 * CANVAS_LINE + 3 * CANVAS_MARGIN };
void bus_view_draw(const struct desk *desk, struct canvas *canvas, struct box box);

/* The dialog that is open and the latest notice, over the picture in `box`. */
void overlay_draw(const struct desk *desk, struct canvas *canvas, struct box box);

#endif
