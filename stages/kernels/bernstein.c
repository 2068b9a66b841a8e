#include "stages/kernels/bernstein.h"

#include <string.h>

void bt_bernstein_basis(int order, double t, double *values, double *slopes)
{
    values[0] = 1;
    for (int degree = 1; degree < order; degree++) {
        if (slopes && degree == order - 1)
            for (int i = 0; i <= degree; i++)
                slopes[i] = degree * ((i > 0 ? values[i - 1] : 0) - (i < degree ? values[i] : 0));
        values[degree] = t * values[degree - 1];
        for (int i = degree - 1; i > 0; i--)
            values[i] = t * values[i - 1] + (1 - t) * values[i];
        values[0] *= 1 - t;
    }
}

double bt_bernstein_at(int order, const double *c, double t, double *slope)
{
    double work[BT_MAX_ORDER] = {0};
    for (int i = 0; i < order; i++)
        work[i] = c[i];
    for (int left = order - 1; left > 1; left--)
        for (int i = 0; i < left; i++)
            work[i] += t * (work[i + 1] - work[i]);
    double rise = order > 1 ? work[1] - work[0] : 0;
    if (slope)
        *slope = (order - 1) * rise;
    return work[0] + t * rise;
}

void bt_bernstein_restrict(int order, double *c, int stride, double a, double b)
{
    for (int level = 1; level < order && b < 1; level++)
        for (int i = order - 1; i >= level; i--)
            c[i * stride] = c[(i - 1) * stride] + b * (c[i * stride] - c[(i - 1) * stride]);
    double share = b > 0 ? a / b : 0;
    for (int level = 1; level < order && share > 0; level++)
        for (int i = 0; i < order - level; i++)
            c[i * stride] += share * (c[(i + 1) * stride] - c[i * stride]);
}

double bt_bernstein_root(int order, const double *c, double guess)
{
    double first = c[0], last = c[order - 1], low = 0, high = 1;
    if ((first < 0) == (last < 0))
        return fabs(first) <= fabs(last) ? 0 : 1;
    double t = guess > 0 && guess < 1 ? guess : first / (first - last);
    for (int k = 0; k < 100; k++) {
        double slope, value = bt_bernstein_at(order, c, t, &slope);
        if (value == 0)
            break;
        *((value < 0) == (first < 0) ? &low : &high) = t;
        double next = t - value / slope;
        int is_newton = next >= low && next <= high;
        if (is_newton && fabs(next - t) < 1e-9) /* the error after this step is about its square */
            return next;
        t = is_newton ? next : (low + high) / 2;
        if (high - low < 1e-15)
            break;
    }
    return t;
}

static void isolate(int order, const double *c, double a, double b, double *roots, int *count)
{
    int changes = 0;
    for (int i = 1; i < order; i++)
        changes += (c[i - 1] < 0) != (c[i] < 0);
    if (changes <= 1 || b - a < 1e-12) {
        if (changes % 2 && *count < order - 1)
            roots[(*count)++] = a + (b - a) * bt_bernstein_root(order, c, -1);
        return;
    }
    double left[BT_MAX_ORDER], right[BT_MAX_ORDER];
    memcpy(left, c, (size_t)order * sizeof *c);
    memcpy(right, c, (size_t)order * sizeof *c);
    bt_bernstein_restrict(order, left, 1, 0, 0.5);
    bt_bernstein_restrict(order, right, 1, 0.5, 1);
    right[0] = left[order - 1];
    isolate(order, left, a, (a + b) / 2, roots, count);
    isolate(order, right, (a + b) / 2, b, roots, count);
}

int bt_bernstein_roots(int order, const double *c, double *roots)
{
    int count = 0;
    isolate(order, c, 0, 1, roots, &count);
    return count;
}

double bt_bernstein_node(int order, int i)
{
    return i == 0 ? 0 : i == order - 1 ? 1 : (1 - cos(M_PI * i / (order - 1))) / 2;
}

/* Newton's divided differences, multiplied out in the Bernstein basis (Ainsworth and Sanchez's recurrence). */
void bt_bernstein_interpolate(int order, double *c, int stride)
{
    double nodes[BT_MAX_ORDER] = {0}, divided[BT_MAX_ORDER] = {0}, result[BT_MAX_ORDER] = {0};
    for (int i = 0; i < order; i++) {
        nodes[i] = bt_bernstein_node(order, i);
        divided[i] = c[i * stride] - c[0];
    }
    for (int level = 1; level < order; level++)
        for (int i = order - 1; i >= level; i--)
            divided[i] = (divided[i] - divided[i - 1]) / (nodes[i] - nodes[i - level]);
    result[0] = divided[order - 1];
    for (int degree = 1; degree < order; degree++) {
        double node = nodes[order - 1 - degree];
        for (int i = degree; i >= 0; i--) {
            double below = i > 0 ? result[i - 1] : 0;
            result[i] =
                (i * (1 - node) * below - (degree - i) * node * result[i]) / degree + divided[order - 1 - degree];
        }
    }
    for (int i = 1; i < order - 1; i++)
        c[i * stride] = c[0] + result[i];
}
