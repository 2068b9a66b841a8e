#include "pipeline/series/slurm.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void put_quoted(bt_buffer *script, const char *word)
{
    bt_puts(script, " '");
    for (; *word; word++)
        bt_put(script, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    bt_puts(script, "'");
}

static bt_status put_script(bt_folder *folder, const char *name, const char *const *words, const char *rest,
                            bt_error *error)
{
    bt_buffer script = {0};
    bt_puts(&script, "#!/bin/sh\nexec");
    for (; *words; words++)
        put_quoted(&script, *words);
    bt_printf(&script, "%s --threads \"${SLURM_CPUS_PER_TASK:-1}\"\n", rest);
    return bt_folder_put(folder, name, &script, error);
}

static bt_status write_scripts(bt_folder *folder, const bt_parts *parts, const char *output, const char *program,
                               bt_arena *arena, bt_error *error)
{
    const char *config = bt_parts_config_path(output, arena);
    const char *shard = bt_format(arena, " --shard \"$SLURM_ARRAY_TASK_ID/%d\"", parts->shard_count);
    if (!config || !shard)
        return BT_NO_MEMORY(error);
    BT_TRY(
        put_script(folder, "shard.sh", (const char *[]){program, "series", config, "-o", output, NULL}, shard, error));
    BT_TRY(put_script(folder, "merge.sh", (const char *[]){program, "merge", output, NULL}, "", error));
    return bt_folder_commit(folder, error);
}

/* Runs sbatch with no shell between, in the folder of the scripts. Its complaints go to standard error as they are. */
static bt_status run_sbatch(const char *folder, const char **words, char *job, size_t size, bt_error *error)
{
    int ends[2], outcome = -1;
    pid_t child;
    posix_spawn_file_actions_t actions;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return BT_FAIL(error, BT_SYSTEM, "sbatch: %s.", strerror(errno));
    posix_spawn_file_actions_init(&actions);
    int failure = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_addchdir_np(&actions, folder);
    failure = failure ? failure : posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    ssize_t got = failure ? 0 : read(ends[0], job, size - 1);
    if (!failure)
        waitpid(child, &outcome, 0);
    close(ends[0]);
    job[got > 0 ? got : 0] = 0;
    job[strspn(job, "0123456789")] = 0;
    if (failure)
        return BT_FAIL(error, BT_SYSTEM, "sbatch: %s. Run --slurm on a machine that can submit jobs.",
                       strerror(failure));
    if (outcome != 0 || !*job)
        return BT_FAIL(error, BT_SYSTEM, "sbatch refused the job. See its message, and check series.sbatch.");
    return BT_OK;
}

static bt_status submit(const bt_series_options *options, const char *folder, const char *const own[4], bt_arena *arena,
                        char job[32], bt_error *error)
{
    const char **words;
    int count = 0;
    if (!own[2])
        return BT_NO_MEMORY(error);
    BT_NEW(words, options->sbatch_count + 7);
    words[count++] = "sbatch";
    words[count++] = "--parsable";
    words[count++] = own[0];
    words[count++] = own[1];
    for (int i = 0; i < options->sbatch_count; i++)
        words[count++] = options->sbatch[i];
    words[count++] = own[2];
    words[count] = own[3];
    return run_sbatch(folder, words, job, 32, error);
}

bt_status bt_submit_series(const bt_parts *parts, const char *output, const char *program, bt_arena *arena,
                           bt_slurm_jobs *jobs, bt_error *error)
{
    char absolute[PATH_MAX];
    if (!realpath(output, absolute))
        return BT_FAIL(error, BT_SYSTEM, "%s: %s.", output, strerror(errno));
    const char *path = bt_format(arena, "%s/slurm", absolute);
    if (!path)
        return BT_NO_MEMORY(error);
    bt_folder folder;
    bt_status status = bt_folder_open(&folder, path, error);
    if (status == BT_OK)
        status = write_scripts(&folder, parts, absolute, program, arena, error);
    bt_folder_close(&folder);
    BT_TRY(status);
    const bt_series_options *options = parts->series->options;
    const char *array = bt_format(arena, "--array=0-%d", parts->shard_count - 1);
    BT_TRY(submit(options, path, (const char *[]){"--job-name=batten", "--output=shard-%a.log", array, "shard.sh"},
                  arena, jobs->array, error));
    /* After any outcome, so that the merge runs and names the shards that failed. */
    const char *after = bt_format(arena, "--dependency=afterany:%s", jobs->array);
    status = submit(options, path, (const char *[]){"--job-name=batten-merge", "--output=merge.log", after, "merge.sh"},
                    arena, jobs->merge, error);
    if (status != BT_OK)
        bt_error_prefix(error, "the shards are job %s, but their merge must be run by hand", jobs->array);
    return status;
}
