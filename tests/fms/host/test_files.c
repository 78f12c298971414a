/* What holds for files on every file system. */
#include "core/random.h"
#include "tests/fms/host/support/memory_disk.h"
#include "tests/support/command.h"

#include <stdlib.h>
#include <string.h>

#define EXPECT_REFUSAL(disk, call, cause)                                                                    \
    do {                                                                                                     \
        uint8_t *before = snapshot(disk);                                                                    \
        ck_assert(!(call));                                                                                  \
        expect_unchanged(disk, before, cause);                                                               \
    } while (0)

static uint8_t *snapshot(const struct memory_disk *disk)
{
    uint8_t *copy = malloc(memory_disk_size(disk));
    ck_assert_ptr_nonnull(copy);
    return memcpy(copy, disk->array.bytes, memory_disk_size(disk));
}

static void expect_unchanged(struct memory_disk *disk, uint8_t *before, const char *cause)
{
    command_expect_text(disk->error.text, cause);
    ck_assert(memcmp(before, disk->array.bytes, memory_disk_size(disk)) == 0);
    ck_assert_str_eq(memory_disk_check(disk, false), "");
    free(before);
}

START_TEST(new_disk_is_recognised_with_the_free_count_of_its_dos)
{
    struct memory_disk *disk = memory_disk_of(&memory_formats[_i]);
    ck_assert(memory_disk_reopen(disk));
    ck_assert_int_eq(fs_describe(disk->fs).kind, memory_formats[_i].kind);
    ck_assert_uint_eq(fs_describe(disk->fs).free_sectors, memory_formats[_i].free_sectors);
    ck_assert_str_eq(memory_disk_check(disk, false), "");
    memory_disk_free(disk);
}
END_TEST

START_TEST(files_come_back_exactly_at_every_boundary)
{
    static const size_t sizes[] = {1,   124, 125, 126,  128,  250,  253,   254,   256,   257,   512,
                                   767, 768, 769, 1536, 7936, 7937, 31232, 31233, 32256, 32257, 70000};
    struct memory_disk *disk = memory_disk_of(&memory_formats[_i]);
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        memory_disk_must_put(disk, "file.dat", sizes[i], i);
        ck_assert(memory_disk_reopen(disk));
        memory_disk_expect_file(disk, "D1:File.Dat", sizes[i], i);
    }
    if (memory_formats[_i].kind == FS_DOS4) {
        EXPECT_REFUSAL(disk, memory_disk_put(disk, "FILE.DAT", 0, 0), "empty");
    } else {
        memory_disk_must_put(disk, "FILE.DAT", 0, 0);
        memory_disk_expect_file(disk, "FILE.DAT", 0, 0);
    }
    ck_assert(fs_remove(disk->fs, "FILE.DAT", &disk->error));
    ck_assert_uint_eq(fs_describe(disk->fs).free_sectors, memory_formats[_i].free_sectors);
    memory_disk_free(disk);
}
END_TEST

struct model {
    bool exists, locked;
    size_t size;
    uint64_t seed;
};

enum { NAMES = 12 };

static const char *const names[NAMES] = {"A", "B.X",   "C1.DAT", "LONGNAME.EXT", "E",     "F",
                                         "G", "SUB/A", "SUB/B",  "SUB/DEEP/A",   "SUB/C", "SUB/DEEP/B"};

static void apply_random_change(struct memory_disk *disk, struct model *files, int count, uint64_t *random)
{
    int index = (int)(random_next(random) % count), other = (int)(random_next(random) % count);
    struct model *file = &files[index];
    bool is_open = file->exists && !file->locked;
    switch (random_next(random) % 6) {
    case 0:
        ck_assert(fs_remove(disk->fs, names[index], &disk->error) == is_open);
        file->exists &= !is_open;
        break;
    case 1:
        ck_assert(fs_set_locked(disk->fs, names[index], !file->locked, &disk->error) == file->exists);
        file->locked ^= file->exists;
        break;
    case 2:
        is_open &= other == index || !files[other].exists;
        ck_assert(fs_rename(disk->fs, names[index], names[other], &disk->error) == is_open);
        if (is_open && other != index) {
            files[other] = *file;
            file->exists = false;
        }
        break;
    default: {
        struct model next = {true, false, 1 + random_next(random) % (memory_disk_size(disk) / 4), *random};
        if (memory_disk_put(disk, names[index], next.size, next.seed))
            *file = next;
        else
            command_expect_text(disk->error.text, file->locked ? "locked" : "the disk is full");
    }
    }
}

START_TEST(random_changes_agree_with_a_model_and_leave_a_sound_disk)
{
    struct memory_disk *disk = memory_disk_of(&memory_formats[_i]);
    bool has_folders =
        fs_make_folder(disk->fs, "SUB", &disk->error) && fs_make_folder(disk->fs, "sub>deep", &disk->error);
    int count = has_folders ? NAMES : 7;
    struct model files[NAMES] = {{0}};
    uint64_t random = _i;
    for (int step = 0; step < 150; step++) {
        apply_random_change(disk, files, count, &random);
        ck_assert(memory_disk_reopen(disk));
        ck_assert_str_eq(memory_disk_check(disk, false), "");
    }
    for (int i = 0; i < count; i++) {
        struct fs_entry entry;
        ck_assert(fs_find(disk->fs, names[i], &entry, &disk->error) == files[i].exists);
        if (files[i].exists) {
            ck_assert(entry.locked == files[i].locked);
            memory_disk_expect_file(disk, names[i], files[i].size, files[i].seed);
        }
    }
    memory_disk_free(disk);
}
END_TEST

