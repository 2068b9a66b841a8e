#include "stages/form/inverse.h"

#include "stages/form/form.h"
#include "stages/form/half.h"
#include "stages/form/survey.h"

static const double LEAST_BULB = 0.02, MOST_BULB = 0.2; /* of the midship area, as form.bulb allows */
static const double STEP = 2.0 / BT_SURVEY_STEPS;

/* To the decimals that a person would type, so that what is tried is what is written. */
static double rounded(double value, int decimals)
{
    return round(value * pow(10, decimals)) / pow(10, decimals) + 0.0;
}

/* Half of a measured curve, mirrored like a bt_half, from its perpendicular to its greatest ordinate. */
typedef struct {
    int side, count;
    double y[BT_SURVEY_STEPS + 1];
    double end, end_ordinate;
    double last_shoulder;
} samples;

static samples half_of(const double *values, double greatest, int side)
{
    samples half = {.side = side, .end = -1, .last_shoulder = 0.95};
    double top = 0;
    for (int i = 0; i <= BT_SURVEY_STEPS; i++) {
        half.y[i] = bt_min(values[side == BT_RUN ? i : BT_SURVEY_STEPS - i] / greatest, 1);
        top = bt_max(top, half.y[i]);
    }
    while (half.y[half.count++] < top - 1e-6)
        ;
    half.end_ordinate = half.y[0];
    return half;
}

/* With the shoulder where the curve first reaches a level. All that the curve lacks is put into the half. */
static bt_half_parameters integrate_half(const samples *half, double level)
{
    double lack = 0, moment = 0, x = half->end, y = half->end_ordinate, sign = bt_side_sign(half->side);
    double shoulder = NAN;
    for (int i = half->end < -1 ? 0 : 1; i < half->count; i++) {
        double next = -1 + i * STEP, slice = (next - x) * (2 - y - half->y[i]) / 2;
        lack += slice;
        moment += slice * (x + next) / 2 + (y - half->y[i]) * (next - x) * (next - x) / 12;
        x = next;
        y = half->y[i];
        shoulder = isnan(shoulder) && y >= level ? x : shoulder;
    }
    shoulder = bt_clamp(bt_given_or(shoulder, x), -0.95, half->last_shoulder);
    double width = shoulder - half->end, area = width - lack;
    return (bt_half_parameters){.area = rounded(area, 5),
                                .centroid = rounded(sign * (width * (half->end + width / 2) - moment) / area, 5),
                                .shoulder = rounded(sign * shoulder, 4),
                                .shoulder_curvature = NAN,
                                .end_ordinate = rounded(half->end_ordinate, 4),
                                .end_angle = NAN,
                                .end_curvature = NAN};
}

/* The summed squares by which the curve with these parameters misses the samples; infinite if there is none. */
static double misfit(const samples *half, const bt_half_parameters *trial)
{
    bt_half curve = {.shoulder = bt_side_sign(half->side) * trial->shoulder};
    bt_form_parameters wanted = bt_complete_half(trial, half->side, &(bt_half_guide){.end = half->end});
    if (!(trial->area > 0 && trial->end_ordinate <= 0.98) || !bt_solve_form_curve(&wanted, &curve.shape))
        return INFINITY;
    double sum = 0;
    for (int i = 0; i < half->count; i++)
        sum += pow(bt_half_at(&curve, -1 + i * STEP) - half->y[i], 2);
    return sum;
}

/* Area and centroid are measured. The shoulder and the end angle are hard to measure on a real hull, so they are the
 * ones with which the curve fits best. Returns 0 if no curve does. */
static int fit_half(const samples *half, bt_half_parameters *best)
{
    static const double levels[] = {0.9998, 0.998, 0.99}, steepnesses[] = {0.15, 0.5, 0.9, 1.4, 2, 3, 5};
    double least = INFINITY;
    for (int has_centroid = 1; has_centroid >= 0 && least == INFINITY; has_centroid--) {
        for (int k = 0; k < BT_LENGTH(levels) * BT_LENGTH(steepnesses); k++) {
            bt_half_parameters trial = integrate_half(half, levels[k / BT_LENGTH(steepnesses)]);
            double sign = bt_side_sign(half->side);
            double chord = (1 - half->end_ordinate) / (sign * trial.shoulder - half->end);
            trial.end_angle = rounded(sign * atan(chord * steepnesses[k % BT_LENGTH(steepnesses)]) / BT_DEGREE, 1);
            trial.centroid = has_centroid ? trial.centroid : NAN;
            double miss = misfit(half, &trial);
            if (miss < least) {
                least = miss;
                *best = trial;
            }
        }
    }
    return least < INFINITY;
}

/* Keeps the options if they generate a hull without a warning. */
static bt_status try_options(const bt_form_options *options, bt_arena *arena, bt_inferred_form *result, int *is_kept,
                             bt_error *error)
{
    bt_notes warnings = {0};
    bt_form form;
    bt_status status = bt_generate_form(options, &result->particulars, 4, arena, &form, &warnings, error);
    *is_kept = status == BT_OK && !warnings.count;
    if (*is_kept) {
        result->options = *options;
        result->form = form;
    }
    return status == BT_SYSTEM ? status : BT_OK;
}

static double greatest_of(const double *values)
{
    double greatest = 0;
    for (int i = 0; i <= BT_SURVEY_STEPS; i++)
        greatest = bt_max(greatest, values[i]);
    return greatest;
}

