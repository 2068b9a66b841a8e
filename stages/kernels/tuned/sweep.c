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

/* With a momentum of 1 this is B + w (D - C B). */
INLINE lanes updated(lanes now, lanes before, lanes residual, double weight, double momentum)
{
    return now + fused(splat(momentum * weight), residual, (momentum - 1) * (now - before));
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
            store(s.other[d] + at, updated(load(s.net[d] + at), load(s.other[d] + at), residual, s.weight, s.momentum));
        }
        sum += square_root(square);
    }
    return lane_sum(sum);
}

/* A line in each lane. Coordinate d of point i is at i * dimension + d. */
typedef struct {
    lanes *data, *net, *other;
} strip;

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
    EACH_LANE(lane) sum[lane] = lane < count ? sum[lane] : 0;
    return lane_sum(sum);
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

/* Puts the next net in place of the other, and returns each line's summed distances before the update. */
INLINE lanes sweep_strip(const bt_collocation *c, int order, int dimension, strip s, double weight, double momentum)
{
    const double *rows = c->rows;
    const int *first = c->first;
    lanes sum = {0};
    for (ptrdiff_t i = 0, count = c->count; i < count; i++) {
        const lanes *near = s.net + first[i] * dimension;
        lanes square = {0}, shares[BT_MAX_ORDER];
        UNROLLED
        for (int k = 0; k < order; k++)
            shares[k] = splat(rows[k * count + i]);
        UNROLLED
        for (int d = 0; d < dimension; d++) {
            ptrdiff_t at = i * dimension + d;
            lanes residual = s.data[at];
            UNROLLED
            for (int k = 0; k < order; k++)
                residual = fused(-shares[k], near[k * dimension + d], residual);
            square = fused(residual, residual, square);
            s.other[at] = updated(s.net[at], s.other[at], residual, weight, momentum);
        }
        sum += square_root(square);
    }
    return sum;
}

static double sweep_lines(const bt_line_fit *fit, int count, strip s, double weight, double momentum)
{
    int order = fit->c->order;
    lanes sums = order == 4 && fit->dimension == 2   ? sweep_strip(fit->c, 4, 2, s, weight, momentum)
                 : order == 4 && fit->dimension == 3 ? sweep_strip(fit->c, 4, 3, s, weight, momentum)
                                                     : sweep_strip(fit->c, order, fit->dimension, s, weight, momentum);
    EACH_LANE(lane) sums[lane] = lane < count ? sums[lane] : 0;
    return lane_sum(sums);
}

static int fit_strip(const bt_line_fit *fit, int first, int count, strip s, bt_residuals *residuals)
{
    double least = fit->c->least, weight = 2 / (1 + least), radius = (1 - least) / (1 + least), momentum = 1;
    double goal = fit->noise * read_strip(fit, first, count, &s);
    for (int k = 0;; k++) {
        momentum = bt_momentum(k, momentum, radius);
        double sum = sweep_lines(fit, count, s, weight, momentum);
        goal = k ? goal : bt_max(goal, fit->epsilon * sum);
        bt_residuals_add(residuals, k, sum);
        if (sum <= goal || k == fit->max_iterations || !isfinite(sum)) {
            bt_residuals_stop(residuals, k, sum);
            write_strip(fit, first, count, s.net);
            return sum <= goal && isfinite(sum);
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