START_TEST(refusals_change_nothing)
{
    struct memory_disk *disk = memory_disk_of(&memory_formats[_i]);
    memory_disk_must_put(disk, "OLD", 1000, 1);
    memory_disk_must_put(disk, "SAFE", 1000, 2);
    ck_assert(fs_set_locked(disk->fs, "SAFE", true, &disk->error));
    EXPECT_REFUSAL(disk, memory_disk_put(disk, "NEW", memory_disk_size(disk), 0), "the disk is full");
    EXPECT_REFUSAL(disk, memory_disk_put(disk, "OLD", memory_disk_size(disk), 0), "the disk is full");
    EXPECT_REFUSAL(disk, memory_disk_put(disk, "SAFE", 1, 0), "locked");
    EXPECT_REFUSAL(disk, fs_remove(disk->fs, "SAFE", &disk->error), "locked");
    EXPECT_REFUSAL(disk, fs_rename(disk->fs, "OLD", "safe", &disk->error), "already");
    EXPECT_REFUSAL(disk, memory_disk_put(disk, "NOWHERE/X", 1, 0), "no folder NOWHERE");
    static const char *const bad[] = {
        "A B", "A*", "A,B", ".X", "\xC3\x89T\xC3\x89", "A234567890123456789012345678901"};
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++)
        EXPECT_REFUSAL(disk, memory_disk_put(disk, bad[i], 1, 0), "does not fit");
    memory_disk_expect_file(disk, "OLD", 1000, 1);
    memory_disk_free(disk);
}
END_TEST

START_TEST(directory_holds_its_number_of_files_or_grows)
{
    struct memory_disk *disk = memory_disk_of(&memory_formats[_i]);
    unsigned limit = memory_formats[_i].root_entries, count = limit ? limit : 250;
    for (unsigned i = 0; i < count; i++)
        memory_disk_must_put(disk, suite_text("F%u", i), 10, i);
    if (limit)
        EXPECT_REFUSAL(disk, memory_disk_put(disk, "MORE", 10, 0), "the directory is full");
    memory_disk_must_put(disk, "F0", 20, 0);
    ck_assert(memory_disk_reopen(disk));
    memory_disk_expect_file(disk, suite_text("F%u", count - 1), 10, count - 1);
    ck_assert_str_eq(memory_disk_check(disk, false), "");
    memory_disk_free(disk);
}
END_TEST

START_TEST(folders_move_whole_and_never_into_themselves)
{
    struct memory_disk *disk = memory_disk_new(_i ? FS_SPARTA : FS_MYDOS, 720, 128);
    ck_assert(fs_make_folder(disk->fs, "A", &disk->error) && fs_make_folder(disk->fs, "A/B", &disk->error));
    memory_disk_must_put(disk, "A/B/FILE", 900, 1);
    EXPECT_REFUSAL(disk, fs_rename(disk->fs, "A", "A/B/C", &disk->error), "into itself");
    EXPECT_REFUSAL(disk, fs_remove(disk->fs, "A", &disk->error), "not empty");
    EXPECT_REFUSAL(disk, fs_make_folder(disk->fs, "a", &disk->error), "already");
    EXPECT_REFUSAL(disk, memory_disk_put(disk, "A", 1, 0), "is a folder");
    ck_assert(fs_rename(disk->fs, "A/B", "C", &disk->error) && fs_remove(disk->fs, "A", &disk->error));
    memory_disk_expect_file(disk, "C/FILE", 900, 1);
    ck_assert_str_eq(memory_disk_check(disk, false), "");
    memory_disk_free(disk);
}
END_TEST

START_TEST(patterns_match_as_on_the_atari_and_in_the_shell)
{
    static const struct {
        const char *pattern, *path;
        bool matches;
    } cases[] = {
        {"*", "A.BAS", true},         {"*.*", "README", true},
        {"*.bas", "SUB/A.BAS", true}, {"/*.BAS", "SUB/A.BAS", false},
        {"sub>*", "SUB/A.BAS", true}, {"D:A?.*", "AB.X", true},
        {"A?", "A", false},           {"*.BAS", "A.BASE", false},
        {"*.", "A.BAS", false},       {"*.", "A", true},
        {"*A*B", "XAAYB", true},      {"SUB/*", "SUB", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
        ck_assert_msg(fs_matches(cases[i].pattern, cases[i].path) == cases[i].matches, "%s",
                      cases[i].pattern);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, new_disk_is_recognised_with_the_free_count_of_its_dos, 0, MEMORY_FORMATS);
    tcase_add_loop_test(tests, files_come_back_exactly_at_every_boundary, 0, MEMORY_FORMATS);
    tcase_add_loop_test(tests, random_changes_agree_with_a_model_and_leave_a_sound_disk, 0, MEMORY_FORMATS);
    tcase_add_loop_test(tests, refusals_change_nothing, 0, MEMORY_FORMATS);
    tcase_add_loop_test(tests, directory_holds_its_number_of_files_or_grows, 0, MEMORY_FORMATS);
    tcase_add_loop_test(tests, folders_move_whole_and_never_into_themselves, 0, 2);
    tcase_add_test(tests, patterns_match_as_on_the_atari_and_in_the_shell);
}
