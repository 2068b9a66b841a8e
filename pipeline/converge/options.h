/* The config's converge section. */
#pragma once

#include "formats/data/schema.h"

typedef enum { BT_INPUT_AUTO, BT_INPUT_HULL, BT_INPUT_GRID, BT_INPUT_CURVE } bt_input_kind;

typedef enum {
    BT_TRY_ISE,
    BT_TRY_CHEBYSHEV,
    BT_TRY_NORMAL,
    BT_TRY_PEAK,
    BT_TRY_PSEUDOINVERSE, /* this and those after it have no weight */
    BT_TRY_CHORD_LENGTH,
    BT_TRY_FAIR,
    BT_TRY_COUNT
} bt_trial_method;

extern const char *const bt_trial_methods[];

typedef struct {
    const char *points;
    int input;       /* a bt_input_kind */
    int line_length; /* 0 finds it */
    bt_numbers weights, epsilons;
    int sweep_count, compare_count;
    int *sweep, *compare; /* each a bt_trial_method */
} bt_converge_options;
