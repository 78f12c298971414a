/* Builds a list of CIO calls, and has programs/cio_player.s make them under a DOS. */
#ifndef TESTS_FMS_GUEST_SUPPORT_CIO_PLAYER_H
#define TESTS_FMS_GUEST_SUPPORT_CIO_PLAYER_H

#include "tests/fms/guest/support/dos_disks.h"

enum cio_command {
    CIO_OPEN = 3,
    CIO_GET_RECORD = 5,
    CIO_GET = 7,
    CIO_PUT_RECORD = 9,
    CIO_PUT = 11,
    CIO_CLOSE = 12,
    CIO_STATUS = 13,
    CIO_RENAME = 32,
    CIO_DELETE = 33,
    CIO_LOCK = 35,
    CIO_UNLOCK = 36,
    CIO_POINT = 37,
    CIO_NOTE = 38,
    CIO_FORMAT_AS = 253,
    CIO_FORMAT = 254,
};

enum cio_mode { MODE_READ = 4, MODE_LIST = 6, MODE_LIST_MARKED, MODE_WRITE, MODE_APPEND, MODE_UPDATE = 12 };

enum { PLAYER_MOST_CALLS = 511, PLAYER_DATA_SIZE = 0x2000, PLAYER_MOST_READ = 0x4000, PLAYER_RECORD = 8 };

struct cio_result {
    unsigned status, length, checksum;
    unsigned sector, byte; /* after NOTE */
};

/* Starts out as {0}. */
struct player {
    uint8_t calls[PLAYER_MOST_CALLS + 1][PLAYER_RECORD];
    const char *descriptions[PLAYER_MOST_CALLS];
    unsigned expected[PLAYER_MOST_CALLS];
    int count;
    uint8_t texts[0x800];
    size_t texts_size;

    /* Once a transfer has met the end of its file, the next ones only repeat that status. */
    bool stops_at_end;

    /* After player_run: */
    struct cio_result results[PLAYER_MOST_CALLS];
    const uint8_t *last_read; /* the buffer of all reads */
    double seconds;
};

/* What player_put takes its bytes from. */
const uint8_t *player_data(void);

/* Each adds a call and returns its index. XIO uses channel 1, because after a failure DOS 2 keeps a buffer
 * for the channel until that is used again. */
int player_open(struct player *player, int channel, int mode, const char *name);
int player_close(struct player *player, int channel);
int player_put(struct player *player, int channel, enum cio_command command, unsigned offset, unsigned size);
int player_get(struct player *player, int channel, enum cio_command command, unsigned size);
int player_xio(struct player *player, enum cio_command command, int aux, const char *name);
int player_note(struct player *player, int channel);
int player_point_to_note(struct player *player, int channel, int note);
int player_point(struct player *player, int channel, unsigned sector, unsigned byte);

/* OPEN, PUT and CLOSE on channel 1. Returns the index of the OPEN. */
int player_write_file(struct player *player, int mode, const char *name, unsigned offset, unsigned size);

/* Makes player_run require this status of the last call. */
void player_expect(struct player *player, unsigned status);

/* Boots a copy of `dos` with `disk` in D2:, and returns the path of what became of that.
 * `options` ends with NULL, or is NULL. */
const char *player_run(struct player *player, const char *dos, const char *disk, const char *const *options);

#endif
