#include "sio/protocol.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_DRIVE = 0x31, LAST_DRIVE = 0x3F, FIRST_PRINTER = 0x40, POLL = 0x4F, FIRST_SERIAL = 0x50 };
enum { XF551_FAST = 0x80, HAPPY_FAST = 0x20, TURBO_FAST = 0x8000 };

struct known_command {
    const char *name;
    uint8_t code;
    enum sio_action action;
    enum sio_direction direction;
};

static const struct known_command disk_commands[] = {
    {"read", 0x52, SIO_READ_SECTOR, SIO_READS},
    {"put", 0x50, SIO_WRITE_SECTOR, SIO_WRITES},
    {"write", 0x57, SIO_WRITE_SECTOR, SIO_WRITES},
    {"status", 0x53, SIO_STATUS, SIO_READS},
    {"format", 0x21, SIO_FORMAT, SIO_READS},
    {"format enhanced", 0x22, SIO_FORMAT, SIO_READS},
    {"format with order", 0x66, SIO_FORMAT, SIO_WRITES},
    {"run diagnostic", 0x23, SIO_OTHER, SIO_WRITES},
    {"read diagnostic", 0x24, SIO_OTHER, SIO_READS},
    {"speed index", 0x3F, SIO_SPEED_INDEX, SIO_READS},
    {"read PERCOM", 0x4E, SIO_PERCOM, SIO_READS},
    {"write PERCOM", 0x4F, SIO_PERCOM, SIO_WRITES},
    {"Happy control", 0x48, SIO_OTHER, SIO_NO_DATA},
};

static const struct known_command *find_disk_command(unsigned code)
{
    for (size_t i = 0; i < sizeof disk_commands / sizeof disk_commands[0]; i++)
        if (disk_commands[i].code == code)
            return &disk_commands[i];
    return NULL;
}

static void parse_disk_request(struct sio_request *request)
{
    unsigned code = request->command;
    request->drive_number = request->device - FIRST_DRIVE + 1;
    if (code == 0x70 || code == 0x72 || code == 0x77) {
        code -= HAPPY_FAST;
        request->dialect = "Happy warp";
    } else if (code & XF551_FAST) {
        code -= XF551_FAST;
        request->dialect = "XF551";
    } else if (request->aux & TURBO_FAST) {
        request->dialect = "1050 Turbo"; /* or a sector of a large disk, so the number keeps its top bit */
    }
    const struct known_command *known = find_disk_command(code);
    if (!known) {
        request->dialect = NULL;
        return;
    }
    request->name = known->name;
    request->action = known->action;
    request->direction = known->direction;
    if (sio_request_names_sector(request))
        request->sector = request->aux;
}

struct sio_request sio_request_parse(const uint8_t frame[4])
{
    struct sio_request request = {
        .device = frame[0], .command = frame[1], .aux = (uint16_t)(frame[2] | frame[3] << 8)};
    if (request.device >= FIRST_DRIVE && request.device <= LAST_DRIVE) {
        parse_disk_request(&request);
    } else if (request.command == 0x40 || request.command == 0x3F) {
        request.name = "poll for a handler";
    } else if (request.command == 0x53) {
        request.name = "status";
        request.direction = SIO_READS;
    } else if (request.command == 0x57) {
        request.name = "write";
    }
    return request;
}

int sio_request_data_size(const struct sio_request *request, int size)
{
    int sector_size = 128;
    while (size > sector_size * 3 / 2)
        sector_size *= 2;
    if (sio_request_names_sector(request))
        return sector_size;
    return request->action == SIO_STATUS ? SIO_STATUS_BYTES : size;
}

void sio_device_name(uint8_t device, char name[8])
{
    if (device >= FIRST_DRIVE && device <= LAST_DRIVE)
        snprintf(name, 8, "D%d:", device - FIRST_DRIVE + 1);
    else if (device >= FIRST_PRINTER && device < FIRST_PRINTER + 4)
        snprintf(name, 8, "P%d:", device - FIRST_PRINTER + 1);
    else if (device >= FIRST_SERIAL && device < FIRST_SERIAL + 4)
        snprintf(name, 8, "R%d:", device - FIRST_SERIAL + 1);
    else if (device == POLL)
        snprintf(name, 8, "all");
    else
        snprintf(name, 8, "$%02X", device);
}

