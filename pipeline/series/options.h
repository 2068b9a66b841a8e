/* The series section of the config. */
#pragma once

#include "formats/data/node.h"

enum { BT_MAX_MEMBERS = 1000000000 };
enum { BT_GRID, BT_LATIN_HYPERCUBE, BT_SOBOL, BT_TABLE };

typedef struct {
    int is_given;
    int sampling, count, seed;
    const bt_node *vary;
    const char *table;
    int nets;
    int constraint_count, export_count, export_limit, sbatch_count;
    const char **constraints, **export, **sbatch;
} bt_series_options;
