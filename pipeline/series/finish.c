#include "pipeline/series/finish.h"

#include "pipeline/rerun.h"
#include "pipeline/series/page.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bt_status open_series(const char *output, bt_arena *arena, hid_t *file, bt_error *error)
{
    const char *path = bt_format(arena, "%s/%s", output, BT_SERIES_NAME);
    *file = -1;
    if (!path)
        return BT_NO_MEMORY(error);
    return access(path, F_OK) == 0 ? bt_h5_open(path, BT_SERIES_KIND, file, error) : BT_OK;
}

bt_status bt_series_is_finished(const char *output, bt_hash identity, bt_arena *arena, int *is_finished,
                                bt_error *error)
{
    hid_t file;
    uint64_t stored = 0;
    BT_TRY(open_series(output, arena, &file, error));
    *is_finished = file >= 0 && bt_h5_get_integer(file, "input_hash", &stored) && stored == identity;
    if (file >= 0)
        H5Fclose(file);
    if (file >= 0 && !*is_finished)
        return BT_FAIL(error, BT_BAD_INPUT,
                       "%s holds a series with a different config or input. Choose another folder with -o, or replace "
                       "it with --force.",
                       output);
    return BT_OK;
}

static bt_status check_complete(const bt_parts *parts, bt_arena *arena, bt_error *error)
{
    enum { MOST_NAMED = 60 };
    char list[MOST_NAMED * 12] = "";
    int missing = 0;
    for (int index = 0; index < parts->shard_count; index++) {
        bt_shard shard;
        bt_status status = bt_read_shard(parts, index, 0, NULL, NULL, arena, &shard, error);
        bt_journal_close(&shard.journal);
        BT_TRY(status);
        size_t used = strlen(list);
        if (shard.next < bt_shard_start(parts, index + 1) && missing++ < MOST_NAMED)
            snprintf(list + used, sizeof list - used, "%s%d/%d", used ? ", " : "", index, parts->shard_count);
    }
    if (!missing)
        return BT_OK;
    return BT_FAIL(error, BT_NOT_REACHED,
                   "%s: %s %s%s %s missing or unfinished. Run %s with --shard, then merge again.", parts->folder,
                   missing > 1 ? "shards" : "shard", list, missing > MOST_NAMED ? " and more" : "",
                   missing > 1 ? "are" : "is", missing > 1 ? "them" : "it");
}

bt_status bt_merge_parts(const bt_parts *parts, bt_folder *folder, bt_arena *arena, bt_error *error)
{
    BT_TRY(check_complete(parts, arena, error));
    BT_TRY(bt_write_series_file(parts, folder, arena, error));
    BT_TRY(bt_folder_remove(folder, "series.csv", error)); /* of a series that this one replaces */
    BT_TRY(bt_folder_remove(folder, "series.html", error));
    return bt_folder_commit(folder, error);
}

static bt_status export_member(const bt_series *series, const char *output, int id, bt_arena *arena, bt_error *error)
{
    bt_config config;
    bt_folder folder;
    const char *path = bt_member_folder(output, id, arena);
    if (!path)
        return BT_NO_MEMORY(error);
    BT_TRY(bt_member_config(series, id, arena, &config, error));
    bt_run run = {.config = &config, .arena = arena, .folder = &folder};
    bt_status status = bt_folder_open(&folder, path, error);
    if (status == BT_OK)
        status = bt_rerun(&run, &(bt_rerun_options){.until = BT_STEP_EXPORT}, error);
    bt_folder_close(&folder);
    return status;
}

/* One that cannot be exported is a warning, and leaves the list. */
static bt_status export_members(const bt_series *series, const char *output, const bt_series_listener *listener,
                                bt_selection *selection, bt_error *error)
{
    int count = 0;
    for (int i = 0; i < selection->id_count; i++) {
        bt_arena arena = {0};
        bt_status status = export_member(series, output, selection->ids[i], &arena, error);
        bt_arena_free(&arena);
        if (status == BT_OK) {
            selection->ids[count++] = selection->ids[i];
            continue;
        }
        bt_error_prefix(error, "hull %d is not exported", selection->ids[i]);
        if (status == BT_SYSTEM)
            return status;
        if (listener->on_warning)
            listener->on_warning(error->message, listener->context);
    }
    selection->id_count = count;
    return BT_OK;
}

static bt_status publish(hid_t file, const bt_series *series, bt_folder *folder, const bt_series_listener *listener,
                         bt_arena *arena, bt_survey *survey, bt_error *error)
{
    BT_TRY(bt_survey_series(file, series, folder, arena, survey, error));
    BT_TRY(bt_folder_commit(folder, error));
    BT_TRY(export_members(series, folder->path, listener, &survey->selection, error));
    BT_TRY(bt_write_series_page(file, series, survey, folder, arena, error));
    return bt_folder_commit(folder, error);
}

bt_status bt_publish_series(const bt_series *series, bt_folder *folder, const bt_series_listener *listener,
                            bt_arena *arena, bt_survey *survey, bt_error *error)
{
    hid_t file;
    BT_TRY(open_series(folder->path, arena, &file, error));
    bt_status status = publish(file, series, folder, listener, arena, survey, error);
    H5Fclose(file);
    if (status != BT_BAD_INPUT)
        return status;
    bt_error cause = *error;
    return BT_FAIL(error, status, "%s/%s: %s. Compute it again with --force.", folder->path, BT_SERIES_NAME,
                   cause.message);
}
