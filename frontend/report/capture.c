#include "frontend/report/capture.h"

#include "core/clock.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WORD_SIZE = CAPTURE_MAX_WORD + 1, PATH_SIZE = 1024, LIST_SIZE = 400, COMMAND_GLITCH_FACTOR = 10 };

#define FS_PER_NS INT64_C(1000000)
#define MAX_NS (CAPTURE_MAX_DAYS * INT64_C(86400) * NS_PER_S)

/* What the next word belongs to. */
enum section { BETWEEN, SKIPPED, TIMESCALE, SCOPE, VARIABLE, VECTOR_CODE };

struct wire {
    char code[WORD_SIZE]; /* empty until its signal is found */
    bool ambiguous;
    bool level;   /* as last passed on */
    bool pending; /* it has changed, and may yet change back too soon */
    int64_t changed_ns, passed_ns;
};

struct edge {
    int64_t ns;
    enum capture_wire wire;
};

/* More than the two data wires can make while COMMAND is in doubt. */
enum { MAX_WAITING = 32 };

struct capture {
    struct capture_options options;
    struct sio_observer observer;
    struct wire wires[CAPTURE_WIRES];
    struct edge waiting[MAX_WAITING];
    unsigned queued, told, levels;
    struct capture_totals totals;
    int64_t size, line, tick_fs, now_ns;
    bool begun, has_keyword;
    enum section section;
    int field; /* counts the words of a section */
    char vector_level;
    char word[WORD_SIZE];
    size_t length;
    char timescale[32], scope[PATH_SIZE];
    struct {
        bool one_bit;
        char code[WORD_SIZE], name[WORD_SIZE];
    } variable;
    char signals[LIST_SIZE]; /* for a message */
};

const char *capture_wire_name(enum capture_wire wire)
{
    static const char *const names[CAPTURE_WIRES] = {"command", "data-out", "data-in"};
    return names[wire];
}

struct capture *capture_create(const struct capture_options *options, struct sio_observer observer)
{
    struct capture *capture = calloc(1, sizeof *capture);
    if (!capture)
        return NULL;
    capture->options = *options;
    capture->observer = observer;
    capture->line = 1;
    capture->levels = SERIAL_COMMAND | SERIAL_DATA_OUT | SERIAL_DATA_IN | SERIAL_READY;
    for (int i = 0; i < CAPTURE_WIRES; i++)
        capture->wires[i].level = true;
    return capture;
}

void capture_destroy(struct capture *capture)
{
    free(capture);
}

struct capture_totals capture_totals(const struct capture *capture)
{
    return capture->totals;
}

/* The wires. */

static void tell(struct capture *capture, struct edge edge)
{
    unsigned line = 1U << edge.wire;
    capture->levels ^= line;
    capture->totals.end_ns = edge.ns;
    struct sio_event event = {edge.ns, SIO_EVENT_EDGE, 0, (uint16_t)line, (uint16_t)capture->levels};
    capture->observer.event(capture->observer.context, &event);
}

/* COMMAND takes longer to prove that it has changed, and the edges after that change wait for it. */
static void tell_waiting(struct capture *capture)
{
    const struct wire *command = &capture->wires[CAPTURE_COMMAND];
    while (capture->told != capture->queued) {
        struct edge edge = capture->waiting[capture->told % MAX_WAITING];
        if (command->pending && command->changed_ns <= edge.ns &&
            capture->queued - capture->told < MAX_WAITING)
            return;
        capture->told++;
        tell(capture, edge);
    }
}

static void pass_on(struct capture *capture, enum capture_wire index)
{
    struct wire *wire = &capture->wires[index];
    if (!wire->level)
        capture->totals.low_ns[index] += wire->changed_ns - wire->passed_ns;
    capture->totals.edges[index]++;
    wire->passed_ns = wire->changed_ns;
    wire->level = !wire->level;
    wire->pending = false;
    if (index == CAPTURE_COMMAND)
        tell(capture, (struct edge){wire->changed_ns, index});
    else
        capture->waiting[capture->queued++ % MAX_WAITING] = (struct edge){wire->changed_ns, index};
}

