/* Seeded sequences of file operations must do the same under our DOS, the real ones and `siolab disk`. */
#include <stdlib.h>
#include <string.h>

#include "core/random.h"
#include "tests/fms/guest/support/cio_player.h"

enum { OPERATIONS = 40, FILES_AT_ONCE = 3 };

/* The filler leaves the sequence to cross the directory, or to go beyond sector 719. */
static const struct setting {
    const char *density, *real_dos;
    size_t sector_bytes, filler_sectors, total_sectors;
} settings[] = {
    {"sd", CORPUS "dos/dos20s.atr", 125, 330, 707},
    {"ed", CORPUS "dos/dos25.atr", 125, 680, 1010},
    {"sd", CORPUS "dos/dos25.atr", 125, 330, 707},
    {"dd", NULL, 253, 340, 707},
};

enum { SETTINGS = sizeof settings / sizeof *settings, REAL_SETTINGS = SETTINGS - 1 };

static const char *const names[] = {"A", "A.TXT", "AB.TXT", "B1.DAT", "LONGNAME.EXT", "B2.DAT", "Z9.X"};
static const char *const patterns[] = {"A*.*", "*.TXT", "B?.DAT", "?", "Q*.*"};

struct sequence {
    uint64_t random;
    const struct setting *setting;
    struct player player;
    bool writes_little;
    const char *host_disk;
    int deciding_call[OPERATIONS];
    bool host_succeeded[OPERATIONS];
};

static unsigned below(struct sequence *sequence, unsigned limit)
{
    return random_next(&sequence->random) % limit;
}

static const char *any_name(struct sequence *sequence)
{
    return names[below(sequence, sizeof names / sizeof *names)];
}

static const char *on_d2(const char *name)
{
    return suite_text("D2:%s", name);
}

static const char *any_pattern(struct sequence *sequence)
{
    if (below(sequence, 3))
        return on_d2(any_name(sequence));
    return on_d2(patterns[below(sequence, sizeof patterns / sizeof *patterns)]);
}

/* Half of them lie within a byte of the end of a sector. */
static unsigned any_size(struct sequence *sequence)
{
    if (below(sequence, 2))
        return 1 + below(sequence, 1500);
    unsigned sectors = 1 + below(sequence, 6);
    return sectors * sequence->setting->sector_bytes + below(sequence, 3) - 1;
}

static const char *filled_disk(const struct setting *setting, size_t sectors)
{
    const char *disk = dos_empty_disk("start.atr", setting->density);
    size_t size = sectors * setting->sector_bytes;
    dos_put(disk, "FILLER", dos_random_bytes(2, size), size);
    return disk;
}

/* Whole files, which is what the host tools can do too. */

static bool host_does(struct sequence *sequence, const char *verb, const char *first, const char *second)
{
    return SIOLAB("disk", verb, sequence->host_disk, first, second).status == 0;
}

static void add_whole_file_operation(struct sequence *sequence, int step)
{
    static const struct {
        const char *verb;
        enum cio_command command;
    } commands[] = {{"rm", CIO_DELETE}, {"rm", CIO_DELETE}, {"lock", CIO_LOCK}, {"unlock", CIO_UNLOCK}};
    struct player *player = &sequence->player;
    const char *name = any_name(sequence), *other = any_name(sequence), *file = suite_scratch("host.bin");
    unsigned choice = below(sequence, 11);
    int *call = &sequence->deciding_call[step];
    bool *succeeded = &sequence->host_succeeded[step];
    if (choice < 4) {
        *call = player_xio(player, commands[choice].command, 0, on_d2(name));
        *succeeded = host_does(sequence, commands[choice].verb, name, NULL);
    } else if (choice < 6 && !host_does(sequence, "get", other, "-")) { /* a DOS would make twins */
        *call = player_xio(player, CIO_RENAME, 0, suite_text("D2:%s,%s", name, other));
        *succeeded = host_does(sequence, "mv", name, other);
    } else {
        unsigned offset = below(sequence, 4096), size = below(sequence, 10) ? any_size(sequence) : 0;
        *call = player_write_file(player, MODE_WRITE, on_d2(name), offset, size);
        suite_write_file(file, player_data() + offset, size);
        *succeeded = host_does(sequence, "put", file, name);
    }
}

