#include "pipeline/commands/command.h"
#include "stages/ingest/ingest.h"

static bt_status check_input(const bt_arguments *arguments, bt_arena *arena, bt_error *error)
{
    bt_config config;
    BT_TRY(bt_arguments_config(arguments, arena, &config, error));
    bt_run run = {.config = &config, .arena = arena};
    BT_TRY(bt_run_stages(&run, BT_STEP_INGEST, BT_STEP_FORM, error));
    const bt_ingest *ingest = run.stages[BT_STEP_INGEST].result;
    bt_buffer text = {0};
    for (int i = 0; ingest && i < ingest->account.count; i++)
        bt_printf(&text, "%s\n", ingest->account.lines[i]);
    bt_print_warnings(&run.stages[BT_STEP_INGEST].warnings);
    return bt_print(&text, error);
}

const bt_command bt_command_check = {"check", "INPUT", "read and validate only, and say how the file was understood",
                                     BT_TAKES(SET) | BT_TAKES(OUTPUT), check_input};
