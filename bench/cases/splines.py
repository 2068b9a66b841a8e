"""The races basis, grid, scattered and fit, and each kernel's share of what one core can do."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import harness

NET = (128, 64)
SIDE, RANDOM, LENGTH, DEGREE = 512, 100_000, 100, 3
ROUNDING = 1e-9  # of a value or derivative whose size is about LENGTH

# Additions, multiplications, divisions and roots for a sample, counted in the source.
BASIS_FLOPS = 45
SCATTERED_FLOPS = 2 * BASIS_FLOPS + 12 * (16 + 6) + 19
GRID_FLOPS = 12 * 6 + 19 + 3 * 16 * NET[0] / SIDE
SWEEP_FLOPS = 3 * 13 + 3  # a point, an iteration and a direction
QUADRATURE_FLOPS = 3 * 8 * 8 + 5 * 12 * 10 + 25 * (3 * 16 + 9 + 4 + 7 + 3 * 19)  # a patch


def largest(gaps: np.ndarray) -> float:
    return float(np.max(np.abs(gaps)))


def with_unit_normals(jets: np.ndarray, normals: np.ndarray) -> np.ndarray:
    """A peer's points, derivatives and Su x Sv, in our layout. The peers are not charged for scaling the normals."""
    unit = -normals / np.linalg.norm(normals, axis=-1, keepdims=True)
    return np.moveaxis(np.concatenate([jets, unit], axis=-1), -1, 0)


class Answers:
    """What build/bench_splines has left in a folder."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self.seconds = harness.run("build/bench_splines", folder).json()

    def read(self, name: str, *shape: int) -> np.ndarray:
        return np.fromfile(self.folder / name).reshape(shape or -1)

    def net(self, name: str) -> np.ndarray:
        return np.ascontiguousarray(np.moveaxis(self.read(name, 3, *NET), 0, -1))


def race_sisl(found: Answers) -> None:
    if "sisl_basis" not in found.seconds:
        harness.missing("basis, grid, scattered and fit", "SISL")
        return
    read = found.read
    harness.agree("basis", largest(read("sisl_basis", RANDOM, 4, 2).T - read("basis", 2, 4, RANDOM)), ROUNDING)
    grid = with_unit_normals(read("sisl_grid", SIDE, SIDE, 9), read("sisl_grid_normals", SIDE, SIDE, 3))
    harness.agree("grid", largest(grid.swapaxes(1, 2) - read("grid", 12, SIDE, SIDE)), ROUNDING)
    scattered = with_unit_normals(read("sisl_scattered", RANDOM, 9), read("sisl_scattered_normals", RANDOM, 3))
    harness.agree("scattered", largest(scattered - read("scattered", 12, RANDOM)), ROUNDING)
    for axis in "uv":
        harness.agree("knots", largest(read(f"sisl_knots_{axis}") - read(f"knots_{axis}")), ROUNDING)
    # A miss of the points grows at most about tenfold in the control points.
    harness.agree("fit", largest(read("sisl_fit", NET[1], NET[0], 3).swapaxes(0, 1) - found.net("fit")), 1e-8 * LENGTH)
    for name, routine in (("basis", "s1220"), ("grid", "s1506"), ("scattered", "s1421"), ("fit", "s1537")):
        harness.race(name, f"SISL {routine}", found.seconds[f"sisl_{name}"], found.seconds[name])


def race_scipy(found: Answers, interpolate: Any) -> None:
    knots_u, knots_v, even, points = found.read("knots_u"), found.read("knots_v"), found.read("even"), found.net("net")
    u, v = found.read("net_u"), found.read("net_v")

    def evaluate(net: np.ndarray, at_u: np.ndarray, at_v: np.ndarray) -> tuple[np.ndarray, ...]:
        rows = interpolate.BSpline(knots_v, net, DEGREE, axis=1)
        columns, slopes = (interpolate.BSpline(knots_u, rows(at_v, nu), DEGREE) for nu in (0, 1))
        point, along_u, along_v = columns(at_u), columns(at_u, 1), slopes(at_u)
        return point, along_u, along_v, np.cross(along_u, along_v)

    def fit() -> np.ndarray:
        lines = interpolate.make_interp_spline(u, points, DEGREE, check_finite=False)
        return interpolate.make_interp_spline(v, lines.c, DEGREE, axis=1, check_finite=False).c

    seconds, (*jets, normals) = harness.best_of(10, lambda: evaluate(points, even, even))
    grid = with_unit_normals(np.concatenate(jets, axis=-1), normals)
    harness.agree("grid", largest(grid - found.read("grid", 12, SIDE, SIDE)), ROUNDING)
    harness.race("grid", "SciPy BSpline", seconds, found.seconds["grid"])
    seconds, net = harness.best_of(100, fit)
    harness.agree("fit", largest(net.swapaxes(0, 1) - found.net("fit")), 1e-8 * LENGTH)
    misses = np.linalg.norm(evaluate(found.net("fit"), u, v)[0] - points, axis=-1)
    harness.agree("fit through the points", largest(misses), 1e-9 * LENGTH)
    harness.race("fit", "SciPy make_interp_spline", seconds, found.seconds["fit"])


def report_shares(seconds: dict[str, float]) -> None:
    written = {"basis": RANDOM * (8 * 8 + 4), "grid": SIDE * SIDE * 12 * 8, "scattered": RANDOM * 12 * 8}
    limits = harness.run("build/bench_limits", *written.values()).json()
    harness.figure("limits", f"multiply-adds of one core, {limits['level']}", limits["flops"] / 1e9, "Gflop/s")
    sweeps = 2 * NET[0] * NET[1] * (seconds["full_fit_iterations"] + 1)
    flops = {"basis": RANDOM * BASIS_FLOPS, "grid": SIDE * SIDE * GRID_FLOPS, "scattered": RANDOM * SCATTERED_FLOPS,
             "full_fit": sweeps * SWEEP_FLOPS, "quadrature": QUADRATURE_FLOPS}
    for name, count in flops.items():
        harness.figure("limits", f"{name.removeprefix('full_')}: share of that",
                       100 * count / seconds[name] / limits["flops"], "%")
    for (name, size), rate in zip(written.items(), limits["bytes_per_second"]):
        harness.figure("limits", f"{name}: share of memset on its {size / 1e6:.0f} MB ({rate / 1e9:.0f} GB/s)",
                       100 * size / seconds[name] / rate, "%")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        found = Answers(folder)
        race_sisl(found)
        interpolate = harness.peer_module("grid and fit", "scipy.interpolate")
        if interpolate:
            race_scipy(found, interpolate)
        report_shares(found.seconds)


main()
