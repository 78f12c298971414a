#include "tests/fms/guest/support/typist.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *quoted(const char *text)
{
    const char *result = "";
    for (; *text; text++)
        result = suite_text("%s%s%c", result, *text == '"' ? "\\" : "", *text);
    return result;
}

struct typist typist_start(const char *greeting)
{
    return (struct typist){suite_text("wait-text \"%s\"\n", greeting)};
}

void typist_command(struct typist *typist, const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    typist->script = suite_text("%s%s\n", typist->script, line);
}

void typist_enter(struct typist *typist, const char *line, const char *reply)
{
    typist_command(typist, "type \"%s\\n\"\nwait 500ms\nwait-quiet", quoted(line));
    if (reply)
        typist_command(typist, "expect-text \"%s\"", quoted(reply));
}

const char *typist_save(struct typist *typist, int drive, const char *name)
{
    typist_command(typist, "save %d \"%s\"", drive, suite_scratch(name));
    return suite_scratch(name);
}

const char *typist_run(const struct typist *typist, const char *const *arguments)
{
    const char *path = suite_scratch("typist.txt"), *script = suite_text("%sscreen\n", typist->script);
    suite_write_file(path, script, strlen(script));
    return dos_run((const char *const[]){"--script", path, NULL}, arguments);
}
