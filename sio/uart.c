#include "sio/uart.h"

#include "sio/checksum.h"
#include "sio/protocol.h"

#include <math.h>

/* Positions within a byte are in 1/65536 bit. */
enum { ONE = 1 << 16, HALF = ONE / 2, STOP_SAMPLE = 9 * ONE + HALF, SLACK = ONE * 3 / 10 };

/* The search covers 1,200 to 200,000 baud, in steps that a byte tolerates. */
static const double shortest_bit_ns = 5000, longest_bit_ns = 840000, search_step = 1.04;
enum { SEARCH_EDGES = 96, ENOUGH_BITS = 16, ENOUGH_BYTES = 4 };

/* Sums of the distances from start bits to later edges, from which the rate follows. */
struct span {
    int64_t ns, bits;
};

struct reading {
    struct uart_edges edges;
    int64_t byte_ns, scale; /* to the middle of the stop bit; nanoseconds to positions, times 65536 */
    struct span to_fall, to_any;
    int64_t error; /* the sum of the edges' distances from their boundaries */
    int spikes;
};

/* Returns the levels of the byte's ten bits, and moves `*next` past its edges. */
static unsigned sample_byte(struct reading *reading, int *next, int *misfits)
{
    const int64_t *ns = reading->edges.ns;
    int first = *next, at = first + 1;
    int64_t start_ns = ns[first];
    struct span last[2] = {{0, 0}, {0, 0}}; /* fall, rise */
    unsigned levels = 0;
    for (; at < reading->edges.count && ns[at] - start_ns < reading->byte_ns; at++) {
        int64_t position = (ns[at] - start_ns) * reading->scale >> 16;
        int64_t bit = (position + HALF) >> 16, error = position - bit * ONE;
        error = error < 0 ? -error : error;
        levels ^= 0x3FFU << bit;
        reading->error += error;
        if (error > SLACK || bit == 0)
            ++*misfits;
        else
            last[at & 1] = (struct span){ns[at] - start_ns, bit};
    }
    struct span any = last[last[1].bits > last[0].bits];
    reading->to_any = (struct span){reading->to_any.ns + any.ns, reading->to_any.bits + any.bits};
    reading->to_fall = (struct span){reading->to_fall.ns + last[0].ns, reading->to_fall.bits + last[0].bits};
    *next = at + (at & 1); /* after a low stop bit, the next byte waits for the wire to rise */
    return levels;
}

/* A pulse on an idle wire that is over before the middle of a start bit. */
static bool is_spike(struct uart_edges edges, int at, double bit_ns)
{
    int64_t half_ns = (int64_t)(bit_ns / 2);
    return at + 1 < edges.count && edges.ns[at + 1] - edges.ns[at] < half_ns &&
           (at + 2 == edges.count || edges.ns[at + 2] - edges.ns[at + 1] > half_ns / 2);
}

static struct reading read_at(struct uart_edges edges, double bit_ns, struct uart_frame *frame)
{
    struct reading reading = {.edges = edges,
                              .byte_ns = (int64_t)(bit_ns * STOP_SAMPLE / ONE),
                              .scale = (int64_t)(65536.0 * ONE / bit_ns)};
    int next = 0;
    frame->count = frame->bad_stops = frame->misfits = 0;
    while (next < edges.count && frame->count < frame->capacity) {
        if (is_spike(edges, next, bit_ns)) {
            reading.spikes++;
            next += 2;
            continue;
        }
        int64_t start_ns = edges.ns[next];
        unsigned levels = sample_byte(&reading, &next, &frame->misfits);
        if (!(levels & 0x200) && frame->bad_stops++ == 0)
            frame->bad_stop_ns = start_ns;
        frame->starts_ns[frame->count] = start_ns;
        frame->values[frame->count++] = (uint8_t)(levels >> 1);
    }
    frame->edges = next < edges.count ? next : edges.count;
    /* A real wire rises more slowly than it falls, so falls alone measure it better. */
    struct span span = reading.to_fall.bits >= ENOUGH_BITS ? reading.to_fall : reading.to_any;
    frame->bit_ns = span.bits ? (double)span.ns / (double)span.bits : bit_ns;
    if (frame->count) {
        frame->start_ns = frame->starts_ns[0];
        frame->end_ns = frame->starts_ns[frame->count - 1] + (int64_t)(frame->bit_ns * UART_BITS);
    }
    return reading;
}

