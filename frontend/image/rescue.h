#ifndef FRONTEND_IMAGE_RESCUE_H
#define FRONTEND_IMAGE_RESCUE_H

#include "frontend/image/image.h"

/* Saves the diskette wherever there is room, after its own file could not be written, and adds the outcome to
 * `error`. It overwrites nothing but its own earlier copy of the same image. */
void rescue_image(struct image *image, struct error *error);

#endif
