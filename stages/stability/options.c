#include "stages/stability/stability.h"

#define PLACE(owner, member, meaning) BT_FIELD(owner, member, BT_REAL), .unit = "m", .help = meaning

static const bt_field weight_fields[] = {
    {BT_FIELD(bt_weight, name, BT_TEXT), .help = "for the reader"},
    {BT_FIELD(bt_weight, mass, BT_REAL), .unit = "t", .required = 1, .help = "its mass; negative for one taken off"},
    {PLACE(bt_weight, x, "its centre, forward of the aft perpendicular"), .required = 1},
    {PLACE(bt_weight, y, "its centre, to port"), .fallback = "0"},
    {PLACE(bt_weight, z, "its centre, above the baseline"), .required = 1},
    {BT_FIELD(bt_weight, free_surface_moment, BT_REAL), .unit = "t m", .fallback = "0", .range = BT_NOT_NEGATIVE,
     .help = "of a liquid: its density times the inertia of its surface"},
};
static const bt_schema weight_schema = BT_SCHEMA(bt_weight, weight_fields);

static const bt_field filling_fields[] = {
    {BT_FIELD(bt_filling, compartment, BT_TEXT), .required = 1, .help = "its name in compartments.csv"},
    {BT_FIELD(bt_filling, fill, BT_REAL), .required = 1, BT_WITHIN(0, 1), .help = "share of its volume"},
    {BT_FIELD(bt_filling, density, BT_REAL), .unit = "t/m3", BT_WITHIN(0.01, 25),
     .help = "of the liquid; by default hull.density"},
};
static const bt_schema filling_schema = BT_SCHEMA(bt_filling, filling_fields);

static const bt_field opening_fields[] = {
    {BT_FIELD(bt_opening, name, BT_TEXT), .help = "as the results will call it"},
    {PLACE(bt_opening, x, "forward of the aft perpendicular"), .required = 1},
    {PLACE(bt_opening, y, "from the centre plane; it counts on both sides"), .required = 1},
    {PLACE(bt_opening, z, "above the baseline"), .required = 1},
};
static const bt_schema opening_schema = BT_SCHEMA(bt_opening, opening_fields);

static const bt_field fields[] = {
    {BT_FIELD(bt_stability_options, is_given, BT_GIVEN)},
    {BT_FIELD(bt_stability_options, displacement, BT_REAL), .unit = "t", .range = BT_POSITIVE,
     .help = "the ship's mass; by default that at the design draft"},
    {PLACE(bt_stability_options, kg, "centre of gravity above the baseline; needed unless there are weights")},
    {PLACE(bt_stability_options, lcg, "centre of gravity along the ship; by default the upright LCB")},
    {PLACE(bt_stability_options, tcg, "centre of gravity to port; by default 0")},
    {BT_FIELD(bt_stability_options, free_surface_moment, BT_REAL), .unit = "t m", .fallback = "0",
     .range = BT_NOT_NEGATIVE, .help = "of liquids that are not listed"},
    {BT_NESTED(bt_stability_options, weights, weight_schema), BT_ARRAY(bt_stability_options, weight_count),
     .help = "all that is aboard, the light ship too, in place of displacement, kg, lcg and tcg"},
    {BT_NESTED(bt_stability_options, tanks, filling_schema), BT_ARRAY(bt_stability_options, tank_count),
     .help = "liquids in compartments of the structure, added to the weights"},
    {BT_NESTED(bt_stability_options, openings, opening_schema), BT_ARRAY(bt_stability_options, opening_count),
     .help = "points through which water would flood the hull"},
    {BT_FIELD(bt_stability_options, trim, BT_REAL), .unit = "m",
     .help = "holds the trim at this; by default it is free"},
    {BT_FIELD(bt_stability_options, heels, BT_NUMBERS), .unit = "deg", BT_WITHIN(-180, 180),
     .help = "of the curves; by default 0 to 180 in steps of 5"},
    {BT_FIELD(bt_stability_options, displacements, BT_NUMBERS), .unit = "t", .range = BT_POSITIVE,
     .help = "of the cross curves and the highest KG; by default 0.4 to 1.2 times the load's"},
};
const bt_schema bt_stability_options_schema = BT_SCHEMA(bt_stability_options, fields);
