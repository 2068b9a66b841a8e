/* batten series and batten merge. */
#include "pipeline/archive.h"
#include "pipeline/commands/command.h"
#include "pipeline/commands/progress.h"
#include "pipeline/series/finish.h"
#include "pipeline/series/slurm.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const bt_arguments *arguments;
    const char *output;
    bt_config config;
    bt_series series;
    bt_hash identity;
    int shard, shard_count; /* -1 for all, and 0 for as many as the folder has */
    bt_folder folder;
    bt_progress_view view;
    bt_series_listener listener;
} job;

static bt_status say(const job *j, bt_buffer *text, bt_error *error)
{
    if (j->arguments->flags[BT_FLAG_QUIET])
        text->size = 0;
    return bt_print(text, error);
}

static bt_status publish(job *j, bt_arena *arena, bt_error *error)
{
    bt_survey *survey;
    BT_NEW(survey, 1);
    BT_TRY(bt_remove_parts(j->output, arena, error));
    BT_TRY(bt_publish_series(&j->series, &j->folder, &j->listener, arena, survey, error));
    if (!survey->ok_count)
        return BT_FAIL(error, BT_NOT_REACHED, "all %d hulls failed; %s/series.csv has the reasons. The first: %.800s",
                       j->series.count, j->output, survey->reasons[0]);
    bt_buffer text = {0};
    bt_printf(&text, "%d hulls: %d ok, %d failed", j->series.count, survey->ok_count,
              j->series.count - survey->ok_count);
    if (survey->selection.constraint_count)
        bt_printf(&text, ", %d feasible", survey->feasible_count);
    if (survey->warned_count)
        bt_printf(&text, ", %d with warnings", survey->warned_count);
    if (survey->reason_count)
        bt_printf(&text, "\nFirst failure, hull %d: %s", survey->failed_ids[0], survey->reasons[0]);
    for (int i = 0; i < survey->selection.id_count; i++)
        bt_printf(&text, "%s hull-%d", i ? "," : "\nExported:", survey->selection.ids[i]);
    bt_printf(&text, "\nResults are in %s\n", j->output);
    return say(j, &text, error);
}

static bt_status submit(job *j, const bt_parts *parts, bt_arena *arena, bt_error *error)
{
    char program[PATH_MAX];
    bt_slurm_jobs jobs;
    if (!realpath("/proc/self/exe", program))
        return BT_FAIL(error, BT_SYSTEM, "the path of this program is not known: %s.", strerror(errno));
    bt_folder_close(&j->folder);
    BT_TRY(bt_submit_series(parts, j->output, program, arena, &jobs, error));
    bt_buffer text = {0};
    bt_printf(&text, "Submitted %d shards as job %s and their merge as job %s. Logs go to %s/slurm\n",
              parts->shard_count, jobs.array, jobs.merge, j->output);
    return say(j, &text, error);
}

static bt_status report_shard(const job *j, const bt_progress *progress, bt_error *error)
{
    if (progress->total && progress->failed == progress->total)
        return BT_FAIL(error, BT_NOT_REACHED, "all %d hulls of this shard failed. The merge will list the reasons.",
                       progress->total);
    bt_buffer text = {0};
    bt_printf(&text, "Shard %d/%d is done: %d ok, %d failed. When all are, run: batten merge %s\n", j->shard,
              j->shard_count, progress->total - progress->failed, progress->failed, j->output);
    return say(j, &text, error);
}

/* Exported hulls are result folders in their own right, which the user may have worked in, so they stay. */
static void warn_of_exports(const job *j)
{
    DIR *folder = opendir(j->output);
    int count = 0;
    if (!folder)
        return;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        count += strncmp(entry->d_name, "hull-", strlen("hull-")) == 0;
    closedir(folder);
    if (count)
        fprintf(stderr,
                "warning: %s/hull-* holds %d exported from the series that is replaced. Any that is not exported again "
                "describes another hull: remove it.\n",
                j->output, count);
}

static bt_status discard(job *j, bt_arena *arena, bt_error *error)
{
    warn_of_exports(j);
    BT_TRY(bt_remove_parts(j->output, arena, error));
    BT_TRY(bt_folder_remove(&j->folder, BT_SERIES_NAME, error));
    BT_TRY(bt_folder_remove(&j->folder, "series.csv", error));
    BT_TRY(bt_folder_remove(&j->folder, "series.html", error));
    return bt_folder_commit(&j->folder, error);
}

static bt_status compute(job *j, bt_arena *arena, bt_error *error)
{
    int is_finished, is_shard = j->shard >= 0;
    bt_parts parts;
    bt_progress progress;
    bt_run common;
    BT_TRY(bt_config_protect_inputs(&j->config, &j->folder, error));
    BT_TRY(bt_run_common_stages(&j->series, arena, &common, error)); /* first, so that bad input changes nothing */
    for (int id = 0; id < BT_STEP_COUNT; id++)
        bt_print_warnings(&common.stages[id].warnings);
    if (j->arguments->flags[BT_FLAG_FORCE])
        BT_TRY(discard(j, arena, error));
    BT_TRY(bt_series_is_finished(j->output, j->identity, arena, &is_finished, error));
    if (is_finished && !j->arguments->flags[BT_FLAG_QUIET])
        fprintf(stderr, "The hulls in %s are already computed.\n", j->output);
    if (is_finished)
        return is_shard ? BT_OK : publish(j, arena, error);
    BT_TRY(bt_open_parts(&j->series, j->identity, j->output, j->shard_count, arena, &parts, error));
    bt_status status =
        j->arguments->flags[BT_FLAG_SLURM]
            ? submit(j, &parts, arena, error)
            : bt_compute_shards(&parts, &common, is_shard ? j->shard : 0, is_shard ? j->shard : parts.shard_count - 1,
                                &j->listener, arena, &progress, error);
    if (status != BT_OK || j->arguments->flags[BT_FLAG_SLURM])
        return status;
    if (progress.resumed && !j->arguments->flags[BT_FLAG_QUIET])
        fprintf(stderr, "Resumed: %d hulls were already computed.\n", progress.resumed);
    if (is_shard)
        return report_shard(j, &progress, error);
    BT_TRY(bt_merge_parts(&parts, &j->folder, arena, error));
    return publish(j, arena, error);
}

