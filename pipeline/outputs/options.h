/* The options of export. */
#pragma once

typedef struct {
    int format_count;
    int *formats;          /* indices into bt_format_names; NULL for the default ones */
    double mesh_tolerance; /* m; NaN for Lpp / 20000 */
} bt_export_options;
