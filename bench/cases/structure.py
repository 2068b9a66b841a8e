"""Builds, rolls up and stores a cellular hull of 300,000 parts, and one a quarter as long for the growth."""

import json
import tempfile
from pathlib import Path

import harness

BEAM, DEPTH, BAY = 60, 30, 2
WANTED_PARTS = 300_000


def write_config(folder: Path, bays: int) -> Path:
    """A round-bilged hull with 9 decks, 11 girders and a web in each bay, and stiffeners that stop at each plate."""
    length = bays * BAY
    rule: dict[str, object] = {"spacing": 0.7, "first": 0.05, "profile": "L 150x75x9x12", "slots": "none"}
    config: dict[str, object] = {
        "hull": {"lpp": length, "beam": BEAM, "depth": DEPTH, "draft": 20},
        "form": {"cb": 0.85},
        "export": {"formats": []},
        "structure": {
            "soundings": 5,
            "bulkheads": [{"name": "web", "x": BAY, "count": bays - 1, "spacing": BAY}],
            "longitudinal_bulkheads": [{"name": "girder", "y": -25, "count": 11, "spacing": 5}],
            "decks": [{"name": "flat", "z": 3, "count": 9, "spacing": 3}],
            "stiffeners": [dict(rule, plate=["web-*", "flat-*"], across="y"),
                           dict(rule, plate=["girder-*", "shell"], across="z")],
            "blocks": {"x": list(range(10 * BAY + 1, length - BAY, 10 * BAY)), "y": [2.5], "z": [10, 20]},
        },
    }
    path = folder / "ship.yaml"
    path.write_text(json.dumps(config))
    return path


def measure(bays: int) -> tuple[int, harness.Finished]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        done = harness.run(harness.BATTEN, "run", write_config(folder, bays), "-o", folder / "out", "--quiet")
        summary = json.loads((folder / "out/summary.json").read_text())
    if any("compartments hold" in str(line) for line in summary["warnings"]):
        raise SystemExit(f"the compartments do not add up: {summary['warnings']}")
    return summary["structure"]["parts"], done


def main() -> None:
    (few, small), (many, large) = measure(33), measure(132)
    if many < WANTED_PARTS:
        raise SystemExit(f"only {many} parts")
    harness.figure("structure", "parts", many, "parts")
    harness.figure("structure", "time to build, roll up and store them", large.seconds, "s")
    harness.figure("structure", "processor time for that", large.cpu_seconds, "s")
    harness.figure("structure", "peak memory", large.peak_mb, "MB")
    harness.figure("structure", f"processor time a part, against {few} parts",
                   large.cpu_seconds / many / (small.cpu_seconds / few), "x")
    harness.figure("structure", f"memory a part, against {few} parts",
                   large.peak_mb / many / (small.peak_mb / few), "x")


main()
