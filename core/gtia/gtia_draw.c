/* A stretch of a scan line in GTIA, within which no register changes: objects, collisions and pixels. */
#include "core/gtia/gtia.h"

#include <string.h>

enum { CODE_BACKGROUND = 8 }; /* in the mode with nine colours */
enum { BLOCK_CLOCKS = 32 };   /* a loop of fixed length, which compilers turn into vector instructions */

/* Which objects show in each colour clock. */
struct objects {
    struct span span;
    uint8_t at[LINE_CLOCKS];
};

static struct span overlap(struct span a, struct span b)
{
    return (struct span){a.from > b.from ? a.from : b.from, a.until < b.until ? a.until : b.until};
}

/* The shift register moves whenever the stretch counter returns to 0. Reaching the object's position clears
 * the counter, and merges the graphics into whatever the register still holds. */
static void shift_object(struct gtia *gtia, int object, struct span span, struct objects *objects)
{
    int missile_shift = 2 * (object - 4);
    unsigned graphics =
        object < 4 ? gtia->registers[GRAFP0 + object] : (gtia->registers[GRAFM] >> missile_shift & 3u) << 6;
    unsigned size =
        3u & (object < 4 ? gtia->registers[SIZEP0 + object] : gtia->registers[SIZEM] >> missile_shift);
    unsigned shifter = gtia->shifter[object], stretch = gtia->stretch[object];
    int position = gtia->registers[HPOSP0 + object];
    for (int clock = span.from; clock < span.until; clock++) {
        if (!shifter) {
            if (!graphics || position < clock || position >= span.until)
                break;
            clock = position;
        }
        stretch = clock == position ? 0 : (stretch + 1) & size;
        if (!stretch)
            shifter = shifter << 1 & 0xFF;
        if (clock == position)
            shifter |= graphics;
        if (shifter & 0x80) {
            objects->at[clock] |= (uint8_t)(1 << object);
            objects->span.from = clock < objects->span.from ? clock : objects->span.from;
            objects->span.until = clock >= objects->span.until ? clock + 1 : objects->span.until;
        }
    }
    gtia->shifter[object] = (uint8_t)shifter;
    gtia->stretch[object] = (uint8_t)stretch;
    gtia->objects_alive |= shifter || graphics;
}

/* Two clocks make a pixel. With nine colours it comes a clock later, and a background signal in its second
 * half mutes the playfields. */
static void pair_block(const uint8_t *restrict signal, uint8_t mutable_codes, uint8_t *restrict codes)
{
    for (int clock = 0; clock < BLOCK_CLOCKS; clock += 2) {
        uint8_t code = (uint8_t)((signal[clock] & 3) << 2 | (signal[clock + 1] & 3));
        uint8_t muted = signal[clock + 1] == SIGNAL_BACKGROUND ? code & mutable_codes : 0;
        codes[clock] = codes[clock + 1] = muted ? CODE_BACKGROUND : code;
    }
}

/* It reads and writes up to a block beyond the span. */
static void pair_clocks(const uint8_t *signal, bool nine_colours, struct span span, uint8_t *codes)
{
    for (int clock = (span.from - nine_colours) & ~1; clock < span.until; clock += BLOCK_CLOCKS)
        pair_block(signal + clock, nine_colours ? SIGNAL_PLAYFIELD : 0, codes + clock + nine_colours);
}

static void collide(struct gtia *gtia, const uint8_t *codes, const struct objects *objects, struct span span)
{
    static const uint8_t no_playfield[GTIA_CODES] = {0};
    static const uint8_t by_number[GTIA_CODES] = {0, 0, 0, 0, 1, 2, 4, 8, 0, 0, 0, 0, 1, 2, 4, 8};
    static const uint8_t where_lit[GTIA_CODES] = {0, 0, 0, 0, 0, 4, 4, 4};
    unsigned mode = gtia->registers[PRIOR] & PRIOR_MODE;
    const uint8_t *playfields = mode & PRIOR_LUMINANCES ? no_playfield : gtia->hires ? where_lit : by_number;
    const uint64_t each_byte = UINT64_C(0x0101010101010101);
    for (int clock = span.from; clock < span.until; clock++) {
        unsigned present = objects->at[clock];
        if (!present)
            continue;
        uint64_t own_bits = present * each_byte & UINT64_C(0x8040201008040201);
        uint64_t ones =
            (own_bits + 0x7F * each_byte) >> 7 & each_byte; /* in the byte of each object present */
        gtia->collisions |= ones * (playfields[codes[clock]] | (present & 15) << 4);
    }
}

static inline uint16_t colour_of(struct gtia *gtia, unsigned objects, unsigned code)
{
    uint32_t *known = &gtia->colours[gtia->hires][objects * GTIA_CODES + code];
    if (*known >> 16 != gtia->colours_version)
        *known = (uint32_t)gtia->colours_version << 16 | gtia_mix_colour(gtia, objects, code);
    return (uint16_t)*known;
}

