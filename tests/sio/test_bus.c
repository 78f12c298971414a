/* The wires: open-collector DATA IN, and the order in which observers hear of things. */
#include "sio/bus.h"
#include "tests/support/suite.h"

/* Pulls DATA IN low once, between two times. */
struct talker {
    struct sio_device device;
    int64_t until_ns;
    unsigned heard;
    int runs;
};

static void talk(void *context, int64_t until_ns)
{
    struct talker *talker = context;
    talker->runs++;
    while (talker->device.busy_from_ns <= until_ns) {
        bool ending = talker->device.busy_from_ns == talker->until_ns;
        sio_device_post(&talker->device, talker->device.busy_from_ns, SIO_EVENT_TALK, ending, 0);
        talker->device.busy_from_ns = ending ? CLOCK_NEVER : talker->until_ns;
    }
}

static void hear(void *context, int64_t ns, unsigned lines)
{
    (void)ns;
    ((struct talker *)context)->heard = lines;
}

static struct sio_bus bus;
static struct serial_port port;
static struct talker talkers[2];
static struct sio_event told[16];
static int told_count;

static void note_event(void *context, const struct sio_event *event)
{
    (void)context;
    told[told_count++] = *event;
}

static void set_up(void)
{
    static const int64_t times[2][2] = {{300, 900}, {100, 500}};
    sio_bus_init(&bus);
    port = sio_bus_port(&bus);
    sio_bus_observe(&bus, (struct sio_observer){NULL, note_event, NULL});
    for (int i = 0; i < 2; i++) {
        talkers[i].device = (struct sio_device){&talkers[i], talk, hear, .busy_from_ns = times[i][0]};
        talkers[i].until_ns = times[i][1];
        sio_bus_attach(&bus, i, &talkers[i].device);
    }
}

START_TEST(data_in_is_low_while_any_device_pulls_it)
{
    int64_t ns;
    ck_assert(port.take_edge(port.context, NS_PER_S, &ns));
    ck_assert_int_eq(ns, 100);
    ck_assert(port.take_edge(port.context, NS_PER_S, &ns));
    ck_assert_int_eq(ns, 900);
    ck_assert(!port.take_edge(port.context, NS_PER_S, &ns));
    static const struct sio_event expected[] = {{100, SIO_EVENT_EDGE, 1},
                                                {300, SIO_EVENT_TALK, 0},
                                                {500, SIO_EVENT_TALK, 1},
                                                {900, SIO_EVENT_EDGE, 0}};
    ck_assert_int_eq(told_count, 4);
    for (int i = 0; i < told_count; i++)
        ck_assert(told[i].ns == expected[i].ns && told[i].kind == expected[i].kind &&
                  told[i].slot == expected[i].slot);
}
END_TEST

START_TEST(sleeping_devices_are_not_run)
{
    int64_t ns;
    ck_assert(!port.take_edge(port.context, 99, &ns));
    ck_assert_int_eq(talkers[0].runs + talkers[1].runs, 0);
    ck_assert_int_eq(port.quiet_until(port.context), 100);
}
END_TEST

START_TEST(every_device_hears_the_computer_and_a_repeated_level_is_no_edge)
{
    port.drive(port.context, 10, SERIAL_COMMAND, false);
    port.drive(port.context, 20, SERIAL_COMMAND, false);
    ck_assert_int_eq(told_count, 1);
    for (int i = 0; i < 2; i++)
        ck_assert_uint_eq(talkers[i].heard, SERIAL_IDLE_LINES & ~SERIAL_COMMAND);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_add_test(tests, data_in_is_low_while_any_device_pulls_it);
    tcase_add_test(tests, sleeping_devices_are_not_run);
    tcase_add_test(tests, every_device_hears_the_computer_and_a_repeated_level_is_no_edge);
}
