/* Disjoint sets of indices. Each set is named by its least member. */
#pragma once

#include "formats/data/arena.h"

static inline bt_status bt_new_sets(int count, bt_arena *arena, int **sets, bt_error *error)
{
    BT_NEW(*sets, count);
    for (int i = 0; i < count; i++)
        (*sets)[i] = i;
    return BT_OK;
}

static inline int bt_set_of(int *sets, int item)
{
    while (sets[item] != item)
        item = sets[item] = sets[sets[item]];
    return item;
}

/* Returns 1 if the two were apart. */
static inline int bt_unite(int *sets, int a, int b)
{
    a = bt_set_of(sets, a);
    b = bt_set_of(sets, b);
    sets[a < b ? b : a] = a < b ? a : b;
    return a != b;
}