/* Everything else: several open files, appending, updating, records, NOTE and POINT, wild cards. */

static void add_transfer(struct sequence *sequence, int channel, int mode)
{
    struct player *player = &sequence->player;
    bool record = below(sequence, 4) == 0;
    unsigned size = record ? 1 + below(sequence, 200) : any_size(sequence);
    if (mode == MODE_READ || (mode == MODE_UPDATE && below(sequence, 2)))
        player_get(player, channel, record ? CIO_GET_RECORD : CIO_GET, size);
    else
        player_put(player, channel, record ? CIO_PUT_RECORD : CIO_PUT, below(sequence, 4096),
                   sequence->writes_little ? 1 + size % 124 : size);
}

static void add_open_files(struct sequence *sequence)
{
    static const int modes[] = {MODE_READ, MODE_WRITE, MODE_WRITE, MODE_APPEND, MODE_UPDATE};
    struct player *player = &sequence->player;
    int count = 1 + (int)below(sequence, FILES_AT_ONCE), mode[FILES_AT_ONCE], note[FILES_AT_ONCE];
    unsigned first_name = below(sequence, 100);
    for (int i = 0; i < count; i++) {
        mode[i] = modes[below(sequence, sizeof modes / sizeof *modes)];
        player_open(player, i + 1, mode[i], on_d2(names[(first_name + i) % (sizeof names / sizeof *names)]));
        if (mode[i] == MODE_READ)
            player_get(player, i + 1, CIO_GET, 1 + below(sequence, 100));
        note[i] = player_note(player, i + 1);
    }
    for (unsigned transfers = below(sequence, 6); transfers > 0; transfers--) {
        int i = (int)below(sequence, count);
        if (below(sequence, 4) == 0)
            player_point_to_note(player, i + 1, note[i]);
        add_transfer(sequence, i + 1, mode[i]);
    }
    for (int i = 0; i < count; i++)
        player_close(player, i + 1);
}

static void add_any_operation(struct sequence *sequence)
{
    static const enum cio_command commands[] = {CIO_DELETE, CIO_STATUS, CIO_LOCK, CIO_UNLOCK, CIO_UNLOCK};
    struct player *player = &sequence->player;
    unsigned choice = below(sequence, 12);
    if (choice < 5) {
        player_xio(player, commands[choice], 0, any_pattern(sequence));
    } else if (choice == 5) {
        player_open(player, 1, MODE_LIST, any_pattern(sequence));
        player_get(player, 1, CIO_GET_RECORD, 40);
        player_get(player, 1, CIO_GET, 1000);
        player_close(player, 1);
    } else {
        add_open_files(sequence);
    }
}

/* The call, and those on its channel since the OPEN. */
static const char *history(const struct player *player, int call)
{
    const char *text = player->descriptions[call];
    for (int i = call - 1; i >= 0 && player->calls[call][1] != CIO_OPEN; i--) {
        if (player->calls[i][0] != player->calls[call][0])
            continue;
        text = suite_text("%s: %u\n%s", player->descriptions[i], player->results[i].status, text);
        if (player->calls[i][1] == CIO_OPEN)
            break;
    }
    return text;
}

static void expect_same_results(const struct player *ours, const struct player *real)
{
    for (int i = 0; i < ours->count; i++) {
        const struct cio_result *a = &ours->results[i], *b = &real->results[i];
        const char *call = history(ours, i);
        int command = ours->calls[i][1];
        ck_assert_msg(a->status == b->status, "%s: status %u, not %u", call, a->status, b->status);
        if ((command == CIO_GET || command == CIO_GET_RECORD) && (a->status < 128 || a->status == 136))
            ck_assert_msg(a->length == b->length && a->checksum == b->checksum, "%s: read other bytes", call);
        if (command == CIO_NOTE && a->status == 1)
            ck_assert_msg(a->sector == b->sector && a->byte == b->byte, "%s: place %u,%u, not %u,%u", call,
                          a->sector, a->byte, b->sector, b->byte);
    }
}

