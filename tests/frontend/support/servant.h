/* Runs scripts against tests/frontend/programs/servant.s, a boot disk that takes orders. */
#ifndef TESTS_FRONTEND_SUPPORT_SERVANT_H
#define TESTS_FRONTEND_SUPPORT_SERVANT_H

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define SERVANT_DISK suite_built("tests/frontend/programs/servant.atr")
#define SERVANT_LABELS suite_built("tests/frontend/programs/servant.lbl")

/* Pieces of script. */
#define BOOTED "wait-text \"Row two\"\nwait-pc idle\n"
#define OBEYED "wait-mem order 0\n"
#define READ_SECTOR "poke order 1\n" OBEYED
#define WRITE_SECTOR "poke order 2\n" OBEYED
#define JAM "poke order 3\n"
#define KEYS_WHILE_LOADING "poke order 4\n"
#define KEYS_WHILE_COMPUTING "poke order 5\n"
#define KEYS_FROM_POKEY "poke order 6\n"
#define PULSE "poke order 7\n"
#define OWN_SCREEN "poke order 8\n" OBEYED

/* Headless, with the servant in D1: and its labels. `input` is standard input, or NULL. */
struct outcome servant_run(const char *input, ...) __attribute__((sentinel));

/* The first argument is the script. */
#define SERVANT(...) servant_run(NULL, "-e", __VA_ARGS__, NULL)
#define SERVANT_OK(...) command_expect_success(SERVANT(__VA_ARGS__))

/* A copy of the servant's disk in the scratch folder. */
const char *servant_copy(const char *name);

/* Fails the test unless the run ended with that status and a message that holds `part`. */
void expect_refusal(struct outcome outcome, int status, const char *part);

int count_text(const char *text, const char *part);

#endif
