"""The worst-case search on constraints, whole process."""

import sys
import tempfile
from pathlib import Path

from timing import CLEARMIND, Timing, measure, report

TARGETS = [(9, 5, 2), (19, 5, 5), (11, 6, 10), (13, 7, 300)]
"""k, n, and the seconds allowed."""
MEMORY_TARGET = 4096
FURTHER = [
    ["-k", 19, "-n", 10, "--search"],
    ["-k", 1999, "-n", 5, "--search"],
    ["-k", 9, "-n", 5, "--no-theorems"],
    ["-k", 11, "-n", 6, "--no-theorems"],
    ["-k", 26, "-n", 5, "1-2-3-4-5:YBBYB"],
]


def solve(*options: object, repeat: int = 3, env: dict[str, str] | None = None) -> Timing:
    timing = measure([*CLEARMIND, "solve", *options, "--json"], repeat, env)
    if not timing.json["optimal"] or not timing.json["basis"]["upper"].startswith("search"):
        raise SystemExit(f"the search did not settle {options}: {timing.out}")
    return timing


def first_run() -> bool:
    with tempfile.TemporaryDirectory() as cache:
        timing = solve("-k", 9, "-n", 5, "--search", repeat=1, env={"NUMBA_CACHE_DIR": cache})
    if "Compiling" not in timing.err:
        raise SystemExit("the first run did not say that it was compiling")
    return report("first run, which compiles", timing, 30)


def export_and_verify() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "strategy.json")
        written = solve("-k", 11, "-n", 6, "--search", "--out", file, repeat=1)
        report("F(11,6) --search --out", written)
        timing = measure([*CLEARMIND, "verify", file, "--json"])
    if not timing.json["valid"] or timing.json["worst"] != written.json["value"]:
        raise SystemExit(f"the strategy was rejected: {timing.out}")
    return report("verify that strategy", timing, 30)


def main() -> None:
    met = [
        report("--help", measure([*CLEARMIND, "--help"], 5), 0.3),
        report("feedback", measure([*CLEARMIND, "feedback", "-k", 3, "-n", 2, 12, 21], 5), 0.3),
        first_run(),
    ]
    solve("-k", 9, "-n", 5, "--search", repeat=1)  # Warm the compile cache.
    for k, n, seconds in TARGETS:
        timing = solve("-k", k, "-n", n, "--search")
        met.append(report(f"F({k},{n}) = {timing.json['value']} --search", timing, seconds))
        if timing.peak_mib > MEMORY_TARGET:
            print(f"  target {MEMORY_TARGET} MiB: MISSED")
            met.append(False)
    for options in FURTHER:
        report(" ".join(map(str, options)), solve(*options, repeat=1))
    met.append(export_and_verify())
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
