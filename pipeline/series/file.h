/* series.h5: the members as columns. docs/formats.md lists its datasets. */
#pragma once

#include "formats/store/h5.h"
#include "pipeline/series/parts.h"

#define BT_SERIES_NAME "series.h5"
#define BT_SERIES_KIND "batten series"

enum { BT_REASON_BYTES = sizeof(bt_error) };

/* Writes it into the folder from the journals, which must be complete. */
bt_status bt_write_series_file(const bt_parts *parts, bt_folder *folder, bt_arena *arena, bt_error *error);

/* Some members, column by column. */
typedef struct {
    int first, count;
    int *is_ok, *warning_counts;
    char (*reasons)[BT_REASON_BYTES];
    double **columns;
} bt_member_block;

bt_status bt_read_members(hid_t file, const bt_series *series, int first, int count, bt_arena *arena,
                          bt_member_block *block, bt_error *error);

/* The skin of a member that has a net. */
bt_status bt_read_member_skin(hid_t file, int id, bt_arena *arena, bt_skin *skin, bt_error *error);
