/* Every function of the menu, from the keyboard. */
#include <string.h>

#include "tests/fms/guest/support/typist.h"

enum { COUNTER = 0x600, UNDER_THE_MENU = 0x2100 };

static const uint8_t *contents(void)
{
    return dos_random_bytes(5, 50000);
}

static const char *disk_with_files(void)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    dos_put(disk, "ONE.TXT", "FIRST TEXT\233", 11);
    dos_put(disk, "TWO.TXT", contents(), 700);
    dos_put(disk, "THREE.DAT", contents() + 1, 125);
    return disk;
}

/* Chooses the function, which must ask its question, and answers that. */
static void choose(struct typist *user, const char *letter, const char *question, const char *answer,
                   const char *reply)
{
    typist_enter(user, "", NULL);
    typist_enter(user, letter, question);
    typist_enter(user, answer, reply);
}

static void run_without_error(const struct typist *user, const char *first, const char *second)
{
    const char *screen = TYPIST_RUN(user, first, second);
    ck_assert_msg(!strstr(screen, "ERROR"), "%s", screen);
}

/* It counts its starts at COUNTER, and keeps WARMST in the byte after that. Any key leaves it for DOS. */
static const char *cartridge(void)
{
    static const uint8_t code[] = {0xEE, 0x00, 0x06, /* inc $0600 */
                                   0xA5, 0x08,       /* lda WARMST */
                                   0x8D, 0x01, 0x06, /* sta $0601 */
                                   0xAE, 0xFC, 0x02, /* ldx CH */
                                   0xE8, 0xF0, 0xFA, /* inx, and back if there is no key */
                                   0xA9, 0xFF,       /* lda #$FF */
                                   0x8D, 0xFC, 0x02, /* sta CH */
                                   0x6C, 0x0A, 0x00, /* jmp (DOSVEC) */
                                   0x60};
    static const uint8_t header[] = {0x00, 0xA0, 0, 0x05 /* boot, then start */, sizeof code - 1, 0xA0};
    uint8_t rom[0x2000] = {0};
    memcpy(rom, code, sizeof code);
    memcpy(rom + sizeof rom - sizeof header, header, sizeof header);
    suite_write_file(suite_scratch("cartridge.rom"), rom, sizeof rom);
    return suite_scratch("cartridge.rom");
}

static struct typist start_in_cartridge(void)
{
    return (struct typist){"wait-mem $600 1\nwait-quiet\n"};
}

static void leave_cartridge(struct typist *user, const char *reply)
{
    typist_command(user, "type \"X\"\nwait-text \"%s\"", reply);
}

/* A disk whose AUTORUN.SYS leaves bytes where the menu will go. */
static const char *disk_with_program_under_the_menu(bool has_mem_sav)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    struct xex xex = {0};
    xex_segment(&xex, 0x1E80, contents(), 0x1600);
    xex_put(&xex, disk, "AUTORUN.SYS");
    if (has_mem_sav)
        dos_put(disk, "MEM.SAV", "", 0);
    return disk;
}

START_TEST(a_lists_to_the_screen_or_a_file)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *disk = disk_with_files();
    choose(&user, "A", "List which files", "", suite_text("%u FREE SECTORS", dos_free_sectors(disk)));
    typist_command(&user, "expect-text \"THREE   DAT 001\"");
    choose(&user, "A", "List which files", "T*.TXT,2:LIST", NULL);
    const char *after = typist_save(&user, 2, "after.atr");
    run_without_error(&user, disk, dos_empty_disk("d2.atr", "sd"));
    const char *list = suite_text("  TWO     TXT 006\233%u FREE SECTORS\233", dos_free_sectors(disk));
    dos_expect_file(after, "LIST", list, strlen(list));
}
END_TEST

START_TEST(b_says_when_there_is_no_cartridge)
{
    struct typist user = typist_start(MENU_PROMPT);
    typist_enter(&user, "B", "There is no cartridge");
    run_without_error(&user, NULL, NULL);
}
END_TEST

