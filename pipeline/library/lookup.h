/* Results by name. */
#pragma once

#include "pipeline/run.h"

/* The number at a dotted path in a summary. */
bt_status bt_lookup_number(const json_t *summary, const char *name, double *value, bt_error *error);

/* The numbers that hull.h5 would hold at a path. */
bt_status bt_lookup_dataset(const bt_run *run, const char *path, double *values, size_t capacity, size_t *count,
                            bt_error *error);
