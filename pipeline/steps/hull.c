#include "pipeline/run.h"

BT_SECTION("hull", bt_particulars, bt_particulars_schema, "main dimensions; a number here overrides the offsets file");

const bt_step bt_step_hull = {.name = "hull", .options = &section};
