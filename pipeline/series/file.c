#include "pipeline/series/file.h"

#include "formats/store/column.h"
#include "pipeline/archive.h"

#include <stdio.h>
#include <string.h>

enum { STATUS_BYTES = 8, SHAPE_COUNT = 5, RAGGED_COUNT = 5 };

static const bt_series_column shape_columns[SHAPE_COUNT] = {
    {"order_u", NULL, "0 for a member without a net"},
    {"count_u", NULL, "control points along the length"},
    {"order_v", NULL, NULL},
    {"count_v", NULL, "control points round the girth"},
    {"is_twin", NULL, "the deck joins the first row to the last"}};
static const bt_series_column ragged_columns[RAGGED_COUNT] = {{"u", NULL, "knots along the length"},
                                                              {"v", NULL, "knots round the girth"},
                                                              {"x", "m", "one for each count_u"},
                                                              {"y", "m", "count_u x count_v, v running fastest"},
                                                              {"z", "m", "count_u x count_v, v running fastest"}};

typedef struct {
    const bt_series *series;
    hid_t file, groups[4], status_type, reason_type;
    bt_column id, status, reason, warnings, shape[SHAPE_COUNT], ragged[RAGGED_COUNT], starts[RAGGED_COUNT];
    int64_t ends[RAGGED_COUNT];
    bt_column *values, *table;
    double *row; /* one column of a member's table */
    int open_count;
    bt_column **open;
    bt_arena *arena;
} writer;

enum { PARAMETERS, RESULTS, TABLE, NETS };
static const char *const group_names[] = {"parameters", "results", "table", "nets"};

static bt_status add(writer *w, hid_t group, bt_series_column about, hid_t type, size_t width, bt_column *column,
                     bt_error *error)
{
    bt_arena *arena = w->arena;
    BT_PUSH(w->open, w->open_count, column);
    return bt_column_create(group, (bt_column_layout){about.name, about.unit, about.help, type, width}, arena, column,
                            error);
}

static bt_status create_nets(writer *w, bt_error *error)
{
    for (int k = 0; k < SHAPE_COUNT; k++)
        BT_TRY(add(w, w->groups[NETS], shape_columns[k], H5T_NATIVE_INT, 0, &w->shape[k], error));
    for (int k = 0; k < RAGGED_COUNT; k++) {
        char name[16];
        snprintf(name, sizeof name, "%s_start", ragged_columns[k].name);
        BT_TRY(add(w, w->groups[NETS], ragged_columns[k], H5T_NATIVE_DOUBLE, 0, &w->ragged[k], error));
        BT_TRY(add(w, w->groups[NETS], (bt_series_column){name, NULL, "each member's first index, and the end"},
                   H5T_NATIVE_INT64, 0, &w->starts[k], error));
        BT_TRY(bt_column_append(&w->starts[k], &w->ends[k], 1, error));
    }
    return BT_OK;
}

static bt_status create_columns(writer *w, bt_error *error)
{
    const bt_series *series = w->series;
    const bt_schema *row = &bt_hydrostatic_row_schema;
    bt_arena *arena = w->arena;
    BT_NEW(w->values, series->column_count);
    BT_NEW(w->table, row->field_count);
    BT_NEW(w->row, series->draft_count);
    BT_TRY(add(w, w->file, (bt_series_column){"id", NULL, "0, 1, 2 and so on"}, H5T_NATIVE_INT, 0, &w->id, error));
    BT_TRY(add(w, w->file, (bt_series_column){"status", NULL, "ok or failed"}, w->status_type, 0, &w->status, error));
    BT_TRY(add(w, w->file, (bt_series_column){"reason", NULL, "why it failed"}, w->reason_type, 0, &w->reason, error));
    BT_TRY(add(w, w->file, (bt_series_column){"warnings", NULL, "how many its run gave"}, H5T_NATIVE_INT, 0,
               &w->warnings, error));
    for (int c = 0; c < series->column_count; c++)
        BT_TRY(add(w, w->groups[c < series->designs.key_count ? PARAMETERS : RESULTS], series->columns[c],
                   H5T_NATIVE_DOUBLE, 0, &w->values[c], error));
    for (int f = 0; f < row->field_count; f++)
        BT_TRY(add(w, w->groups[TABLE], series->columns[series->designs.key_count + f], H5T_NATIVE_DOUBLE,
                   (size_t)series->draft_count, &w->table[f], error));
    return create_nets(w, error);
}

