#include "stages/kernels/tuned/sweep.h"

#include "formats/data/spline.h"
#include "stages/kernels/tuned/lanes.h"

/* Rows i onward of C times a line. */
INLINE lanes times_line(const bt_collocation *c, int i, const double *line)
{
    lanes sum = {0};
    const double *diagonal = c->diagonals + i;
    for (int k = c->lowest; k <= c->highest; k++, diagonal += bt_padded(c->count))
        sum = fused(load(diagonal), load(line + i + k), sum);
    return sum;
}

/* Power iteration from an alternating vector, which is close to the slowest mode. */
double KERNEL(bt_slowest_mode)(const bt_collocation *c, double *room)
{
    enum { STEPS = 100 };
    const double vanished = 1e-12; /* C is the identity but for rounding */
    double *vector = room + c->margin, *next = vector + bt_line_length(c), growth = 1;
    for (int i = 0; i < c->count; i++)
        vector[i] = i % 2 ? 1 : -1;
    for (int k = 0; k < STEPS && growth >= vanished; k++) {
        lanes most = {0};
        double scale = 1 / growth, *held = vector;
        for (int i = 0; i < c->count; i += LANES) {
            lanes value = (load(vector + i) - times_line(c, i, vector)) * scale;
            most = greater(most, magnitude(value));
            store(next + i, value);
        }
        growth = lane_max(most);
        vector = next;
        next = held;
    }
    return growth;
}

INLINE void mix_rows(const bt_collocation *u, int order, int i, const double *net, int stride, double *line)
{
    lanes shares[BT_MAX_ORDER];
    UNROLLED
    for (int k = 0; k < order; k++)
        shares[k] = splat(u->rows[k * u->count + i]);
    net += (size_t)u->first[i] * (size_t)stride;
    for (int j = 0; j < stride; j += LANES) {
        lanes sum = {0};
        UNROLLED
        for (int k = 0; k < order; k++)
            sum = fused(shares[k], load(net + k * stride + j), sum);
        store(line + j, sum);
    }
}

double KERNEL(bt_sweep_row)(const bt_sweep *sweep, int i, double *room)
{
    const bt_sweep s = *sweep;
    const bt_collocation v = *s.v;
    int stride = bt_padded(v.count), length = bt_line_length(&v);
    double *lines = room + v.margin;
    for (int d = 0; d < s.dimension; d++) {
        if (s.u->order == 4)
            mix_rows(s.u, 4, i, s.net[d], stride, lines + d * length);
        else
            mix_rows(s.u, s.u->order, i, s.net[d], stride, lines + d * length);
    }
    lanes sum = {0};
    for (int j = 0; j < v.count; j += LANES) {
        size_t at = (size_t)i * (size_t)stride + (size_t)j;
        lanes square = {0};
        for (int d = 0; d < s.dimension; d++) {
            lanes residual = load(s.data[d] + at) - times_line(&v, j, lines + d * length);
            if (s.freedom)
                residual *= load(s.freedom + at);
            square = fused(residual, residual, square);
            lanes now = load(s.net[d] + at), carried = (s.momentum - 1) * (now - load(s.other[d] + at));
            store(s.other[d] + at, now + fused(splat(s.momentum * s.weight), residual, carried));
        }
        sum += square_root(square);
    }
    return lane_sum(sum);
}

/* A line in each lane. Coordinate d of point i is at i * dimension + d. */
typedef struct {
    lanes *data, *net, *other;
} strip;

static double sum_of_first(int count, lanes values)
{
    double sum = 0;
    EACH_LANE(lane) sum += lane < count ? values[lane] : 0;
    return sum;
}

/* Returns the sum of the values' magnitudes. Lanes past the last line repeat it. */
static double read_strip(const bt_line_fit *fit, int first, int count, const strip *s)
{
    lanes sum = {0};
    size_t along = fit->along;
    for (int d = 0, dimension = fit->dimension, points = fit->c->count; d < dimension; d++) {
        const double *lines[LANES];
        EACH_LANE(lane) lines[lane] = fit->data[d] + (size_t)(first + (lane < count ? lane : count - 1)) * fit->across;
        int is_contiguous = fit->across == 1 && count >= LANES;
        for (int i = 0, at = d; i < points; i++, at += dimension) {
            lanes value = is_contiguous ? load(lines[0] + i * along) : gather(lines, (int)(i * along));
            s->data[at] = s->net[at] = s->other[at] = value;
            sum += magnitude(value);
        }
    }
    return sum_of_first(count, sum);
}

