/* What the benchmark programs share. */
#pragma once

#include "formats/data/error.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

/* Sets seconds to the least wall time of several runs of a statement. */
#define BEST_OF(repeats, seconds, ...)                                                                                 \
    do {                                                                                                               \
        (seconds) = INFINITY;                                                                                          \
        for (int repeat_ = 0; repeat_ < (repeats); repeat_++) {                                                        \
            double start_ = omp_get_wtime();                                                                           \
            __VA_ARGS__;                                                                                               \
            (seconds) = fmin(seconds, omp_get_wtime() - start_);                                                       \
        }                                                                                                              \
    } while (0)

/* Ends the program if a call has failed. */
static inline void must(bt_status status, const bt_error *error)
{
    if (status != BT_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(bt_exit_code(status));
    }
}
