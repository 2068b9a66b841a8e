#include "stages/form/options.h"

#include <math.h>

static const bt_field curve_fields[] = {
    {BT_NESTED(bt_curve_options, run, bt_half_options_schema), .help = "aft of the parallel part"},
    {BT_NESTED(bt_curve_options, entrance, bt_half_options_schema), .help = "forward of the parallel part"},
};
static const bt_schema curve_schema = BT_SCHEMA(bt_curve_options, curve_fields);

static const bt_field transom_fields[] = {
    {BT_FIELD(bt_transom_options, breadth, BT_REAL), BT_WITHIN(0, 0.95),
     .help = "of the waterline at the AP, as a share of the beam; by default 0.3 to 0.5, by fullness"},
    {BT_FIELD(bt_transom_options, immersion, BT_REAL), BT_WITHIN(0.02, 0.6),
     .help = "depth under water at the AP, as a share of the draft; by default 0.15"},
    {BT_FIELD(bt_transom_options, overhang, BT_REAL), .unit = "m", .range = BT_NOT_NEGATIVE,
     .help = "distance of the transom aft of the AP; by default 0"},
};
static const bt_schema transom_schema = BT_SCHEMA(bt_transom_options, transom_fields);

static const bt_field stem_fields[] = {
    {BT_FIELD(bt_stem_options, rake, BT_REAL), .unit = "deg", BT_WITHIN(0, 60),
     .help = "from the vertical, at the waterline; by default to suit the overhang"},
    {BT_FIELD(bt_stem_options, overhang, BT_REAL), .unit = "m", .range = BT_POSITIVE,
     .help = "distance of the stem head forward of the FP; by default to suit the freeboard and the rake"},
    {BT_FIELD(bt_stem_options, flare, BT_REAL), BT_WITHIN(0, 3), .fallback = "1",
     .help = "lean of the bow sections at the waterline, as a multiple of the usual"},
};
static const bt_schema stem_schema = BT_SCHEMA(bt_stem_options, stem_fields);

static const bt_field bulb_fields[] = {
    {BT_FIELD(bt_bulb_options, is_given, BT_GIVEN)},
    {BT_FIELD(bt_bulb_options, area_percent, BT_REAL), .unit = "%", BT_WITHIN(2, 20), .zero_word = "none",
     .help = "section at the FP, of the midship area; by default 8"},
    {BT_FIELD(bt_bulb_options, length_percent, BT_REAL), .unit = "%", BT_WITHIN(0.5, 6),
     .help = "reach forward of the FP, of Lpp; by default 3, and less for a small bulb"},
    {BT_FIELD(bt_bulb_options, centroid, BT_REAL), BT_WITHIN(0.35, 0.55),
     .help = "height of the centroid of that section, as a share of the draft; by default 0.44"},
};
static const bt_schema bulb_schema = BT_SCHEMA(bt_bulb_options, bulb_fields);

#define NUMBER(member) BT_FIELD(bt_form_options, member, BT_REAL)
static const bt_field fields[] = {
    {BT_FIELD(bt_form_options, is_given, BT_GIVEN)},
    {NUMBER(cb), BT_WITHIN(0.2, 0.95), .help = "block coefficient"},
    {NUMBER(lcb_percent), .unit = "%", BT_WITHIN(-15, 15),
     .help = "centre of buoyancy, of Lpp forward of midships; by default to suit the fullness"},
    {NUMBER(cm), BT_WITHIN(0.5, 0.9995), .help = "coefficient of the greatest section; by default to suit cb"},
    {NUMBER(parallel_percent), .unit = "%", BT_WITHIN(0, 85),
     .help = "parallel middle body, of Lpp; by default to suit the fullness"},
    {NUMBER(run_shape), BT_WITHIN(-1, 1), .help = "sections aft, from -1 for V to 1 for U; by default 0"},
    {NUMBER(entrance_shape), BT_WITHIN(-1, 1), .help = "sections forward, from -1 for V to 1 for U; by default 0"},
    {NUMBER(keel_start_percent), .unit = "%", BT_WITHIN(1, 40),
     .help = "where the stern profile reaches the baseline, of Lpp from the AP; in place of run_shape"},
    {NUMBER(keel_end_percent), .unit = "%", BT_WITHIN(60, 99),
     .help = "where the stem profile leaves the baseline, of Lpp from the AP; in place of entrance_shape"},
    {NUMBER(sheer_aft), .unit = "m", .range = BT_NOT_NEGATIVE, .help = "rise of the deck at the AP; by default 0"},
    {NUMBER(sheer_forward), .unit = "m", .range = BT_NOT_NEGATIVE,
     .help = "rise of the deck at the FP; by default 0.3 of the freeboard"},
    {NUMBER(camber), .unit = "m", .range = BT_NOT_NEGATIVE,
     .help = "height of the deck at centre over the deck at side, at the full beam; by default 0"},
    {BT_NESTED(bt_form_options, transom, transom_schema), .help = "the stern profile's upper end"},
    {BT_NESTED(bt_form_options, stem, stem_schema), .help = "the stem profile above the water"},
    {BT_NESTED(bt_form_options, bulb, bulb_schema), .help = "a bulbous bow; {} gives a usual one"},
    {BT_NESTED(bt_form_options, area_curve, curve_schema), .help = "the sectional area curve"},
    {BT_NESTED(bt_form_options, waterline, curve_schema), .help = "the design waterline"},
    {BT_NESTED(bt_form_options, deck, curve_schema), .help = "the deck at side, in plan"},
    {BT_FIELD(bt_form_options, stations, BT_NUMBERS), .range = BT_NOT_NEGATIVE,
     .help = "rows of [x, area] or [x, area, moment about the baseline] in m, m2 and m3, both sides, from the AP to "
             "the FP; in place of cb, lcb_percent, cm and area_curve"},
};
const bt_schema bt_form_options_schema = BT_SCHEMA(bt_form_options, fields);

static void blank(const bt_schema *schema, char *record)
{
    for (const bt_field *field = schema->fields; field < schema->fields + schema->field_count; field++) {
        if (field->type == BT_REAL)
            *(double *)(record + field->offset) = NAN;
        else if (field->type == BT_RECORD)
            blank(field->schema, record + field->offset);
    }
}

bt_form_options bt_blank_form_options(void)
{
    bt_form_options options = {.is_given = 1};
    blank(&bt_form_options_schema, (char *)&options);
    return options;
}
