"""How the time and memory of a whole run grow with ten times the offsets of one hull."""

import json
import tempfile
from pathlib import Path

import numpy as np

import harness

LENGTH, BEAM, DEPTH = 120, 20, 10
STATIONS, POINTS = 100, 100


def write_offsets(path: Path, stations: int, points: int) -> float:
    """A hull with elliptic sections and a transom, to the micrometre. Returns its volume."""
    x, angle = np.meshgrid(np.linspace(0, LENGTH, stations), np.linspace(0, np.pi / 2, points), indexing="ij")
    start = 0.3
    half_breadth = BEAM / 2 * np.sin(start + (np.pi - start) * x / LENGTH)
    offsets = np.stack([x, half_breadth * np.sin(angle), DEPTH * (1 - np.cos(angle))], axis=-1)
    np.savetxt(path, offsets.reshape(-1, 3), "%.6f", ",", header="x,y,z", comments="")
    return np.pi / 4 * BEAM * DEPTH * LENGTH * (1 + np.cos(start)) / (np.pi - start)


def measure(stations: int, points: int) -> harness.Finished:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        exact = write_offsets(folder / "offsets.csv", stations, points)
        done = harness.best_run(3, harness.BATTEN, "run", folder / "offsets.csv", "-o", folder / "out", "--force",
                                "--set", f"hull.draft={DEPTH}", "--set", "export.formats=[stl, step, iges]")
        volume = json.loads((folder / "out/summary.json").read_text())["hydrostatics"]["volume"]
    harness.agree("volume", volume / exact - 1, 1e-3)
    return done


def main() -> None:
    base = measure(STATIONS, POINTS)
    for label, grown in (("stations", measure(10 * STATIONS, POINTS)), ("points", measure(STATIONS, 10 * POINTS))):
        harness.figure("growth", f"time with ten times the {label}", grown.seconds / base.seconds, "x")
        harness.figure("growth", f"memory with ten times the {label}", grown.peak_mb / base.peak_mb, "x")


main()
