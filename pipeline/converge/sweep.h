/* One subject fitted by each method, weight and epsilon. All but the times are the same at any thread count. */
#pragma once

#include "pipeline/converge/options.h"
#include "pipeline/converge/subject.h"

typedef enum { BT_OUTCOME_CONVERGED, BT_OUTCOME_DIVERGED, BT_OUTCOME_LIMIT } bt_outcome;

typedef struct {
    int method;    /* a bt_trial_method */
    double weight; /* 0 for a method that has none */
    double epsilon;
    int iterations;
    int outcome;    /* a bt_outcome */
    double seconds; /* of processor time, on one thread */
    int history_count;
    double *history;
} bt_trial;

/* A method at the least epsilon and, if it was swept, at its best weight. Unless it converged, it is not measured. */
typedef struct {
    bt_trial trial;
    int control_points;
    double max_deviation, rms_deviation, bending_energy, sign_changes; /* NaN unless measured */
    bt_surface surface;
} bt_comparison;

typedef struct {
    int weight_count, epsilon_count;
    double *weights;  /* ascending */
    double *epsilons; /* descending */
    double least_eigenvalue;
    int count;
    bt_trial *trials;                    /* by method, then epsilon, then weight */
    const bt_trial *swept[BT_TRY_COUNT]; /* the first trial of each method that ran at every weight, else NULL */
    int comparison_count;
    bt_comparison comparisons[BT_TRY_COUNT];
} bt_sweep;

bt_status bt_run_sweep(const bt_subject *subject, const bt_converge_options *options, bt_arena *arena, bt_sweep *sweep,
                       bt_error *error);

/* The trials of a swept method at one epsilon, by weight. */
static inline const bt_trial *bt_trials_at(const bt_sweep *sweep, int method, int epsilon)
{
    return sweep->swept[method] + epsilon * sweep->weight_count;
}

/* The one that converged in the fewest iterations, and of those with the least residual; NULL if none did. */
const bt_trial *bt_best_trial(const bt_trial *trials, int count);