uint8_t uart_frame_sum(const struct uart_frame *frame)
{
    return sio_checksum(frame->values, frame->count ? (size_t)frame->count - 1 : 0);
}

bool uart_frame_adds_up(const struct uart_frame *frame)
{
    return frame->count >= 2 && uart_frame_sum(frame) == frame->values[frame->count - 1];
}

/* How badly a rate explains the edges. Among equals, the likely rate wins. */
static double cost_of(struct uart_edges edges, double bit_ns, double likely_bit_ns, struct uart_frame *frame)
{
    struct reading reading = read_at(edges, bit_ns, frame);
    int unread = edges.count - frame->edges;
    return 3.0 * frame->bad_stops + 2.0 * reading.spikes + frame->misfits +
           2.0 * (double)reading.error / ONE + unread -
           (uart_frame_adds_up(frame) && !frame->bad_stops ? 3 : 0) + 0.5 * fabs(log(bit_ns / likely_bit_ns));
}

static double search_rate(struct uart_edges edges, double likely_bit_ns, struct uart_frame *frame)
{
    if (edges.count > SEARCH_EDGES)
        edges.count = SEARCH_EDGES;
    double best_ns = likely_bit_ns, best_cost = cost_of(edges, likely_bit_ns, likely_bit_ns, frame);
    double bit_ns = shortest_bit_ns;
    while (bit_ns < longest_bit_ns) {
        read_at(edges, bit_ns, frame);
        double measured_ns = frame->bit_ns, cost = cost_of(edges, measured_ns, likely_bit_ns, frame);
        if (cost < best_cost) {
            best_cost = cost;
            best_ns = measured_ns;
        }
        bit_ns *= search_step;
    }
    return best_ns;
}

/* Reads again at the measured rate where the first guess was off by enough to matter. */
static void read_near(struct uart_edges edges, double bit_ns, struct uart_frame *frame)
{
    read_at(edges, bit_ns, frame);
    if (frame->misfits && fabs(frame->bit_ns / bit_ns - 1) > 0.005)
        read_at(edges, frame->bit_ns, frame);
}

void uart_read_frame(struct uart_edges edges, double likely_bit_ns, struct uart_frame *frame)
{
    read_near(edges, likely_bit_ns, frame);
    if (!edges.count || (uart_frame_adds_up(frame) && !frame->bad_stops && frame->misfits <= frame->count))
        return;
    read_near(edges, search_rate(edges, likely_bit_ns, frame), frame);
    /* A byte or two fit many rates, so they are no reason to leave the likely one. Zeros add up at any. */
    if (frame->count < ENOUGH_BYTES && (!uart_frame_adds_up(frame) || uart_frame_sum(frame) == 0))
        read_near(edges, likely_bit_ns, frame);
}

static bool is_reply(const struct uart_frame *frame)
{
    if (!frame->count)
        return false;
    uint8_t value = frame->values[0];
    return value == SIO_ACK || value == SIO_NAK || value == SIO_COMPLETE || value == SIO_ERROR_REPLY;
}

void uart_read_reply(struct uart_edges edges, double likely_bit_ns, struct uart_frame *frame)
{
    /* All four replies end with a rise into the stop bit: ERROR's is its eighth edge, the others' the sixth.
     */
    for (int count = 6; count <= 8 && count <= edges.count; count += 2) {
        double bit_ns = (double)(edges.ns[count - 1] - edges.ns[0]) / 9;
        if (bit_ns < shortest_bit_ns || bit_ns > longest_bit_ns)
            continue;
        read_at(edges, bit_ns, frame);
        if (is_reply(frame) && !frame->misfits && frame->edges == count) {
            double to_fall_ns = (double)(edges.ns[count - 2] - edges.ns[0]) / 8;
            frame->bit_ns = to_fall_ns;
            frame->end_ns = frame->start_ns + (int64_t)(to_fall_ns * UART_BITS);
            return;
        }
    }
    read_near(edges, likely_bit_ns, frame);
}