static bt_status choose_shards(job *j, bt_arena *arena, bt_error *error)
{
    const char *const *flags = j->arguments->flags;
    if (flags[BT_FLAG_SHARD] && (flags[BT_FLAG_SLURM] || flags[BT_FLAG_FORCE]))
        return BT_FAIL(error, BT_BAD_INPUT,
                       "--shard shares the folder with other shards, so it goes with neither --slurm nor --force.");
    if (flags[BT_FLAG_SLURM])
        return bt_whole_number("--slurm", flags[BT_FLAG_SLURM], 1, BT_MAX_SHARDS, &j->shard_count, error);
    if (!flags[BT_FLAG_SHARD])
        return BT_OK;
    char *count = bt_format(arena, "%s", flags[BT_FLAG_SHARD]);
    if (!count)
        return BT_NO_MEMORY(error);
    const char *index = strsep(&count, "/");
    if (!count || bt_whole_number("", count, 1, BT_MAX_SHARDS, &j->shard_count, error) != BT_OK ||
        bt_whole_number("", index, 0, j->shard_count - 1, &j->shard, error) != BT_OK)
        return BT_FAIL(error, BT_BAD_INPUT, "--shard %s: write I/N with I from 0 to N - 1, such as 0/4.",
                       flags[BT_FLAG_SHARD]);
    return BT_OK;
}

static bt_status plan(job *j, bt_arena *arena, bt_error *error)
{
    bt_selection selection;
    BT_TRY(bt_arguments_open(j->arguments, BT_SERIES_NAME, BT_SERIES_KIND, arena, &j->config, error));
    BT_TRY(bt_plan_series(&j->config, arena, &j->series, error));
    j->listener = bt_progress_listener(&j->view, j->arguments->flags[BT_FLAG_QUIET] != NULL);
    return bt_parse_selection(&j->series, arena, &selection, error); /* a slip there should not wait for the morning */
}

static bt_status run_series(const bt_arguments *arguments, bt_arena *arena, bt_error *error)
{
    job j = {.arguments = arguments, .output = bt_arguments_output(arguments, arena), .shard = -1};
    if (!j.output)
        return BT_NO_MEMORY(error);
    BT_TRY(choose_shards(&j, arena, error));
    BT_TRY(plan(&j, arena, error));
    BT_TRY(bt_series_identity(&j.series, &j.identity, error));
    bt_status status = (j.shard >= 0 ? bt_folder_share : bt_folder_open)(&j.folder, j.output, error);
    if (status == BT_OK)
        status = compute(&j, arena, error);
    bt_folder_close(&j.folder);
    return status;
}

static bt_status merge(job *j, int has_parts, bt_arena *arena, bt_error *error)
{
    bt_parts parts;
    int is_finished = !has_parts;
    BT_TRY(bt_config_protect_inputs(&j->config, &j->folder, error));
    if (has_parts) {
        BT_TRY(bt_series_identity(&j->series, &j->identity, error));
        BT_TRY(bt_series_is_finished(j->output, j->identity, arena, &is_finished, error));
    }
    if (!is_finished) {
        BT_TRY(bt_open_parts(&j->series, j->identity, j->output, 0, arena, &parts, error));
        BT_TRY(bt_merge_parts(&parts, &j->folder, arena, error));
    }
    return publish(j, arena, error);
}

static bt_status run_merge(const bt_arguments *arguments, bt_arena *arena, bt_error *error)
{
    bt_arguments own = *arguments;
    job j = {.arguments = &own, .output = arguments->input};
    const char *config = bt_parts_config_path(j.output, arena),
               *file = bt_format(arena, "%s/%s", j.output, BT_SERIES_NAME);
    if (!config || !file)
        return BT_NO_MEMORY(error);
    int has_parts = access(config, F_OK) == 0;
    if (!has_parts && access(file, F_OK) != 0)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: holds no series. Give the folder that the shards wrote to.", j.output);
    own.input = has_parts ? config : file;
    BT_TRY(plan(&j, arena, error));
    bt_status status = bt_folder_open(&j.folder, j.output, error);
    if (status == BT_OK)
        status = merge(&j, has_parts, arena, error);
    bt_folder_close(&j.folder);
    return status;
}

const bt_command bt_command_series = {
    "series", "CONFIG", "compute many hulls; the same command resumes",
    BT_TAKES(OUTPUT) | BT_TAKES(SET) | BT_TAKES(FORCE) | BT_TAKES(SHARD) | BT_TAKES(SLURM), run_series};

const bt_command bt_command_merge = {"merge", "DIR", "join the shards of a series, and write its table and page",
                                     BT_TAKES(SET), run_merge};