static void paint_playfield(struct gtia *gtia, const uint8_t *codes, struct span span, uint8_t *row)
{
    uint16_t colours[GTIA_CODES];
    bool all_codes = gtia->registers[PRIOR] & PRIOR_MODE;
    colours[SIGNAL_BACKGROUND] = colour_of(gtia, 0, SIGNAL_BACKGROUND);
    for (unsigned code = all_codes ? 1 : SIGNAL_PLAYFIELD; code < (all_codes ? GTIA_CODES : 8); code++)
        colours[code] = colour_of(gtia, 0, code);
#pragma GCC unroll 8
    for (int clock = span.from; clock < span.until; clock++)
        memcpy(row + 2 * (clock - FIRST_PICTURE_CLOCK), &colours[codes[clock]], 2);
}

static void paint_objects(struct gtia *gtia, const uint8_t *codes, const struct objects *objects,
                          struct span span, uint8_t *row)
{
    for (int clock = span.from; clock < span.until; clock++) {
        if (!objects->at[clock])
            continue;
        uint16_t pixels = colour_of(gtia, objects->at[clock], codes[clock]);
        memcpy(row + 2 * (clock - FIRST_PICTURE_CLOCK), &pixels, 2);
    }
}

void gtia_draw(struct gtia *gtia, const uint8_t *signal, struct span unblanked, int row, int until)
{
    struct span span = {gtia->drawn_clocks, until};
    unsigned mode = gtia->registers[PRIOR] & PRIOR_MODE;
    gtia->drawn_clocks = until;
    /* High resolution is switched on only in the horizontal blank, and off by any of GTIA's own modes. */
    if (mode && until > FIRST_VISIBLE_CLOCK)
        gtia->hires = false;

    struct objects objects;
    objects.span = (struct span){LINE_CLOCKS, 0};
    if (gtia->objects_alive) {
        gtia_stir(gtia);
        memset(objects.at, 0, sizeof objects.at);
        gtia->objects_alive = false;
        for (int object = 0; object < GTIA_OBJECTS; object++)
            shift_object(gtia, object, span, &objects);
    }
    bool painting = gtia->drawing && row >= 0 && row < PICTURE_HEIGHT;
    struct span visible = overlap(span, unblanked), covered = overlap(objects.span, visible);
    struct span needed = painting ? visible : covered;
    if (needed.from >= needed.until)
        return;

    uint8_t paired[LINE_CLOCKS + BLOCK_CLOCKS];
    if (mode)
        pair_clocks(signal, mode == PRIOR_NINE_COLOURS, needed, paired);
    const uint8_t *codes = mode ? paired : signal;
    collide(gtia, codes, &objects, covered);
    if (painting) {
        gtia->sources[!gtia->shown][row].settings = 0;
        paint_playfield(gtia, codes, visible, gtia->pictures[!gtia->shown][row]);
        paint_objects(gtia, codes, &objects, covered, gtia->pictures[!gtia->shown][row]);
    }
}

static inline bool row_is_from(const struct gtia *gtia, int picture, int row,
                               const struct line_source *source)
{
    enum { HALF = ROW_BYTES / 2 }; /* so much is compared without a call */
    const struct row_source *known = &gtia->sources[picture][row];
    return known->settings == source->settings && known->font_version == source->font_version &&
           memcmp(known->colours, gtia->registers + COLPM0, sizeof known->colours) == 0 &&
           memcmp(known->bytes, source->bytes, HALF) == 0 &&
           memcmp(known->bytes + HALF, source->bytes + HALF, HALF) == 0;
}

static inline bool copy_row(struct gtia *gtia, int picture, int from, int row,
                            const struct line_source *source)
{
    if (!row_is_from(gtia, picture, from, source))
        return false;
    /* In pieces, which a compiler copies with vector instructions and not with a slow string move. */
    uint8_t *pixels = gtia->pictures[!gtia->shown][row];
#pragma GCC unroll 6
    for (int i = 0; i < PICTURE_WIDTH; i += 2 * BLOCK_CLOCKS)
        memcpy(pixels + i, gtia->pictures[picture][from] + i, 2 * BLOCK_CLOCKS);
    gtia->sources[!gtia->shown][row] = gtia->sources[picture][from];
    return true;
}

__attribute__((noinline)) static bool copy_neighbour(struct gtia *gtia, int row,
                                                     const struct line_source *source)
{
    return (row > 0 && copy_row(gtia, !gtia->shown, row - 1, row, source)) ||
           copy_row(gtia, gtia->shown, row, row, source);
}

bool gtia_recall_row(struct gtia *gtia, int row, const struct line_source *source)
{
    return row_is_from(gtia, !gtia->shown, row, source) || copy_neighbour(gtia, row, source);
}

void gtia_remember_row(struct gtia *gtia, int row, const struct line_source *source)
{
    struct row_source *known = &gtia->sources[!gtia->shown][row];
    known->settings = source->settings;
    known->font_version = source->font_version;
    memcpy(known->colours, gtia->registers + COLPM0, sizeof known->colours);
    memcpy(known->bytes, source->bytes, sizeof known->bytes);
}
