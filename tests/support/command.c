#include "tests/support/command.h"

#include "tests/support/suite.h"

#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void redirect(int descriptor, const char *path, int flags)
{
    int opened = open(path, flags, 0600);
    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(126);
    close(opened);
}

struct outcome command_run(const char *const *arguments, const char *input)
{
    const char *in = suite_scratch(".stdin"), *out = suite_scratch(".stdout"),
               *err = suite_scratch(".stderr");
    suite_write_file(in, input ? input : "", input ? strlen(input) : 0);
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        redirect(STDIN_FILENO, in, O_RDONLY);
        redirect(STDOUT_FILENO, out, O_WRONLY | O_CREAT | O_TRUNC);
        redirect(STDERR_FILENO, err, O_WRONLY | O_CREAT | O_TRUNC);
        execvp(arguments[0], (char *const *)arguments);
        _exit(127);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                            (const char *)suite_read_file(out, NULL),
                            (const char *)suite_read_file(err, NULL)};
}

struct outcome command_expect_success(struct outcome outcome)
{
    ck_assert_msg(outcome.status == 0, "exit status %d\n%.1500s\n%.2200s", outcome.status, outcome.out,
                  outcome.err);
    return outcome;
}

void command_expect_text(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part) != NULL, "\"%s\" is not in:\n%.3000s", part, text);
}