/* Passes on the changes that have lasted, the oldest first. */
static void settle(struct capture *capture, int64_t ns)
{
    for (;;) {
        tell_waiting(capture);
        int oldest = -1;
        for (int i = 0; i < CAPTURE_WIRES; i++) {
            const struct wire *wire = &capture->wires[i];
            int64_t hold_ns = capture->options.glitch_ns * (i == CAPTURE_COMMAND ? COMMAND_GLITCH_FACTOR : 1);
            if (wire->pending && ns - wire->changed_ns >= hold_ns &&
                (oldest < 0 || wire->changed_ns < capture->wires[oldest].changed_ns))
                oldest = i;
        }
        if (oldest < 0)
            return;
        pass_on(capture, oldest);
    }
}

/* An unknown or floating wire is idle. */
static void change(struct capture *capture, const char *code, char value)
{
    for (int i = 0; i < CAPTURE_WIRES; i++) {
        struct wire *wire = &capture->wires[i];
        bool level = (value != '0' && value != '1') || (value == '1') != capture->options.inverted[i];
        if (strcmp(code, wire->code) != 0 || level == (wire->level != wire->pending))
            continue;
        capture->totals.glitches += wire->pending && capture->now_ns > wire->changed_ns;
        wire->pending = !wire->pending;
        wire->changed_ns = capture->now_ns;
    }
}

/* The header. */

static void append(char *text, size_t size, const char *separator, const char *more)
{
    size_t length = strlen(text);
    snprintf(text + length, size - length, "%s%s", length ? separator : "", more);
}

/* Letter case and punctuation do not count, nor does "sio" in front. */
static bool is_usual_name(int wire, const char *name)
{
    static const char *const usual[CAPTURE_WIRES][3] = {
        {"command", "cmd", "ncommand"}, {"dataout", "dout", "dataoutput"}, {"datain", "din", "datainput"}};
    char plain[WORD_SIZE] = "";
    size_t length = 0;
    for (; *name; name++)
        if (isalnum((unsigned char)*name))
            plain[length++] = (char)tolower((unsigned char)*name);
    for (int i = 0; i < 3; i++)
        if (strcmp(plain + (strncmp(plain, "sio", 3) == 0 ? 3 : 0), usual[wire][i]) == 0)
            return true;
    return false;
}

/* A name that the user gives may leave out any number of outer scopes. Some programs write a space as _. */
static bool is_given_name(const char *given, const char *path)
{
    size_t length = strlen(given), whole = strlen(path);
    if (length > whole || (length < whole && path[whole - length - 1] != '.'))
        return false;
    for (path += whole - length; *given; given++, path++)
        if (tolower((unsigned char)*given) != tolower((unsigned char)*path) &&
            !(*given == ' ' && *path == '_'))
            return false;
    return true;
}

static void declare(struct capture *capture)
{
    char path[PATH_SIZE + WORD_SIZE];
    if (!capture->variable.one_bit || capture->field < 4)
        return;
    snprintf(path, sizeof path, "%s.%s", capture->scope, capture->variable.name);
    append(capture->signals, sizeof capture->signals, ", ", capture->variable.name);
    for (int i = 0; i < CAPTURE_WIRES; i++) {
        struct wire *wire = &capture->wires[i];
        const char *given = capture->options.names[i];
        if (!(given ? is_given_name(given, path) : is_usual_name(i, capture->variable.name)))
            continue;
        wire->ambiguous |= *wire->code && strcmp(wire->code, capture->variable.code) != 0;
        memcpy(wire->code, capture->variable.code, WORD_SIZE);
    }
}

