#include "stages/kernels/ise.h"

#include "stages/kernels/basis.h"

#include <string.h>

/* The basis of one direction at its parameters: a band of order values a row. */
typedef struct {
    int count, order;
    int *first;
    double *values;
} collocation;

static bt_status collocate(const bt_ise_axis *axis, bt_arena *arena, collocation *c, bt_error *error)
{
    *c = (collocation){.count = axis->knots.count, .order = axis->parameters ? axis->knots.order : 1};
    BT_NEW(c->first, c->count);
    BT_NEW(c->values, c->count * c->order);
    for (int i = 0; i < c->count; i++) {
        double basis[1][BT_MAX_ORDER] = {{1}};
        int span = axis->parameters ? bt_find_span(&axis->knots, axis->parameters[i]) : i;
        if (axis->parameters)
            bt_basis(&axis->knots, span, axis->parameters[i], 0, basis);
        c->first[i] = span - c->order + 1;
        memcpy(c->values + i * c->order, basis, (size_t)c->order * sizeof(double));
    }
    return BT_OK;
}

static double row_times(const collocation *c, int i, const double *vector)
{
    double sum = 0;
    for (int k = 0; k < c->order; k++)
        sum += c->values[i * c->order + k] * vector[c->first[i] + k];
    return sum;
}

/* Power iteration on I - C from an alternating vector, which is close to the slowest mode. */
static bt_status least_eigenvalue(const collocation *c, bt_arena *arena, double *least, bt_error *error)
{
    double *vector, *next, growth = 0;
    BT_NEW(vector, c->count);
    BT_NEW(next, c->count);
    for (int i = 0; i < c->count; i++)
        vector[i] = i % 2 ? 1 : -1;
    for (int k = 0; k < 100; k++) {
        growth = 0;
        for (int i = 0; i < c->count; i++) {
            next[i] = vector[i] - row_times(c, i, vector);
            growth = bt_max(growth, fabs(next[i]));
        }
        if (growth < 1e-12)
            break;
        for (int i = 0; i < c->count; i++)
            vector[i] = next[i] / growth;
    }
    *least = bt_max(1 - growth, 1e-3);
    return BT_OK;
}

bt_status bt_ise_least_eigenvalue(const bt_ise_axis *axis, bt_arena *arena, double *least, bt_error *error)
{
    collocation c;
    BT_TRY(collocate(axis, arena, &c, error));
    return least_eigenvalue(&c, arena, least, error);
}

/* Fills residual with data - C net, and returns the summed distances. */
static double sweep(const bt_grid *grid, const collocation *u, const collocation *v, double *const *net,
                    double *const *residual, double *line)
{
    double sum = 0;
    for (int i = 0; i < u->count; i++) {
        size_t at = (size_t)i * (size_t)v->count;
        for (int d = 0; d < grid->dimension; d++) {
            memset(line, 0, (size_t)v->count * sizeof *line);
            for (int k = 0; k < u->order; k++)
                for (int j = 0; j < v->count; j++)
                    line[j] += u->values[i * u->order + k] * net[d][(u->first[i] + k) * v->count + j];
            for (int j = 0; j < v->count; j++)
                residual[d][at + j] =
                    grid->pinned && grid->pinned[at + j] ? 0 : grid->values[d][at + j] - row_times(v, j, line);
        }
        for (int j = 0; j < v->count; j++) {
            double square = 0;
            for (int d = 0; d < grid->dimension; d++)
                square += residual[d][at + j] * residual[d][at + j];
            sum += sqrt(square);
        }
    }
    return sum;
}

bt_status bt_ise_fit(const bt_grid *grid, const bt_ise_options *options, bt_arena *arena, bt_ise_result *fit,
                     bt_error *error)
{
    collocation u, v;
    double least_u, least_v, *residual[3], *step[3], *line, noise = 0;
    BT_TRY(collocate(&grid->u, arena, &u, error));
    BT_TRY(collocate(&grid->v, arena, &v, error));
    BT_TRY(least_eigenvalue(&u, arena, &least_u, error));
    BT_TRY(least_eigenvalue(&v, arena, &least_v, error));
    int count = u.count * v.count;
    double least = least_u * least_v, radius = (1 - least) / (1 + least), momentum = 1, first = 0;
    *fit = (bt_ise_result){.weight = options->weight > 0 ? options->weight : 2 / (1 + least)};
    BT_NEW(fit->history, options->max_iterations + 1);
    BT_NEW(line, v.count);
    for (int d = 0; d < grid->dimension; d++) {
        BT_CLONE(fit->net[d], grid->values[d], count);
        BT_NEW(residual[d], count);
        BT_NEW(step[d], count);
        for (int i = 0; i < count; i++)
            noise += 1e-14 * fabs(grid->values[d][i]);
    }
    for (int k = 0;; k++) {
        double sum = sweep(grid, &u, &v, fit->net, residual, line);
        first = k ? first : sum;
        fit->iterations = k;
        fit->history[k] = first > 0 ? sum / first : 0;
        if (sum <= options->epsilon * first || sum <= noise)
            return BT_OK;
        if (!(sum < 1e6 * first))
            return BT_FAIL(error, BT_DIVERGED, "the fit diverges with weight %g. Use a weight under 2, or auto.",
                           fit->weight);
        if (k == options->max_iterations)
            return BT_FAIL(error, BT_NOT_REACHED,
                           "the fit has not converged in %d iterations with weight %g. Use auto.", k, fit->weight);
        if (options->accelerate && k)
            momentum = 1 / (1 - radius * radius * (k == 1 ? 0.5 : momentum / 4));
        for (int d = 0; d < grid->dimension; d++) {
            for (int i = 0; i < count; i++) {
                step[d][i] = (momentum - 1) * step[d][i] + momentum * fit->weight * residual[d][i];
                fit->net[d][i] += step[d][i];
            }
        }
    }
}
