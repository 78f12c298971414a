#include "frontend/text/message.h"

#include "frontend/text/safe.h"

#include <stdarg.h>

enum { LONGEST_LINE = 8192 };

__attribute__((format(printf, 3, 0))) static void print_line(FILE *stream, const char *prefix,
                                                             const char *format, va_list arguments)
{
    char text[LONGEST_LINE];

    vsnprintf(text, sizeof text, format, arguments);
    flockfile(stream);
    fputs(prefix, stream);
    safe_print(stream, text);
    fputc('\n', stream);
    funlockfile(stream);
}

void message(FILE *stream, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_line(stream, "siolab: ", format, arguments);
    va_end(arguments);
}

void message_line(FILE *stream, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_line(stream, "", format, arguments);
    va_end(arguments);
}
