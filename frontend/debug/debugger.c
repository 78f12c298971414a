#include "frontend/debug/listing.h"
#include "frontend/script/signals.h"
#include "frontend/script/task.h"

#include <signal.h>
#include <string.h>

void debugger_free(struct debugger *debugger)
{
    prompt_destroy(debugger->prompt);
}

void debugger_wake(struct session *session)
{
    if (session->traps.with_drives)
        return;
    session->traps.with_drives = true;
    debugger_select(session, 0);
}

bool debugger_check_cpu(struct session *session, int cpu, struct error *error)
{
    if (session->traps.cpus[cpu].cpu)
        return true;
    if (!rig_drive(session->rig, cpu))
        return error_set(error, "there is no drive %d", cpu);
    return error_set(error, "D%d: is a virtual drive, which has no CPU; choose a board with --drive", cpu);
}

void debugger_select(struct session *session, int cpu)
{
    session->debugger.cpu = cpu;
    session->debugger.code_next = -1;
    session->traps.cpus[cpu].recording = true;
    traps_apply(&session->traps);
}

void debugger_show_next(struct session *session)
{
    if (!session->traps.cpus[session->debugger.cpu].cpu)
        debugger_select(session, 0);
    session->debugger.code_next = -1;
    listing_print_next(&session->traps, session->debugger.cpu, session->config.console.out);
}

int64_t debugger_now(struct session *session)
{
    int held = session->traps.held_drive;

    return held ? drive_cpu_ns(rig_drive(session->rig, held)) : rig_ns(session->rig);
}

static void stop_for_user(struct session *session)
{
    task_clear(&session->from_prompt);
    if (!session->debugger.prompting)
        session->debugger.script_cpu = session->debugger.cpu;
    session->debugger.prompting = true;
}

void debugger_close_prompt(struct debugger *debugger)
{
    if (debugger->prompting)
        debugger->cpu = debugger->script_cpu;
    debugger->prompting = false;
}

void debugger_open_prompt(struct session *session)
{
    debugger_wake(session);
    session->debugger.interactive = true;
    debugger_interrupt(session);
}

bool debugger_interrupt(struct session *session)
{
    if (!session->debugger.interactive)
        return false;
    stop_for_user(session);
    debugger_show_next(session);
    return true;
}

static void note_repeat(struct debugger *debugger, const char *line)
{
    static const char *const repeated[] = {"step", "next", "memory", "disassemble"};
    char name[sizeof debugger->repeat];
    struct error ignored;

    snprintf(name, sizeof name, "%.*s", (int)strcspn(line, " \t"), line);
    const struct command_type *type = command_find(name, &ignored);
    debugger->repeat[0] = '\0';
    for (size_t i = 0; type && i < sizeof repeated / sizeof repeated[0]; i++)
        if (strcmp(type->name, repeated[i]) == 0)
            snprintf(debugger->repeat, sizeof debugger->repeat, "%s", type->name);
}

const char *debugger_read_line(struct session *session)
{
    struct debugger *debugger = &session->debugger;
    char label[16] = "siolab> ";

    if (debugger->cpu)
        snprintf(label, sizeof label, "D%c> ", '0' + debugger->cpu);
    if (!debugger->prompt)
        debugger->prompt = prompt_create(session->config.console.out);
    const char *line = debugger->prompt ? prompt_read(debugger->prompt, label, debugger->idle) : NULL;
    if (!line) {
        debugger_close_prompt(debugger);
        debugger->interactive = false;
        if (session->jammed && !session->config.window)
            session_end(session, STATUS_FAILED);
        return NULL;
    }
    if (signals_pending() == SIGINT && prompt_is_terminal(debugger->prompt) && !*line)
        signals_forget();
    else if (signals_pending() && !*line)
        debugger->interactive = false;
    else if (*line && *line != '#')
        note_repeat(debugger, line);
    else if (!*line && debugger->repeat[0] && prompt_is_terminal(debugger->prompt))
        return debugger->repeat;
    return *line && *line != '#' ? line : NULL;
}

bool debugger_add_breakpoint(struct session *session, struct trap trap, const char *text, struct error *error)
{
    struct debugger *debugger = &session->debugger;

    for (int i = 0; i < DEBUGGER_BREAKPOINTS; i++) {
        struct breakpoint *breakpoint = &debugger->breakpoints[i];
        if (breakpoint->id)
            continue;
        *breakpoint = (struct breakpoint){.id = ++debugger->last_id, .trap = trap};
        snprintf(breakpoint->text, sizeof breakpoint->text, "%s", text);
        traps_arm(&session->traps, &breakpoint->trap);
        message_line(session->config.console.out, "Breakpoint %d: %s", breakpoint->id, text);
        return true;
    }
    return error_set(error, "there can be %d breakpoints at most; delete one first", DEBUGGER_BREAKPOINTS);
}

bool debugger_has_breakpoints(const struct debugger *debugger)
{
    for (int i = 0; i < DEBUGGER_BREAKPOINTS; i++)
        if (debugger->breakpoints[i].id)
            return true;
    return false;
}

void debugger_report_stops(struct session *session)
{
    struct debugger *debugger = &session->debugger;
    struct task *script = &session->from_script;
    int cpu = -1;

    for (int i = 0; debugger->last_id && i < DEBUGGER_BREAKPOINTS; i++) {
        struct breakpoint *breakpoint = &debugger->breakpoints[i];
        struct trap *trap = &breakpoint->trap;
        if (!breakpoint->id || !trap->sprung)
            continue;
        trap->sprung = false;
        breakpoint->hits++;
        cpu = trap->cpu;
        message_line(session->config.console.out, "Stopped at %.6f s by breakpoint %d: %s%s%s",
                     (double)debugger_now(session) / NS_PER_S, breakpoint->id, breakpoint->text,
                     trap->cause[0] ? ": " : "", trap->cause);
    }
    if (cpu < 0)
        return;
    listing_print_next(&session->traps, cpu, session->config.console.out);
    /* A script that steps or continues has asked for this stop, and goes on from it. */
    if (!debugger->prompting && script->started && (script->command.type->flags & COMMAND_DEBUGS))
        task_clear(script);
    else if (debugger->interactive)
        stop_for_user(session);
    else
        return;
    debugger_select(session, cpu);
}
