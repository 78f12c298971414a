/* Command lines: lists of words, and their spelling for a shell. */
#ifndef FRONTEND_SWEEP_WORDS_H
#define FRONTEND_SWEEP_WORDS_H

#include <stdbool.h>
#include <stdio.h>

/* It owns its strings. Once memory runs out, it stays `failed`. */
struct words {
    char **items; /* NULL follows the last */
    int count;
    bool failed;
};

/* Each returns the list's own copy, or NULL. */
char *words_add(struct words *words, const char *word);
char *words_add_replacing(struct words *words, const char *word, const char *mark, const char *replacement);
void words_free(struct words *words);

/* As a POSIX shell reads it back, on one line and with no control character. */
void word_print_quoted(const char *word, FILE *stream);

#endif
