#include "pipeline/commands/command.h"
#include "pipeline/converge/options.h"
#include "pipeline/series/options.h"
#include "stages/ingest/ingest.h"

static void describe_form(const bt_run *run, bt_buffer *text)
{
    const bt_particulars *p = run->particulars;
    bt_printf(text, "The hull comes from form parameters.\nLpp %g m, beam %g m, depth %g m, draft %g m.\n", p->lpp,
              p->beam, p->depth, p->draft);
    bt_steps[BT_STEP_FORM]->describe(run, text);
}

static bt_status check_input(const bt_arguments *arguments, bt_arena *arena, bt_error *error)
{
    bt_config config;
    BT_TRY(bt_arguments_config(arguments, arena, &config, error));
    bt_run run = {.config = &config, .arena = arena};
    BT_TRY(bt_run_stages(&run, BT_STEP_INGEST, BT_STEP_FORM, error));
    if (!run.particulars)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: the config gives no hull. Add offsets.file, or a form section.",
                       arguments->input);
    bt_print_warnings(&run.stages[BT_STEP_INGEST].warnings);
    bt_print_warnings(&run.stages[BT_STEP_FORM].warnings);
    if (arguments->flags[BT_FLAG_QUIET])
        return BT_OK;
    const bt_ingest *ingest = run.stages[BT_STEP_INGEST].result;
    bt_buffer text = {0};
    for (int i = 0; ingest && i < ingest->account.count; i++)
        bt_printf(&text, "%s\n", ingest->account.lines[i]);
    if (!ingest)
        describe_form(&run, &text);
    return bt_print(&text, error);
}

const bt_command bt_command_check = {"check", "INPUT", "read and validate only, and say how the file was understood",
                                     BT_TAKES(SET) | BT_TAKES(OUTPUT), check_input};
