/* How far a series has come: a bar on a terminal, and else a line now and then. */
#pragma once

#include "pipeline/series/compute.h"

typedef struct {
    double shown; /* seconds into the run at the last showing */
} bt_progress_view;

/* The listener keeps the view. Warnings are printed even when quiet. */
bt_series_listener bt_progress_listener(bt_progress_view *view, int is_quiet);