static void ragged_lengths(const int shape[SHAPE_COUNT], int64_t lengths[RAGGED_COUNT])
{
    lengths[0] = (int64_t)shape[0] + shape[1];
    lengths[1] = (int64_t)shape[2] + shape[3];
    lengths[2] = shape[1];
    lengths[3] = lengths[4] = (int64_t)shape[1] * shape[3];
}

static bt_status append_net(writer *w, const bt_member *member, bt_error *error)
{
    const bt_member_head *head = &member->head;
    const int shape[SHAPE_COUNT] = {head->order_u, head->count_u, head->order_v, head->count_v, head->is_twin};
    const double *const values[RAGGED_COUNT] = {member->u, member->v, member->x, member->y, member->z};
    int64_t lengths[RAGGED_COUNT];
    ragged_lengths(shape, lengths);
    for (int k = 0; k < SHAPE_COUNT; k++)
        BT_TRY(bt_column_append(&w->shape[k], &shape[k], 1, error));
    for (int k = 0; k < RAGGED_COUNT; k++) {
        w->ends[k] += lengths[k];
        BT_TRY(bt_column_append(&w->ragged[k], values[k], (size_t)lengths[k], error));
        BT_TRY(bt_column_append(&w->starts[k], &w->ends[k], 1, error));
    }
    return BT_OK;
}

static bt_status append_member(const bt_member *member, void *context, bt_error *error)
{
    writer *w = context;
    char status[STATUS_BYTES] = {0}, reason[BT_REASON_BYTES] = {0};
    snprintf(status, sizeof status, "%s", member->head.is_ok ? "ok" : "failed");
    snprintf(reason, sizeof reason, "%s", member->reason);
    BT_TRY(bt_column_append(&w->id, &member->head.id, 1, error));
    BT_TRY(bt_column_append(&w->status, status, 1, error));
    BT_TRY(bt_column_append(&w->reason, reason, 1, error));
    BT_TRY(bt_column_append(&w->warnings, &member->head.warning_count, 1, error));
    for (int c = 0; c < w->series->column_count; c++)
        BT_TRY(bt_column_append(&w->values[c], &member->columns[c], 1, error));
    for (int f = 0; f < bt_hydrostatic_row_schema.field_count; f++) {
        for (int d = 0; d < w->series->draft_count; d++)
            memcpy(&w->row[d], (const char *)&member->table[d] + bt_hydrostatic_row_schema.fields[f].offset,
                   sizeof(double));
        BT_TRY(bt_column_append(&w->table[f], w->row, 1, error));
    }
    return append_net(w, member, error);
}

static bt_status fill(writer *w, const bt_parts *parts, bt_error *error)
{
    for (int g = 0; g < BT_LENGTH(group_names); g++)
        w->groups[g] = bt_h5_new_group(w->file, group_names[g]);
    BT_TRY(bt_h5_set_integer(w->file, "input_hash", parts->identity, error));
    BT_TRY(bt_archive_put_config(w->file, parts->series->config, error));
    BT_TRY(create_columns(w, error));
    for (int index = 0; index < parts->shard_count; index++) {
        bt_shard shard;
        bt_status status = bt_read_shard(parts, index, 0, append_member, w, w->arena, &shard, error);
        bt_journal_close(&shard.journal);
        BT_TRY(status);
        if (shard.next < bt_shard_start(parts, index + 1))
            return BT_FAIL(error, BT_SYSTEM, "%s: shard %d changed while it was being merged. Run it again.",
                           parts->folder, index);
    }
    return BT_OK;
}

bt_status bt_write_series_file(const bt_parts *parts, bt_folder *folder, bt_arena *arena, bt_error *error)
{
    const char *path;
    BT_TRY(bt_folder_reserve(folder, BT_SERIES_NAME, &path, error));
    writer w = {.series = parts->series, .arena = arena};
    bt_status status = bt_h5_create_at(path, BT_SERIES_KIND, &w.file, error);
    w.status_type = bt_h5_text_type(STATUS_BYTES);
    w.reason_type = bt_h5_text_type(BT_REASON_BYTES);
    if (status == BT_OK)
        status = fill(&w, parts, error);
    bt_error ignored;
    for (int i = 0; i < w.open_count; i++) {
        bt_status closed = bt_column_close(w.open[i], status == BT_OK ? error : &ignored);
        status = status == BT_OK ? closed : status;
    }
    for (int g = 0; g < BT_LENGTH(w.groups); g++)
        H5Gclose(w.groups[g]);
    H5Tclose(w.status_type);
    H5Tclose(w.reason_type);
    if (H5Fclose(w.file) < 0 && status == BT_OK)
        status = BT_FAIL(error, BT_SYSTEM, "could not be written. Make room, and run the same command again.");
    if (status == BT_SYSTEM)
        bt_error_prefix(error, "%s/%s", folder->path, BT_SERIES_NAME);
    return status;
}

