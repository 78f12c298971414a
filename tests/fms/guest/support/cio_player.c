#include "tests/fms/guest/support/cio_player.h"

#include <stdlib.h>
#include <string.h>

enum { START = 0x2600, CALLS = 0x2800, TEXTS = 0x3800, RESULTS = 0x4000, DATA = 0x5000, READS = 0x7000 };
enum { EOL = 0x9B, MUST_BE_OPEN = 0x80, STOP_AT_END = 1, XIO_CHANNEL = 1, RESULT_PLACE = 5 };

const uint8_t *player_data(void)
{
    return dos_random_bytes(1, PLAYER_DATA_SIZE);
}

static int add(struct player *player, int channel, int command, int aux, unsigned buffer, unsigned size)
{
    ck_assert_int_lt(player->count, PLAYER_MOST_CALLS);
    uint8_t flags = command == CIO_NOTE || command == CIO_POINT ? MUST_BE_OPEN : 0;
    if (size && player->stops_at_end)
        flags = STOP_AT_END;
    const uint8_t call[] = {channel * 16, command, aux, flags, buffer, buffer >> 8, size, size >> 8};
    memcpy(player->calls[player->count], call, sizeof call);
    player->descriptions[player->count] =
        suite_text("call %d, command %d on #%d with %u bytes", player->count, command, channel, size);
    return player->count++;
}

/* Returns their address. */
static unsigned add_text(struct player *player, const void *bytes, size_t size)
{
    for (size_t i = 0; i + size <= player->texts_size; i++)
        if (memcmp(player->texts + i, bytes, size) == 0)
            return TEXTS + i;
    ck_assert_uint_le(player->texts_size + size, sizeof player->texts);
    memcpy(player->texts + player->texts_size, bytes, size);
    player->texts_size += size;
    return TEXTS + player->texts_size - size;
}

static int add_named(struct player *player, int channel, int command, int aux, const char *name)
{
    unsigned text = add_text(player, suite_text("%s%c", name, EOL), strlen(name) + 1);
    int index = add(player, channel, command, aux, text, 0);
    player->descriptions[index] = suite_text("call %d, command %d,%d on \"%s\"", index, command, aux, name);
    return index;
}

int player_open(struct player *player, int channel, int mode, const char *name)
{
    return add_named(player, channel, CIO_OPEN, mode, name);
}

int player_close(struct player *player, int channel)
{
    return add(player, channel, CIO_CLOSE, 0, 0, 0);
}

int player_put(struct player *player, int channel, enum cio_command command, unsigned offset, unsigned size)
{
    ck_assert(size > 0 && offset + size <= PLAYER_DATA_SIZE);
    return add(player, channel, command, 0, DATA + offset, size);
}

int player_get(struct player *player, int channel, enum cio_command command, unsigned size)
{
    ck_assert(size > 0 && size <= PLAYER_MOST_READ);
    return add(player, channel, command, 0, READS, size);
}

int player_xio(struct player *player, enum cio_command command, int aux, const char *name)
{
    return add_named(player, XIO_CHANNEL, command, aux, name);
}

int player_note(struct player *player, int channel)
{
    return add(player, channel, CIO_NOTE, 0, 0, 0);
}

int player_point_to_note(struct player *player, int channel, int note)
{
    return add(player, channel, CIO_POINT, 0, RESULTS + note * PLAYER_RECORD + RESULT_PLACE, 0);
}

int player_point(struct player *player, int channel, unsigned sector, unsigned byte)
{
    unsigned place = add_text(player, (const uint8_t[]){sector, sector >> 8, byte}, 3);
    return add(player, channel, CIO_POINT, 0, place, 0);
}

int player_write_file(struct player *player, int mode, const char *name, unsigned offset, unsigned size)
{
    int index = player_open(player, 1, mode, name);
    if (size)
        player_put(player, 1, CIO_PUT, offset, size);
    player_close(player, 1);
    return index;
}

void player_expect(struct player *player, unsigned status)
{
    player->expected[player->count - 1] = status;
}

static const char *make_boot_disk(const struct player *player, const char *dos)
{
    struct xex xex = {0};
    size_t size;
    const uint8_t *code = suite_read_file(suite_built("tests/fms/guest/programs/cio_player.bin"), &size);
    xex_append(&xex, code, size);
    xex_segment(&xex, CALLS, player->calls, (size_t)(player->count + 1) * PLAYER_RECORD);
    xex_segment(&xex, TEXTS, player->texts, player->texts_size);
    xex_segment(&xex, DATA, player_data(), PLAYER_DATA_SIZE);
    xex_run(&xex, START);
    const char *disk = dos_copy_of("player.atr", dos);
    xex_put(&xex, disk, "AUTORUN.SYS");
    return disk;
}

static void read_results(struct player *player, const uint8_t *memory)
{
    for (int i = 0; i < player->count; i++) {
        const uint8_t *r = memory + RESULTS + i * PLAYER_RECORD;
        player->results[i] =
            (struct cio_result){r[0], r[1] | r[2] << 8, r[3] | r[4] << 8, r[5] | r[6] << 8, r[7]};
        ck_assert_msg(!player->expected[i] || player->expected[i] == r[0], "%s gave %d, not %u",
                      player->descriptions[i], r[0], player->expected[i]);
    }
    player->last_read = memory + READS;
}

const char *player_run(struct player *player, const char *dos, const char *disk, const char *const *options)
{
    const char *after = suite_scratch("after.atr"), *memory = suite_scratch("memory.bin");
    const char *script = suite_scratch("player.txt");
    const char *commands = suite_text("wait-pc $%X\ntime\nwait-mem $600 $A5\ntime\ndump 0 $C000 \"%s\"\n"
                                      "save 2 \"%s\"\n",
                                      START, memory, after);
    suite_write_file(script, commands, strlen(commands));
    const char *const arguments[] = {"--script", script, make_boot_disk(player, dos), disk, NULL};
    char *end;
    double started = strtod(dos_run(arguments, options), &end);
    player->seconds = strtod(end, NULL) - started;
    read_results(player, suite_read_file(memory, NULL));
    return after;
}