START_TEST(b_restarts_the_cartridge_warm_only_with_mem_sav)
{
    bool has_mem_sav = _i % 2, by_reset = _i / 2;
    struct typist user = start_in_cartridge();
    leave_cartridge(&user, MENU_PROMPT);
    typist_command(&user, by_reset ? "reset" : "type \"B\\n\"");
    typist_command(&user, "wait-mem $600 2\nwait 100ms\nexpect-mem $601 %d", has_mem_sav ? 0xFF : 0);
    typist_command(&user, "dump $1E80 $1600 \"%s\"", suite_scratch("memory.bin"));
    TYPIST_RUN(&user, "--cart", cartridge(), disk_with_program_under_the_menu(has_mem_sav));
    ck_assert((memcmp(suite_read_file(suite_scratch("memory.bin"), NULL), contents(), 0x1600) == 0) ==
              has_mem_sav);
}
END_TEST

START_TEST(c_copies_appends_and_shows_files)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *disk = disk_with_files();
    dos_put(disk, "BIG", contents(), 50000);
    choose(&user, "C", "Copy: from, to", "*.*,D2:", "D1:THREE.DAT");
    choose(&user, "C", "Copy: from, to", "T*.TXT, D2:X?*.BAK", NULL);
    choose(&user, "C", "Copy: from, to", "ONE.TXT,D2:ONE.TXT/A", NULL);
    choose(&user, "C", "Copy: from, to", "ONE.TXT,D:ONE.TXT", "That is the same file");
    choose(&user, "C", "Copy: from, to", "ONE.TXT,E:", "FIRST TEXT");
    const char *after = typist_save(&user, 2, "after.atr");
    run_without_error(&user, disk, dos_empty_disk("d2.atr", dos_densities[_i]));
    ck_assert_str_eq(dos_names(after), "ONE.TXT TWO.TXT THREE.DAT BIG XWO.BAK");
    dos_expect_file(after, "ONE.TXT", "FIRST TEXT\233FIRST TEXT\233", 22);
    dos_expect_file(after, "XWO.BAK", contents(), 700);
    dos_expect_file(after, "BIG", contents(), 50000);
    dos_expect_sound(after);
}
END_TEST

START_TEST(c_asks_before_it_spoils_the_program_that_mem_sav_keeps)
{
    bool spoil = _i;
    const char *disk = disk_with_program_under_the_menu(true);
    dos_put(disk, "DATA", contents() + 9, 1000);
    struct typist user = start_in_cartridge();
    leave_cartridge(&user, MENU_PROMPT);
    choose(&user, "C", "Copy: from, to", "DATA,COPY", "lose the program");
    typist_enter(&user, spoil ? "Y" : "N", NULL);
    const char *after = typist_save(&user, 1, "after.atr");
    typist_enter(&user, "B", NULL);
    typist_command(&user, "expect-mem $601 %d", spoil ? 0 : 0xFF);
    if (!spoil)
        typist_command(&user, "expect-mem $3300 %d", contents()[0x3300 - 0x1E80]);
    TYPIST_RUN(&user, "--cart", cartridge(), disk);
    dos_expect_file(after, "COPY", contents() + 9, 1000);
}
END_TEST

START_TEST(d_asks_about_each_file_unless_told_not_to)
{
    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, "D", "Delete which files", "*.TXT", "Delete D1:ONE.TXT?");
    typist_enter(&user, "N", "Delete D1:TWO.TXT?");
    typist_enter(&user, "Y", NULL);
    choose(&user, "D", "Delete which files", "*.DAT/N", NULL);
    const char *after = typist_save(&user, 1, "after.atr");
    run_without_error(&user, disk_with_files(), NULL);
    ck_assert_str_eq(dos_names(after), "DOS.SYS DUP.SYS ONE.TXT");
    dos_expect_sound(after);
}
END_TEST

