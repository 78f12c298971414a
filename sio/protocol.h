/* The SIO protocol's constants, and its commands and status bytes in words. */
#ifndef SIO_PROTOCOL_H
#define SIO_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SIO_ACK = 0x41, SIO_COMPLETE = 0x43, SIO_ERROR_REPLY = 0x45, SIO_NAK = 0x4E };
enum { SIO_COMMAND_FRAME_BYTES = 5, SIO_STATUS_BYTES = 4, SIO_STANDARD_BAUD = 19200 };
enum { SIO_DRIVE_NUMBERS = 16, SIO_TEXT_SIZE = 200 };

enum sio_direction { SIO_DIRECTION_UNKNOWN, SIO_READS, SIO_WRITES, SIO_NO_DATA };

enum sio_action {
    SIO_OTHER,
    SIO_READ_SECTOR,
    SIO_WRITE_SECTOR,
    SIO_FORMAT,
    SIO_STATUS,
    SIO_SPEED_INDEX,
    SIO_PERCOM,
};

/* What a command frame asks for. */
struct sio_request {
    uint8_t device, command;
    uint16_t aux;
    int drive_number; /* 0 for a device that is no disk drive */
    const char *name; /* NULL for an unknown command */
    enum sio_action action;
    enum sio_direction direction;
    uint16_t sector;     /* for a read or write of one */
    const char *dialect; /* the kind of high speed that a bit in the frame may ask for, or NULL */
};

/* The sum with end-around carry. */
static inline uint8_t sio_checksum_add(uint8_t sum, uint8_t byte)
{
    unsigned total = (unsigned)sum + byte;
    return (uint8_t)(total + (total >> 8));
}

struct sio_request sio_request_parse(const uint8_t frame[4]);

static inline bool sio_request_names_sector(const struct sio_request *request)
{
    return request->action == SIO_READ_SECTOR || request->action == SIO_WRITE_SECTOR;
}

/* Of the sizes that the request's data can have, the nearest to `size`. */
int sio_request_data_size(const struct sio_request *request, int size);

/* "D1:", "P1:", "$70". */
void sio_device_name(uint8_t device, char name[8]);

/* "read 4", "status", "$F3 aux $0001". */
void sio_request_describe(const struct sio_request *request, char text[SIO_TEXT_SIZE]);

/* Spells out a status frame, a PERCOM block or a speed index. For other data the text is empty. */
void sio_data_describe(const struct sio_request *request, const uint8_t *data, size_t size,
                       char text[SIO_TEXT_SIZE]);

/* The same for a floppy controller's command, and its status after that command, in true polarity. */
const char *sio_controller_command_name(unsigned command);
void sio_controller_status_describe(unsigned status, char text[SIO_TEXT_SIZE]);

#endif
