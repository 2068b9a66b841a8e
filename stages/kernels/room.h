/* Arena memory for arrays that a kernel fills completely. */
#pragma once

#include "formats/data/arena.h"

/* As BT_NEW, but not zeroed, so that a large array's pages are first touched by the threads that fill them. */
#define BT_ROOM(pointer, count)                                                                                        \
    do {                                                                                                               \
        if (!((pointer) = bt_reserve(arena, (size_t)(count), sizeof *(pointer))))                                      \
            return BT_NO_MEMORY(error);                                                                                \
    } while (0)
