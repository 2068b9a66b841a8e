"""DTMB 5415's free-trim GZ at 19 angles. We start from the closed hull, and the peer from an STL that it has read.

The peer's own solver stays about 5 mm off on any mesh, so equal accuracy is taken as 10 mm from the curve of the
default fit. Each side gets the coarsest of the same tolerances that meets it: the peer for its mesh, we for our fit.
Plain clipping of a fine STL, at our waterplanes, is the referee."""

import json
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

import harness

HEELS = np.arange(0, 91, 5.0)
COMPARED = HEELS <= 80  # beyond this the peer cannot lower its draft enough
PUBLISHED = (HEELS >= 5) & (HEELS <= 60)
AGREEMENT = 0.01  # m
TOLERANCES = 0.1 * 0.7 ** np.arange(12)  # m
FINE = 0.001  # m of mesh tolerance
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def peer_curve(toolbox: ModuleType, config: Path, tolerance: float) -> tuple[float, Any, Any]:
    """The peer's seconds, its rows of heel, draft, trim and GZ, and its vessel."""
    out = config.parent / "out"
    harness.run(harness.BATTEN, "run", config, "-o", out, "--set", "export.formats=[stl]",
                "--set", f"export.mesh_tolerance={tolerance}", threads=None)
    load = json.loads((out / "summary.json").read_text())["stability"]
    vessel = toolbox.Vessel(toolbox.Hull(str(out / "hull.stl")))
    calculator = toolbox.StabilityCalculator(vessel, 1025.0)
    seconds, curve = harness.best_of(
        2, lambda: calculator.gz_curve(1000 * load["displacement"], (load["lcg"], 0.0, load["kg"]), list(HEELS)))
    return seconds, np.array(curve.points()), vessel


def coarse_race(config: Path, levers: Any) -> tuple[float, float, float]:
    """Our seconds, fit tolerance and gap in GZ, on the coarsest fit that agrees with the levers."""
    coarse = config.with_name("coarse.yaml")
    for tolerance in TOLERANCES:
        coarse.write_text(json.dumps({**json.loads(config.read_text()), "fit": {"tolerance": tolerance}}))
        ours = harness.run("build/bench_gz", coarse).json()
        gap = np.abs(ours["gz"] - levers).max()
        if gap <= AGREEMENT:
            break
    return ours["seconds"], tolerance, gap


def clipped_kn(triangles: Any, lpp: float, heel: float, draft: float, trim: float) -> float:
    """KN of a mesh under one of our waterplanes, from tetrahedra with their apex on the water."""
    angle = np.radians(heel)
    pitch = np.arctan(trim / lpp * np.cos(angle)) if heel < 90 else np.arcsin(trim / lpp)
    up = np.array([np.sin(pitch), np.cos(pitch) * np.sin(angle), np.cos(pitch) * np.cos(angle)])
    port = np.array([0, np.cos(angle), -np.sin(angle)])
    points = triangles @ np.array([np.cross(port, up), port, up]).T
    points[:, :, 2] -= up[0] * lpp / 2 + draft * (up[2] if heel < 90 else 1)
    wet = points[:, :, 2] < 0
    pieces, signs = [points[wet.sum(1) >= 2]], [1]
    for count, sign in ((1, 1), (2, -1)):  # a lone wet corner is added, and a lone dry one is taken off
        rows = wet.sum(1) == count
        order = ((wet[rows] == (count == 1)).argmax(1)[:, None] + np.arange(3)) % 3
        tips = np.take_along_axis(points[rows], order[:, :, None], 1)
        apex, base = tips[:, :1], tips[:, 1:]
        tips[:, 1:] = apex + (base - apex) * (apex[:, :, 2:] / (apex[:, :, 2:] - base[:, :, 2:]))
        pieces.append(tips)
        signs.append(sign)
    volumes = np.concatenate([sign * np.linalg.det(piece) for piece, sign in zip(pieces, signs)])
    return float(-(volumes * np.concatenate(pieces)[:, :, 1].sum(1) / 4).sum() / volumes.sum())


def main() -> None:
    toolbox = harness.peer_module("gz", "navaltoolbox")
    hull = harness.reference_hull("gz", "dtmb5415")
    if not toolbox or not hull:
        return
    reference = json.loads((hull / "reference.json").read_text())
    load = {key: reference["gz"][key] for key in ("displacement", "kg")}
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "hull.yaml"
        config.write_text(json.dumps({"hull": {key: reference[key] for key in ("lpp", "draft")},
                                      "offsets": {"file": str(hull.resolve() / "points.csv")},
                                      "stability": {**load, "heels": list(HEELS)}}))
        ours = harness.run("build/bench_gz", config).json()
        levers = np.array(ours["gz"])
        _, fine, vessel = peer_curve(toolbox, config, FINE)
        triangles = np.fromfile(config.parent / "out/hull.stl", RECORD, offset=84)["corners"].astype(float)
        table = np.loadtxt(config.parent / "out/gz.csv", delimiter=",", skiprows=1)
        our_seconds, our_tolerance, our_gap = coarse_race(config, levers)
        for tolerance in TOLERANCES:
            seconds, theirs, _ = peer_curve(toolbox, config, tolerance)
            if np.abs(theirs[:, 3] - levers)[COMPARED].max() <= AGREEMENT:
                break
    harness.agree("GZ", np.abs(theirs[:, 3] - levers)[COMPARED].max(), AGREEMENT)
    harness.agree("GZ of the coarse fit", our_gap, AGREEMENT)
    harness.race("gz", "navaltoolbox", seconds, our_seconds)
    harness.race("gz-default-fit", "navaltoolbox", seconds, ours["seconds"])
    clipped = [clipped_kn(triangles, reference["lpp"], heel, draft, trim) - kn for heel, _, kn, draft, trim in table]
    afloat = toolbox.HydrostaticsCalculator(vessel, 1025.0).from_draft(fine[0, 1]).volume * 1.025
    for what, gaps in (("the published curve, 5 to 60 degrees", levers[PUBLISHED] - reference["gz"]["published"]),
                       ("the peer on a 1 mm mesh, 5 to 60 degrees", (fine[:, 3] - levers)[PUBLISHED]),
                       ("the peer on a 1 mm mesh, 0 to 90 degrees", fine[:, 3] - levers),
                       ("plain clipping of that mesh, 0 to 90 degrees", clipped)):
        harness.figure("gz", f"greatest gap to {what}", 1000 * np.abs(gaps).max(), "mm")
    harness.figure("gz", "the peer's excess displacement, upright", 100 * (afloat / load["displacement"] - 1), "%")
    harness.figure("gz", "the peer's mesh tolerance in the race", 1000 * tolerance, "mm")
    harness.figure("gz", "our fit's tolerance in the race", 1000 * our_tolerance, "mm")
    harness.figure("gz", "our gap to the default fit in the race", 1000 * our_gap, "mm")


main()
