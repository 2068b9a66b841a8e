/* Blends of exact hulls, with options written as in a config. */
#pragma once

#include "stages/blend/blend.h"

typedef struct {
    bt_status status; /* with its message in test_error */
    bt_blended result;
    bt_body body;
    bt_notes warnings;
} blended;

/* Lpp is the hull's length. */
blended try_blend(bt_hull hull, const char *format, ...) BT_PRINTF(2, 3);

/* Ends the test unless the result is within the limits, closed, and watertight as a mesh. */
blended verified(blended attempt);

#define blend(...) verified(try_blend(__VA_ARGS__))

/* Straight lines from each of count points (y, z) at x = 0 to the same one at x = length. fore may be NULL. */
bt_hull ruled_hull(double length, int count, const double aft[][2], const double fore[][2]);

/* The greatest | distance - radius | over the faces named blend, where distance is from the line of the ball's centre.
 */
double worst_radius_error(const bt_hull *hull, double radius, double (*distance)(bt_vec point));
