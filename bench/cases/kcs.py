"""KCS from its 23,901 offsets to 20 drafts, STL, STEP and IGES."""

import json
import tempfile
from pathlib import Path

import harness


def main() -> None:
    hull = harness.reference_hull("kcs", "kcs")
    if not hull:
        return
    reference = json.loads((hull / "reference.json").read_text())
    drafts = [round(reference["draft"] * k / 16, 4) for k in range(1, 21)]
    with tempfile.TemporaryDirectory() as out:
        for threads, label in ((None, "all cores"), (1, "one thread")):
            done = harness.best_run(3, harness.BATTEN, "run", hull / "points.csv", "-o", out, "--force",
                                    "--set", f"hull.lpp={reference['lpp']}",
                                    "--set", f"hull.draft={reference['draft']}",
                                    "--set", f"hydrostatics.drafts={drafts}",
                                    "--set", "export.formats=[stl, step, iges]", threads=threads)
            harness.figure("kcs", f"time, {label}", done.seconds, "s")
            harness.figure("kcs", f"peak memory, {label}", done.peak_mb, "MB")
        low, high = reference["expect"]["volume"]
        volume = json.loads((Path(out) / "summary.json").read_text())["hydrostatics"]["volume"]
        harness.agree("volume", volume - (low + high) / 2, (high - low) / 2)


main()
