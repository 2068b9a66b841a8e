#include "pipeline/run.h"

const bt_step bt_step_series = {.name = "series"};
