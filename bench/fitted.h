/* The hull that a benchmark starts from. */
#pragma once

#include "bench/stopwatch.h"
#include "pipeline/run.h"

/* Runs a config or an offsets file as far as the fit, or ends the program. */
static inline bt_run fitted(const char *path, bt_config *config, bt_arena *arena)
{
    bt_error error;
    must(bt_config_open(path, arena, config, &error), &error);
    must(bt_config_resolve(config, arena, &error), &error);
    bt_run run = {.config = config, .arena = arena};
    must(bt_run_stages(&run, 0, BT_STEP_FIT, &error), &error);
    return run;
}
