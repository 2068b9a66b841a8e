"""DTMB 5415 at 50 drafts. We start from the closed hull and the peer from our STL of it, which it has already read."""

import json
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

import harness

DRAFTS = np.linspace(0.2, 10, 50)
VOLUME_ERROR = 5e-4  # at the design draft
MESH_TOLERANCES = 0.1 * 0.85 ** np.arange(30)  # m, from the coarsest


def coarsest_mesh(toolbox: ModuleType, config: Path, draft: float) -> tuple[Any, int]:
    """The peer's calculator on the first STL that is near enough in volume, and its number of triangles."""
    out = config.parent / "out"
    for tolerance in MESH_TOLERANCES:
        harness.run(harness.BATTEN, "run", config, "-o", out, "--set", "export.formats=[stl]",
                    "--set", f"export.mesh_tolerance={tolerance}", threads=None)
        volume = json.loads((out / "summary.json").read_text())["hydrostatics"]["volume"]
        hull = toolbox.Hull(str(out / "hull.stl"))
        calculator = toolbox.HydrostaticsCalculator(toolbox.Vessel(hull))
        if abs(calculator.from_draft(draft).volume / volume - 1) <= VOLUME_ERROR:
            return calculator, hull.num_triangles()
    raise SystemExit("no STL is near enough in volume")


def main() -> None:
    toolbox = harness.peer_module("hydrostatics", "navaltoolbox")
    hull = harness.reference_hull("hydrostatics", "dtmb5415")
    if not toolbox or not hull:
        return
    reference = json.loads((hull / "reference.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "hull.yaml"
        config.write_text(json.dumps({"hull": {key: reference[key] for key in ("lpp", "draft")},
                                      "offsets": {"file": str(hull.resolve() / "points.csv")}}))
        calculator, triangles = coarsest_mesh(toolbox, config, reference["draft"])
        ours = harness.run("build/bench_floating", config, 10, *DRAFTS).json()
    # We give one section area at each draft, so the peer is asked for its fewest that include the midship section.
    seconds, states = harness.best_of(3, lambda: [calculator.from_draft(draft, num_stations=3) for draft in DRAFTS])
    theirs = np.array([[s.volume, s.lcb, s.vcb, s.waterplane_area, s.bmt] for s in states])
    rows = np.array(ours["rows"])
    for name, gaps, scale in zip(("volume", "LCB", "KB", "waterplane area", "BMt"), (theirs - rows).T, rows.max(0)):
        harness.agree(name, np.abs(gaps).max() / scale, 10 * VOLUME_ERROR)
    harness.race("hydrostatics", "navaltoolbox", seconds, ours["table"])
    harness.figure("hydrostatics", "the peer's mesh", triangles, "triangles")
    harness.figure("hydrostatics", "our hull", ours["patches"], "patches")
    harness.figure("hydrostatics", "our set-up", 1000 * ours["set_up"], "ms")
    harness.figure("hydrostatics", "a heeled and trimmed plane", 1000 * ours["heeled_plane"], "ms")


main()
