#include "pipeline/series/options.h"
#include "pipeline/step.h"

static const char *const samplings[] = {"grid", "lhs", "sobol", "table", NULL};

static const bt_field fields[] = {
    {BT_FIELD(bt_series_options, is_given, BT_GIVEN)},
    {BT_FIELD(bt_series_options, sampling, BT_CHOICE), .choices = samplings,
     .help = "how the designs are chosen; by default table if there is one, and else sobol"},
    {BT_FIELD(bt_series_options, count, BT_INT), BT_WITHIN(1, BT_MAX_MEMBERS),
     .help = "hulls; for a grid, the most that its ranges may make; for a table, the rows to take"},
    {BT_FIELD(bt_series_options, seed, BT_INT), .fallback = "1", .range = BT_NOT_NEGATIVE,
     .help = "of lhs and sobol; 0 is the plain Sobol sequence"},
    {BT_FIELD(bt_series_options, vary, BT_TREE),
     .help = "numeric keys, each with [low, high], a longer list of values, {from, to, steps} or {values}"},
    {BT_FIELD(bt_series_options, table, BT_PATH), .help = "a CSV of designs, with dotted keys as its header"},
    {BT_FIELD(bt_series_options, nets, BT_FLAG), .fallback = "true",
     .help = "keep each hull's control net in series.h5"},
    {BT_FIELD(bt_series_options, constraints, BT_TEXT), BT_ARRAY(bt_series_options, constraint_count),
     .help = "conditions on columns, such as kmt >= 12, that mark a hull as feasible"},
    {BT_FIELD(bt_series_options, export, BT_TEXT), BT_ARRAY(bt_series_options, export_count),
     .help = "hulls to export in full: ids, feasible, or the best feasible one as min COLUMN or max COLUMN"},
    {BT_FIELD(bt_series_options, export_limit, BT_INT), .fallback = "20", .range = BT_NOT_NEGATIVE,
     .help = "the most hulls that the word feasible exports"},
    {BT_FIELD(bt_series_options, sbatch, BT_TEXT), BT_ARRAY(bt_series_options, sbatch_count),
     .help = "more arguments for sbatch, such as --time=8:00:00"},
};
static const bt_schema options = BT_SCHEMA(bt_series_options, fields);
BT_SECTION("series", bt_series_options, options, "many hulls, for batten series");

const bt_step bt_step_series = {.name = "series", .options = &section};
