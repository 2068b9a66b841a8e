"""What the cases in bench/cases share: timing, running our programs, and printing results."""

import importlib
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any, Callable, Optional, TypeVar

T = TypeVar("T")
BATTEN = "build/batten"


def emit(**row: Any) -> None:
    print(json.dumps(row), flush=True)


def race(name: str, peer: str, theirs: float, ours: float) -> None:
    """Reports their seconds against ours for the same work."""
    emit(name=name, peer=peer, ratio=theirs / ours, theirs=theirs, ours=ours)


def figure(name: str, what: str, value: float, unit: str) -> None:
    emit(name=name, figure=what, value=value, unit=unit)


def missing(name: str, what: str) -> None:
    """Reports a peer or an input that is not here. That is no failure."""
    emit(name=name, missing=what)


def agree(what: str, gap: float, allowed: float) -> None:
    """Ends the case unless two answers agree. NaN does not."""
    if not abs(gap) <= allowed:
        raise SystemExit(f"{what}: the answers differ by {gap:.3g}, more than {allowed:.3g}")


def peer_module(name: str, module: str) -> Optional[ModuleType]:
    try:
        return importlib.import_module(module)
    except ImportError:
        missing(name, module)
        return None


def reference_hull(name: str, hull: str) -> Optional[Path]:
    """The folder of a reference hull."""
    root = os.environ.get("BATTEN_REFERENCE_HULLS")
    if root and (Path(root) / hull).is_dir():
        return Path(root) / hull
    missing(name, f"the hull {hull} in $BATTEN_REFERENCE_HULLS")
    return None


def best_of(repeats: int, work: Callable[[], T]) -> tuple[float, T]:
    """The least seconds of several runs, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


@dataclass
class Finished:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def run(*command: object, threads: Optional[int] = 1) -> Finished:
    """Runs a program, which must succeed. threads=None gives it all cores."""
    environment = dict(os.environ, OMP_NUM_THREADS=str(threads or len(os.sched_getaffinity(0))))
    with tempfile.NamedTemporaryFile("r") as usage:
        # A child of this process would start with Python's memory as its peak; a child of GNU time does not.
        words = ["/usr/bin/time", "-o", usage.name, "-f", "%U %S %M", *map(str, command)]
        seconds, done = best_of(1, lambda: subprocess.run(words, env=environment, capture_output=True, text=True))
        if done.returncode:
            raise SystemExit(f"{command[0]} ended with status {done.returncode}: {done.stderr}")
        user, system, kilobytes = map(float, usage.read().split())
    return Finished(seconds, user + system, kilobytes * 1024 / 1e6, done.stdout)


def best_run(repeats: int, *command: object, threads: Optional[int] = 1) -> Finished:
    return min((run(*command, threads=threads) for _ in range(repeats)), key=lambda finished: finished.seconds)
