#include "stages/form/form.h"
#include "pipeline/run.h"
#include "stages/fit/fit.h"

BT_SECTION("form", bt_form_options, bt_form_options_schema, "a hull from form parameters, in place of offsets");

static int is_wanted(const bt_run *run)
{
    return ((const bt_form_options *)bt_options(run, BT_STEP_FORM))->is_given;
}

static int fit_order(const bt_run *run)
{
    return ((const bt_fit_options *)bt_options(run, BT_STEP_FIT))->order;
}

static bt_status require_one_source(const bt_run *run, bt_error *error)
{
    if (!bt_stage_is_wanted(run, BT_STEP_INGEST))
        return BT_OK;
    return BT_FAIL(error, BT_BAD_INPUT,
                   "%s: both offsets.file and form give a hull. Remove one; to change the Cb or LCB of a hull from "
                   "offsets, use variation.",
                   run->config->path ? run->config->path : "the config");
}

static bt_status hash_inputs(const bt_run *run, bt_hash *hash, bt_error *error)
{
    bt_hash_record(hash, &bt_particulars_schema, bt_options(run, BT_STEP_HULL));
    bt_hash_real(hash, fit_order(run));
    return require_one_source(run, error);
}

static bt_status compute(bt_run *run, void *result, bt_notes *warnings, bt_error *error)
{
    BT_TRY(require_one_source(run, error));
    return bt_generate_form(bt_options(run, BT_STEP_FORM), bt_options(run, BT_STEP_HULL), fit_order(run), run->arena,
                            result, warnings, error);
}

static void publish(bt_run *run, const void *result)
{
    const bt_form *form = result;
    run->offsets = &form->offsets;
    run->particulars = &form->particulars;
}

static double parallel_percent(const bt_form *form)
{
    return 50 * bt_max(form->area_curve.entrance.parameters.shoulder - form->area_curve.run.parameters.shoulder, 0);
}

static json_t *curve_summary(const bt_basic_curve *curve)
{
    const bt_schema *half = bt_schema_find(&bt_basic_curve_schema, "run")->schema;
    const bt_schema *parameters = bt_schema_find(half, "parameters")->schema;
    return json_pack("{so so}", "run", bt_json_record(parameters, &curve->run.parameters), "entrance",
                     bt_json_record(parameters, &curve->entrance.parameters));
}

static bt_status summarise(const bt_run *run, json_t *summary, bt_error *error)
{
    const bt_form *form = run->stages[BT_STEP_FORM].result;
    return bt_json_set(summary, "form",
                       json_pack("{sf sf sf sf sf sf so so so}", "cb", form->cb, "lcb_percent", form->lcb_percent, "cm",
                                 form->cm, "parallel_percent", parallel_percent(form), "keel_start", form->keel_start,
                                 "keel_end", form->keel_end, "area_curve", curve_summary(&form->area_curve),
                                 "waterline", curve_summary(&form->waterline), "deck", curve_summary(&form->deck)),
                       error);
}

static void describe(const bt_run *run, bt_buffer *out)
{
    const bt_form *form = run->stages[BT_STEP_FORM].result;
    bt_printf(out, "Form: Cb %.4f, LCB %+.2f %%, Cm %.4f, parallel middle body %.0f %%\n", form->cb, form->lcb_percent,
              form->cm, parallel_percent(form));
}

const bt_step bt_step_form = {
    .name = "form",
    .version = 1,
    .options = &section,
    .result = &bt_form_schema,
    .is_wanted = is_wanted,
    .hash_inputs = hash_inputs,
    .compute = compute,
    .publish = publish,
    .summarise = summarise,
    .describe = describe,
};
