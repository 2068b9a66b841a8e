#include "pipeline/series/plan.h"

#include "pipeline/bind.h"
#include "stages/hydrostatics/hydrostatics.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_DEFAULT_DRAFTS = 12 };

static bt_status set_value(bt_config *config, const char *key, double value, bt_arena *arena, bt_error *error)
{
    char text[32];
    snprintf(text, sizeof text, "%.10g", value);
    return bt_config_set(config, key, text, arena, error);
}

/* The varied keys must be present for the stages to be wanted and for required keys to bind. A member whose values do
 * not bind just fails later, so this takes the first that does. */
static bt_status resolve_with_a_member(const bt_designs *designs, bt_config *config, bt_arena *arena, bt_error *error)
{
    for (int k = 0; k < designs->key_count; k++) {
        const bt_varied *varied = &designs->keys[k];
        int id = 0;
        while (bt_check_number(varied->field, varied->key, bt_design_value(designs, id, k), error) != BT_OK)
            if (++id == designs->count)
                return BT_BAD_INPUT;
        BT_TRY(set_value(config, varied->key, bt_design_value(designs, id, k), arena, error));
    }
    return bt_config_resolve(config, arena, error);
}

static bt_status add_columns(bt_series *series, const bt_schema *schema, bt_arena *arena, bt_error *error)
{
    for (const bt_field *field = schema->fields; field < schema->fields + schema->field_count; field++)
        BT_PUSH(series->columns, series->column_count, (bt_series_column){field->name, field->unit, field->help});
    return BT_OK;
}

static bt_status list_columns(bt_series *series, bt_arena *arena, bt_error *error)
{
    const bt_run run = {.config = series->config};
    for (const bt_varied *varied = series->designs.keys; varied < series->designs.keys + series->designs.key_count;
         varied++)
        BT_PUSH(series->columns, series->column_count,
                (bt_series_column){varied->key, varied->field->unit, varied->field->help});
    BT_TRY(add_columns(series, &bt_hydrostatic_row_schema, arena, error));
    for (bt_step_id id = 0; id < BT_STEP_EXPORT; id++)
        if ((series->has_columns[id] = bt_steps[id]->columns && bt_stage_is_wanted(&run, id)))
            BT_TRY(add_columns(series, bt_steps[id]->columns, arena, error));
    return BT_OK;
}

/* hull.beam only labels a parent whose offsets are in units of length. Varying it would give one hull many times. */
static bt_status check_keys_have_effect(const bt_series *series, bt_error *error)
{
    const bt_run run = {.config = series->config};
    const bt_node *units = bt_node_find(bt_node_find(&series->config->root, "offsets"), "units");
    if (!bt_stage_is_wanted(&run, BT_STEP_INGEST) || (units && units->text && strcasecmp(units->text, "fraction") == 0))
        return BT_OK;
    for (int k = 0; k < series->designs.key_count; k++)
        if (strcmp(series->designs.keys[k].key, "hull.beam") == 0)
            return BT_FAIL(error, BT_BAD_INPUT,
                           "series: hull.beam does not change a hull made from offsets. Vary variation.beam.");
    return BT_OK;
}

bt_status bt_plan_series(bt_config *config, bt_arena *arena, bt_series *series, bt_error *error)
{
    bt_series_options *options;
    BT_NEW(options, 1);
    BT_TRY(bt_bind(bt_steps[BT_STEP_SERIES]->options, &config->root, arena, options, error));
    if (!options->is_given)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: there is no series section. Add one, as `batten init` shows.",
                       config->path ? config->path : "the config");
    *series = (bt_series){.config = config, .options = options, .varies_from = BT_STEP_EXPORT};
    BT_TRY(bt_make_designs(options, arena, &series->designs, error));
    BT_TRY(resolve_with_a_member(&series->designs, config, arena, error));
    BT_TRY(bt_config_fix_paths(config, arena, error));
    bt_buffer text = {0};
    bt_config_write(config, &text);
    series->text = text.failed ? NULL : bt_format(arena, "%s", text.bytes);
    bt_buffer_free(&text);
    if (!series->text)
        return BT_NO_MEMORY(error);
    BT_TRY(check_keys_have_effect(series, error));
    series->count = series->designs.count;
    for (int k = 0; k < series->designs.key_count; k++)
        if (series->designs.keys[k].step < series->varies_from)
            series->varies_from = series->designs.keys[k].step;
    int drafts = ((const bt_hydrostatics_options *)config->options[BT_STEP_HYDROSTATICS])->drafts.count;
    series->draft_count = drafts ? drafts : MOST_DEFAULT_DRAFTS;
    return list_columns(series, arena, error);
}

bt_status bt_series_identity(const bt_series *series, bt_hash *identity, bt_error *error)
{
    const bt_run run = {.config = series->config};
    *identity = 0;
    bt_hash_designs(identity, &series->designs);
    bt_hash_real(identity, series->options->nets);
    for (bt_step_id id = 0; id < BT_STEP_EXPORT; id++) {
        if ((id == BT_STEP_INTERSECT && !bt_has_edits(series->config)) || id == BT_STEP_BLENDED_INTERSECT)
            continue;
        bt_hash_real(identity, bt_steps[id]->version);
        if (bt_steps[id]->options)
            bt_hash_record(identity, bt_steps[id]->options, bt_options(&run, id));
    }
    return bt_stage_is_wanted(&run, BT_STEP_INGEST) ? bt_steps[BT_STEP_INGEST]->hash_inputs(&run, identity, error)
                                                    : BT_OK;
}

bt_status bt_series_config(const bt_series *series, bt_arena *arena, bt_config *config, bt_error *error)
{
    BT_TRY(bt_config_parse(series->text, strlen(series->text), "the series' config", NULL, arena, config, error));
    config->path = series->config->path;
    return bt_config_resolve(config, arena, error);
}

bt_status bt_apply_design(const bt_series *series, int id, bt_arena *arena, bt_config *config, bt_error *error)
{
    int is_varied[BT_STEP_COUNT] = {0};
    for (int k = 0; k < series->designs.key_count; k++) {
        const bt_varied *varied = &series->designs.keys[k];
        double value = bt_design_value(&series->designs, id, k);
        BT_TRY(bt_check_number(varied->field, varied->key, value, error));
        BT_TRY(set_value(config, varied->key, value, arena, error));
        is_varied[varied->step] = 1;
    }
    for (int step = 0; step < BT_STEP_COUNT; step++) {
        if (!is_varied[step])
            continue;
        if (!(config->options[step] = bt_alloc(arena, 1, bt_steps[step]->options->size)))
            return BT_NO_MEMORY(error);
        BT_TRY(bt_bind(bt_steps[step]->options, &config->root, arena, config->options[step], error));
    }
    return BT_OK;
}

bt_status bt_member_config(const bt_series *series, int id, bt_arena *arena, bt_config *config, bt_error *error)
{
    BT_TRY(bt_series_config(series, arena, config, error));
    BT_TRY(bt_apply_design(series, id, arena, config, error));
    BT_TRY(bt_config_set(config, "series", "null", arena, error));
    return bt_config_resolve(config, arena, error);
}

const char *bt_member_folder(const char *series_folder, int id, bt_arena *arena)
{
    return bt_format(arena, "%s/hull-%d", series_folder, id);
}

int bt_find_column(const bt_series *series, const char *name)
{
    for (int c = 0; c < series->column_count; c++)
        if (strcmp(series->columns[c].name, name) == 0)
            return c;
    return -1;
}
