/* From one scan line to the next. A line that repeats the one before, or that begins as it did a frame ago,
 * is not worked out again. */
#include "core/antic/antic_internal.h"

/* A picture that changes more often than this would never use its notes. */
enum { LINES_BEFORE_NOTES = 32 };

static bool is_same_mode_line(const struct mode_line *a, const struct mode_line *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

static bool begins_as(const struct antic *antic, const struct line_start *start)
{
    return start->scan == antic->scan && start->display_list == antic->display_list &&
           start->plan == antic->plan && start->head == antic->head && start->carry == antic->carry &&
           start->repeats == antic->repeats && is_same_mode_line(&start->now, &antic->now) &&
           is_same_mode_line(&start->before, &antic->before) &&
           memcmp(start->line_buffer, antic->line_buffer, LINE_BUFFER_SIZE) == 0;
}

/* What a line takes from the bus may be different in each frame. */
__attribute__((noinline)) static void note_start(struct antic *antic)
{
    struct known_frame *frame = &antic->frame;
    struct line_start *start = &frame->starts[antic->line];
    if (antic->listens || antic->lockstep) {
        frame->calm++;
        frame->calm_lines = 0;
    } else if (start->calm == frame->calm && begins_as(antic, start)) {
        frame->recurs = true;
    } else {
        start->plan = antic->plan;
        start->now = antic->now;
        start->before = antic->before;
        start->display_list = antic->display_list;
        start->scan = antic->scan;
        start->nmi_cause = antic->nmi_cause;
        start->head = antic->head;
        start->carry = antic->carry;
        start->nmi_cycle = antic->nmi_cycle;
        start->repeats = antic->repeats;
        start->slots = (antic->repeats + 1) * antic->plan->slots_before[LINE_CYCLES];
        start->calm = frame->calm;
        memcpy(start->line_buffer, antic->line_buffer, LINE_BUFFER_SIZE);
    }
}

static inline void recall_start(struct antic *antic, int line)
{
    const struct line_start *start = &antic->frame.starts[line];
    antic->line = line;
    antic->plan = start->plan;
    antic->now = start->now;
    antic->before = start->before;
    antic->display_list = start->display_list;
    antic->scan = start->scan;
    antic->nmi_cause = start->nmi_cause;
    antic->head = start->head;
    antic->carry = start->carry;
    antic->nmi_cycle = start->nmi_cycle;
    antic->repeats = start->repeats;
    memcpy(antic->line_buffer, start->line_buffer, LINE_BUFFER_SIZE);
    antic->done_cycles = antic->loaded_ticks = antic->shown_ticks = 0;
    antic->gtia->hires = antic_is_hires(antic);
    antic_clear_signal(antic);
}

/* Finishing the line would leave a mark outside ANTIC. */
static bool is_watched(const struct antic *antic)
{
    return gtia_wants_line(antic->gtia) | (antic->gtia->registers[GRACTL] & GRACTL_OBJECTS);
}

static void finish_unwatched(struct antic *antic)
{
    if (antic->done_cycles < HEAD_CYCLES)
        antic->nmist = nmist_with(antic->nmist, antic->nmi_cause);
}

static inline void repeat_lines(struct antic *antic, int lines)
{
    antic_clear_signal(antic);
    antic->repeats -= lines;
    antic->line += lines;
    if (antic_is_visible(antic)) {
        antic->now.row = (antic->now.row + (antic->now.first_line ? 0 : lines)) & 15;
        antic->before = antic->now;
        antic->before.row += antic->now.first_line;
    }
    antic->done_cycles = antic->shown_ticks = 0;
    antic->gtia->hires = antic_is_hires(antic);
}

__attribute__((noinline)) static void work_for_next_line(struct antic *antic)
{
    if (antic->repeats) {
        antic_finish_drawing(antic);
        repeat_lines(antic, 1);
    } else if (antic->frame.recurs) {
        antic_finish_line(antic);
        recall_start(antic, antic_line_after(antic, antic->line));
    } else {
        antic_work_out_next_line(antic);
        if (antic->frame.calm_lines < LINES_BEFORE_NOTES)
            antic->frame.calm_lines++;
        else
            note_start(antic);
    }
}

void antic_next_line(struct antic *antic)
{
    if (antic->repeats && !gtia_wants_line(antic->gtia)) {
        repeat_lines(antic, 1);
    } else if (antic->frame.recurs && !antic->repeats && !is_watched(antic)) {
        finish_unwatched(antic);
        recall_start(antic, antic_line_after(antic, antic->line));
    } else {
        work_for_next_line(antic);
    }
}

static int pass_repeats(struct antic *antic, int most, int32_t *slots)
{
    int lines = most < antic->repeats ? most : antic->repeats, left = lines;
    for (; left > 0 && gtia_wants_line(antic->gtia); left--)
        work_for_next_line(antic);
    if (left > 0)
        repeat_lines(antic, left);
    *slots += lines * antic->plan->slots_before[LINE_CYCLES];
    return lines;
}

int antic_pass_lines(struct antic *antic, int most, int32_t *slots)
{
    int passed = pass_repeats(antic, most, slots);
    if (!antic->frame.recurs || is_watched(antic))
        return passed;

    /* Whole runs of a line and its repeats, up to the end of the frame. */
    const struct line_start *starts = antic->frame.starts;
    int first = antic->line + 1, end = (int)clock_earlier(first + most - passed, antic->lines);
    int line = first, last = -1, sum = 0;
    for (; line < end && !starts[line].nmi_cause; line += starts[line].repeats + 1) {
        last = line;
        sum += starts[line].slots;
    }
    if (last < 0)
        return passed;
    int too_many = line > end ? line - end : 0;
    finish_unwatched(antic);
    recall_start(antic, last);
    if (antic->repeats > too_many)
        repeat_lines(antic, antic->repeats - too_many);
    *slots += sum - too_many * antic->plan->slots_before[LINE_CYCLES];
    return passed + line - too_many - first;
}
