/* A logic analyser's capture: a value change dump (IEEE 1364) that becomes edges of the three wires. It is
 * fed in pieces of any size and keeps none of them, so a capture may be far larger than memory. */
#ifndef FRONTEND_REPORT_CAPTURE_H
#define FRONTEND_REPORT_CAPTURE_H

#include "core/error.h"
#include "sio/event.h"

#include <stddef.h>

/* In the order of the bits of `enum serial_line`. */
enum capture_wire { CAPTURE_COMMAND, CAPTURE_DATA_OUT, CAPTURE_DATA_IN, CAPTURE_WIRES };

#define CAPTURE_MAX_BYTES (INT64_C(4) << 30)
enum { CAPTURE_MAX_HEADER = 1 << 20, CAPTURE_MAX_WORD = 255, CAPTURE_MAX_DAYS = 1000 };

struct capture_options {
    const char *names[CAPTURE_WIRES]; /* NULL for the usual names; "scope.name" picks one of several */
    bool inverted[CAPTURE_WIRES];
    int64_t glitch_ns; /* shorter pulses are dropped; on COMMAND, ten times as long ones too */
};

struct capture;

/* The options' names must outlive the capture. NULL without memory. */
struct capture *capture_create(const struct capture_options *options, struct sio_observer observer);
void capture_destroy(struct capture *capture);

/* An error gives the line, and ends the reading. */
bool capture_feed(struct capture *capture, const uint8_t *bytes, size_t size, struct error *error);
bool capture_finish(struct capture *capture, struct error *error);

struct capture_totals {
    int64_t end_ns;
    int64_t glitches;
    int64_t edges[CAPTURE_WIRES], low_ns[CAPTURE_WIRES]; /* after inverting */
};

struct capture_totals capture_totals(const struct capture *capture);

/* "command", "data-out" and "data-in", as the options of `siolab decode` have them. */
const char *capture_wire_name(enum capture_wire wire);

#endif
