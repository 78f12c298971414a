/* Atari BASIC on our DOS, with our OS and the originals. The programs do what the examples in the manuals
 * of DOS 2.0S, DOS 2.5 and OS/A+ do. */
#include <string.h>

#include "tests/fms/guest/support/typist.h"

static const char xl_os[] = CORPUS "roms/os-xl-rev2.rom", os_b[] = CORPUS "roms/os-b.rom";
static const char basic[] = CORPUS "roms/basic-revc.rom";

static const char *const computers[][4] = {
    {"--machine", "800xl"},
    {"--os", xl_os},
    {"--machine", "800", "--os", os_b},
};

enum { COMPUTERS = sizeof computers / sizeof *computers };

static void run_in_basic(const struct typist *user, int computer, const char *disk)
{
    const char *const *options = computers[computer];
    const char *screen = TYPIST_RUN(user, "--basic", basic, "--drive", "1050", disk, options[0], options[1],
                                    options[2], options[3]);
    ck_assert_msg(!strstr(screen, "ERROR"), "%s", screen);
}

/* ENTERs and RUNs the program, which prints its results and then DONE. */
static struct typist start_program(const char *disk, const char *listing)
{
    suite_write_file(suite_scratch("program.lst"), listing, strlen(listing));
    SIOLAB_OK("disk", "put", disk, suite_scratch("program.lst"), "PROGRAM.LST", "--text");
    struct typist user = typist_start("READY");
    typist_enter(&user, "ENTER \"D:PROGRAM.LST\"", NULL);
    typist_command(&user, "type \"RUN\\n\"\nwait-text \"DONE\"");
    return user;
}

START_TEST(put_get_print_and_input_round_trip)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    struct typist user = start_program(disk, "10 DIM A$(40):OPEN #1,8,0,\"D:BYTES\"\n"
                                             "20 FOR B=0 TO 255:PUT #1,B:NEXT B:CLOSE #1\n"
                                             "30 OPEN #1,4,0,\"D:BYTES\"\n"
                                             "40 FOR B=0 TO 255:GET #1,V:G=G+(V=B):NEXT B:CLOSE #1\n"
                                             "50 OPEN #1,8,0,\"D1:LINES.TXT\"\n"
                                             "60 FOR N=1 TO 20:PRINT #1;\"LINE \";N:NEXT N:CLOSE #1\n"
                                             "70 OPEN #1,9,0,\"D1:LINES.TXT\":PRINT #1;\"LINE 21\":CLOSE #1\n"
                                             "80 OPEN #1,4,0,\"D1:LINES.TXT\":TRAP 100\n"
                                             "90 INPUT #1,A$:L=L+(VAL(A$(6))=L+1):GOTO 90\n"
                                             "100 PRINT G;\" \";L;\" \";PEEK(195);\" DONE\"\n");
    typist_command(&user, "expect-text \"256 21 136 DONE\"");
    run_in_basic(&user, _i, disk);
}
END_TEST

START_TEST(note_and_point_give_random_access)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    struct typist user = start_program(disk, "10 DIM S(30),B(30),A$(40):OPEN #1,8,0,\"D:RECORDS\"\n"
                                             "20 FOR N=10 TO 30:NOTE #1,X,Y:S(N)=X:B(N)=Y\n"
                                             "30 PRINT #1;\"OLD RECORD \";N:NEXT N:CLOSE #1\n"
                                             "40 OPEN #1,12,0,\"D:RECORDS\":N=18:GOSUB 90\n"
                                             "50 PRINT #1;\"NEW RECORD 18\"\n"
                                             "60 FOR N=19 TO 17 STEP -1:GOSUB 90:INPUT #1,A$\n"
                                             "70 PRINT A$(1,3);A$(12);\" \";:NEXT N\n"
                                             "80 CLOSE #1:PRINT \"DONE\":END\n"
                                             "90 X=S(N):Y=B(N):POINT #1,X,Y:RETURN\n");
    typist_command(&user, "expect-text \"OLD19 NEW18 OLD17 DONE\"");
    run_in_basic(&user, _i, disk);
}
END_TEST

