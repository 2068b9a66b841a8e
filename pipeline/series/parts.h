/* A series under way: DIR/series.parts holds its config and a journal for each shard, until they are merged. */
#pragma once

#include "formats/store/journal.h"
#include "pipeline/series/member.h"

enum { BT_MAX_SHARDS = 100000 };

typedef struct {
    const bt_series *series;
    bt_hash identity;
    const char *folder; /* series.parts */
    int shard_count;
} bt_parts;

/* The config of the series under way in a folder. NULL when memory runs out. */
const char *bt_parts_config_path(const char *output, bt_arena *arena);

/* Joins the parts in the output folder, or starts them. With a shard_count of 0 it takes theirs, or 1. Parts of another
 * series, or split another way, are bad input. */
bt_status bt_open_parts(const bt_series *series, bt_hash identity, const char *output, int shard_count, bt_arena *arena,
                        bt_parts *parts, bt_error *error);

/* Shard k holds the members from bt_shard_start(k) up to that of k + 1. */
int bt_shard_start(const bt_parts *parts, int shard);

typedef bt_status bt_member_visitor(const bt_member *member, void *context, bt_error *error);

typedef struct {
    bt_journal journal;
    int next; /* the first member that it lacks */
    int ok_count;
} bt_shard;

/* Opens a shard's journal and reads what is good in it, visiting each member unless visit is NULL. For reading, a
 * missing journal is an empty one. Close the journal even after a failure. */
bt_status bt_read_shard(const bt_parts *parts, int index, int for_writing, bt_member_visitor *visit, void *context,
                        bt_arena *arena, bt_shard *shard, bt_error *error);

/* Removes the parts of any series from the output folder. */
bt_status bt_remove_parts(const char *output, bt_arena *arena, bt_error *error);
