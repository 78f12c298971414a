/* The debugger's part of a session: its breakpoints, the CPU that it works on, and its prompt. */
#ifndef FRONTEND_DEBUG_DEBUGGER_H
#define FRONTEND_DEBUG_DEBUGGER_H

#include "frontend/debug/prompt.h"
#include "frontend/script/traps.h"

struct session;

enum { DEBUGGER_BREAKPOINTS = 64 };

struct breakpoint {
    int id; /* 0 for a free place */
    char text[160];
    int64_t hits;
    struct trap trap;
};

struct debugger {
    int cpu;          /* that commands work on */
    int script_cpu;   /* the script's choice, which returns when the prompt closes */
    bool interactive; /* somebody is at the prompt, so a breakpoint opens it */
    bool prompting;
    struct prompt *prompt;
    struct prompt_idle idle;
    struct breakpoint breakpoints[DEBUGGER_BREAKPOINTS];
    int last_id;
    char repeat[16];   /* what an empty line does */
    int32_t code_next; /* where a listing goes on, or -1 for the program counter */
    uint16_t data_next;
};

void debugger_free(struct debugger *debugger);

/* Begins to record instructions, which costs time. */
void debugger_wake(struct session *session);

/* Stops for the user. debugger_interrupt() does so only if somebody is at the prompt, and says whether. */
void debugger_open_prompt(struct session *session);
bool debugger_interrupt(struct session *session);
void debugger_close_prompt(struct debugger *debugger);

/* NULL where there is nothing to do. At the end of input the prompt closes for good. */
const char *debugger_read_line(struct session *session);

/* Prints the breakpoints that were hit, and opens the prompt for them. */
void debugger_report_stops(struct session *session);

bool debugger_add_breakpoint(struct session *session, struct trap trap, const char *text,
                             struct error *error);
bool debugger_has_breakpoints(const struct debugger *debugger);

/* False where that drive has no CPU. */
bool debugger_check_cpu(struct session *session, int cpu, struct error *error);
void debugger_select(struct session *session, int cpu);
void debugger_show_next(struct session *session);

/* The time at which the run stands, which is a drive's own while that is held. */
int64_t debugger_now(struct session *session);

#endif