static bt_status read_in(hid_t file, int group, const char *name, const char *suffix, hid_t type, size_t first,
                         size_t count, void *values, bt_error *error)
{
    char path[320];
    snprintf(path, sizeof path, "%s/%s%s", group_names[group], name, suffix);
    return bt_column_read(file, path, type, first, count, values, error);
}

static bt_status read_text(hid_t file, const char *name, size_t width, const bt_member_block *block, void *values,
                           bt_error *error)
{
    hid_t type = bt_h5_text_type(width);
    bt_status status = bt_column_read(file, name, type, (size_t)block->first, (size_t)block->count, values, error);
    H5Tclose(type);
    return status;
}

bt_status bt_read_members(hid_t file, const bt_series *series, int first, int count, bt_arena *arena,
                          bt_member_block *block, bt_error *error)
{
    *block = (bt_member_block){.first = first, .count = count};
    char(*statuses)[STATUS_BYTES];
    BT_NEW(statuses, count);
    BT_NEW(block->is_ok, count);
    BT_NEW(block->warning_counts, count);
    BT_NEW(block->reasons, count);
    BT_NEW(block->columns, series->column_count);
    BT_TRY(read_text(file, "status", STATUS_BYTES, block, statuses, error));
    BT_TRY(read_text(file, "reason", BT_REASON_BYTES, block, block->reasons, error));
    BT_TRY(
        bt_column_read(file, "warnings", H5T_NATIVE_INT, (size_t)first, (size_t)count, block->warning_counts, error));
    for (int i = 0; i < count; i++) {
        block->is_ok[i] = strncmp(statuses[i], "ok", STATUS_BYTES) == 0;
        block->reasons[i][BT_REASON_BYTES - 1] = 0;
    }
    for (int c = 0; c < series->column_count; c++) {
        BT_NEW(block->columns[c], count);
        BT_TRY(read_in(file, c < series->designs.key_count ? PARAMETERS : RESULTS, series->columns[c].name, "",
                       H5T_NATIVE_DOUBLE, (size_t)first, (size_t)count, block->columns[c], error));
    }
    return BT_OK;
}

bt_status bt_read_member_skin(hid_t file, int id, bt_arena *arena, bt_skin *skin, bt_error *error)
{
    int shape[SHAPE_COUNT];
    int64_t lengths[RAGGED_COUNT];
    double *values[RAGGED_COUNT];
    for (int k = 0; k < SHAPE_COUNT; k++)
        BT_TRY(read_in(file, NETS, shape_columns[k].name, "", H5T_NATIVE_INT, (size_t)id, 1, &shape[k], error));
    for (int k = 0; k < 4; k += 2)
        if (shape[k] < 2 || shape[k] > BT_MAX_ORDER || shape[k + 1] < shape[k])
            return BT_FAIL(error, BT_BAD_INPUT, "hull %d has no control net", id);
    ragged_lengths(shape, lengths);
    for (int k = 0; k < RAGGED_COUNT; k++) {
        int64_t start;
        BT_NEW(values[k], lengths[k]);
        BT_TRY(read_in(file, NETS, ragged_columns[k].name, "_start", H5T_NATIVE_INT64, (size_t)id, 1, &start, error));
        BT_TRY(read_in(file, NETS, ragged_columns[k].name, "", H5T_NATIVE_DOUBLE, (size_t)start, (size_t)lengths[k],
                       values[k], error));
    }
    *skin = (bt_skin){
        {{shape[0], shape[1], values[0]}, {shape[2], shape[3], values[1]}, NULL, values[3], values[4], NULL}, shape[4]};
    BT_NEW(skin->surface.x, lengths[3]);
    for (int64_t k = 0; k < lengths[3]; k++)
        skin->surface.x[k] = values[2][k / shape[3]];
    return BT_OK;
}
