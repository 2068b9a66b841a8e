#include "stages/form/half.h"

static const char *const SIDES[] = {"run", "entrance"};
static const double SNAP = 1e-3;      /* vertices that are moved farther than this to reach their ends get a warning */
static const double OVERSHOOT = 2e-3; /* given vertices may pass an ordinate of 1 by this much, which is then cut off */
static const double LEAST_POWER = 1.6; /* of the model: below this its shoulder is a corner */

/* The name of a number that is given, or NULL. */
static const char *first_given(const bt_half_parameters *given)
{
    for (int k = 0; k < bt_half_options_schema.field_count; k++) {
        const bt_field *field = &bt_half_options_schema.fields[k];
        if (field->type == BT_REAL && !isnan(*(const double *)((const char *)given + field->offset)))
            return field->name;
    }
    return NULL;
}

int bt_half_is_given(const bt_half_parameters *given)
{
    return given->vertices.count || first_given(given);
}

/* The model is 1 - (1 - t)^p (1 + (p - s) t) on the unit square, with slope s at its end. The area over it, its lack,
 * is (2p + 2 - s) / ((p + 1) (p + 2)). */
static double model_power(double lack, double steepness)
{
    double b = 3 * lack - 2, c = 2 * lack - 2 + steepness;
    return bt_max((-b + sqrt(bt_max(b * b - 4 * lack * c, 0))) / (2 * lack), LEAST_POWER);
}

/* The centroid of the lack. */
static double model_centroid(double p, double steepness)
{
    return (3 * p + 3 - 2 * steepness) / ((p + 3) * (2 * p + 2 - steepness));
}

bt_form_parameters bt_complete_half(const bt_half_parameters *given, int side, const bt_half_guide *guide)
{
    double sign = bt_side_sign(side), shoulder = bt_given_or(sign * given->shoulder, guide->shoulder);
    double low = bt_given_or(given->end_ordinate, guide->end_ordinate);
    double width = shoulder - guide->end, height = 1 - low, area = bt_given_or(given->area, width - guide->lack);
    double lack = bt_clamp((width - area) / (width * height), 0.02, 0.9);
    double angle =
        bt_given_or(sign * given->end_angle * BT_DEGREE, atan(bt_min(guide->steepness, 0.9 / lack) * height / width));
    double steepness = bt_clamp(tan(angle) * width / height, 0, 0.9 / lack), p = model_power(lack, steepness);
    double lack_at = guide->end + width * model_centroid(p, steepness);
    double centroid = (width * (guide->end + width / 2) - (width - area) * lack_at) / area;
    double bend = p * (p + 1 - 2 * steepness) * height / (width * width) * pow(cos(angle), 3);
    return (bt_form_parameters){
        .ends = {{guide->end, low, angle, bt_given_or(given->end_curvature, bend)},
                 {shoulder, 1, 0, bt_given_or(given->shoulder_curvature, 0)}},
        .area = area,
        .centroid = bt_given_or(sign * given->centroid, centroid),
    };
}

static bt_status out_of_range(const bt_half *half, const char *name, double value, double a, double b, const char *why,
                              bt_error *error)
{
    return BT_FAIL(error, BT_BAD_INPUT, "form.%s.%s.%s is %.5g, %s. Give a number from %.4g to %.4g.", half->curve,
                   SIDES[half->side], name, value, why, bt_min(a, b) + 0.0, bt_max(a, b) + 0.0);
}

/* The paper's conditions 1 to 4 against a degenerate curve. The bounds of the centroid are those of any rising curve
 * with this area, which are narrower than the paper's. */
static bt_status check_conditions(const bt_half *half, const bt_form_parameters *p, bt_error *error)
{
    const bt_curve_end *end = &p->ends[0], *shoulder = &p->ends[1];
    double sign = bt_side_sign(half->side), width = shoulder->x - end->x, middle = end->x + width / 2;
    if (!(end->angle >= 0 && end->angle <= 90 * BT_DEGREE))
        return out_of_range(half, "end_angle", sign * end->angle / BT_DEGREE, 0, sign * 90,
                            "so the curve would start by falling or turning back", error);
    if ((end->angle == 0 && end->curvature < 0) || (end->angle == 90 * BT_DEGREE && end->curvature > 0))
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.%s.%s.end_curvature is %g, so the curve would %s. At this end_angle give 0 or %s.",
                       half->curve, SIDES[half->side], end->curvature,
                       end->angle == 0 ? "dip below its end" : "turn back", end->angle == 0 ? "more" : "less");
    if (shoulder->curvature > 0)
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.%s.%s.shoulder_curvature is %g, so the curve would rise above 1. Give 0 or less.",
                       half->curve, SIDES[half->side], shoulder->curvature);
    if (!(p->area > end->y * width && p->area < width))
        return out_of_range(half, "area", p->area, end->y * width, width,
                            "which does not fit between the end and the shoulder", error);
    double step = (p->area - end->y * width) / (1 - end->y);
    double farthest = (end->y * width * middle + (1 - end->y) * step * (shoulder->x - step / 2)) / p->area;
    if (!(p->centroid > middle && p->centroid < farthest))
        return out_of_range(half, "centroid", sign * p->centroid, sign * middle, sign * farthest,
                            "which no rising curve with this area has", error);
    return BT_OK;
}

