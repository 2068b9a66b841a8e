#include "stages/form/basic.h"

#include "stages/form/section.h"

/* The prismatic coefficients of half a ship for which the rules below give fair lines. */
static const double FINEST = 0.47, FULLEST = 0.935;
static const double LONGEST = 1.2;     /* of Lpp/2: a fine half may reach past midships */
static const double PARALLEL = 0.9995; /* of the greatest area: a given station with more is in the parallel body */
static const double BULB_FILL = 0.6;   /* a bulb's volume over its length times its section at the FP */
enum { STRIPS = 24 };

static double transom_breadth(const bt_plan *plan, double prismatic)
{
    const bt_form_options *o = plan->options;
    double usual = bt_clamp(0.3 + 0.6 * (prismatic - 0.57), 0.3, 0.5);
    double area = plan->stations.count ? plan->stations.area[0] : o->area_curve.run.end_ordinate;
    if (o->area_curve.run.vertices.count && plan->area[BT_RUN].curve)
        area = bt_half_at(&plan->area[BT_RUN], -1);
    if (!isnan(area))
        usual = bt_min(2 * sqrt(bt_max(area, 0)), 0.5 + area / 2);
    return bt_given_or(o->waterline.run.end_ordinate, bt_given_or(o->transom.breadth, usual));
}

static double transom_area(const bt_plan *plan, double prismatic)
{
    double immersion = bt_given_or(plan->options->transom.immersion, 0.15);
    return bt_transom_area(plan, transom_breadth(plan, prismatic), immersion) / plan->cm;
}

/* A fuller half is shorter, and fills more of its box. */
static bt_half_guide area_guide(const bt_plan *plan, int side, double prismatic)
{
    double over = bt_max(prismatic - 0.6, 0), lack = 1 - prismatic;
    double low = side == BT_RUN ? transom_area(plan, prismatic) : plan->bulb.area;
    low = bt_given_or(bt_half_options(&plan->options->area_curve, side)->end_ordinate, low);
    double length = bt_min(lack / ((0.39 - over * over) * (1 - low)), LONGEST);
    return (bt_half_guide){.end = -1, .shoulder = length - 1, .end_ordinate = low, .lack = lack};
}

/* A fine end is hollow and a full one convex. A bulb flattens the curve. */
static void choose_steepness(const bt_plan *plan, int side, bt_half_guide *guide)
{
    const bt_half_parameters *given = bt_half_options(&plan->options->area_curve, side);
    double length = bt_given_or(bt_side_sign(side) * given->shoulder, guide->shoulder) + 1;
    double lack = bt_given_or(length - given->area, guide->lack);
    double over = bt_max(0.5 - lack / (length * (1 - guide->end_ordinate)), 0);
    guide->steepness = side == BT_RUN ? 0.4 + 22 * over * over : (0.5 + 18 * over * over) / (1 + 4 * plan->bulb.area);
}

static void guide_halves(const bt_plan *plan, const double *prismatic, bt_half_guide *guides)
{
    const bt_form_options *o = plan->options;
    for (int side = 0; side < 2; side++)
        guides[side] = area_guide(plan, side, prismatic[side]);
    double given[] = {o->area_curve.run.shoulder, -o->area_curve.entrance.shoulder};
    double room = 2 - o->parallel_percent / 50, free = 0;
    if (isnan(room))
        room = bt_min(2, bt_given_or(given[0], guides[0].shoulder) + bt_given_or(given[1], guides[1].shoulder) + 2);
    for (int side = 0; side < 2; side++) {
        room -= bt_given_or(given[side] + 1, 0);
        free += isnan(given[side]) ? guides[side].shoulder + 1 : 0;
    }
    for (int side = 0; side < 2; side++) {
        guides[side].shoulder = bt_given_or(given[side], (guides[side].shoulder + 1) * room / free - 1);
        choose_steepness(plan, side, &guides[side]);
    }
}

