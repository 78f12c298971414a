/* Runs the built program as a user would, with no shell in between. */
#ifndef TESTS_SUPPORT_COMMAND_H
#define TESTS_SUPPORT_COMMAND_H

struct outcome {
    int status; /* the exit status, or 128 plus the signal */
    const char *out;
    const char *err;
};

/* `arguments` ends with NULL; its first is looked up in PATH. `input` is standard input, or NULL. */
struct outcome command_run(const char *const *arguments, const char *input);

/* Fails the test, showing both outputs, unless the status is 0. */
struct outcome command_expect_success(struct outcome outcome);

#define SIOLAB(...) command_run((const char *const[]){suite_built("siolab"), __VA_ARGS__, NULL}, NULL)
#define SIOLAB_OK(...) command_expect_success(SIOLAB(__VA_ARGS__))

void command_expect_text(const char *text, const char *part);

#endif
