"""A 2048 x 1024 fit with its hydrostatics, on two threads against one."""

import os

import harness


def main() -> None:
    if len(os.sched_getaffinity(0)) < 2:
        harness.missing("threads", "a second core")
        return
    runs = [[harness.run("build/bench_threads", threads=threads).json() for threads in (1, 2)] for _ in range(3)]
    one, two = (min(column, key=lambda run: run["seconds"]) for column in zip(*runs))
    harness.agree("volume on one thread and on two", one["volume"] - two["volume"], 0)
    harness.agree("volume and its closed form", one["volume"] / one["exact"] - 1, 1e-7)  # the trims are this exact
    harness.race("threads", "batten on one thread", one["seconds"], two["seconds"])


main()
