#include "stages/fit/fit.h"

#include "stages/fit/deviation.h"
#include "stages/fit/resample.h"
#include "stages/kernels/basis.h"
#include "stages/kernels/close.h"

static const double DEFAULT_TOLERANCE = 1e-5; /* of Lpp */
enum { MAX_ATTEMPTS = 3 };

static bt_status solve_net(const bt_hull_grid *samples, const bt_fit_options *options, bt_arena *arena, bt_fit *fit,
                           bt_error *error)
{
    const bt_grid *grid = &samples->grid;
    bt_ise_options settings = {options->weight, options->acceleration, options->epsilon, options->max_iterations};
    bt_ise_result result;
    BT_TRY(bt_ise_fit(grid, &settings, arena, &result, error));
    bt_keep_flats(samples, result.net[0], result.net[1]);
    fit->method = "ise";
    fit->weight = result.weight;
    fit->iterations = result.iterations;
    fit->history = result.history;
    fit->history_count = result.iterations + 1;

    bt_surface *surface = &fit->skin.surface;
    *surface = (bt_surface){.u = grid->u.knots, .v = grid->v.knots, .y = result.net[0], .z = result.net[1]};
    double *x;
    BT_NEW(x, surface->u.count);
    BT_NEW(surface->x, surface->u.count * surface->v.count);
    bt_greville(&surface->u, x);
    for (int k = 0; k < surface->u.count * surface->v.count; k++)
        surface->x[k] = x[k / surface->v.count];
    return BT_OK;
}

static bt_status report_miss(const bt_fit *fit, int was_asked, bt_arena *arena, bt_notes *warnings, bt_error *error)
{
    const bt_deviation *d = &fit->deviation;
    bt_error_set(
        error,
        "the fit misses the offset at x = %.6g, y = %.6g, z = %.6g by %.3g m, more than the tolerance of %.3g m. "
        "Check the offsets there, or raise fit.tolerance.",
        d->x[d->worst], d->y[d->worst], d->z[d->worst], d->max, fit->tolerance);
    return was_asked ? BT_NOT_REACHED : bt_note(warnings, arena, error, "%s", error->message);
}

bt_status bt_fit_hull(const bt_offsets *offsets, double lpp, const bt_fit_options *options, bt_arena *arena,
                      bt_fit *fit, bt_notes *warnings, bt_error *error)
{
    *fit = (bt_fit){.skin.is_twin = offsets->is_twin};
    fit->tolerance = isnan(options->tolerance) ? DEFAULT_TOLERANCE * lpp : options->tolerance;
    bt_mark mark = bt_arena_mark(arena);
    double aim = fit->tolerance;
    for (int attempt = 1;; attempt++) {
        bt_hull_grid samples;
        BT_TRY(bt_resample(offsets, options->order, aim, arena, &samples, error));
        BT_TRY(solve_net(&samples, options, arena, fit, error));
        BT_TRY(bt_measure_deviation(offsets, &fit->skin, arena, &fit->deviation, error));
        /* A near miss comes from errors that happen to add up, and a finer grid cures it. A wide one it does not. */
        if (fit->deviation.max <= fit->tolerance || fit->deviation.max > 4 * fit->tolerance || offsets->is_grid ||
            attempt == MAX_ATTEMPTS)
            break;
        aim *= 0.8 * fit->tolerance / fit->deviation.max;
        bt_arena_rewind(arena, mark);
    }
    if (!(fit->deviation.max <= fit->tolerance))
        BT_TRY(report_miss(fit, !isnan(options->tolerance), arena, warnings, error));
    return bt_close_skin(&fit->skin, arena, &fit->hull, error);
}
