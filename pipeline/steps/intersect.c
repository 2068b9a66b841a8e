#include "pipeline/run.h"

const bt_step bt_step_intersect = {.name = "intersect"};
const bt_step bt_step_blended_intersect = {.name = "blended_intersect"};
