#include "stages/fit/loft.h"

#include "stages/kernels/interval.h"

static const double STEP_LENGTH = 0.3; /* of its neighbours: an interval this short, and far steeper, is a step */
static const double STEP_SLOPE = 5;    /* times its neighbours' */
static const double KINK = 10;         /* a station that bends this many times more than its neighbours is a knuckle */
static const double LEAST_KINK = 0.05; /* change of slope, as a root mean square over the rows */

static double secant(const bt_loft *loft, int axis, int i, int j)
{
    const double *here = loft->values[axis] + i * loft->rows + j;
    return (here[loft->rows] - here[0]) / (loft->x[i + 1] - loft->x[i]);
}

/* The second divided difference about station i. */
static double bend(const bt_loft *loft, int axis, int i, int j)
{
    return (secant(loft, axis, i, j) - secant(loft, axis, i - 1, j)) / (loft->x[i + 1] - loft->x[i - 1]);
}

static double row_mean(const bt_loft *loft, double (*quantity)(const bt_loft *, int, int, int), int i)
{
    double sum = 0;
    for (int j = 0; j < loft->rows; j++)
        sum += pow(quantity(loft, 0, i, j), 2) + pow(quantity(loft, 1, i, j), 2);
    return sqrt(sum / loft->rows);
}

static void find_steps(bt_loft *loft, const double *steepness)
{
    for (int i = 0; i + 1 < loft->count && loft->count > 2; i++) {
        int is_step = steepness[i] > 0.3;
        for (int other = i - 1; other <= i + 1; other += 2)
            if (other >= 0 && other + 1 < loft->count)
                is_step &= loft->x[i + 1] - loft->x[i] < STEP_LENGTH * (loft->x[other + 1] - loft->x[other]) &&
                           steepness[i] > STEP_SLOPE * steepness[other];
        loft->is_knuckle[i] |= is_step;
        loft->is_knuckle[i + 1] |= is_step;
    }
}

/* A knuckle stands out from its neighbours, or ends the parallel body of a hull made of flat plates. */
static void find_kinks(bt_loft *loft, const bt_section *sections, const double *steepness, const double *bends)
{
    for (int i = 1; i + 1 < loft->count; i++) {
        double turn = bends[i] * (loft->x[i + 1] - loft->x[i - 1]);
        int stands_out = loft->count > 4 && bends[i] > KINK * bt_max(bends[i - 1], bends[i + 1]);
        int ends_prism = sections[i].is_polygon && bt_min(steepness[i - 1], steepness[i]) < 1e-6 * turn;
        loft->is_knuckle[i] |= turn > LEAST_KINK && (stands_out || ends_prism);
    }
}

/* Whether the three stations about i lie in one smooth stretch. */
static int has_parabola(const bt_loft *loft, int i)
{
    return i > 0 && i + 1 < loft->count && !loft->is_knuckle[i];
}

/* Shares of the parabolas about stations i - 1, i and i + 1 in the slope at i. They start as those of the quartic
 * through five stations, and a parabola much rougher than the best one loses its share, as in WENO schemes. One set
 * serves all rows, so that the sections between stations stay as smooth as the stations. */
static void parabola_shares(const bt_loft *loft, const double *bends, int i, double shares[3])
{
    const double *x = loft->x + i;
    int has_aft = has_parabola(loft, i - 1), has_fore = has_parabola(loft, i + 1);
    double aft = has_aft ? (has_fore ? (x[2] - x[0]) / (x[2] - x[-2]) : 1) : 0, least = bends[i], sum = 0;
    shares[0] = has_aft ? aft * (x[1] - x[0]) / (x[1] - x[-2]) : 0;
    shares[2] = has_fore ? (1 - aft) * (x[0] - x[-1]) / (x[2] - x[-1]) : 0;
    shares[1] = 1 - shares[0] - shares[2];
    for (int k = 0; k < 3; k++)
        least = shares[k] > 0 ? bt_min(least, bends[i + k - 1]) : least;
    for (int k = 0; k < 3; k++)
        sum += shares[k] /= 1 + pow(bends[i + k - 1] / (2.5 * least + 1e-14), 4);
    for (int k = 0; k < 3; k++)
        shares[k] /= sum;
}