START_TEST(xio_manages_files_and_formats)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    struct typist user =
        start_program(disk, "10 DIM A$(40):POKE 1913,80:XIO 254,#1,0,0,\"D1:\":GOSUB 100\n"
                            "20 XIO 253,#1,0,0,\"D1:\":POKE 1913,87\n"
                            "30 OPEN #1,8,0,\"D:OLD\":CLOSE #1:OPEN #1,8,0,\"D:JUNK\":CLOSE #1\n"
                            "40 XIO 32,#1,0,0,\"D:OLD,NEW\":XIO 35,#1,0,0,\"D:*.*\"\n"
                            "50 TRAP 60:XIO 33,#1,0,0,\"D:JUNK\"\n"
                            "60 PRINT \"REFUSED \";PEEK(195):XIO 36,#1,0,0,\"D:JUNK\"\n"
                            "70 XIO 33,#1,0,0,\"D:JUNK\":GOSUB 100\n"
                            "80 OPEN #1,8,0,\"D:DOS.SYS\":CLOSE #1:PRINT \"DONE\":END\n"
                            "100 OPEN #1,7,0,\"D:*.*\"\n"
                            "110 INPUT #1,A$:PRINT A$:IF A$(2,2)=\" \" THEN 110\n"
                            "120 CLOSE #1:RETURN\n");
    static const char *const lines[] = {"999+FREE SECTORS", "REFUSED 167", "* NEW         001", "706 FREE"};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        typist_command(&user, "expect-text \"%s\"", lines[i]);
    const char *after = typist_save(&user, 1, "after.atr");
    run_in_basic(&user, _i, disk);
    user = typist_start("READY");
    typist_enter(&user, "PRINT PEEK(743)+256*PEEK(744)", "7420");
    run_in_basic(&user, _i, after);
}
END_TEST

START_TEST(programs_are_saved_listed_loaded_and_kept_across_the_menu)
{
    const char *disk = dos_bootable_disk("d1.atr", "sd");
    dos_put(disk, "MEM.SAV", "", 0);
    struct typist user = typist_start("READY");
    typist_enter(&user, "DIM A$(600):FOR I=0 TO 599:A$(I+1)=\"X\":NEXT I", NULL);
    typist_command(&user, "wait 6s");
    typist_enter(&user, "10 PRINT \"SAVED \";1+1", NULL);
    typist_enter(&user, "SAVE \"D:FIRST\"", NULL);
    typist_enter(&user, "10 PRINT \"LISTED \";1+2", NULL);
    typist_enter(&user, "LIST \"D:SECOND\"", NULL);
    typist_enter(&user, "DOS", MENU_PROMPT);
    typist_enter(&user, "B", "READY");
    typist_enter(&user, "PRINT LEN(A$);A$(598)", "600XXX");
    typist_enter(&user, "RUN \"D:FIRST\"", "SAVED 2");
    typist_enter(&user, "NEW", NULL);
    typist_enter(&user, "ENTER \"D:SECOND\"", NULL);
    typist_enter(&user, "RUN", "LISTED 3");
    typist_enter(&user, "LOAD \"D:F*\"", NULL);
    typist_enter(&user, "LIST", "10 PRINT \"SAVED \";1+1");
    run_in_basic(&user, _i, disk);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    suite_add_shared_loop(tests, put_get_print_and_input_round_trip, COMPUTERS);
    suite_add_shared_loop(tests, note_and_point_give_random_access, COMPUTERS);
    suite_add_shared_loop(tests, xio_manages_files_and_formats, COMPUTERS);
    suite_add_shared_loop(tests, programs_are_saved_listed_loaded_and_kept_across_the_menu, COMPUTERS);
}