/* Condition 5: a curve that starts flatter than its chord, or hollow, must turn over before a level shoulder. That is
 * usual in a ship, so it is reported only where the given numbers contradict each other. */
static bt_status note_inflection(const bt_half *half, const bt_half_parameters *given, const bt_form_parameters *p,
                                 bt_arena *arena, bt_notes *warnings, bt_error *error)
{
    double chord = atan2(1 - p->ends[0].y, p->ends[1].x - p->ends[0].x), sign = bt_side_sign(half->side);
    if (isnan(given->end_angle) || !(given->end_curvature <= 0) || p->ends[0].angle > chord)
        return BT_OK;
    return bt_note(warnings, arena, error,
                   "form.%s.%s.end_angle is %g, flatter than the chord, so the curve has an inflection. For a convex "
                   "curve give an angle from %.3g to %g.",
                   half->curve, SIDES[half->side], given->end_angle, bt_min(sign * chord / BT_DEGREE, sign * 90),
                   bt_max(sign * chord / BT_DEGREE, sign * 90));
}

/* Scans one parameter for the values at which a sound curve exists, the others following or staying as given. */
static int find_range(const bt_half_parameters *given, int side, const bt_half_guide *guide, size_t offset, double from,
                      double to, double *range)
{
    enum { PROBES = 80 };
    int found = 0;
    for (int k = 1; k < PROBES; k++) {
        bt_half_parameters trial = *given;
        bt_form_curve curve;
        double value = *(double *)((char *)&trial + offset) = from + (to - from) * k / PROBES;
        bt_form_parameters wanted = bt_complete_half(&trial, side, guide);
        if (bt_solve_form_curve(&wanted, &curve))
            for (int e = found++ > 0; e < 2; e++)
                range[e] = value;
        else if (found)
            break;
    }
    return found;
}

static bt_status explain_failure(const bt_half *half, const bt_half_parameters *given, const bt_half_guide *guide,
                                 const bt_form_parameters *p, bt_error *error)
{
    double sign = bt_side_sign(half->side), end = p->ends[0].x, width = p->ends[1].x - end, range[2];
    double centroid = sign * p->centroid, bend = 20 / width;
#define SUSPECT(member, from, to)                                                                                      \
    {                                                                                                                  \
#member, offsetof(bt_half_parameters, member), given->member, from, to                                         \
    }
    const struct {
        const char *name;
        size_t offset;
        double value, from, to;
    } suspects[] = {SUSPECT(centroid, centroid - 0.08 * width, centroid + 0.08 * width),
                    SUSPECT(centroid, sign * (end + width / 2), sign * (end + 0.85 * width)),
                    SUSPECT(area, 0, width),
                    SUSPECT(end_angle, 0, sign * 90),
                    SUSPECT(end_curvature, -bend, bend),
                    SUSPECT(shoulder_curvature, -bend, bend / 80),
                    SUSPECT(shoulder, -0.95, 0.95),
                    SUSPECT(end_ordinate, 0, 0.98)};
    for (int k = 0; k < BT_LENGTH(suspects); k++)
        if (!isnan(suspects[k].value) &&
            find_range(given, half->side, guide, suspects[k].offset, suspects[k].from, suspects[k].to, range))
            return out_of_range(half, suspects[k].name, suspects[k].value, range[0], range[1],
                                "with which the curve turns back or overshoots", error);
    return BT_FAIL(error, BT_BAD_INPUT,
                   "form.%s.%s: no fair curve fills %.0f %% of the box between its end and its shoulder. Choose the "
                   "fullness and the shoulder so that it fills 45 to 85 %%.",
                   half->curve, SIDES[half->side], 100 * (p->area / width - p->ends[0].y) / (1 - p->ends[0].y));
}

