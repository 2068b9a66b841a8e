#include "pipeline/converge/options.h"
#include "pipeline/run.h"

const char *const bt_trial_methods[] = {"ise",           "chebyshev",    "normal", "peak",
                                        "pseudoinverse", "chord_length", "fair",   NULL};
static const char *const inputs[] = {"auto", "hull", "grid", "curve", NULL};

static const bt_field fields[] = {
    {BT_FIELD(bt_converge_options, points, BT_PATH), .help = "a CSV of a curve or a grid, in place of a hull"},
    {BT_FIELD(bt_converge_options, input, BT_CHOICE), .choices = inputs, .fallback = "auto",
     .help = "what the points are taken for"},
    {BT_FIELD(bt_converge_options, line_length, BT_INT), .fallback = "auto", .zero_word = "auto", BT_WITHIN(2, 1e6),
     .help = "points on each line of a grid"},
    {BT_FIELD(bt_converge_options, weights, BT_NUMBERS), .range = BT_POSITIVE,
     .help = "the weights w to try; by default 0.1 to 2.4 in steps of 0.1"},
    {BT_FIELD(bt_converge_options, epsilons, BT_NUMBERS), BT_WITHIN(1e-15, 1),
     .fallback = "[0.1, 0.05, 1e-3, 1e-4, 1e-5, 1e-6]", .help = "shares of the first residual at which to stop"},
    {BT_FIELD(bt_converge_options, sweep, BT_CHOICE), BT_ARRAY(bt_converge_options, sweep_count),
     .choices = bt_trial_methods, .fallback = "[ise]", .help = "methods that run at every weight"},
    {BT_FIELD(bt_converge_options, compare, BT_CHOICE), BT_ARRAY(bt_converge_options, compare_count),
     .choices = bt_trial_methods, .fallback = "[chebyshev, normal, peak, pseudoinverse, chord_length]",
     .help = "methods that run beside them, at the weight that the spectrum predicts"},
};
static const bt_schema options = BT_SCHEMA(bt_converge_options, fields);

BT_SECTION("converge", bt_converge_options, options, "for `batten converge`: the fit's convergence against its weight");

const bt_step bt_step_converge = {.name = "converge", .options = &section};