/* Cb and LCB of the hull that the guides, and any fixed halves, would give. */
static void estimate(const bt_plan *plan, const bt_half_guide *guides, double *cb, double *lcb)
{
    double volume = BULB_FILL * plan->bulb.area * plan->bulb.length, moment = volume;
    for (int side = 0; side < 2; side++) {
        const bt_half_parameters *given = bt_half_options(&plan->options->area_curve, side);
        bt_form_parameters p = plan->area[side].curve ? bt_form_curve_parameters(&plan->area[side].shape)
                                                      : bt_complete_half(given, side, &guides[side]);
        volume += p.area - p.ends[1].x;
        moment += bt_side_sign(side) * (p.area * p.centroid - p.ends[1].x * p.ends[1].x / 2);
    }
    *cb = plan->cm * volume / 2;
    *lcb = moment / volume;
}

/* Finds the prismatic coefficients of the halves that are not fixed. Returns 0 if one is out of range. */
static int share_volume(const bt_plan *plan, double cb, double lcb, double *prismatic, bt_half_guide *guides)
{
    int is_free[] = {!plan->area[BT_RUN].curve, !plan->area[BT_ENTRANCE].curve};
    for (int side = 0; side < 2; side++)
        prismatic[side] = is_free[side] ? bt_clamp(cb / plan->cm, FINEST, FULLEST) : prismatic[side];
    for (int step = 0; step < 12 && (is_free[0] || is_free[1]); step++) {
        double found_cb, found_lcb;
        guide_halves(plan, prismatic, guides);
        estimate(plan, guides, &found_cb, &found_lcb);
        /* Area that is added to a half goes in at about its prismatic coefficient from midships. */
        double volume = 2 * (cb - found_cb) / plan->cm, moment = 2 * (cb * lcb - found_cb * found_lcb) / plan->cm;
        double fore = (moment + volume * prismatic[0]) / (prismatic[0] + prismatic[1]);
        fore = !is_free[0] ? volume : !is_free[1] ? 0 : fore;
        if (fabs(volume) + fabs(fore) < 2e-5)
            break;
        prismatic[BT_RUN] = bt_clamp(prismatic[BT_RUN] + volume - fore, 0.3, 0.99);
        prismatic[BT_ENTRANCE] = bt_clamp(prismatic[BT_ENTRANCE] + fore, 0.3, 0.99);
    }
    int is_sound = 1;
    for (int side = 0; side < 2; side++) {
        double fill = 1 - guides[side].lack / ((guides[side].shoulder + 1) * (1 - guides[side].end_ordinate));
        is_sound &= !is_free[side] || (prismatic[side] <= FULLEST && fill >= FINEST - 0.03 && fill <= 0.85);
    }
    return is_sound;
}

/* Names the key that is easiest to put right, with the range that the others leave it. */
static bt_status explain_fullness(const bt_plan *plan, const double *fixed, bt_error *error)
{
    const bt_form_options *o = plan->options;
    const struct {
        const char *name;
        double value, from, to;
    } keys[] = {{"parallel_percent", o->parallel_percent, 0, 85},
                {"lcb_percent", o->lcb_percent, -15, 15},
                {"cb", o->cb, 0.2, 0.95}};
    enum { PROBES = 150 };
    for (int k = 0; k < BT_LENGTH(keys); k++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i <= PROBES && !isnan(keys[k].value); i++) {
            double value = keys[k].from + (keys[k].to - keys[k].from) * i / PROBES, prismatic[] = {fixed[0], fixed[1]};
            bt_form_options changed = *o;
            bt_plan trial = *plan;
            bt_half_guide guides[2] = {0};
            *(k == 0 ? &changed.parallel_percent : k == 1 ? &changed.lcb_percent : &changed.cb) = value;
            trial.options = &changed;
            bt_settle_fullness(&trial);
            if (share_volume(&trial, trial.cb, trial.lcb, prismatic, guides)) {
                low = bt_min(low, value);
                high = value;
            }
        }
        if (low <= high)
            return BT_FAIL(error, BT_BAD_INPUT,
                           "form.%s is %g, which leaves an end too full or too fine. With the other parameters as "
                           "they are, give a number from %.3g to %.3g.",
                           keys[k].name, keys[k].value, low, high);
    }
    return BT_FAIL(error, BT_BAD_INPUT,
                   "form.cb is %g, which with this LCB, cm and these shoulders leaves an end too full or too fine. "
                   "Give a cb from %.3g to %.3g and an lcb_percent from -3 to 3.",
                   o->cb, 0.55 * plan->cm, 0.86 * plan->cm);
}

