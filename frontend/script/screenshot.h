/* The picture as a PNG file. */
#ifndef FRONTEND_SCRIPT_SCREENSHOT_H
#define FRONTEND_SCRIPT_SCREENSHOT_H

#include "core/error.h"

#include <stdint.h>

/* Saves the middle of a picture from machine_picture(), which is what a television shows. */
bool screenshot_save(const uint8_t *picture, bool pal, const char *path, struct error *error);

#endif
