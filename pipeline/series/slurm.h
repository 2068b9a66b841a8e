/* A series as a Slurm job array, with a merge that waits for it. */
#pragma once

#include "pipeline/series/parts.h"

typedef struct {
    char array[32], merge[32]; /* job ids */
} bt_slurm_jobs;

/* Writes the two job scripts into the folder's slurm/, where their logs go too, and submits them with sbatch. The jobs
 * run the program at the given absolute path. */
bt_status bt_submit_series(const bt_parts *parts, const char *output, const char *program, bt_arena *arena,
                           bt_slurm_jobs *jobs, bt_error *error);
