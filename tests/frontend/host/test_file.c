#include "frontend/host/file.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NOBODY = 65534 };

static struct error error;

static const char *make_file(const char *name)
{
    suite_write_file(suite_scratch(name), "old", 3);
    return suite_scratch(name);
}

static const char *contents(const char *path)
{
    return (const char *)suite_read_file(path, NULL);
}

static int files_in_scratch(void)
{
    DIR *folder = opendir(suite_scratch(""));
    int count = -2;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

START_TEST(read_takes_a_file_up_to_the_limit_and_names_what_it_refuses)
{
    const char *path = make_file("a");
    size_t size;
    char *text = (char *)file_read(path, 3, "a script", &size, &error);
    ck_assert_str_eq(text, "old");
    ck_assert_uint_eq(size, 3);
    free(text);
    ck_assert_ptr_null(file_read(path, 2, "a script", &size, &error));
    ck_assert_str_eq(error.text, suite_text("%s: too large for a script; the limit is 2 bytes", path));
    ck_assert_ptr_null(file_read("/dev/zero", MIB(1), "a script", &size, &error));
    command_expect_text(error.text, "1 MiB");
    ck_assert_ptr_null(file_read(suite_scratch(""), 9, "a script", &size, &error));
    command_expect_text(error.text, "folder");
}
END_TEST

START_TEST(replace_keeps_permissions_and_both_kinds_of_link)
{
    const char *path = make_file("a"), *soft = suite_scratch("soft"), *hard = suite_scratch("hard");
    ck_assert_int_eq(chmod(path, 0640) | symlink("a", soft) | link(path, hard), 0);
    const char *versions[] = {"a longer one", "short"};
    for (int i = 0; i < 2; i++) {
        ck_assert_msg(file_replace(soft, versions[i], strlen(versions[i]), &error), "%s", error.text);
        ck_assert_str_eq(contents(hard), versions[i]);
    }
    struct stat status;
    ck_assert(lstat(soft, &status) == 0 && S_ISLNK(status.st_mode));
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);
    ck_assert(file_is_same(path, hard));
    ck_assert_int_eq(files_in_scratch(), 3);
}
END_TEST

START_TEST(replace_creates_the_target_of_a_dangling_link)
{
    ck_assert_int_eq(symlink("target", suite_scratch("soft")), 0);
    ck_assert(file_replace(suite_scratch("soft"), "new", 3, &error));
    ck_assert_str_eq(contents(suite_scratch("target")), "new");
}
END_TEST

START_TEST(read_only_and_existing_files_are_spared)
{
    const char *path = make_file("a");
    ck_assert(!file_create(path, "new", 3, &error));
    command_expect_text(error.text, "exists");
    /* Root may write any file, so it becomes another user, in a folder that is open to all. */
    ck_assert_int_eq(chmod(path, 0444) | chmod(suite_scratch(""), 0777) | chmod(suite_scratch(".."), 0711),
                     0);
    uid_t user = geteuid();
    ck_assert(user != 0 || seteuid(NOBODY) == 0);
    bool replaced = file_replace(path, "new", 3, &error);
    ck_assert(seteuid(user) == 0 && !replaced);
    command_expect_text(error.text, "read-only");
    ck_assert_str_eq(contents(path), "old");
    ck_assert_int_eq(files_in_scratch(), 1);
}
END_TEST

START_TEST(lock_survives_the_rename)
{
    const char *path = make_file("a");
    struct file_lock first, second;
    ck_assert(file_lock_take(&first, path, &error));
    ck_assert(file_lock_replace(&first, "one", 3, &error));
    ck_assert(!file_lock_take(&second, path, &error));
    command_expect_text(error.text, "in use");
    ck_assert(!file_replace(path, "two", 3, &error));
    ck_assert(file_lock_replace(&first, "three", 5, &error));
    file_lock_release(&first);
    ck_assert_str_eq(contents(path), "three");
    ck_assert(file_replace(path, "four", 4, &error));
}
END_TEST

START_TEST(change_by_another_program_is_not_overwritten)
{
    const char *path = make_file("a");
    struct file_lock lock;
    ck_assert(file_lock_take(&lock, path, &error));
    suite_write_file(path, "rebuilt", 7);
    ck_assert(!file_lock_replace(&lock, "new", 3, &error));
    command_expect_text(error.text, "another program");
    ck_assert_str_eq(contents(path), "rebuilt");
    file_lock_release(&lock);
}
END_TEST

START_TEST(failed_write_leaves_the_old_file_and_no_draft)
{
    const char *path = make_file("a");
    static const uint8_t large[1 << 20];
    struct rlimit limit = {sizeof large / 2, sizeof large / 2};
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
    ck_assert(!file_replace(path, large, sizeof large, &error));
    command_expect_text(error.text, path);
    ck_assert_str_eq(contents(path), "old");
    ck_assert_int_eq(files_in_scratch(), 1);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, read_takes_a_file_up_to_the_limit_and_names_what_it_refuses);
    tcase_add_test(tests, replace_keeps_permissions_and_both_kinds_of_link);
    tcase_add_test(tests, replace_creates_the_target_of_a_dangling_link);
    tcase_add_test(tests, read_only_and_existing_files_are_spared);
    tcase_add_test(tests, lock_survives_the_rename);
    tcase_add_test(tests, change_by_another_program_is_not_overwritten);
    tcase_add_test(tests, failed_write_leaves_the_old_file_and_no_draft);
}
