#include "pipeline/series/compute.h"

#include <omp.h>

static const double BATCH_SECONDS = 0.4; /* the most that a kill loses */
static const double FLUSH_SECONDS = 5;   /* the most that a power cut loses */
enum { BATCH_PER_THREAD = 64 };          /* long enough that threads seldom wait at its end */

typedef struct {
    bt_config config;
    bt_arena arena;
    bt_status status;
    bt_error error;
} worker;

typedef struct {
    const bt_series *series;
    const bt_series_listener *listener;
    const bt_run *common;
    int worker_count;
    worker *workers;
    bt_buffer *records;
    int batch;
    bt_progress *progress;
    double start, flushed;
} crew;

static bt_status gather(crew *c, bt_arena *arena, bt_error *error)
{
    int count = omp_get_max_threads();
    BT_NEW(c->workers, count);
    BT_NEW(c->records, count * BATCH_PER_THREAD);
    c->worker_count = c->batch = count;
    for (int i = 0; i < count; i++)
        BT_TRY(bt_series_config(c->series, arena, &c->workers[i].config, error));
    return BT_OK;
}

static bt_status compute_batch(crew *c, int first, int count, bt_error *error)
{
#pragma omp parallel for schedule(dynamic) num_threads(c->worker_count)
    for (int i = 0; i < count; i++) {
        worker *w = &c->workers[omp_get_thread_num()];
        if (w->status == BT_OK)
            w->status =
                bt_compute_member(c->series, c->common, first + i, &w->config, &w->arena, &c->records[i], &w->error);
        bt_arena_rewind(&w->arena, (bt_mark){0});
    }
    for (int i = 0; i < c->worker_count; i++)
        if (c->workers[i].status != BT_OK)
            return BT_FAIL(error, c->workers[i].status, "%s", c->workers[i].error.message);
    return BT_OK;
}

static void report(crew *c)
{
    c->progress->seconds = omp_get_wtime() - c->start;
    if (c->listener->on_progress)
        c->listener->on_progress(c->progress, c->listener->context);
}

static bt_status complete_shard(crew *c, bt_shard *shard, int end, bt_error *error)
{
    while (shard->next < end) {
        int count = end - shard->next < c->batch ? end - shard->next : c->batch;
        double begun = omp_get_wtime();
        BT_TRY(compute_batch(c, shard->next, count, error));
        for (int i = 0; i < count; i++) {
            BT_TRY(bt_journal_append(&shard->journal, &c->records[i], error));
            c->progress->failed += !((const bt_member_head *)c->records[i].bytes)->is_ok;
        }
        shard->next += count;
        c->progress->done += count;
        double now = omp_get_wtime(),
               each = bt_min(4.0 * count, count * BATCH_SECONDS / (now - begun)) / c->worker_count;
        c->batch = c->worker_count * (int)bt_clamp(each, 1, BATCH_PER_THREAD);
        if (now - c->flushed > FLUSH_SECONDS || shard->next == end) {
            BT_TRY(bt_journal_flush(&shard->journal, error));
            c->flushed = now;
        }
        report(c);
    }
    return BT_OK;
}

static bt_status work_on_shard(crew *c, const bt_parts *parts, int index, bt_arena *arena, bt_shard *shard,
                               bt_error *error)
{
    BT_TRY(bt_read_shard(parts, index, 1, NULL, NULL, arena, shard, error));
    int found = shard->next - bt_shard_start(parts, index), end = bt_shard_start(parts, index + 1);
    c->progress->done += found;
    c->progress->resumed += found;
    c->progress->failed += found - shard->ok_count;
    if (shard->next < end && !c->workers) {
        BT_TRY(gather(c, arena, error));
        c->start = c->flushed = omp_get_wtime();
    }
    return complete_shard(c, shard, end, error);
}

bt_status bt_compute_shards(const bt_parts *parts, const bt_run *common, int first, int last,
                            const bt_series_listener *listener, bt_arena *arena, bt_progress *progress, bt_error *error)
{
    *progress = (bt_progress){.total = bt_shard_start(parts, last + 1) - bt_shard_start(parts, first)};
    crew c = {.series = parts->series, .common = common, .listener = listener, .progress = progress};
    bt_status status = BT_OK;
    for (int index = first; index <= last && status == BT_OK; index++) {
        bt_shard shard;
        status = work_on_shard(&c, parts, index, arena, &shard, error);
        bt_journal_close(&shard.journal);
    }
    for (int i = 0; i < c.worker_count; i++)
        bt_arena_free(&c.workers[i].arena);
    for (int i = 0; i < c.worker_count * BATCH_PER_THREAD; i++)
        bt_buffer_free(&c.records[i]);
    return status;
}