/* The area curve nearest to the given stations. It only guides the other curves and the kind of section. */
static bt_half_guide guide_by_stations(const bt_plan *plan, int side)
{
    const bt_station_table *table = &plan->stations;
    int i = side == BT_RUN ? 0 : table->count - 1, step = side == BT_RUN ? 1 : -1;
    bt_half_guide guide = {.end = -1, .end_ordinate = bt_min(table->area[i] / plan->cm, 0.9)};
    while (table->area[i] < PARALLEL * plan->cm)
        i += step;
    guide.shoulder = bt_max(step * table->x[i], -0.95);
    double length = guide.shoulder + 1;
    for (int k = 0; k < STRIPS; k++)
        guide.lack += (1 - bt_table_at(table, table->area, step * (length * (k + 0.5) / STRIPS - 1)) / plan->cm) *
                      length / STRIPS;
    guide.lack =
        bt_clamp(guide.lack, 0.16 * length * (1 - guide.end_ordinate), 0.55 * length * (1 - guide.end_ordinate));
    choose_steepness(plan, side, &guide);
    return guide;
}

static bt_status make_half(const char *name, const bt_curve_options *options, int side, const bt_half_guide *guide,
                           bt_arena *arena, bt_half *halves, bt_notes *warnings, bt_error *error)
{
    halves[side] = (bt_half){.curve = name, .side = side};
    return bt_make_half(bt_half_options(options, side), guide, arena, &halves[side], warnings, error);
}

static bt_status check_shoulders(const bt_half *halves, bt_error *error)
{
    if (halves[BT_RUN].shoulder + halves[BT_ENTRANCE].shoulder <= 1e-9)
        return BT_OK;
    return BT_FAIL(error, BT_BAD_INPUT,
                   "form.%s.run.shoulder is %.4g, forward of the entrance's. Give a number from -0.95 to %.4g.",
                   halves->curve, halves[BT_RUN].shoulder, -halves[BT_ENTRANCE].shoulder);
}

static double prismatic_of(const bt_half *half)
{
    return bt_form_curve_parameters(&half->shape).area - half->shoulder;
}

static bt_status draw_area_curve(bt_plan *plan, double *prismatic, bt_arena *arena, bt_notes *warnings, bt_error *error)
{
    const bt_curve_options *options = &plan->options->area_curve;
    bt_half_guide guides[2] = {0};
    for (int side = 0; side < 2; side++) {
        const bt_half_parameters *given = bt_half_options(options, side);
        if (plan->stations.count) {
            guides[side] = guide_by_stations(plan, side);
        } else if (bt_half_is_fixed(given)) {
            double guess = bt_given_or(given->area - bt_side_sign(side) * given->shoulder, 0.7);
            guides[side] = area_guide(plan, side, guess);
            choose_steepness(plan, side, &guides[side]);
        } else {
            continue;
        }
        BT_TRY(make_half("area_curve", options, side, &guides[side], arena, plan->area, warnings, error));
        prismatic[side] = prismatic_of(&plan->area[side]);
    }
    double fixed[] = {prismatic[0], prismatic[1]};
    if (!share_volume(plan, plan->cb, plan->lcb, prismatic, guides))
        return explain_fullness(plan, fixed, error);
    for (int side = 0; side < 2; side++) {
        if (plan->area[side].curve)
            continue;
        if (plan->area[!side].curve)
            guides[side].shoulder = bt_min(guides[side].shoulder, -plan->area[!side].shoulder);
        BT_TRY(make_half("area_curve", options, side, &guides[side], arena, plan->area, warnings, error));
    }
    return check_shoulders(plan->area, error);
}

/* The guide of a curve whose lack at each x is that of the one below, raised to a power. */
static bt_half_guide follow(const bt_half *below, double power, double shortening, double end, double end_ordinate)
{
    bt_form_parameters p = bt_form_curve_parameters(&below->shape);
    double length = below->shoulder - below->end, height = 1 - p.ends[0].y, lack = 0;
    for (int k = 0; k < STRIPS; k++)
        lack += pow((1 - bt_half_at(below, below->end + length * (k + 0.5) / STRIPS)) / height, power) / STRIPS;
    double shoulder = below->end + shortening * length;
    lack = bt_clamp(lack / shortening, 0.17, 0.55);
    return (bt_half_guide){end, shoulder, end_ordinate, lack * (shoulder - end) * (1 - end_ordinate),
                           bt_min(power * shortening * tan(p.ends[0].angle) * length / height, 0.8 / lack)};
}

