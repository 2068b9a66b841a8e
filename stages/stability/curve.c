#include "stages/stability/curve.h"

static const double STEP = M_PI / BT_CURVE_STEPS;
static const double NO_LEVER = 1e-8; /* of the size: what the equilibrium leaves of a lever that is zero */
static const double ANGLE_ERROR = 1e-7;
static const double LATE = 30 * BT_DEGREE;

static double noise(const bt_gz_curve *curve)
{
    return NO_LEVER * curve->load.body->size;
}

bt_status bt_trace_curve(const bt_load *load, bt_gz_curve *curve, bt_error *error)
{
    curve->load = *load;
    int was_stable = 0;
    bt_attitude upright; /* settled twice, since the last linear step corrects the levers but not GM */
    BT_TRY(bt_float(load, 0, NULL, &upright, error));
    for (curve->count = 0; curve->count <= BT_CURVE_STEPS;) {
        bt_attitude *node = &curve->nodes[curve->count];
        BT_TRY(bt_float(load, curve->count * STEP, curve->count ? node - 1 : &upright, node, error));
        was_stable |= node->gz > noise(curve);
        if (++curve->count > BT_CURVE_STEPS / 2 && was_stable && node->gz < -noise(curve))
            break;
    }
    return BT_OK;
}

bt_status bt_curve_attitude(const bt_gz_curve *curve, double heel, bt_attitude *attitude, bt_error *error)
{
    const bt_attitude *near = &curve->nodes[lround(bt_clamp(heel / STEP, 0, curve->count - 1))];
    if (fabs(near->heel - heel) > 1e-14)
        return bt_float(&curve->load, heel, near, attitude, error);
    *attitude = *near;
    return BT_OK;
}

typedef double gauge(const bt_attitude *attitude, const void *context);

/* The attitude between two others at which the gauge passes zero, by the Illinois method. */
static bt_status find_zero(const bt_gz_curve *curve, gauge *read, const void *context, bt_attitude a, bt_attitude b,
                           bt_attitude *zero, bt_error *error)
{
    double at_a = read(&a, context), at_b = read(&b, context);
    for (int k = 0; k < 60 && at_a * at_b < 0; k++) {
        double heel = b.heel - at_b * (b.heel - a.heel) / (at_b - at_a);
        if (fabs(heel - b.heel) < ANGLE_ERROR)
            break;
        bt_attitude next;
        BT_TRY(bt_float(&curve->load, heel, &b, &next, error));
        double value = read(&next, context);
        if (value * at_b < 0) {
            a = b;
            at_a = at_b;
        } else {
            at_a /= 2;
        }
        b = next;
        at_b = value;
    }
    *zero = at_a * at_b < 0 || fabs(at_b) <= fabs(at_a) ? b : a;
    return BT_OK;
}

static double slope(const bt_attitude *attitude, const void *context)
{
    (void)context;
    return attitude->slope;
}

/* A symmetric load has no lever upright or upturned. Dividing those zeros out leaves the ones that are sought. */
static double lever(const bt_attitude *attitude, const void *context)
{
    const bt_load *load = context;
    double sine = sin(attitude->heel);
    if (load->gravity.y != 0)
        return attitude->gz;
    return sine > 1e-6 ? attitude->gz / sine : attitude->slope * cos(attitude->heel);
}

static bt_status find_range(const bt_gz_curve *curve, bt_landmarks *marks, int *first, int *end, bt_error *error)
{
    const bt_attitude *nodes = curve->nodes;
    for (*first = 0; *first < curve->count && lever(&nodes[*first], &curve->load) < -noise(curve);)
        (*first)++;
    marks->rest = nodes[*first < curve->count ? *first : curve->count - 1];
    if (*first > 0 && *first < curve->count)
        BT_TRY(find_zero(curve, lever, &curve->load, nodes[*first - 1], nodes[*first], &marks->rest, error));
    for (*end = *first; *end < curve->count && lever(&nodes[*end], &curve->load) >= -noise(curve);)
        (*end)++;
    marks->vanishing = *first < curve->count ? M_PI : NAN;
    if (*end < curve->count) {
        bt_attitude last;
        BT_TRY(find_zero(curve, lever, &curve->load, nodes[*end - 1], nodes[*end], &last, error));
        marks->vanishing = last.heel;
    }
    return BT_OK;
}

bt_status bt_find_landmarks(const bt_gz_curve *curve, bt_landmarks *marks, bt_error *error)
{
    const bt_attitude *nodes = curve->nodes;
    int first, end;
    BT_TRY(find_range(curve, marks, &first, &end, error));
    marks->peak = nodes[0];
    BT_TRY(bt_curve_attitude(curve, LATE, &marks->late_peak, error));
    if (marks->rest.heel >= M_PI / 2) /* what rights a capsized hull is not stability */
        return BT_OK;
    for (int k = first; k <= end && k < curve->count; k++) {
        bt_attitude top = nodes[k];
        if (k > 0 && nodes[k - 1].slope > 0 && nodes[k].slope < 0)
            BT_TRY(find_zero(curve, slope, NULL, nodes[k - 1], nodes[k], &top, error));
        if (top.gz > marks->peak.gz + noise(curve))
            marks->peak = top;
        if (top.heel >= LATE && top.gz > marks->late_peak.gz)
            marks->late_peak = top;
    }
    return BT_OK;
}

typedef struct {
    const bt_vec *points;
    int count;
    int *lowest;
} point_set;

static double freeboard(const bt_attitude *attitude, const void *context)
{
    const point_set *set = context;
    double least = INFINITY;
    for (int i = 0; i < set->count; i++) {
        double height =
            bt_min(bt_height(attitude->water, set->points[i]), bt_height(attitude->water, bt_mirror(set->points[i])));
        if (height < least) {
            least = height;
            *set->lowest = i;
        }
    }
    return least;
}

bt_status bt_immersion_angle(const bt_gz_curve *curve, const bt_vec *points, int count, double *angle, int *which,
                             bt_error *error)
{
    point_set set = {points, count, which};
    *angle = NAN;
    *which = 0;
    for (int k = 0; k < curve->count && isnan(*angle); k++) {
        bt_attitude wet = curve->nodes[k];
        if (freeboard(&wet, &set) > 0)
            continue;
        if (k > 0)
            BT_TRY(find_zero(curve, freeboard, &set, curve->nodes[k - 1], curve->nodes[k], &wet, error));
        freeboard(&wet, &set);
        *angle = wet.heel;
    }
    return BT_OK;
}