START_TEST(e_f_and_g_rename_lock_and_unlock)
{
    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, "E", "Rename: old name, new name", "*.TXT,*.DOC", NULL);
    choose(&user, "F", "Lock which files", "T*.*", NULL);
    choose(&user, "E", "Rename: old name, new name", "TWO.DOC,NEW", "ERROR 167 file locked");
    choose(&user, "G", "Unlock which files", "D1:TWO.DOC", NULL);
    const char *after = typist_save(&user, 1, "after.atr");
    run_without_error(&user, disk_with_files(), NULL);
    ck_assert_str_eq(dos_names(after), "DOS.SYS DUP.SYS ONE.DOC TWO.DOC THREE.DAT*");
}
END_TEST

START_TEST(h_makes_a_disk_that_boots)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *target = dos_empty_disk("d2.atr", dos_densities[_i]);
    dos_put(target, "FIRST", contents(), _i == 1 ? 690 * 125 / 2 : 700);
    dos_put(target, "SECOND", contents(), _i == 1 ? 690 * 125 / 2 : 700);
    choose(&user, "H", "Write DOS to which drive", "2", "Write DOS to D2:?");
    typist_enter(&user, "Y", NULL);
    const char *after = typist_save(&user, 2, "after.atr");
    run_without_error(&user, disk_with_files(), target);
    dos_expect_sound(after);

    user = typist_start(MENU_PROMPT);
    choose(&user, "A", "List which files", "", suite_text("%03u FREE SECTORS", dos_free_sectors(after)));
    run_without_error(&user, after, NULL);
}
END_TEST

START_TEST(i_p_and_q_format_after_asking)
{
    static const char *const letters[] = {"P", "I", "Q"};
    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, letters[_i], "Format which drive", "D1:", "Erase all of D1:?");
    typist_enter(&user, "N", NULL);
    const char *refused = typist_save(&user, 1, "refused.atr");
    choose(&user, letters[_i], "Format which drive", "1", "Erase all of D1:?");
    typist_enter(&user, "Y", NULL);
    choose(&user, "A", "List which files", "", _i == 1 ? "999+FREE SECTORS" : "707 FREE SECTORS");
    const char *after = typist_save(&user, 1, "after.atr");
    TYPIST_RUN(&user, "--drive", "usdoubler", disk_with_files());
    size_t size, expected_size;
    suite_read_file(after, &size);
    suite_read_file(dos_empty_disk("expected.atr", dos_densities[_i]), &expected_size);
    ck_assert_uint_eq(size, expected_size);
    command_expect_text(dos_names(refused), "ONE.TXT");
    SIOLAB_OK("--headless", after, "-e", "wait-text \"BOOT ERROR\"");
}
END_TEST

static const char *disk_to_duplicate(const char *density)
{
    const char *disk = dos_bootable_disk("source.atr", density);
    dos_put(disk, "GAP", contents(), 50000);
    dos_put(disk, "KEPT", contents() + 3, 1000);
    dos_put(disk, "BIG", contents(), strcmp(density, "sd") == 0 ? 20000 : 42000);
    SIOLAB_OK("disk", "rm", disk, "GAP");
    return disk;
}

START_TEST(j_duplicates_a_disk_of_any_density)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *source = disk_to_duplicate(dos_densities[_i]);
    choose(&user, "J", "from drive, to drive", "1,2", "Insert both disks");
    typist_enter(&user, "", NULL);
    const char *after = typist_save(&user, 2, "after.atr");
    const char *screen = TYPIST_RUN(&user, "--drive", "2=usdoubler", source, dos_empty_disk("d2.atr", "sd"));
    ck_assert_msg(!strstr(screen, "ERROR"), "%s", screen);
    ck_assert_str_eq(dos_inventory(after), dos_inventory(source));
    user = typist_start(MENU_PROMPT);
    run_without_error(&user, after, NULL);
}
END_TEST