static bool set_timescale(struct capture *capture, struct error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit;
    double count = strtod(capture->timescale, &unit), unit_fs = 1;
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++) {
        if (strcasecmp(unit, units[i]) == 0 && count * unit_fs >= 1 && count * unit_fs <= 1e17) {
            capture->tick_fs = (int64_t)(count * unit_fs);
            return true;
        }
        unit_fs *= 1000;
    }
    return error_set(error, "the timescale \"%s\" is not one such as \"1 us\" or \"10 ns\"",
                     capture->timescale);
}

static bool begin_changes(struct capture *capture, struct error *error)
{
    if (!capture->tick_fs)
        return error_set(error, "the header has no $timescale; add one, such as \"$timescale 1 us $end\"");
    for (int i = 0; i < CAPTURE_WIRES; i++) {
        const char *name = capture_wire_name(i), *given = capture->options.names[i];
        if (!*capture->wires[i].code)
            return error_set(error, "no one-bit signal is named \"%s\"; pick one with --%s NAME from: %s",
                             given ? given : name, name, *capture->signals ? capture->signals : "(none)");
        if (capture->wires[i].ambiguous)
            return error_set(error, "several signals could be %s; pick one with --%s SCOPE.NAME", name, name);
        for (int other = 0; other < i; other++)
            if (strcmp(capture->wires[i].code, capture->wires[other].code) == 0)
                return error_set(error, "--%s and --%s name one signal; each wire needs its own",
                                 capture_wire_name(other), name);
    }
    capture->begun = true;
    return true;
}

static bool take_keyword(struct capture *capture, const char *word, struct error *error)
{
    capture->has_keyword = true;
    capture->field = 0;
    capture->section = SKIPPED;
    if (strcasecmp(word, "$end") == 0 || strncasecmp(word, "$dump", 5) == 0) {
        capture->section = BETWEEN; /* values in a $dumpvars section are changes like any other */
    } else if (capture->begun) {
        return true;
    } else if (strcasecmp(word, "$timescale") == 0) {
        capture->section = TIMESCALE;
        capture->timescale[0] = '\0';
    } else if (strcasecmp(word, "$scope") == 0) {
        capture->section = SCOPE;
    } else if (strcasecmp(word, "$upscope") == 0) {
        char *dot = strrchr(capture->scope, '.');
        *(dot ? dot : capture->scope) = '\0';
    } else if (strcasecmp(word, "$var") == 0) {
        capture->section = VARIABLE;
        capture->variable.name[0] = '\0';
    } else if (strcasecmp(word, "$enddefinitions") == 0) {
        return begin_changes(capture, error);
    }
    return true;
}

static bool take_section_word(struct capture *capture, const char *word, struct error *error)
{
    enum section section = capture->section;
    if (strcasecmp(word, "$end") == 0) {
        capture->section = BETWEEN;
        if (section == VARIABLE)
            declare(capture);
        return section != TIMESCALE || set_timescale(capture, error);
    }
    int field = capture->field;
    capture->field += field < 4;
    if (section == TIMESCALE)
        append(capture->timescale, sizeof capture->timescale, "", word);
    else if (section == SCOPE && field == 1)
        append(capture->scope, sizeof capture->scope, ".", word);
    else if (section == VARIABLE && field == 1)
        capture->variable.one_bit = strcmp(word, "1") == 0;
    else if (section == VARIABLE && field == 2)
        snprintf(capture->variable.code, WORD_SIZE, "%s", word);
    else if (section == VARIABLE && field >= 3)
        append(capture->variable.name, WORD_SIZE, *word == '[' ? "" : " ", word);
    return true;
}

/* The changes. */