static void write_strip(const bt_line_fit *fit, int first, int count, const lanes *net)
{
    size_t along = fit->along, across = fit->across;
    for (int d = 0, dimension = fit->dimension, points = fit->c->count; d < dimension; d++) {
        double *line = fit->net[d] + (size_t)first * across;
        if (across == 1)
            for (int i = 0; i < points; i++)
                store_some(line + i * along, net[i * dimension + d], count);
        else
            for (int lane = 0; lane < count && lane < LANES; lane++)
                for (int i = 0; i < points; i++)
                    line[lane * across + i * along] = net[i * dimension + d][lane];
    }
}

/* The distances of a strip's lines before an update. */
typedef struct {
    lanes sum, greatest_square;
} misses;

typedef struct {
    lanes weight, momentum;
} factors;

/* Updates one point from the width points that its row of C holds, and returns its squared distance. */
INLINE lanes update_point(strip s, ptrdiff_t at, const lanes *near, const double *row, ptrdiff_t stride, int width,
                          int dimension, factors f)
{
    lanes square = {0}, shares[BT_MAX_ORDER];
    UNROLLED
    for (int k = 0; k < width; k++)
        shares[k] = splat(row[k * stride]);
    UNROLLED
    for (int d = 0; d < dimension; d++) {
        lanes excess = -s.data[at + d], before = s.other[at + d];
        UNROLLED
        for (int k = 0; k < width; k++)
            excess = fused(shares[k], near[k * dimension + d], excess);
        square = fused(excess, excess, square);
        s.other[at + d] = fused(f.momentum, fused(-f.weight, excess, s.net[at + d] - before), before);
    }
    return square;
}

/* Puts the next net in place of the other. */
INLINE misses sweep_strip(const bt_collocation *c, int order, int dimension, strip s, factors f)
{
    const double *rows = c->rows;
    const int *first = c->first, *is_short = c->is_short;
    misses found = {0};
    for (ptrdiff_t i = 0, count = c->count; i < count; i++) {
        const lanes *near = s.net + (ptrdiff_t)first[i] * dimension;
        lanes square = is_short[i] ? update_point(s, i * dimension, near, rows + i, count, order - 1, dimension, f)
                                   : update_point(s, i * dimension, near, rows + i, count, order, dimension, f);
        found.sum += square_root(square);
        found.greatest_square = greater(found.greatest_square, square);
    }
    return found;
}

static misses sweep_lines(const bt_line_fit *fit, strip s, factors f)
{
    if (fit->c->order == 4 && fit->dimension == 2)
        return sweep_strip(fit->c, 4, 2, s, f);
    if (fit->c->order == 4 && fit->dimension == 3)
        return sweep_strip(fit->c, 4, 3, s, f);
    return sweep_strip(fit->c, fit->c->order, fit->dimension, s, f);
}

static int fit_strip(const bt_line_fit *fit, int first, int count, strip s, bt_residuals *residuals)
{
    double least = fit->c->least, weight = 2 / (1 + least), radius = (1 - least) / (1 + least), momentum = 1;
    double goal = fit->noise * read_strip(fit, first, count, &s);
    for (int k = 0;; k++) {
        momentum = bt_momentum(k, momentum, radius);
        misses found = sweep_lines(fit, s, (factors){splat(weight), splat(momentum)});
        double sum = sum_of_first(count, found.sum);
        goal = k ? goal : bt_max(goal, fit->epsilon * sum);
        bt_residuals_add(residuals, k, sum);
        int is_near = sum <= goal || lane_max(found.greatest_square) < fit->tolerance * fit->tolerance;
        if (is_near || k == fit->max_iterations || !isfinite(sum)) {
            bt_residuals_stop(residuals, k, sum);
            write_strip(fit, first, count, s.net);
            return is_near && isfinite(sum);
        }
        s = (strip){s.data, s.other, s.net};
    }
}

int KERNEL(bt_fit_lines)(const bt_line_fit *fit, int first, int end, double *room, bt_residuals *residuals)
{
    lanes *data = (lanes *)room;
    int size = fit->dimension * fit->c->count, converged = 1;
    for (; first < end; first += LANES)
        converged &= fit_strip(fit, first, end - first, (strip){data, data + size, data + 2 * size}, residuals);
    return converged;
}
