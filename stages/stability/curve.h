/* A GZ curve to starboard, and the angles at which things happen on it. Angles are radians; NaN if they do not occur.
 */
#pragma once

#include "stages/stability/floating.h"

enum { BT_CURVE_STEPS = 36 };

typedef struct {
    bt_load load;
    int count;
    bt_attitude nodes[BT_CURVE_STEPS + 1]; /* every 5 degrees to a right angle, and on while stability lasts */
} bt_gz_curve;

bt_status bt_trace_curve(const bt_load *load, bt_gz_curve *curve, bt_error *error);

/* The exact attitude at any heel to starboard. */
bt_status bt_curve_attitude(const bt_gz_curve *curve, double heel, bt_attitude *attitude, bt_error *error);

typedef struct {
    bt_attitude rest;            /* the first stable equilibrium; the upturned hull if there is no other */
    bt_attitude peak, late_peak; /* the greatest lever while stability lasts; and the same from 30 degrees on */
    double vanishing;
} bt_landmarks;

bt_status bt_find_landmarks(const bt_gz_curve *curve, bt_landmarks *marks, bt_error *error);

/* The least heel at which one of the points, taken on either side, is under water; and which point that is. */
bt_status bt_immersion_angle(const bt_gz_curve *curve, const bt_vec *points, int count, double *angle, int *which,
                             bt_error *error);
