/* The mass and centre of gravity that the options describe. */
#pragma once

#include "stages/stability/floating.h"
#include "stages/stability/stability.h"

/* Refuses options that describe no load, or two. It needs no hull. */
bt_status bt_check_load(const bt_stability_options *options, bt_error *error);

bt_status bt_sum_load(const bt_ship *ship, const bt_stability_options *options, bt_load *load, bt_error *error);

/* The same load with another displacement (t), on the centre plane over its upright centre of buoyancy. The key goes
 * into the message if that would sink the hull. */
bt_status bt_level_load(const bt_ship *ship, double displacement, const char *key, bt_load *load, bt_error *error);

/* The displacement (t) of the whole closed hull. */
double bt_greatest_displacement(const bt_ship *ship);
