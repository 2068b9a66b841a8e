/* Memory that is freed all at once. A zeroed bt_arena is ready for use. An arena belongs to one thread at a time. */
#pragma once

#include "formats/data/error.h"

#include <stddef.h>

typedef struct bt_block bt_block;

typedef struct {
    bt_block *used;  /* newest first */
    bt_block *spare; /* kept by a rewind */
} bt_arena;

typedef struct {
    bt_block *block;
    size_t offset;
} bt_mark;

/* Zeroed room for count items, or NULL when memory runs out. Room of 256 bytes or more is aligned to 64. */
void *bt_alloc(bt_arena *arena, size_t count, size_t size);

/* As bt_alloc, but not zeroed. */
void *bt_reserve(bt_arena *arena, size_t count, size_t size);

/* As bt_alloc, filled from items. */
void *bt_copy(bt_arena *arena, const void *items, size_t count, size_t size);

/* The array with room for item number count. Only for arrays that started empty and grew by this call. */
void *bt_grow(bt_arena *arena, void *items, size_t count, size_t size);

/* A formatted string, or NULL when memory runs out. */
char *bt_format(bt_arena *arena, const char *format, ...) BT_PRINTF(2, 3);

/* A rewind takes back all that was allocated since the mark and keeps the memory; a zeroed mark takes back all. */
bt_mark bt_arena_mark(const bt_arena *arena);
void bt_arena_rewind(bt_arena *arena, bt_mark mark);

/* Moves all that other holds into arena, as when a thread hands back its results. */
void bt_arena_adopt(bt_arena *arena, bt_arena *other);

void bt_arena_free(bt_arena *arena);

/* These three return from the caller when memory runs out. They use its `arena` and `error`. */
#define BT_NEW(pointer, count)                                                                                         \
    do {                                                                                                               \
        if (!((pointer) = bt_alloc(arena, (size_t)(count), sizeof *(pointer))))                                        \
            return BT_NO_MEMORY(error);                                                                                \
    } while (0)

#define BT_CLONE(pointer, source, count)                                                                               \
    do {                                                                                                               \
        if (!((pointer) = bt_copy(arena, source, (size_t)(count), sizeof *(pointer))))                                 \
            return BT_NO_MEMORY(error);                                                                                \
    } while (0)

#define BT_PUSH(items, count, ...)                                                                                     \
    do {                                                                                                               \
        void *grown_ = bt_grow(arena, items, (size_t)(count), sizeof *(items));                                        \
        if (!grown_)                                                                                                   \
            return BT_NO_MEMORY(error);                                                                                \
        (items) = grown_;                                                                                              \
        (items)[count] = (__VA_ARGS__);                                                                                \
        (count)++;                                                                                                     \
    } while (0)

#define BT_LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))
