"""What the lines plan and the report add to a run of KCS, and how well its body.dat makes the hull again."""
import json
import tempfile
from pathlib import Path
from typing import Any

import harness

REPEATS = 3


def run(source: Path, folder: Path, formats: str) -> Any:
    harness.run(harness.BATTEN, "run", source, "-o", folder, "--force", "--set", "hull={lpp: 230, draft: 10.8}",
                "--set", f"export.formats=[{formats}]")
    return json.loads((folder / "summary.json").read_text())


def least_seconds(summaries: list[Any], stage: str) -> float:
    return min(row["seconds"] for summary in summaries for row in summary["stages"] if row["name"] == stage)


def main() -> None:
    hull = harness.reference_hull("report", "kcs")
    if not hull:
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "kcs")
        bare = [run(hull / "points.csv", folder, "") for _ in range(REPEATS)]
        drawn = [run(hull / "points.csv", folder, "lines, report") for _ in range(REPEATS)]
        again = run(folder / "body.dat", Path(scratch, "again"), "")
        added = least_seconds(drawn, "export") - least_seconds(bare, "export")
        change = again["hydrostatics"]["volume"] / drawn[0]["hydrostatics"]["volume"] - 1
        harness.figure("report", "KCS, cutting the lines", least_seconds(bare + drawn, "intersect"), "s")
        harness.figure("report", "KCS, drawing the plan and the report", added, "s")
        harness.figure("report", "KCS, report.html", (folder / "report.html").stat().st_size / 1e6, "MB")
        harness.figure("report", "KCS, change of volume through body.dat", 100 * abs(change), "%")


if __name__ == "__main__":
    main()