/* A curve is at its full breadth at least where the one below is. */
static bt_status check_cover(const bt_half *half, const bt_half *below, bt_error *error)
{
    if (half->shoulder <= -below[!half->side].shoulder + 1e-9)
        return BT_OK;
    double sign = bt_side_sign(half->side), limit = -sign * below[!half->side].shoulder;
    return BT_FAIL(error, BT_BAD_INPUT,
                   "form.%s.%s.shoulder is %.4g, so the full beam is not reached at the greatest section. Give a "
                   "number from %.4g to %.4g.",
                   half->curve, half->side == BT_RUN ? "run" : "entrance", sign * half->shoulder,
                   bt_min(-0.95 * sign, limit), bt_max(-0.95 * sign, limit));
}

static bt_status draw_waterline(bt_plan *plan, int side, double prismatic, bt_arena *arena, bt_notes *warnings,
                                bt_error *error)
{
    const bt_half *area = &plan->area[side];
    bt_half_guide guide;
    if (side == BT_RUN) {
        guide = follow(area, 2.1, 0.8, -1, transom_breadth(plan, prismatic));
        guide.steepness = 0.68 * (guide.shoulder + 1) * (1 - guide.end_ordinate) / guide.lack;
    } else {
        guide = follow(area, 1.4 + 0.4 * (prismatic - 0.55) + 1.8 * bt_min(plan->bulb.area, 0.2),
                       bt_clamp(0.9 - 0.3 * (prismatic - 0.55), 0.78, 0.92), -1, 0);
        double lack = guide.lack / (guide.shoulder + 1);
        guide.steepness = bt_clamp(0.76 - 1.8 * (lack - 0.24), 0.38, 0.76) / lack;
    }
    if (side == BT_ENTRANCE && plan->options->waterline.entrance.end_ordinate > 0)
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.waterline.entrance.end_ordinate is %g, but the FP is where the waterline ends. Give 0.",
                       plan->options->waterline.entrance.end_ordinate);
    BT_TRY(make_half("waterline", &plan->options->waterline, side, &guide, arena, plan->waterline, warnings, error));
    return check_cover(&plan->waterline[side], plan->area, error);
}

static bt_status draw_deck(bt_plan *plan, int side, bt_arena *arena, bt_notes *warnings, bt_error *error)
{
    const bt_half *waterline = &plan->waterline[side];
    double end = -1 - plan->overhang[side], spread = plan->freeboard / (plan->freeboard + 0.3);
    double lack = waterline->shoulder + 1 - bt_form_curve_parameters(&waterline->shape).area;
    double low = bt_half_at(waterline, -1), length = waterline->shoulder + 1;
    double fill = lack / (length * (1 - low)), shoulder = length * (1 - (side == BT_RUN ? 0.35 : 0.2) * spread) - 1;
    double deck_fill = bt_min(fill, fill + (0.24 - fill) * bt_min((side == BT_RUN ? 1.4 : 1.0) * spread, 1));
    low = side == BT_RUN ? low + (1 - low) * 0.9 * spread : 0;
    low = bt_min(bt_given_or(bt_half_options(&plan->options->deck, side)->end_ordinate, low), 0.98);
    bt_half_guide guide = {end, shoulder, low, deck_fill * (shoulder - end) * (1 - low), 0.74 / deck_fill};
    if (side == BT_ENTRANCE && low > 0)
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.deck.entrance.end_ordinate is %g, but the deck ends at the stem head. Give 0.", low);
    return make_half("deck", &plan->options->deck, side, &guide, arena, plan->deck, warnings, error);
}

bt_status bt_draw_basic_curves(bt_plan *plan, bt_arena *arena, bt_notes *warnings, bt_error *error)
{
    double prismatic[] = {0.7, 0.7};
    BT_TRY(draw_area_curve(plan, prismatic, arena, warnings, error));
    for (int side = 0; side < 2; side++) {
        BT_TRY(draw_waterline(plan, side, prismatic[side], arena, warnings, error));
        BT_TRY(draw_deck(plan, side, arena, warnings, error));
    }
    BT_TRY(check_shoulders(plan->waterline, error));
    return check_shoulders(plan->deck, error);
}
