/* A whole file in memory. */
#pragma once

#include "formats/data/arena.h"

typedef struct {
    char *bytes; /* followed by a zero byte */
    size_t size;
} bt_bytes;

/* A file that is missing, unreadable or larger than limit bytes is bad input. */
bt_status bt_read_file(const char *path, size_t limit, bt_arena *arena, bt_bytes *file, bt_error *error);
