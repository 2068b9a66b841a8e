/* One member of a series: computed, and packed into a record for the journal. */
#pragma once

#include "pipeline/series/plan.h"

typedef struct {
    int id;
    int is_ok;
    int warning_count;
    int is_twin;
    int order_u, count_u, order_v, count_v; /* all 0 without a net */
} bt_member_head;

/* It points into its record. Results that the member lacks are NaN. */
typedef struct {
    bt_member_head head;
    const double *columns;
    const bt_hydrostatic_row *table;
    const double *u, *v, *x, *y, *z; /* knots; x by column; y and z by point */
    const char *reason;
} bt_member;

/* Runs the stages that all members share. A failure there is the series' own. */
bt_status bt_run_common_stages(const bt_series *series, bt_arena *arena, bt_run *common, bt_error *error);

/* Replaces the record with that of one member. config is the caller's own, from bt_series_config. A hull that fails is
 * recorded as failed; only a failure of the system is returned. */
bt_status bt_compute_member(const bt_series *series, const bt_run *common, int id, bt_config *config, bt_arena *arena,
                            bt_buffer *record, bt_error *error);

/* Returns 0 if the record is not one of this series' shape. */
int bt_unpack_member(const bt_series *series, const bt_buffer *record, bt_member *member);
