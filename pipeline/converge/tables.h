/* A sweep's figures: its two tables, its histories, and its lines on the terminal. */
#pragma once

#include "formats/write/folder.h"
#include "pipeline/converge/sweep.h"

/* Of convergence.csv, comparison.csv and convergence.h5. */
extern const bt_schema bt_trial_schema, bt_comparison_schema, bt_sweep_schema;

bt_status bt_write_sweep_tables(const bt_sweep *sweep, bt_folder *folder, bt_error *error);

void bt_describe_sweep(const bt_subject *subject, const bt_sweep *sweep, bt_buffer *out);