START_TEST(j_does_nothing_if_it_may_not_use_the_memory)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *target = dos_empty_disk("d2.atr", "sd");
    dos_put(target, "KEPT", "x", 1);
    choose(&user, "J", "from drive, to drive", "1,2", "Insert both disks");
    typist_enter(&user, "", "lose the program");
    typist_enter(&user, "N", NULL);
    const char *after = typist_save(&user, 2, "after.atr");
    run_without_error(&user, disk_with_program_under_the_menu(true), target);
    ck_assert_str_eq(dos_names(after), "KEPT");
}
END_TEST

/* Carries the data over in two turns. Returns the target. */
static const char *swap_twice(struct typist *user, const char *source, const char *target)
{
    for (int turn = 0; turn < 2; turn++) {
        typist_command(user, "insert 1 \"%s\"", source);
        typist_enter(user, "", "Insert the target disk");
        typist_command(user, "insert 1 \"%s\"", target);
        typist_enter(user, "", NULL);
        typist_command(user, "save 1 \"%s\"", target);
    }
    return target;
}

START_TEST(j_and_o_work_with_one_drive)
{
    struct typist user = typist_start(MENU_PROMPT);
    const char *source = dos_empty_disk("source.atr", "sd");
    dos_put(source, "BIG.DAT", contents(), 50000);
    if (_i)
        choose(&user, "J", "from drive, to drive", "1,1", "Insert the source disk");
    else
        choose(&user, "O", "Duplicate which files", "BIG.DAT", "Insert the source disk");
    const char *target = swap_twice(&user, source, dos_empty_disk("target.atr", "sd"));
    run_without_error(&user, NULL, NULL);
    ck_assert_str_eq(dos_inventory(target), dos_inventory(source));
    dos_expect_sound(target);
}
END_TEST

START_TEST(k_saves_memory_even_from_under_the_menu)
{
    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, "K", "Save: file,first,last", "ALL,1E80,347F,1234,ABCD", NULL);
    choose(&user, "K", "Save: file,first,last", "PART,2110,2110,,5678", NULL);
    choose(&user, "K", "Save: file,first,last", "BAD,3000,2000", "lowest first");
    const char *after = typist_save(&user, 1, "after.atr");
    run_without_error(&user, disk_with_program_under_the_menu(true), NULL);

    struct xex all = {0}, part = {0};
    xex_segment(&all, 0x1E80, contents(), 0x1600);
    xex_init(&all, 0x1234);
    xex_run(&all, 0xABCD);
    xex_segment(&part, 0x2110, contents() + 0x2110 - 0x1E80, 1);
    xex_run(&part, 0x5678);
    dos_expect_file(after, "ALL", all.bytes, all.size);
    dos_expect_file(after, "PART", part.bytes, part.size);
    xex_save(&all, "all.xex");
    xex_save(&part, "part.xex");
}
END_TEST

START_TEST(l_and_m_load_and_run_and_return_to_the_menu)
{
    unsigned address = _i == 0 ? 0x4000 : UNDER_THE_MENU;
    const char *disk = disk_with_files();
    struct xex xex = {0};
    xex_counter(&xex, address, COUNTER);
    xex_init(&xex, address);
    xex_run(&xex, address);
    xex_put(&xex, disk, "COUNT.XEX");
    if (_i == 2)
        dos_put(disk, "MEM.SAV", "", 0);

    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, "L", "Load which program", "ONE.TXT", "ERROR 175");
    choose(&user, "L", "Load which program", "COUNT.XEX", NULL);
    typist_command(&user, "expect-mem $600 2");
    choose(&user, "L", "Load which program", "COUNT.XEX/N", NULL);
    typist_command(&user, "expect-mem $600 2");
    if (_i != 1) { /* without MEM.SAV, the menu has covered the program again */
        choose(&user, "M", "Run at which address", suite_text("%X", address), NULL);
        typist_command(&user, "expect-mem $600 3");
    }
    choose(&user, "A", "List which files", "", "FREE SECTORS");
    run_without_error(&user, disk, NULL);
}
END_TEST

