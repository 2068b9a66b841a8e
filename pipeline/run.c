#include "pipeline/run.h"

#include <omp.h>

bt_status bt_run_body(bt_run *run, const bt_body **body, bt_error *error)
{
    if (run->body_hull != run->hull) {
        bt_arena *arena = run->arena;
        bt_body *built;
        BT_NEW(built, 1);
        BT_TRY(bt_body_from_hull(run->hull, arena, built, error));
        run->body = built;
        run->body_hull = run->hull;
    }
    *body = run->body;
    return BT_OK;
}

int bt_stage_is_wanted(const bt_run *run, bt_step_id id)
{
    const bt_step *step = bt_steps[id];
    return step->compute && (!step->is_wanted || step->is_wanted(run));
}

bt_status bt_run_stage(bt_run *run, bt_step_id id, bt_error *error)
{
    const bt_step *step = bt_steps[id];
    bt_stage_state *state = &run->stages[id];
    double start = omp_get_wtime();
    void *result = bt_alloc(run->arena, 1, step->result->size);
    if (!result)
        return BT_NO_MEMORY(error);
    *state = (bt_stage_state){0};
    BT_TRY(step->compute(run, result, &state->warnings, error));
    state->result = result;
    state->seconds = omp_get_wtime() - start;
    if (step->publish)
        step->publish(run, result);
    return BT_OK;
}

bt_status bt_run_stages(bt_run *run, bt_step_id first, bt_step_id last, bt_error *error)
{
    for (bt_step_id id = first; id <= last; id++)
        if (bt_stage_is_wanted(run, id))
            BT_TRY(bt_run_stage(run, id, error));
    return BT_OK;
}

bt_status bt_hash_hull(const bt_run *run, bt_hash *hash, bt_error *error)
{
    (void)error;
    bt_hash_record(hash, &bt_hull_schema, run->hull);
    bt_hash_record(hash, &bt_particulars_schema, run->particulars);
    return BT_OK;
}
