"""Blends on real hulls against OpenCASCADE's fillet, on the same faces and edges, each on one thread.

Our time is the whole blend stage, with its checks; theirs is the fillet alone. They blend both sides, as they must.
"""

import json
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import h5py  # type: ignore
import harness

PATIENCE = 60  # seconds for one fillet
RUN_OUT_VOLUME = 2  # radii cubed: 1.53 on a square edge, for both sides
FIN = "[{name: fin, root: [10, 0, 0.1], tip: [9.3, 0, -1.8], chord: 2.4, tip_chord: 1.5}]"


@dataclass
class Case:
    hull: str
    edge: str
    radii: list[float]
    appendages: str = "[]"


CASES = [
    Case("pias-barge", "chine-1", [0.1, 0.5, 1.5]),
    Case("g5-planing", "chine-1", [0.02, 0.05, 0.15]),
    Case("s60-cb60", "deck", [0.05, 0.2, 0.6]),
    Case("pdstrip-yacht", "fin", [0.02, 0.05, 0.15], FIN),
]

# Picks each edge whose two ends, mirrored to port, are those of a named edge and which is not in the centre plane.
# The piece of a chine that climbs a step is left out, as batten leaves it.
SCRIPT = """
pload MODELING DATAEXCHANGE
stepread {step} hull *
set picked {{}}
foreach edge [explode hull_1 e] {{
    mkcurve curve $edge
    bounds curve from to
    set ends {{}}
    foreach t {{from (from+to)/2 to}} {{
        cvalue curve $t x y z
        lappend ends [dval x] [expr abs([dval y])] [dval z]
    }}
    lassign $ends ax ay az mx my mz bx by bz
    foreach {{px py pz qx qy qz}} {{{ends}}} {{
        set miss [expr abs($ax-$px) + abs($ay-$py) + abs($az-$pz) + abs($bx-$qx) + abs($by-$qy) + abs($bz-$qz)]
        if {{$miss < 0.5 && $my > 0.01 && 4 * abs($px-$qx) > abs($pz-$qz)}} {{ lappend picked {radius} $edge; break }}
    }}
}}
puts "picked [expr [llength $picked] / 2]"
flush stdout
set start [clock microseconds]
set failed [catch {{blend rounded hull_1 {{*}}$picked}}]
puts "took [expr [clock microseconds] - $start]"
if {{!$failed && [isdraw rounded]}} {{
    puts [checkshape rounded]
    puts [vprops hull_1 1e-7]
    puts [vprops rounded 1e-7]
}}
"""


def edge_ends(archive: Path, group: str, name: str) -> str:
    """The ends of the named edges in millimetres, both ways round."""
    with h5py.File(archive) as file:
        hull = file[group]["hull"]
        points = list(zip(*(1000 * hull["vertices"][axis][:] for axis in "xyz")))
        edges = zip(hull["edges/name"][:], hull["edges/from"][:], hull["edges/to"][:])
        pairs = [(points[a], points[b]) for label, a, b in edges if label.decode() == name]
    return " ".join(str(value) for a, b in pairs for value in (*a, *b, *b, *a))


def their_fillet(step: Path, ends: str, radius: float) -> Optional[tuple[float, float]]:
    """Seconds and the change of volume, if the result is a valid solid."""
    script = step.with_suffix(".tcl")
    script.write_text(SCRIPT.format(step=step, ends=ends, radius=1000 * radius))
    try:
        said = subprocess.run(["occt-draw", "-b", "-f", str(script)], capture_output=True, timeout=PATIENCE).stdout
    except subprocess.TimeoutExpired as late:
        said = late.stdout or b""
    text = said.decode(errors="replace")
    if not re.search(r"picked [1-9]", text):
        raise SystemExit(f"OpenCASCADE found none of the edges in {step}: {text[-500:]}")
    took, volumes = re.search(r"took (\d+)", text), re.findall(r"Mass :\s*(\S+)", text)
    if not took or "seems to be valid" not in text or len(volumes) != 2:
        return None
    return int(took[1]) / 1e6, (float(volumes[1]) - float(volumes[0])) / 1e9


def our_blend(command: list[object], out: Path, edge: str, radius: float) -> Optional[tuple[float, float, float]]:
    """Seconds, the change of volume, and the most that its run-outs leave, where their fillet keeps its radius."""
    times = []
    for _ in range(3):
        words = [*command, "--until", "blend", "--set", f"blends=[{{edge: {edge}, radius: {radius}}}]"]
        if subprocess.run([*map(str, words), "--threads", "1"], capture_output=True).returncode:
            return None
        summary = json.loads((out / "summary.json").read_text())
        times += [stage["seconds"] for stage in summary["stages"] if stage["name"] == "blend"]
    blend = summary["blends"][0]
    return min(times), blend["volume_change"], blend["run_outs"] * RUN_OUT_VOLUME * radius**3


def compare(case: Case, folder: Path, out: Path) -> None:
    name = f"blend {case.hull}"
    command: list[object] = [harness.BATTEN, "run", folder / "points.csv", "--force",
                             "--set", f"appendages={case.appendages}", "--set", "export.formats=[step]"]
    harness.run(*command, "-o", out / "sharp")
    ends = edge_ends(out / "sharp/hull.h5", "fit" if case.appendages == "[]" else "blend", case.edge)
    volume = json.loads((out / "sharp/summary.json").read_text())["hydrostatics"]["volume"]
    ours = [our_blend([*command, "-o", out / "round"], out / "round", case.edge, radius) for radius in case.radii]
    theirs = [their_fillet(out / "sharp/hull.step", ends, radius) for radius in case.radii]
    for who, failures in (("batten", ours.count(None)), ("OpenCASCADE", theirs.count(None))):
        harness.figure(name, f"valid blends by {who}", len(case.radii) - failures, f"of {len(case.radii)}")
    if any(ours):
        harness.figure(name, "slowest blend", max(result[0] for result in ours if result), "s")
    both = [(a, b) for a, b in zip(ours, theirs) if a and b]
    for a, b in both:
        harness.agree(f"{name}, change of volume", a[1] - b[1], 0.01 * abs(a[1]) + 1e-5 * volume + a[2])
    if both:
        harness.race(name, "OpenCASCADE", sum(b[0] for _, b in both), sum(a[0] for a, _ in both))


def main() -> None:
    if not shutil.which("occt-draw"):
        harness.missing("blend", "occt-draw")
        return
    for case in CASES:
        folder = harness.reference_hull(f"blend {case.hull}", case.hull)
        if folder:
            with tempfile.TemporaryDirectory() as out:
                compare(case, folder, Path(out))


main()
