"""Runs the cases, writes build/bench.json and build/bench-figures.json, and prints both as Markdown tables.
With --docs it runs all cases and puts those tables in docs/performance.md."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import harness

Row = dict[str, Any]
CASES = Path("bench/cases")
PAGE, START, END = Path("docs/performance.md"), "<!-- figures -->\n", "<!-- end of figures -->\n"
ONE_THREAD = {name: "1" for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS")}


def run_case(name: str) -> tuple[list[Row], bool]:
    print(f"Running {name}", file=sys.stderr)
    environment = dict(os.environ, PYTHONPATH="bench", PYTHONSAFEPATH="1", **ONE_THREAD)
    done = subprocess.run([sys.executable, CASES / f"{name}.py"], env=environment, stdout=subprocess.PIPE, text=True)
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")], done.returncode == 0


def rounded(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def table(header: list[str], rows: list[list[str]]) -> str:
    widths = [max(len(row[k]) for row in [header, *rows]) for k in range(len(header))]
    lines = ["| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |\n"
             for row in [header, ["-" * width for width in widths], *rows]]
    return "\n" + "".join(lines) if rows else ""


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text()
    found = [re.search(rf"^{key}\s*: (.*)", info, re.MULTILINE) for key in ("model name", "cpu family")]
    name, family = (match[1] if match else "unknown" for match in found)
    level = harness.run("build/bench_limits").json()["level"]
    return f"Measured on {len(os.sched_getaffinity(0))} cores of {name} (family {family}), with the {level} kernels.\n"


def refresh_page(report: str) -> None:
    before, rest = PAGE.read_text().split(START)
    PAGE.write_text(f"{before}{START}\n{report}\n{END}{rest.split(END)[1]}")


def milliseconds(row: Row, key: str) -> str:
    return rounded(1000 * row[key]) if key in row else ""


def main(arguments: list[str]) -> int:
    names = [] if arguments == ["--docs"] else arguments
    known = sorted(path.stem for path in CASES.glob("*.py"))
    if set(names) - set(known):
        print(f"Usage: ./dev bench [--docs | CASE...]\nThe cases are: {' '.join(known)}", file=sys.stderr)
        return 2
    results = {name: run_case(name) for name in names or known}
    rows = [row for found, _ in results.values() for row in found]
    races = [row for row in rows if "ratio" in row]
    names_in_order = [row["name"] for row in races]
    races.sort(key=lambda row: names_in_order.index(row["name"]))
    figures = [row for row in rows if "figure" in row]
    ratios = [{key: row[key] for key in ("name", "peer", "ratio")} for row in races]
    Path("build/bench.json").write_text(json.dumps(ratios, indent=1) + "\n")
    Path("build/bench-figures.json").write_text(json.dumps(figures, indent=1) + "\n")
    report = machine()
    report += table(["Race", "Peer", "Theirs, ms", "Ours, ms", "Ratio"],
                    [[r["name"], r["peer"], milliseconds(r, "theirs"), milliseconds(r, "ours"), rounded(r["ratio"])]
                     for r in races])
    report += table(["Case", "Figure", "Value", "Unit"],
                    [[r["name"], r["figure"], rounded(r["value"]), r["unit"]] for r in figures])
    print(f"\n{report}", end="")
    for row in rows:
        if "missing" in row:
            print(f"Missing for {row['name']}: {row['missing']}", file=sys.stderr)
    failed = [name for name, (_, passed) in results.items() if not passed]
    if failed:
        print(f"Failed: {' '.join(failed)}", file=sys.stderr)
    elif arguments == ["--docs"]:
        refresh_page(report)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
