/* GTIA's registers. */
#include "core/gtia/gtia.h"

#include <string.h>

static void forget_colours(struct gtia *gtia)
{
    gtia_stir(gtia);
    if (++gtia->colours_version == 0) {
        memset(gtia->colours, 0, sizeof gtia->colours);
        gtia->colours_version = 1;
    }
}

void gtia_power_on(struct gtia *gtia, bool pal, bool lockstep)
{
    memset(gtia->registers, 0, sizeof gtia->registers);
    memset(gtia->shifter, 0, sizeof gtia->shifter);
    gtia->collisions = 0;
    gtia->pal = pal;
    gtia->always_draws = lockstep;
    forget_colours(gtia);
}

/* In the order of the registers: missiles, then players, with the playfields; the same with the players. */
static uint8_t read_collisions(const struct gtia *gtia, unsigned reg)
{
    unsigned object = (reg ^ 4) % GTIA_OBJECTS;
    unsigned hits = gtia->collisions >> 8 * object & 0xFF;
    return (uint8_t)(reg < GTIA_OBJECTS ? hits & 15 : hits >> 4 & ~(1u << object));
}

uint8_t gtia_read(const struct gtia *gtia, unsigned reg)
{
    if (reg < TRIG0)
        return read_collisions(gtia, reg);
    if (reg < PAL)
        return !((gtia->triggers | gtia->latched_triggers) >> (reg - TRIG0) & 1);
    if (reg == CONSOL)
        return ~(gtia->console_keys | gtia->registers[CONSOL]) & 15;
    return reg == PAL && gtia->pal ? 1 : 15;
}

void gtia_set_triggers(struct gtia *gtia, uint8_t pressed)
{
    gtia->triggers = pressed;
    gtia->latched_triggers = gtia->registers[GRACTL] & GRACTL_LATCH ? gtia->latched_triggers | pressed : 0;
}

static void set_graphics(struct gtia *gtia, unsigned reg, uint8_t value)
{
    gtia->registers[reg] = value;
    gtia->objects_alive |= value != 0;
}

void gtia_write(struct gtia *gtia, unsigned reg, uint8_t value)
{
    gtia->registers[reg] = value;
    if (reg >= GRAFP0 && reg <= GRAFM)
        set_graphics(gtia, reg, value);
    else if (reg >= COLPM0 && reg <= PRIOR)
        forget_colours(gtia);
    else if (reg == GRACTL)
        gtia_set_triggers(gtia, gtia->triggers);
    else if (reg == HITCLR)
        gtia->collisions = 0;
}

/* Altirra Hardware Reference Manual, table 18; for the sizes, Acid800's test of resizing */
int gtia_write_delay(unsigned reg)
{
    if (reg < SIZEP0)
        return 5;
    if (reg <= GRAFM)
        return reg <= SIZEM ? 4 : 3;
    return reg <= COLBK ? 1 : 2;
}

/* VDELAY makes an object ignore the DMA of even lines. */
void gtia_take_missiles(struct gtia *gtia, int line, uint8_t data)
{
    if (!(gtia->registers[GRACTL] & GRACTL_MISSILES))
        return;
    unsigned delayed = line % 2 ? 0 : gtia->registers[VDELAY];
    unsigned kept = 3 * ((delayed & 1) | (delayed & 2) << 1 | (delayed & 4) << 2 | (delayed & 8) << 3);
    set_graphics(gtia, GRAFM, (uint8_t)((gtia->registers[GRAFM] & kept) | (data & ~kept)));
}

void gtia_take_player(struct gtia *gtia, int line, int player, uint8_t data)
{
    if ((gtia->registers[GRACTL] & GRACTL_PLAYERS) &&
        (line % 2 || !(gtia->registers[VDELAY] & 0x10 << player)))
        set_graphics(gtia, GRAFP0 + player, data);
}

void gtia_finish_picture(struct gtia *gtia, bool recurs)
{
    if (!gtia->drawing || !recurs)
        gtia_stir(gtia);
    else if (gtia->still_pictures < GTIA_STILL)
        gtia->still_pictures++;
    if (gtia->drawing)
        gtia->shown = !gtia->shown;
}

void gtia_state(struct gtia *gtia, struct state *state)
{
    bool drawn = gtia->drawing;

    state_section(state, "gtia");
    STATE_ARRAY(state, gtia, registers);
    STATE_FIELD(state, gtia, hires);
    STATE_FIELD(state, gtia, objects_alive);
    STATE_RANGE(state, gtia, drawn_clocks, 0, LINE_CLOCKS);
    STATE_FIELD(state, gtia, console_keys);
    STATE_FIELD(state, gtia, triggers);
    STATE_FIELD(state, gtia, latched_triggers);
    STATE_ARRAY(state, gtia, shifter);
    STATE_ARRAY(state, gtia, stretch);
    STATE_FIELD(state, gtia, collisions);
    STATE_ITEMS(state, "drawn", &drawn, 1);
    if (drawn) {
        STATE_ITEMS(state, "picture", (uint8_t *)gtia->pictures[gtia->shown], sizeof gtia->pictures[0]);
        STATE_ITEMS(state, "next_picture", (uint8_t *)gtia->pictures[!gtia->shown], sizeof gtia->pictures[0]);
        if (state->loading)
            memset(gtia->sources, 0, sizeof gtia->sources);
    }
    if (state->loading)
        forget_colours(gtia);
}