START_TEST(n_makes_mem_sav)
{
    struct typist user = typist_start(MENU_PROMPT);
    choose(&user, "N", "Make MEM.SAV on D1:?", "Y", NULL);
    choose(&user, "N", "Make MEM.SAV on D1:?", "Y", "It is there already");
    const char *after = typist_save(&user, 1, "after.atr");
    run_without_error(&user, NULL, NULL);
    ck_assert_str_eq(dos_names(after), "DOS.SYS DUP.SYS MEM.SAV");
}
END_TEST

START_TEST(mistakes_are_explained_and_the_menu_goes_on)
{
    struct typist user = typist_start(MENU_PROMPT);
    typist_enter(&user, "Z", "Not on the menu");
    choose(&user, "A", "List which files", "D2:", "ERROR 138 no answer");
    choose(&user, "D", "Delete which files", "NONE", "ERROR 170 no such file");
    choose(&user, "C", "Copy: from, to", "ONE.TXT,NEW", "ERROR 144 protected");
    choose(&user, "C", "Copy: from, to", "ONE.TXT,Z:", "ERROR 130 no such device");
    choose(&user, "F", "Lock which files", "A234567890123456789012345678901234567890", "ERROR 165 bad name");
    choose(&user, "I", "Format which drive", "9", "ERROR 160 no such drive");
    choose(&user, "M", "Run at which address", "12345", "Give hex addresses");
    choose(&user, "A", "List which files", "", "FREE SECTORS");
    TYPIST_RUN(&user, "--protect", "1", disk_with_files());
}
END_TEST

START_TEST(cartridge_keeps_its_program_when_the_menu_cannot_come)
{
    const char *disk = disk_with_program_under_the_menu(true);
    struct typist user = start_in_cartridge();
    if (_i) {
        SIOLAB_OK("disk", "lock", disk, "MEM.SAV");
        leave_cartridge(&user, "MEM.SAV failed");
        typist_enter(&user, "N", NULL);
    } else {
        dos_put(disk, "DUP.SYS", "\xFF\xFF\x00\x20\x00\x20X", 7);
        leave_cartridge(&user, "No siolab DUP.SYS");
    }
    typist_command(&user, "wait-mem $600 2\nwait 100ms\nexpect-mem $601 $FF");
    typist_command(&user, "expect-mem $2000 %d", contents()[0x2000 - 0x1E80]);
    TYPIST_RUN(&user, "--cart", cartridge(), disk);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_lists_to_the_screen_or_a_file);
    tcase_add_test(tests, b_says_when_there_is_no_cartridge);
    tcase_add_loop_test(tests, b_restarts_the_cartridge_warm_only_with_mem_sav, 0, 4);
    tcase_add_loop_test(tests, c_copies_appends_and_shows_files, 0, 3);
    tcase_add_loop_test(tests, c_asks_before_it_spoils_the_program_that_mem_sav_keeps, 0, 2);
    tcase_add_test(tests, d_asks_about_each_file_unless_told_not_to);
    tcase_add_test(tests, e_f_and_g_rename_lock_and_unlock);
    tcase_add_loop_test(tests, h_makes_a_disk_that_boots, 0, 3);
    tcase_add_loop_test(tests, i_p_and_q_format_after_asking, 0, 3);
    tcase_add_loop_test(tests, j_duplicates_a_disk_of_any_density, 0, 3);
    tcase_add_test(tests, j_does_nothing_if_it_may_not_use_the_memory);
    tcase_add_loop_test(tests, j_and_o_work_with_one_drive, 0, 2);
    tcase_add_test(tests, k_saves_memory_even_from_under_the_menu);
    tcase_add_loop_test(tests, l_and_m_load_and_run_and_return_to_the_menu, 0, 3);
    tcase_add_test(tests, n_makes_mem_sav);
    tcase_add_test(tests, mistakes_are_explained_and_the_menu_goes_on);
    tcase_add_loop_test(tests, cartridge_keeps_its_program_when_the_menu_cannot_come, 0, 2);
}
