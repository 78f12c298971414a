/* The SIO bus: levels over time. It hands the computer's edges to the devices, joins the devices' outputs
 * on the open-collector DATA IN, PROCEED and INTERRUPT, and tells its observer of everything in the order in
 * which it happened. At first READY and MOTOR are low and the other wires are high. */
#ifndef SIO_BUS_H
#define SIO_BUS_H

#include "sio/device.h"

enum { SIO_MAX_DEVICES = 12 };

struct sio_bus {
    struct sio_device *devices[SIO_MAX_DEVICES];
    int slots; /* no device is in this slot or a later one */
    struct sio_observer observer;
    unsigned lines;   /* levels, as `enum serial_line` bits */
    unsigned talkers; /* a bit for each slot that pulls DATA IN low */
    int64_t now_ns;   /* every event up to here has been told */
    int due_slot;     /* the device that is first to have something to do or to report */
    int64_t due_ns;   /* when that is */
    int64_t others_due_ns;
    int64_t last_edge_ns;              /* on any wire but MOTOR, PROCEED and INTERRUPT */
    unsigned proceeders, interrupters; /* as `talkers` */
    unsigned fell, rose;               /* edges of those two lines that the computer has not taken */
    /* The commands so far: the times that COMMAND has fallen and a byte has started before it rose. */
    int commands;
    bool counted; /* the latest fall is one of them */
};

void sio_bus_init(struct sio_bus *bus);
struct serial_port sio_bus_port(struct sio_bus *bus);
void sio_bus_observe(struct sio_bus *bus, struct sio_observer observer);

/* The wires, and then each attached device. The same slots must be filled as when it was saved. */
void sio_bus_state(struct sio_bus *bus, struct state *state);

/* The device has finished its start-up and is at the bus's time; it hears the present levels at once. */
void sio_bus_attach(struct sio_bus *bus, int slot, struct sio_device *device);

/* Call after changing a device from outside (a disk, the door, the power), between two runs of the machine.
 */
void sio_bus_device_changed(struct sio_bus *bus);

#endif