/* All that needs no fitting. */
static bt_form_options plain_options(const bt_survey *survey, const bt_particulars *p)
{
    bt_form_options o = bt_blank_form_options();
    double midship = greatest_of(survey->area), bulb = survey->area[BT_SURVEY_STEPS] / midship;
    o.cb = rounded(survey->cb, 5);
    o.lcb_percent = rounded(survey->lcb_percent, 3);
    o.cm = rounded(bt_clamp(midship / (p->beam * p->draft), 0.5, 0.9995), 4);
    if (survey->transom < -1e-3 * p->lpp)
        o.transom.overhang = rounded(bt_min(-survey->transom, 0.1 * p->lpp), 3);
    o.stem.overhang = rounded(bt_clamp(survey->stem_head - p->lpp, 0.005 * p->lpp, 0.1 * p->lpp), 5);
    o.sheer_aft = rounded(bt_max(survey->deck_heights[0] - survey->deck_heights[1], 0), 3);
    o.sheer_forward = rounded(bt_max(survey->deck_heights[2] - survey->deck_heights[1], 0), 3);
    if (bulb >= LEAST_BULB && survey->bulb_tip > p->lpp)
        o.bulb = (bt_bulb_options){1, rounded(100 * bt_min(bulb, MOST_BULB), 2),
                                   rounded(bt_clamp(100 * (survey->bulb_tip / p->lpp - 1), 0.5, 6), 2),
                                   rounded(bt_clamp(survey->bulb_centroid / p->draft, 0.35, 0.55), 3)};
    return o;
}

static bt_status omit(const char *what, bt_arena *arena, bt_inferred_form *result, bt_error *error)
{
    return bt_note(&result->omissions, arena, error, "%s is left to its default: the hull's is out of range.", what);
}

/* Tries the area curve, then Cb and LCB alone, then the nearest usual ship. */
static bt_status infer_areas(const bt_survey *survey, bt_arena *arena, bt_inferred_form *result, bt_error *error)
{
    const bt_form_options plain = plain_options(survey, &result->particulars);
    bt_form_options o = plain;
    samples run = half_of(survey->area, greatest_of(survey->area), BT_RUN);
    samples entrance = half_of(survey->area, greatest_of(survey->area), BT_ENTRANCE);
    int is_kept = 0, is_in_range = plain.cb >= 0.2 && plain.cb <= 0.95 && fabs(plain.lcb_percent) <= 15;
    entrance.end_ordinate = bt_given_or(plain.bulb.area_percent / 100, 0);
    o.bulb.area_percent = NAN;
    if (is_in_range && fit_half(&run, &o.area_curve.run) && fit_half(&entrance, &o.area_curve.entrance))
        BT_TRY(try_options(&o, arena, result, &is_kept, error));
    if (is_kept)
        return BT_OK;
    BT_TRY(omit("area_curve", arena, result, error));
    if (is_in_range)
        BT_TRY(try_options(&plain, arena, result, &is_kept, error));
    if (is_kept)
        return BT_OK;
    o = bt_blank_form_options();
    o.cb = bt_clamp(plain.cb, 0.55, 0.85);
    o.lcb_percent = bt_clamp(plain.lcb_percent, -2, 2.5);
    BT_TRY(bt_note(&result->omissions, arena, error,
                   "The hull has Cb %g and LCB %g %%, and is unlike any that can be generated. This is the nearest "
                   "usual ship.",
                   plain.cb, plain.lcb_percent));
    BT_TRY(try_options(&o, arena, result, &is_kept, error));
    return is_kept ? BT_OK : BT_NOT_REACHED;
}

static bt_status infer_breadths(const bt_survey *survey, int is_deck, int side, bt_arena *arena,
                                bt_inferred_form *result, bt_error *error)
{
    static const char *const names[2][2] = {{"waterline.run", "waterline.entrance"}, {"deck.run", "deck.entrance"}};
    bt_form_options o = result->options;
    bt_curve_options *curve = is_deck ? &o.deck : &o.waterline;
    samples half = is_deck ? half_of(survey->deck, survey->beam / 2, side)
                           : half_of(survey->waterline, greatest_of(survey->waterline), side);
    double overhang = side == BT_RUN ? bt_given_or(o.transom.overhang, 0) : o.stem.overhang;
    int is_kept = 0;
    const bt_basic_curve *below = is_deck ? &result->form.waterline : &result->form.area_curve;
    double middle = (below->run.parameters.shoulder + below->entrance.parameters.shoulder) / 2;
    half.last_shoulder = floor(1e4 * bt_side_sign(side) * middle) / 1e4;
    if (is_deck)
        half.end -= 2 * overhang / result->particulars.lpp;
    half.end_ordinate = side == BT_RUN ? bt_min(half.end_ordinate, 0.98) : 0;
    if (!isnan(half.end) && fit_half(&half, side == BT_RUN ? &curve->run : &curve->entrance))
        BT_TRY(try_options(&o, arena, result, &is_kept, error));
    return is_kept ? BT_OK : omit(names[is_deck][side], arena, result, error);
}

bt_status bt_infer_form(const bt_body *body, const bt_particulars *particulars, bt_arena *arena,
                        bt_inferred_form *result, bt_error *error)
{
    bt_survey survey;
    BT_TRY(bt_survey_hull(body, particulars, arena, &survey, error));
    *result = (bt_inferred_form){.particulars = *particulars};
    result->particulars.beam = rounded(survey.beam, 5);
    result->particulars.depth = rounded(bt_max(survey.deck_heights[1], 1.1 * particulars->draft), 5);
    BT_TRY(infer_areas(&survey, arena, result, error));
    for (int k = 0; k < 4; k++)
        BT_TRY(infer_breadths(&survey, k / 2, k % 2, arena, result, error));
    return BT_OK;
}
