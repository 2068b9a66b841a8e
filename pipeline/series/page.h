/* series.html: scatter plots and body plans of a finished series, in one file. */
#pragma once

#include "pipeline/series/survey.h"

bt_status bt_write_series_page(hid_t file, const bt_series *series, const bt_survey *survey, bt_folder *folder,
                               bt_arena *arena, bt_error *error);