void sio_request_describe(const struct sio_request *request, char text[SIO_TEXT_SIZE])
{
    const char *fast =
        request->command & (XF551_FAST | HAPPY_FAST) && request->command >= 0x70 ? " fast" : "";
    if (!request->name)
        snprintf(text, SIO_TEXT_SIZE, "$%02X aux $%04X", request->command, request->aux);
    else if (sio_request_names_sector(request))
        snprintf(text, SIO_TEXT_SIZE, "%s %u%s", request->name, request->sector, fast);
    else
        snprintf(text, SIO_TEXT_SIZE, "%s%s", request->name, fast);
}

static void append(char text[SIO_TEXT_SIZE], const char *more)
{
    size_t length = strlen(text);
    snprintf(text + length, SIO_TEXT_SIZE - length, "%s", more);
}

static void append_bits(char text[SIO_TEXT_SIZE], unsigned bits, const char *const names[8], const char *none)
{
    const char *separator = "";
    for (int bit = 0; bit < 8; bit++) {
        if (bits >> bit & 1) {
            append(text, separator);
            append(text, names[bit]);
            separator = ", ";
        }
    }
    if (!bits)
        append(text, none);
}

static const char *const transfer_status_bits[8] = {
    "busy",         "data request",    "lost data", "CRC error", "record not found",
    "deleted mark", "write-protected", "not ready"};

/* The wire does not say whether the controller's last command moved the head or moved data. An idle 1050
 * shows the first kind, so these two bits get both meanings unless another bit reports a failed transfer. */
static void append_controller_byte(char text[SIO_TEXT_SIZE], unsigned status)
{
    const char *names[8];
    memcpy(names, transfer_status_bits, sizeof names);
    if (!(status & 0x1B)) {
        names[2] = "off track 0 or lost data";
        names[5] = "head loaded or deleted mark";
    }
    if ((status & 0x60) == 0x60)
        names[6] = "write-protected or deleted mark";
    append_bits(text, status, names, "no error");
}

static void describe_status(const uint8_t *data, char text[SIO_TEXT_SIZE])
{
    static const char *const drive_bits[8] = {"command refused", "data refused",    "operation failed",
                                              "write-protected", "motor on",        "double density",
                                              "double-sided",    "enhanced density"};
    char part[40];
    snprintf(text, SIO_TEXT_SIZE, "drive $%02X: ", data[0]);
    append_bits(text, data[0], drive_bits, "idle");
    snprintf(part, sizeof part, "; controller $%02X: ", data[1]);
    append(text, part);
    append_controller_byte(text, data[1] ^ 0xFFU);
    snprintf(part, sizeof part, "; format timeout %u", data[2]);
    append(text, part);
}

void sio_data_describe(const struct sio_request *request, const uint8_t *data, size_t size,
                       char text[SIO_TEXT_SIZE])
{
    enum { PERCOM_BYTES = 12, PERCOM_MFM = 4, NTSC_HZ = 1789773 };
    text[0] = '\0';
    if (request->action == SIO_STATUS && size == SIO_STATUS_BYTES)
        describe_status(data, text);
    else if (request->action == SIO_SPEED_INDEX && size == 1)
        snprintf(text, SIO_TEXT_SIZE, "POKEY divisor %u, %u baud on NTSC", data[0],
                 (NTSC_HZ + data[0] + 7U) / (2U * (data[0] + 7U)));
    else if (request->action == SIO_PERCOM && size == PERCOM_BYTES)
        snprintf(text, SIO_TEXT_SIZE, "%u tracks, %u side%s, %u sectors of %u bytes, %s", data[0],
                 data[4] + 1U, data[4] ? "s" : "", data[2] * 256U + data[3], data[6] * 256U + data[7],
                 data[5] & PERCOM_MFM ? "MFM" : "FM");
}

const char *sio_controller_command_name(unsigned command)
{
    static const char *const names[16] = {"restore",      "seek",        "step",         "step",
                                          "step in",      "step in",     "step out",     "step out",
                                          "read sector",  "read sector", "write sector", "write sector",
                                          "read address", "interrupt",   "read track",   "write track"};
    return names[command >> 4 & 15];
}

void sio_controller_status_describe(unsigned status, char text[SIO_TEXT_SIZE])
{
    text[0] = '\0';
    append_bits(text, status & 0xFF, transfer_status_bits, "no error");
}
