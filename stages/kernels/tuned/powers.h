/* Polynomials in powers of the parameter, one in each lane. On 0 to 1 and up to BT_MAX_ORDER they lose little to the
 * Bernstein form, and Horner's rule costs a third as much. */
#pragma once

#include "stages/kernels/tuned/lanes.h"

/* From Bernstein coefficients that lie stride apart, by forward differences, which keep a constant exact. */
INLINE void to_powers(int order, lanes *c, int stride)
{
    UNROLLED
    for (int level = 1; level < order; level++) {
        UNROLLED
        for (int i = order - 1; i >= level; i--)
            c[i * stride] -= c[(i - 1) * stride];
    }
    static const double binomials[][7] = {{1},
                                          {1, 1},
                                          {1, 2, 1},
                                          {1, 3, 3, 1},
                                          {1, 4, 6, 4, 1},
                                          {1, 5, 10, 10, 5, 1},
                                          {1, 6, 15, 20, 15, 6, 1},
                                          {1, 7, 21, 35, 35, 21, 7}};
    UNROLLED
    for (int i = 1; i < order - 1; i++)
        c[i * stride] *= binomials[order - 1][i];
}

INLINE lanes horner(int order, const lanes *c, lanes t)
{
    lanes value = c[order - 1];
    UNROLLED
    for (int i = order - 2; i >= 0; i--)
        value = fused(value, t, c[i]);
    return value;
}

/* The order is at least 2. */
INLINE lanes horner_with_slope(int order, const lanes *c, lanes t, lanes *slope)
{
    lanes rise = c[order - 1], value = fused(rise, t, c[order - 2]);
    UNROLLED
    for (int i = order - 3; i >= 0; i--) {
        rise = fused(rise, t, value);
        value = fused(value, t, c[i]);
    }
    *slope = rise;
    return value;
}
