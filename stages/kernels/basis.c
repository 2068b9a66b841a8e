#include "stages/kernels/basis.h"

#include "stages/kernels/interval.h"

#include <string.h>

int bt_find_span(const bt_knots *knots, double t)
{
    int first = knots->order - 1;
    return first + bt_find_interval(knots->t + first, knots->count - first + 1, t);
}

/* Turns the degree functions of degree - 1 into the derivatives of the degree + 1 functions of that degree. */
static void differentiate(const double *t, int degree, double *values)
{
    double carried = 0;
    for (int i = 0; i < degree; i++) {
        double share = degree * values[i] / (t[i + 1] - t[i + 1 - degree]);
        values[i] = carried - share;
        carried = share;
    }
    values[degree] = carried;
}

void bt_basis(const bt_knots *knots, int span, double t, int derivatives, double basis[][BT_MAX_ORDER])
{
    const double *near = knots->t + span;
    double *values = basis[0];
    memset(basis, 0, (size_t)(derivatives + 1) * sizeof *basis);
    values[0] = 1;
    for (int degree = 1; degree < knots->order; degree++) {
        for (int d = 1; d <= derivatives; d++) {
            if (degree == knots->order - d)
                memcpy(basis[d], values, sizeof *basis);
            if (degree >= knots->order - d && d < knots->order)
                differentiate(near, degree, basis[d]);
        }
        double carried = 0;
        for (int i = 0; i < degree; i++) {
            double rise = (t - near[i + 1 - degree]) / (near[i + 1] - near[i + 1 - degree]) * values[i];
            values[i] += carried - rise;
            carried = rise;
        }
        values[degree] = carried;
    }
}

void bt_greville(const bt_knots *knots, double *parameters)
{
    for (int i = 0; i < knots->count; i++) {
        /* Summing differences leaves a repeated knot exact. */
        double first = knots->t[i + 1], sum = 0;
        for (int k = 2; k < knots->order; k++)
            sum += knots->t[i + k] - first;
        parameters[i] = first + sum / (knots->order - 1);
    }
}

bt_status bt_knots_from_breaks(int order, int count, const double *breaks, const int *is_seam, bt_arena *arena,
                               bt_knots *knots, bt_error *error)
{
    BT_NEW(knots->t, count * order);
    int length = 0;
    for (int i = 0; i < count; i++) {
        int times = i == 0 || i == count - 1 ? order : is_seam && is_seam[i] ? order - 1 : 1;
        while (times--)
            knots->t[length++] = breaks[i];
    }
    knots->order = order;
    knots->count = length - order;
    return BT_OK;
}

bt_status bt_knots_uniform(int order, int count, bt_arena *arena, bt_knots *knots, bt_error *error)
{
    *knots = (bt_knots){.order = order, .count = count};
    BT_NEW(knots->t, count + order);
    for (int i = 0; i < count + order; i++)
        knots->t[i] = bt_clamp((i - order + 1.0) / (count - order + 1), 0, 1);
    return BT_OK;
}

bt_status bt_knots_averaged(int order, int count, const double *parameters, bt_arena *arena, bt_knots *knots,
                            bt_error *error)
{
    *knots = (bt_knots){.order = order, .count = count};
    BT_NEW(knots->t, count + order);
    for (int i = 0; i < order; i++) {
        knots->t[i] = parameters[0];
        knots->t[count + i] = parameters[count - 1];
    }
    for (int i = order; i < count; i++) {
        double sum = 0;
        for (int k = 1; k < order; k++)
            sum += parameters[i - k];
        knots->t[i] = sum / (order - 1);
    }
    return BT_OK;
}