/* Returns the disk's inventory afterwards. */
static const char *run_on_our_dos(struct sequence *sequence, const char *disk)
{
    const char *after = player_run(&sequence->player, dos_bootable_disk("ours.atr", "sd"), disk, NULL);
    dos_expect_sound(after);
    return dos_inventory(after);
}

static void expect_real_dos_to_agree(struct sequence *sequence, const char *disk, const char *inventory)
{
    struct player real = sequence->player;
    const char *after = player_run(&real, sequence->setting->real_dos, disk, NULL);
    expect_same_results(&sequence->player, &real);
    ck_assert_str_eq(inventory, dos_inventory(after));
}

/* Seeds for each setting; SIOLAB_DOS_SEEDS asks for more. */
static int seeds(void)
{
    const char *text = getenv("SIOLAB_DOS_SEEDS");
    return text ? (int)strtol(text, NULL, 10) : 1;
}

static void try_whole_files(uint64_t seed, const struct setting *setting, bool with_real_dos)
{
    struct sequence sequence = {.random = seed, .setting = setting};
    const char *disk = filled_disk(setting, setting->filler_sectors);
    sequence.host_disk = dos_copy_of("host.atr", disk);
    for (int step = 0; step < OPERATIONS; step++)
        add_whole_file_operation(&sequence, step);
    const char *inventory = run_on_our_dos(&sequence, disk);
    for (int step = 0; step < OPERATIONS; step++) {
        int call = sequence.deciding_call[step];
        ck_assert_msg((sequence.player.results[call].status == 1) == sequence.host_succeeded[step],
                      "the host tools disagree on %s", sequence.player.descriptions[call]);
    }
    ck_assert_str_eq(inventory, dos_inventory(sequence.host_disk));
    if (with_real_dos)
        expect_real_dos_to_agree(&sequence, disk, inventory);
}

START_TEST(our_dos_and_the_host_tools_agree)
{
    try_whole_files(1000 + _i, &settings[_i % SETTINGS], false);
}
END_TEST

START_TEST(real_dos_our_dos_and_the_host_tools_agree)
{
    try_whole_files(2000 + _i, &settings[_i % REAL_SETTINGS], true);
}
END_TEST

START_TEST(real_dos_and_ours_agree_on_open_files_and_a_filling_disk)
{
    const struct setting *setting = &settings[_i % REAL_SETTINGS];
    struct sequence sequence = {.random = 3000 + _i, .setting = setting};
    bool fills = _i % 2 == 0;
    /* Where a block of a sector or more fills the disk, DOS 2.0S puts stale bytes into the last sector. */
    sequence.writes_little = fills && setting == &settings[0];
    size_t room = sequence.writes_little ? 6 : 30;
    const char *disk = filled_disk(setting, fills ? setting->total_sectors - room : setting->filler_sectors);
    /* After a block read has met the end, the real ones go back to the start of the last sector. */
    sequence.player.stops_at_end = true;
    for (int step = 0; step < OPERATIONS; step++)
        add_any_operation(&sequence);
    expect_real_dos_to_agree(&sequence, disk, run_on_our_dos(&sequence, disk));
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, our_dos_and_the_host_tools_agree, 0, SETTINGS * seeds());
    suite_add_shared_loop(tests, real_dos_our_dos_and_the_host_tools_agree, REAL_SETTINGS * seeds());
    suite_add_shared_loop(tests, real_dos_and_ours_agree_on_open_files_and_a_filling_disk,
                          REAL_SETTINGS * seeds());
}
