/* Replays the fuzz targets' seeds, so that a change of format cannot leave a target fuzzing nothing. */
#include "tests/fuzz/support/targets.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

static const struct fuzz_target *target;
static int seed_count;

/* A copy of just the right size lets ASan see a read past the end. */
static bool replay(const uint8_t *bytes, size_t size)
{
    uint8_t *copy = malloc(size);
    ck_assert_ptr_nonnull(copy);
    bool accepted = target->run(memcpy(copy, bytes, size), size);
    free(copy);
    return accepted;
}

static void try_seed(const uint8_t *bytes, size_t size)
{
    ck_assert_msg(replay(bytes, size), "seed %d of %s is refused", seed_count + 1, target->name);
    seed_count++;
}

START_TEST(every_seed_gets_past_its_parser)
{
    target = fuzz_targets[_i];
    target->make_seeds(try_seed);
    ck_assert_int_gt(seed_count, 0);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_seed_gets_past_its_parser, 0, fuzz_target_count);
}
