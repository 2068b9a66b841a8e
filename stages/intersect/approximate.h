/* A smooth stretch of a trace as a cubic B-spline with few knots, by least squares. */
#pragma once

#include "stages/intersect/trace.h"

/* It runs through the first and last of count points, with their girths as its parameter. A tangent that is not zero
 * is the unit direction that it takes at that end. Knots are added until it is within tolerance (m) of the chords. */
bt_status bt_approximate(const bt_trace_point *points, int count, bt_vec start_tangent, bt_vec end_tangent,
                         double tolerance, bt_arena *arena, bt_curve *curve, bt_error *error);
