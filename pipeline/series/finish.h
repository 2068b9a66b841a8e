/* The end of a series: its journals merged into series.h5, and its table, page and exports made from that. */
#pragma once

#include "pipeline/series/compute.h"
#include "pipeline/series/survey.h"

/* Whether the folder holds the finished series.h5 of this series. That of another is bad input. */
bt_status bt_series_is_finished(const char *output, bt_hash identity, bt_arena *arena, int *is_finished,
                                bt_error *error);

/* Fails with BT_NOT_REACHED, naming each shard that is missing or unfinished, or else commits series.h5. */
bt_status bt_merge_parts(const bt_parts *parts, bt_folder *folder, bt_arena *arena, bt_error *error);

/* Writes series.csv and series.html from series.h5, and exports the chosen members. */
bt_status bt_publish_series(const bt_series *series, bt_folder *folder, const bt_series_listener *listener,
                            bt_arena *arena, bt_survey *survey, bt_error *error);
