#include "stages/ingest/ingest.h"
#include "pipeline/run.h"

BT_SECTION("offsets", bt_ingest_options, bt_ingest_options_schema, "where the hull comes from, unless it has a form");

static int is_wanted(const bt_run *run)
{
    return ((const bt_ingest_options *)bt_options(run, BT_STEP_INGEST))->file != NULL;
}

static bt_status hash_inputs(const bt_run *run, bt_hash *hash, bt_error *error)
{
    bt_hash_record(hash, &bt_particulars_schema, bt_options(run, BT_STEP_HULL));
    return bt_hash_offsets_file(bt_options(run, BT_STEP_INGEST), hash, error);
}

static bt_status compute(bt_run *run, void *result, bt_notes *warnings, bt_error *error)
{
    return bt_ingest_offsets(bt_options(run, BT_STEP_INGEST), bt_options(run, BT_STEP_HULL), run->arena, result,
                             warnings, error);
}

static void publish(bt_run *run, const void *result)
{
    const bt_ingest *ingest = result;
    run->offsets = &ingest->offsets;
    run->particulars = &ingest->particulars;
}

const bt_step bt_step_ingest = {
    .name = "ingest",
    .version = 2,
    .options = &section,
    .result = &bt_ingest_schema,
    .is_wanted = is_wanted,
    .hash_inputs = hash_inputs,
    .compute = compute,
    .publish = publish,
};
