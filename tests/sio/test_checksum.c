#include "core/random.h"
#include "sio/checksum.h"
#include "tests/support/suite.h"

START_TEST(checksum_of_a_frame_is_that_of_its_bytes_in_turn)
{
    uint8_t bytes[300], sum = 0;
    uint64_t random = _i;
    for (size_t size = 0; size < sizeof bytes; size++) {
        ck_assert_uint_eq(sio_checksum(bytes, size), sum);
        bytes[size] = _i == 0 ? 0 : _i == 1 ? 0xFF : random_next(&random);
        sum = sio_checksum_add(sum, bytes[size]);
    }
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, checksum_of_a_frame_is_that_of_its_bytes_in_turn, 0, 8);
}
