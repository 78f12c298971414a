#include "frontend/report/tally.h"

#include "frontend/text/safe.h"

#include <inttypes.h>
#include <string.h>

enum { TEXT_WIDTH = 100 };

bool tally_add(struct tally *tally, const struct sio_finding *finding, const char *label)
{
    tally->levels[finding->level]++;
    bool crowded = tally->group_count >= TALLY_PLACES;
    for (int i = 0; i < tally->group_count; i++) {
        struct tally_group *group = &tally->groups[i];
        if (group->first.cause != finding->cause || group->first.level != finding->level ||
            (group->first.pc != finding->pc && !crowded))
            continue;
        group->count++;
        group->least = finding->value < group->least ? finding->value : group->least;
        group->most = finding->value > group->most ? finding->value : group->most;
        return false;
    }
    struct tally_group *group = &tally->groups[tally->group_count++];
    *group =
        (struct tally_group){.first = *finding, .count = 1, .least = finding->value, .most = finding->value};
    snprintf(group->label, sizeof group->label, "%s", label);
    return true;
}

void tally_finding_line(const struct sio_finding *finding, char line[LAB_LINE_SIZE])
{
    char text[SIO_FINDING_TEXT_SIZE];
    sio_finding_describe(finding, text);
    snprintf(line, LAB_LINE_SIZE, "%s %s: %s", sio_level_name(finding->level),
             sio_cause_info(finding->cause)->rule, text);
}

static void print_wrapped(const char *text, int indent, FILE *out)
{
    while (*text) {
        int length = (int)strlen(text);
        if (indent + length > TEXT_WIDTH)
            for (length = TEXT_WIDTH - indent; text[length] != ' ';)
                length--;
        fprintf(out, "%*s%.*s\n", indent, "", length, text);
        text += length + (text[length] == ' ');
    }
}

void tally_print_finding(const struct sio_finding *finding, const char *label, int indent, FILE *out)
{
    char line[LAB_LINE_SIZE];
    tally_finding_line(finding, line);
    fprintf(out, "%*s%s", indent, "", line);
    if (finding->pc != SIO_NO_PC)
        fprintf(out, ", at $%04X%s", (unsigned)finding->pc, *label ? " " : "");
    safe_print(out, label);
    fputc('\n', out);
    print_wrapped(sio_cause_info(finding->cause)->advice, indent + 4, out);
}

static void print_group(const struct tally_group *group, FILE *out)
{
    char least[SIO_AMOUNT_SIZE], most[SIO_AMOUNT_SIZE];
    enum sio_unit unit = sio_cause_info(group->first.cause)->unit;
    tally_print_finding(&group->first, group->label, 2, out);
    if (group->count == 1)
        fprintf(out, "      Once, at ");
    else if (group->least == group->most || unit == SIO_UNIT_BYTE_VALUE)
        fprintf(out, "      %" PRId64 " times, first at ", group->count);
    else
        fprintf(out, "      %" PRId64 " times, from %s to %s, first at ", group->count,
                sio_amount(unit, group->least, least), sio_amount(unit, group->most, most));
    fprintf(out, "%.6f s.\n", (double)group->first.ns / NS_PER_S);
}

void tally_print(const struct tally *tally, enum sio_level level, FILE *out)
{
    for (int shown = SIO_ERROR; shown >= (int)level; shown--)
        for (int i = 0; i < tally->group_count; i++)
            if ((int)tally->groups[i].first.level == shown)
                print_group(&tally->groups[i], out);
}

static int64_t count_rule(const struct tally *tally, const char *rule, int level)
{
    int64_t count = 0;
    for (int i = 0; i < tally->group_count; i++) {
        const struct tally_group *group = &tally->groups[i];
        if ((int)group->first.level == level && strcmp(sio_cause_info(group->first.cause)->rule, rule) == 0)
            count += group->count;
    }
    return count;
}

void tally_list_rules(const struct tally *tally, char text[LAB_LINE_SIZE])
{
    text[0] = '\0';
    for (int level = SIO_ERROR; level > SIO_NOTE; level--) {
        const char *rule;
        for (int i = 0; (rule = sio_rule_name(i)); i++) {
            int64_t count = count_rule(tally, rule, level);
            size_t length = strlen(text);
            if (count)
                snprintf(text + length, LAB_LINE_SIZE - length, "%s%s x%" PRId64, length ? ", " : "", rule,
                         count);
        }
    }
}
