#include "tests/frontend/support/servant.h"

#include <stdarg.h>
#include <string.h>

struct outcome servant_run(const char *input, ...)
{
    enum { MOST_ARGUMENTS = 40, FIXED = 5 };
    const char *arguments[MOST_ARGUMENTS] = {suite_built("siolab"), "--headless", "--labels", SERVANT_LABELS,
                                             SERVANT_DISK};
    va_list more;

    va_start(more, input);
    for (int i = FIXED; i < MOST_ARGUMENTS && arguments[i - 1]; i++)
        arguments[i] = va_arg(more, const char *);
    va_end(more);
    ck_assert_ptr_null(arguments[MOST_ARGUMENTS - 1]);
    return command_run(arguments, input);
}

const char *servant_copy(const char *name)
{
    size_t size;
    const uint8_t *bytes = suite_read_file(SERVANT_DISK, &size);
    const char *path = suite_scratch(name);

    suite_write_file(path, bytes, size);
    return path;
}

void expect_refusal(struct outcome outcome, int status, const char *part)
{
    ck_assert_msg(outcome.status == status, "exit status %d, not %d\n%.2000s", outcome.status, status,
                  outcome.err);
    command_expect_text(outcome.err, part);
}

int count_text(const char *text, const char *part)
{
    int count = 0;

    for (text = strstr(text, part); text; text = strstr(text + 1, part))
        count++;
    return count;
}
