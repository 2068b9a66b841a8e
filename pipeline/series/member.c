#include "pipeline/series/member.h"

#include <string.h>

static int runs_in_series(const bt_run *run, bt_step_id id)
{
    return (id != BT_STEP_INTERSECT || bt_has_edits(run->config)) && id != BT_STEP_BLENDED_INTERSECT &&
           bt_stage_is_wanted(run, id);
}

/* A parent's offsets seldom change with hull.*, so its fit is worth having ready even when that section varies. */
static int may_share_fit(const bt_series *series, const bt_run *run)
{
    for (int k = 0; k < series->designs.key_count; k++)
        if (series->designs.keys[k].step != BT_STEP_HULL && series->designs.keys[k].step <= BT_STEP_FIT)
            return 0;
    return bt_stage_is_wanted(run, BT_STEP_INGEST);
}

bt_status bt_run_common_stages(const bt_series *series, bt_arena *arena, bt_run *common, bt_error *error)
{
    *common = (bt_run){.config = series->config, .arena = arena, .is_brief = 1};
    if (!bt_stage_is_wanted(common, BT_STEP_INGEST) && !bt_stage_is_wanted(common, BT_STEP_FORM))
        return bt_run_stage(common, BT_STEP_FIT, error); /* which says that there is no hull */
    for (bt_step_id id = 0; id < series->varies_from || (id <= BT_STEP_FIT && may_share_fit(series, common)); id++)
        if (runs_in_series(common, id))
            BT_TRY(bt_run_stage(common, id, error));
    if (!common->hull)
        return BT_OK;
    const bt_body *body;
    BT_TRY(bt_steps[BT_STEP_FIT]->hash_inputs(common, &common->stages[BT_STEP_FIT].key, error));
    return bt_run_body(common, &body, error);
}

static bt_status run_member(const bt_series *series, bt_run *run, bt_error *error)
{
    for (bt_step_id id = series->varies_from; id < BT_STEP_EXPORT; id++) {
        bt_hash key = 0;
        if (id == BT_STEP_FIT && run->stages[id].result)
            BT_TRY(bt_steps[id]->hash_inputs(run, &key, error));
        if (runs_in_series(run, id) && !(key && key == run->stages[id].key))
            BT_TRY(bt_run_stage(run, id, error));
    }
    return BT_OK;
}

static void put_numbers(bt_buffer *record, const double *values, int count)
{
    bt_put(record, values, (size_t)count * sizeof *values);
}

static void put_unknown(bt_buffer *record, int count)
{
    while (count-- > 0)
        put_numbers(record, &(double){NAN}, 1);
}

static void put_fields(bt_buffer *record, const bt_schema *schema, const char *values)
{
    for (int f = 0; f < schema->field_count; f++)
        bt_put(record, values + schema->fields[f].offset, sizeof(double));
}

static bt_status put_results(const bt_series *series, const bt_run *run, bt_buffer *record, bt_error *error)
{
    put_fields(record, &bt_hydrostatic_row_schema, (const char *)&run->hydrostatics->design);
    for (int id = 0; id < BT_STEP_EXPORT; id++) {
        if (!series->has_columns[id])
            continue;
        char *columns = bt_alloc(run->arena, 1, bt_steps[id]->columns->size);
        if (!columns)
            return BT_NO_MEMORY(error);
        bt_steps[id]->fill_columns(run, columns);
        put_fields(record, bt_steps[id]->columns, columns);
    }
    int rows = run->hydrostatics->count < series->draft_count ? run->hydrostatics->count : series->draft_count;
    bt_put(record, run->hydrostatics->table, (size_t)rows * sizeof(bt_hydrostatic_row));
    put_unknown(record, (series->draft_count - rows) * bt_hydrostatic_row_schema.field_count);
    return BT_OK;
}

static void put_net(const bt_surface *net, bt_buffer *record)
{
    put_numbers(record, net->u.t, net->u.count + net->u.order);
    put_numbers(record, net->v.t, net->v.count + net->v.order);
    for (int i = 0; i < net->u.count; i++)
        put_numbers(record, net->x + i * net->v.count, 1);
    put_numbers(record, net->y, net->u.count * net->v.count);
    put_numbers(record, net->z, net->u.count * net->v.count);
}

bt_status bt_compute_member(const bt_series *series, const bt_run *common, int id, bt_config *config, bt_arena *arena,
                            bt_buffer *record, bt_error *error)
{
    bt_run run = *common;
    run.config = config;
    run.arena = arena;
    bt_status status = bt_apply_design(series, id, arena, config, error);
    if (status == BT_OK)
        status = run_member(series, &run, error);
    if (status == BT_SYSTEM)
        return status;
    bt_member_head head = {.id = id, .is_ok = status == BT_OK};
    const bt_surface *net = head.is_ok && series->options->nets ? &run.skin->surface : NULL;
    if (net)
        head = (bt_member_head){id, 1, 0, run.skin->is_twin, net->u.order, net->u.count, net->v.order, net->v.count};
    for (int step = 0; step < BT_STEP_EXPORT; step++)
        head.warning_count += run.stages[step].warnings.count;

    record->size = 0;
    bt_put(record, &head, sizeof head);
    for (int k = 0; k < series->designs.key_count; k++)
        put_numbers(record, &(double){bt_design_value(&series->designs, id, k)}, 1);
    if (head.is_ok)
        BT_TRY(put_results(series, &run, record, error));
    else
        put_unknown(record, series->column_count - series->designs.key_count +
                                series->draft_count * bt_hydrostatic_row_schema.field_count);
    if (net)
        put_net(net, record);
    bt_puts(record, head.is_ok ? "" : error->message);
    return record->failed ? BT_NO_MEMORY(error) : BT_OK;
}

int bt_unpack_member(const bt_series *series, const bt_buffer *record, bt_member *member)
{
    bt_member_head *head = &member->head;
    if (record->size < sizeof *head)
        return 0;
    memcpy(head, record->bytes, sizeof *head);
    size_t points = (size_t)head->count_u * (size_t)head->count_v, used = 0;
    const size_t lengths[] = {(size_t)series->column_count,
                              (size_t)series->draft_count * (size_t)bt_hydrostatic_row_schema.field_count,
                              (size_t)head->count_u + (size_t)head->order_u,
                              (size_t)head->count_v + (size_t)head->order_v,
                              (size_t)head->count_u,
                              points,
                              points};
    const double *numbers = (const double *)(record->bytes + sizeof *head), *table = NULL;
    const double **parts[] = {&member->columns, &table, &member->u, &member->v, &member->x, &member->y, &member->z};
    for (int k = 0; k < BT_LENGTH(parts); k++) {
        if (lengths[k] > (record->size - sizeof *head) / sizeof(double) - used)
            return 0;
        *parts[k] = numbers + used;
        used += lengths[k];
    }
    member->table = (const bt_hydrostatic_row *)table;
    member->reason = (const char *)(numbers + used);
    return 1;
}
