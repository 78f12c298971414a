#include "frontend/debug/prompt.h"

#include "frontend/debug/edit_library.h"
#include "frontend/host/signals.h"
#include "frontend/text/message.h"
#include "rig/text/decode.h"

#include <locale.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

enum { IDLE_MS = 20, HISTORY_LINES = 500, LONGEST_LINE = 4096, END_OF_INPUT = -1, INTERRUPTED = -2 };

struct prompt {
    const struct command_language *language;
    FILE *out;
    EditLine *editor; /* NULL for a pipe, or without libedit */
    History *history;
    struct prompt_idle idle;
    char label[32];
    char *line;
};

/* Unbuffered, so that waiting for the descriptor is waiting for the next byte. */
static int read_byte(const struct prompt *prompt)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    unsigned char byte;

    while (!signals_pending() && poll(&input, 1, IDLE_MS) <= 0)
        if (prompt->idle.call)
            prompt->idle.call(prompt->idle.context);
    if (signals_pending())
        return INTERRUPTED;
    return read(STDIN_FILENO, &byte, 1) == 1 ? byte : END_OF_INPUT;
}

static struct prompt *prompt_of(EditLine *editor)
{
    void *prompt = NULL;

    libedit.el_get(editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static int read_character(EditLine *editor, wchar_t *character)
{
    mbstate_t state = {0};
    size_t length;

    do {
        int byte = read_byte(prompt_of(editor));
        if (byte < 0)
            return 0;
        length = mbrtowc(character, &(char){(char)byte}, 1, &state);
        if (length == (size_t)-1)
            state = (mbstate_t){0};
    } while (length > 1);
    return 1;
}

static char *give_label(EditLine *editor)
{
    return prompt_of(editor)->label;
}

/* Extends a command's name as far as all that begin so agree. */
static unsigned char complete(EditLine *editor, int key)
{
    const LineInfo *line = libedit.el_line(editor);
    size_t typed = (size_t)(line->cursor - line->buffer);
    const struct command_type *type;
    char rest[32] = "";
    int matches = 0;

    (void)key;
    for (size_t i = 0; (type = command_at(prompt_of(editor)->language, i)); i++) {
        if (strncmp(type->name, line->buffer, typed) != 0)
            continue;
        if (matches++ == 0)
            snprintf(rest, sizeof rest, "%s ", type->name + typed);
        size_t shared = 0;
        while (rest[shared] && rest[shared] == type->name[typed + shared])
            shared++;
        rest[matches > 1 ? shared : strlen(rest)] = '\0';
    }
    return libedit.el_insertstr(editor, rest) == 0 ? CC_REFRESH : CC_ERROR;
}

static void create_editor(struct prompt *prompt)
{
    HistEvent event;

    setlocale(LC_CTYPE, "");
    prompt->history = libedit.history_init();
    prompt->editor = prompt->history ? libedit.el_init("siolab", stdin, prompt->out, stderr) : NULL;
    if (!prompt->editor)
        return;
    libedit.history(prompt->history, &event, H_SETSIZE, HISTORY_LINES);
    libedit.history(prompt->history, &event, H_SETUNIQUE, 1);
    libedit.el_set(prompt->editor, EL_CLIENTDATA, prompt);
    libedit.el_set(prompt->editor, EL_EDITOR, "emacs");
    libedit.el_set(prompt->editor, EL_HIST, libedit.history, prompt->history);
    libedit.el_set(prompt->editor, EL_PROMPT, give_label);
    libedit.el_wset(prompt->editor, EL_GETCFN, read_character);
    libedit.el_wset(prompt->editor, EL_ADDFN, L"complete", L"Complete a command", complete);
    libedit.el_set(prompt->editor, EL_BIND, "^I", "complete", NULL);
}

struct prompt *prompt_create(const struct command_language *language, FILE *out)
{
    struct prompt *prompt = calloc(1, sizeof *prompt);

    if (!prompt)
        return NULL;
    prompt->language = language;
    prompt->out = out;
    if (isatty(STDIN_FILENO) && isatty(fileno(out)) && edit_library_load())
        create_editor(prompt);
    return prompt;
}

void prompt_destroy(struct prompt *prompt)
{
    if (!prompt)
        return;
    if (prompt->editor)
        libedit.el_end(prompt->editor);
    if (prompt->history)
        libedit.history_end(prompt->history);
    free(prompt->line);
    free(prompt);
}

bool prompt_is_terminal(const struct prompt *prompt)
{
    return prompt && prompt->editor;
}

static char *read_edited(struct prompt *prompt)
{
    HistEvent event;
    int count;
    const char *line = libedit.el_gets(prompt->editor, &count);

    if (!line) {
        fputc('\n', prompt->out);
        return NULL;
    }
    if (line[strspn(line, " \t\n")])
        libedit.history(prompt->history, &event, H_ENTER, line);
    return strdup(line);
}

/* Each command is echoed, so that the output reads as a session at a terminal would. */
static char *read_piped(struct prompt *prompt)
{
    uint8_t bytes[LONGEST_LINE];
    size_t size = 0;
    struct error error;
    int byte;

    while ((byte = read_byte(prompt)) >= 0 && byte != '\n')
        if (size < sizeof bytes)
            bytes[size++] = (uint8_t)byte;
    if (byte == INTERRUPTED || (byte == END_OF_INPUT && size == 0))
        return NULL;
    if (size == sizeof bytes)
        error_set(&error, "a line can have %d bytes at most", LONGEST_LINE - 1);
    char *line = size < sizeof bytes ? text_decode(bytes, size, &error) : NULL;
    if (!line) {
        message(stderr, "standard input: %s", error.text);
        return strdup("");
    }
    message_line(prompt->out, "%s%s", prompt->label, text_trim(line));
    return line;
}

const char *prompt_read(struct prompt *prompt, const char *label, struct prompt_idle idle)
{
    snprintf(prompt->label, sizeof prompt->label, "%s", label);
    prompt->idle = idle;
    fflush(prompt->out);
    free(prompt->line);
    prompt->line = prompt->editor ? read_edited(prompt) : read_piped(prompt);
    fflush(prompt->out);
    return prompt->line ? text_trim(prompt->line) : signals_pending() ? "" : NULL;
}