static bool take_time(struct capture *capture, const char *digits, struct error *error)
{
    int64_t ticks = 0, tick_fs = capture->tick_fs;
    const char *at = digits;
    for (; isdigit((unsigned char)*at) && ticks < INT64_MAX / 10 - 9; at++)
        ticks = ticks * 10 + (*at - '0');
    if (isdigit((unsigned char)*at) || (double)ticks * (double)tick_fs > (double)MAX_NS * FS_PER_NS)
        return error_set(error, "the time #%.40s is beyond the limit of %d days; check the timescale", digits,
                         CAPTURE_MAX_DAYS);
    if (*at || at == digits)
        return error_set(error, "\"#%.40s\" is not a time; export the capture again", digits);
    int64_t part_fs = tick_fs % FS_PER_NS;
    int64_t ns =
        ticks * (tick_fs / FS_PER_NS) + ticks / FS_PER_NS * part_fs + ticks % FS_PER_NS * part_fs / FS_PER_NS;
    if (ns < capture->now_ns)
        return error_set(error, "the time #%s is before the one above it; export the capture again", digits);
    if (ns > capture->now_ns)
        settle(capture, ns);
    capture->now_ns = ns;
    return true;
}

static bool take_word(struct capture *capture, struct error *error)
{
    const char *word = capture->word;
    if (capture->section == VECTOR_CODE) {
        capture->section = BETWEEN;
        if (capture->vector_level)
            change(capture, word, capture->vector_level);
    } else if (capture->section != BETWEEN) {
        return take_section_word(capture, word, error);
    } else if (*word == '$') {
        return take_keyword(capture, word, error);
    } else if (!capture->begun) {
        return true; /* sigrok-cli can put a line of its own in front */
    } else if (*word == '#') {
        return take_time(capture, word + 1, error);
    } else if (strchr("01xXzZ", *word) && word[1]) {
        change(capture, word + 1, *word);
    } else if (strchr("bBrRsS", *word)) {
        capture->section = VECTOR_CODE;
        capture->vector_level = *word == 'b' || *word == 'B' ? word[capture->length - 1] : '\0';
    } else {
        return error_set(error, "\"%.40s\" is neither a time nor a change of value; export the capture again",
                         word);
    }
    return true;
}

static bool not_a_dump(struct error *error)
{
    return error_set(
        error, "not a value change dump; export the capture as VCD (sigrok-cli -i IN.sr -O vcd -o OUT.vcd)");
}

static bool end_word(struct capture *capture, struct error *error)
{
    capture->word[capture->length] = '\0';
    bool good = !capture->length || take_word(capture, error);
    capture->length = 0;
    return good || error_prefix(error, "line %" PRId64, capture->line);
}

bool capture_feed(struct capture *capture, const uint8_t *bytes, size_t size, struct error *error)
{
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        if (++capture->size > CAPTURE_MAX_HEADER && !capture->begun)
            return capture->has_keyword
                       ? error_set(error, "the header is above the limit of 1 MiB; export fewer signals")
                       : not_a_dump(error);
        if (capture->size > CAPTURE_MAX_BYTES)
            return error_set(error, "the capture is above the limit of 4 GiB; export a part of it");
        /* Outside comments and names a dump is ASCII, so dropping zeros and a byte-order mark reads UTF-16.
         */
        if (byte == 0 || (capture->size <= 3 && byte >= 0x80))
            continue;
        if (byte > ' ') {
            if (capture->length < CAPTURE_MAX_WORD)
                capture->word[capture->length++] = (char)byte;
        } else if (!end_word(capture, error)) {
            return false;
        }
        capture->line += byte == '\n';
    }
    return true;
}

bool capture_finish(struct capture *capture, struct error *error)
{
    /* A file that was cut short can end in half a word. */
    if (!end_word(capture, error) && !capture->begun)
        return false;
    if (!capture->begun)
        return capture->tick_fs
                   ? error_set(error, "the file ends before $enddefinitions; export the capture again")
                   : not_a_dump(error);
    settle(capture, CLOCK_NEVER);
    capture->totals.end_ns = capture->now_ns;
    for (int i = 0; i < CAPTURE_WIRES; i++)
        if (!capture->wires[i].level)
            capture->totals.low_ns[i] += capture->now_ns - capture->wires[i].passed_ns;
    return true;
}