/* Moves the outer vertices so that the curve starts at its end, and is level at an ordinate of 1 at its shoulder. */
static double snap_ends(bt_form_curve *shape, double end)
{
    bt_form_parameters found = bt_form_curve_parameters(shape);
    double tilt = (shape->y[6] - shape->y[4]) / 2, below = bt_min(found.ends[0].y, 0);
    for (int k = 0; k < 3; k++) {
        shape->x[k] += end - found.ends[0].x;
        shape->y[k] -= below;
        shape->y[4 + k] += 1 - found.ends[1].y - (k - 1) * tilt;
    }
    return bt_max(bt_max(fabs(end - found.ends[0].x), -below), bt_max(fabs(1 - found.ends[1].y), fabs(tilt)));
}

static bt_status take_vertices(const bt_half_parameters *given, double end, bt_arena *arena, bt_half *half,
                               bt_notes *warnings, bt_error *error)
{
    const bt_numbers *list = &given->vertices;
    const char *side = SIDES[half->side];
    if (list->width != 2 || list->count != 2 * BT_FORM_VERTICES)
        return BT_FAIL(error, BT_BAD_INPUT, "form.%s.%s.vertices has %d numbers. Give seven pairs [x, y].", half->curve,
                       side, list->count);
    if (first_given(given))
        return BT_FAIL(error, BT_BAD_INPUT, "form.%s.%s has both vertices and %s, which they fix. Remove one.",
                       half->curve, side, first_given(given));
    for (int k = 0; k < BT_FORM_VERTICES; k++) {
        const double *pair = list->values + 2 * (half->side == BT_RUN ? k : BT_FORM_VERTICES - 1 - k);
        half->shape.x[k] = bt_side_sign(half->side) * pair[0];
        half->shape.y[k] = pair[1];
    }
    double moved = snap_ends(&half->shape, end);
    if (!(bt_form_curve_fault(&half->shape) <= OVERSHOOT) || !(bt_form_curve_at(&half->shape, end) <= 0.98))
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.%s.%s.vertices give a curve that turns back or leaves the ordinates from 0 to 1. List "
                       "them from aft to forward, with the middle three between 0 and 1.",
                       half->curve, side);
    return moved <= SNAP ? BT_OK
                         : bt_note(warnings, arena, error,
                                   "form.%s.%s.vertices were moved by up to %.3g, so that the curve ends at x = %.5g "
                                   "and is level at 1 at its shoulder.",
                                   half->curve, side, moved, bt_side_sign(half->side) * end);
}

bt_status bt_make_half(const bt_half_parameters *given, const bt_half_guide *guide, bt_arena *arena, bt_half *half,
                       bt_notes *warnings, bt_error *error)
{
    half->end = guide->end;
    if (given->vertices.count) {
        BT_TRY(take_vertices(given, guide->end, arena, half, warnings, error));
        half->shoulder = bt_form_curve_parameters(&half->shape).ends[1].x;
        return BT_OK;
    }
    if (!isnan(given->area) && isnan(given->shoulder))
        return BT_FAIL(error, BT_BAD_INPUT,
                       "form.%s.%s.area is the area as far as the shoulder, so give its shoulder too.", half->curve,
                       SIDES[half->side]);
    bt_form_parameters wanted = bt_complete_half(given, half->side, guide);
    half->shoulder = wanted.ends[1].x;
    BT_TRY(check_conditions(half, &wanted, error));
    if (!bt_solve_form_curve(&wanted, &half->shape))
        return explain_failure(half, given, guide, &wanted, error);
    return note_inflection(half, given, &wanted, arena, warnings, error);
}

bt_status bt_publish_half(const bt_half *half, bt_arena *arena, bt_form_half *result, bt_error *error)
{
    bt_form_parameters p = bt_form_curve_parameters(&half->shape);
    double sign = bt_side_sign(half->side);
    *result = (bt_form_half){{.area = p.area,
                              .centroid = sign * p.centroid,
                              .shoulder = sign * p.ends[1].x,
                              .shoulder_curvature = p.ends[1].curvature,
                              .end_ordinate = p.ends[0].y,
                              .end_angle = sign * p.ends[0].angle / BT_DEGREE,
                              .end_curvature = p.ends[0].curvature},
                             .count = BT_FORM_VERTICES};
    BT_NEW(result->x, BT_FORM_VERTICES);
    BT_NEW(result->y, BT_FORM_VERTICES);
    for (int k = 0; k < BT_FORM_VERTICES; k++) {
        int from = half->side == BT_RUN ? k : BT_FORM_VERTICES - 1 - k;
        result->x[k] = sign * half->shape.x[from];
        result->y[k] = half->shape.y[from];
    }
    return BT_OK;
}
