#include "pipeline/archive.h"
#include "pipeline/commands/command.h"
#include "pipeline/rerun.h"
#include "pipeline/series/file.h"
#include "pipeline/summary.h"

static void show_stage(const bt_run *run, bt_step_id id, void *context)
{
    const bt_arguments *arguments = context;
    const bt_stage_state *state = &run->stages[id];
    if (!arguments->flags[BT_FLAG_QUIET])
        fprintf(stderr, "%-21s%-7s%6.3f s\n", bt_steps[id]->name, state->was_reused ? "reused" : "ran", state->seconds);
    bt_print_warnings(&state->warnings);
}

static void show_notice(const char *text, void *context)
{
    (void)context;
    fprintf(stderr, "warning: %s\n", text);
}

static bt_status choose_stages(const bt_arguments *arguments, bt_rerun_options *options, bt_error *error)
{
    const char *from = arguments->flags[BT_FLAG_FROM], *until = arguments->flags[BT_FLAG_UNTIL];
    if (from)
        BT_TRY(bt_find_stage(from, &options->from, error));
    if (until)
        BT_TRY(bt_find_stage(until, &options->until, error));
    if (options->from > options->until)
        return BT_FAIL(error, BT_BAD_INPUT, "--from %s comes after --until %s. Swap them.", from, until);
    return BT_OK;
}

static bt_status choose_member(const bt_arguments *arguments, bt_arena *arena, bt_config *member, const char **output,
                               bt_error *error)
{
    bt_config config;
    bt_series series;
    int id;
    BT_TRY(bt_arguments_open(arguments, BT_SERIES_NAME, BT_SERIES_KIND, arena, &config, error));
    BT_TRY(bt_plan_series(&config, arena, &series, error));
    BT_TRY(bt_whole_number("--member", arguments->flags[BT_FLAG_MEMBER], 0, series.count - 1, &id, error));
    if (!arguments->flags[BT_FLAG_OUTPUT] && !(*output = bt_member_folder(*output, id, arena)))
        return BT_NO_MEMORY(error);
    return bt_member_config(&series, id, arena, member, error);
}

static bt_status run_hull(const bt_arguments *arguments, bt_arena *arena, bt_error *error)
{
    bt_config config;
    bt_folder folder;
    bt_rerun_options options = {.until = BT_STEP_EXPORT,
                                .force = arguments->flags[BT_FLAG_FORCE] != NULL,
                                .source = bt_archive_path(arguments->input, arena),
                                .on_stage = show_stage,
                                .on_notice = show_notice,
                                .context = (void *)arguments};
    BT_TRY(choose_stages(arguments, &options, error));
    const char *output = bt_arguments_output(arguments, arena);
    if (!output)
        return BT_NO_MEMORY(error);
    if (arguments->flags[BT_FLAG_MEMBER]) {
        options.source = NULL;
        BT_TRY(choose_member(arguments, arena, &config, &output, error));
    } else {
        BT_TRY(bt_arguments_config(arguments, arena, &config, error));
    }
    bt_run run = {.config = &config, .arena = arena, .folder = &folder};
    bt_status status = bt_folder_open(&folder, output, error);
    if (status == BT_OK)
        status = bt_rerun(&run, &options, error);
    bt_folder_close(&folder);
    if (status != BT_OK || arguments->flags[BT_FLAG_QUIET])
        return status;
    bt_buffer text = {0};
    bt_describe_run(&run, &text);
    bt_printf(&text, "\nResults are in %s\n", output);
    return bt_print(&text, error);
}

const bt_command bt_command_run = {
    "run", "INPUT", "fit one hull, and write its tables, drawings and CAD files",
    BT_TAKES(OUTPUT) | BT_TAKES(SET) | BT_TAKES(FROM) | BT_TAKES(UNTIL) | BT_TAKES(FORCE) | BT_TAKES(MEMBER), run_hull};
