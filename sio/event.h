/* One thing that happened on the bus or in a drive, and how to be told of it. */
#ifndef SIO_EVENT_H
#define SIO_EVENT_H

#include "core/serial_port.h"

enum sio_event_kind {
    /* A wire changed. `value` is the `enum serial_line`, and `detail` the levels of all wires after it. */
    SIO_EVENT_EDGE,
    /* A device pulls DATA IN low (`value` 0) or lets it go (1). Where that makes an edge, observers see only
     * the edge. */
    SIO_EVENT_TALK,
    SIO_EVENT_MOTOR, /* `value` is 1 for on */
    SIO_EVENT_HEAD,  /* the head moved to half-track `value` */
    /* The controller took the command `value`, in true polarity, with `detail` in its sector register. */
    SIO_EVENT_FDC_START,
    /* It found the ID field of sector `value`. `detail` is the angle of that field, in 1/65536 turn. */
    SIO_EVENT_FDC_FOUND,
    /* It finished, or was interrupted, with the status `value`. */
    SIO_EVENT_FDC_END,
    /* A fault that was put in on purpose strikes the command in progress. `value` is its `enum
     * sio_fault_kind`, and `detail` the `enum sio_fault_part` for one on the wires. */
    SIO_EVENT_FAULT,
    /* A device pulls the line `detail`, PROCEED or INTERRUPT, low (`value` 0) or lets it go (1). Observers
     * see only the edge that this makes. */
    SIO_EVENT_SIGNAL,
};
enum { SIO_EVENT_KINDS = SIO_EVENT_SIGNAL + 1 };

struct sio_event {
    int64_t ns;
    uint8_t kind; /* enum sio_event_kind */
    uint8_t slot; /* of the device on the bus; 0 for the computer's edges */
    uint16_t value;
    uint16_t detail;
};

/* Edges and the computer's activity come in the order of their times. A controller catches up only when its
 * CPU looks at it, so its events can come later than an edge that follows them. */
struct sio_observer {
    void *context;
    void (*event)(void *context, const struct sio_event *event);
    void (*activity)(void *context, const struct serial_activity *activity); /* may be NULL */
};

#endif
