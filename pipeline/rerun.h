/* A run into a folder, which computes only the stages whose inputs changed since the last one there. */
#pragma once

#include "pipeline/run.h"

typedef struct {
    bt_step_id
        from; /* earlier stages come from hull.h5, and this one and later are computed; 0 leaves it to the hashes */
    bt_step_id until;   /* later stages are kept if still good, and else dropped */
    int force;          /* ignore hull.h5 */
    const char *source; /* a hull.h5 to use in place of the folder's, whose offsets stand in for their file; or NULL */

    /* Told of each stage as it ends, and of a stored stage that could not be used. Both may be NULL. */
    void (*on_stage)(const bt_run *run, bt_step_id id, void *context);
    void (*on_notice)(const char *text, void *context);
    void *context;
} bt_rerun_options;

/* Needs run->folder, and commits it. After a failure the folder is as it was. */
bt_status bt_rerun(bt_run *run, const bt_rerun_options *options, bt_error *error);
