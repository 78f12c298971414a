/* The inside of a session, for the commands. */
#ifndef FRONTEND_SCRIPT_TASK_H
#define FRONTEND_SCRIPT_TASK_H

#include "frontend/debug/debugger.h"
#include "frontend/script/command.h"
#include "frontend/script/session.h"
#include "frontend/script/typist.h"

enum task_source { FROM_SCRIPT, FROM_PROMPT, FROM_WINDOW };

/* A command that is being carried out. */
struct task {
    struct session *session;
    enum task_source source;
    const struct script_line *line; /* NULL unless it is from the script */
    struct command command;         /* has no type between two commands */
    bool started, done;
    int64_t started_ns, wake_ns;
    int64_t note; /* the command's own */
    struct trap trap;
};

struct session {
    struct rig *rig;
    const struct script *script;
    struct session_config config;
    size_t next_line;
    struct task from_script, from_prompt; /* the first stands still while the prompt is open */
    struct traps traps;
    struct typist typist;
    struct debugger debugger;
    bool script_ended, jammed, over;
    int status;
    struct error reason;
};

extern const struct command_group wait_commands, input_commands, output_commands, desk_commands,
    flow_commands, view_commands;

/* Gives up the task's command, if it has one. */
void task_clear(struct task *task);

void session_end(struct session *session, int status);

/* Whether every frame is drawn in any case. */
bool session_always_draws(const struct session *session);

static inline struct machine *task_machine(const struct task *task)
{
    return rig_machine(task->session->rig);
}

static inline int64_t task_now(const struct task *task)
{
    return rig_ns(task->session->rig);
}

static inline FILE *task_out(const struct task *task)
{
    return task->session->config.console.out;
}

static inline const char *task_text(const struct task *task, int index)
{
    return task->command.arguments[index].text;
}

static inline int64_t task_number(const struct task *task, int index)
{
    return task->command.arguments[index].number;
}

static inline int64_t task_number_or(const struct task *task, int index, int64_t otherwise)
{
    return index < task->command.count ? task_number(task, index) : otherwise;
}

static inline void task_set_trap(struct task *task, struct trap trap)
{
    task->trap = trap;
    traps_arm(&task->session->traps, &task->trap);
}

/* For a poll: done at `ns`. */
static inline bool task_wait_until(struct task *task, int64_t ns)
{
    task->done = task_now(task) >= ns;
    task->wake_ns = ns;
    return task->done;
}

#endif
