/* Avery Lee's Acid800, on our OS and a board-level drive. One of its 58 tests needs a 65C816. */
#include "tests/support/command.h"
#include "tests/support/suite.h"

START_TEST(acid800_passes_all_57)
{
    const char *disk = CORPUS "suites/acid800.atr";
    struct outcome outcome = SIOLAB_OK("--headless", "--machine", "130xe", _i ? "--pal" : "--ntsc", disk);
    command_expect_text(outcome.out, "Passed: 57  Failed: 0  Skipped: 1");
}
END_TEST

void suite_add_tests(TCase *tests)
{
    suite_add_shared_loop(tests, acid800_passes_all_57, 2);
}