/* Hyman's bound, as relaxed by Dougherty, Edelman and Hyman (1989) so that a smooth peak may lie between stations. */
static double bounded(double slope, double before, double after, const double parabolas[3], const double bends[3])
{
    double centre = parabolas[1], bound = before * after > 0 ? 3 * bt_min(fabs(before), fabs(after)) : 0;
    for (int k = 0; k < 3 && before != 0 && after != 0; k += 2)
        if (bends[k] * bends[1] > 0 && parabolas[k] * centre > 0)
            bound = bt_max(bound, 1.5 * bt_min(fabs(centre), fabs(parabolas[k])));
    return slope * centre > 0 ? copysign(bt_min(fabs(slope), bound), slope) : 0;
}

static double inner_slope(const bt_loft *loft, int axis, int i, int j, const double shares[3])
{
    double before = secant(loft, axis, i - 1, j), after = secant(loft, axis, i, j), bends[3];
    double aft = loft->x[i] - loft->x[i - 1], fore = loft->x[i + 1] - loft->x[i];
    for (int k = 0; k < 3; k++)
        bends[k] = has_parabola(loft, i + k - 1) ? bend(loft, axis, i + k - 1, j) : 0;
    double parabolas[3] = {before + aft * bends[0], before + aft * bends[1], after - fore * bends[2]};
    double slope = shares[0] * parabolas[0] + shares[1] * parabolas[1] + shares[2] * parabolas[2];
    return bounded(slope, before, after, parabolas, bends);
}

/* At the end of a stretch the last interval is a parabola that takes the slope at its other end. */
static void end_slopes(bt_loft *loft, int axis, int i, int j)
{
    double mean = secant(loft, axis, i, j);
    double *start = &loft->leaving[axis][i * loft->rows + j], *end = &loft->arriving[axis][(i + 1) * loft->rows + j];
    int has_start = has_parabola(loft, i), has_end = has_parabola(loft, i + 1);
    if (has_start && has_end)
        return;
    double other = has_start ? *start : has_end ? *end : mean, slope = 2 * mean - other;
    slope = slope * mean > 0 || fabs(other) > 3 * fabs(mean) ? slope : 0;
    *start = has_start ? *start : slope;
    *end = has_end ? *end : slope;
}

bt_status bt_make_loft(const bt_outlines *outlines, const bt_section *sections, int rows, double *y, double *z,
                       bt_arena *arena, bt_loft *loft, bt_error *error)
{
    int count = outlines->count;
    *loft = (bt_loft){.count = count,
                      .rows = rows,
                      .values = {y, z},
                      .flat_side = outlines->flat_side,
                      .flat_bottom = outlines->flat_bottom};
    double *steepness, *bends;
    BT_NEW(loft->x, count);
    BT_NEW(loft->is_knuckle, count);
    BT_NEW(steepness, count);
    BT_NEW(bends, count);
    for (int i = 0; i < count; i++) {
        loft->x[i] = outlines->items[i].x;
        loft->is_knuckle[i] = outlines->items[i].is_knuckle;
    }
    for (int i = 0; i + 1 < count; i++) {
        steepness[i] = row_mean(loft, secant, i);
        bends[i] = i ? row_mean(loft, bend, i) : 0;
    }
    find_steps(loft, steepness);
    find_kinks(loft, sections, steepness, bends);
    for (int axis = 0; axis < 2; axis++) {
        BT_NEW(loft->leaving[axis], count * rows);
        BT_NEW(loft->arriving[axis], count * rows);
        for (int i = 0; i < count; i++) {
            double shares[3];
            if (!has_parabola(loft, i))
                continue;
            parabola_shares(loft, bends, i, shares);
            for (int j = 0; j < rows; j++)
                loft->leaving[axis][i * rows + j] = loft->arriving[axis][i * rows + j] =
                    inner_slope(loft, axis, i, j, shares);
        }
        for (int i = 0; i + 1 < count; i++)
            for (int j = 0; j < rows; j++)
                end_slopes(loft, axis, i, j);
    }
    return BT_OK;
}

void bt_loft_at(const bt_loft *loft, double x, double *y, double *z)
{
    int i = bt_find_interval(loft->x, loft->count, x), rows = loft->rows;
    double length = loft->x[i + 1] - loft->x[i], t = (x - loft->x[i]) / length;
    for (int axis = 0; axis < 2; axis++) {
        const double *aft = loft->values[axis] + i * rows, *fore = aft + rows;
        const double *leaving = loft->leaving[axis] + i * rows, *arriving = loft->arriving[axis] + (i + 1) * rows;
        for (int j = 0; j < rows; j++) {
            double value = t < 1 ? bt_hermite(aft[j], fore[j], length * leaving[j], length * arriving[j], t) : fore[j];
            if (axis)
                z[j] = bt_max(value, loft->flat_bottom);
            else
                y[j] = bt_min(value, loft->flat_side);
        }
    }
}
