/* A run in short: summary.json, and the lines for the terminal. */
#pragma once

#include "pipeline/run.h"

/* The caller releases *summary with json_decref, also after a failure. */
bt_status bt_summarise(const bt_run *run, json_t **summary, bt_error *error);

bt_status bt_write_summary(const bt_run *run, bt_folder *folder, bt_error *error);

void bt_describe_run(const bt_run *run, bt_buffer *out);
