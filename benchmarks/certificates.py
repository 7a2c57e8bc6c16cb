"""Writing and checking large certificates, whole process."""

import sys
import tempfile
from pathlib import Path

from timing import CLEARMIND, measure, report

LARGE = ["-k", 11, "-n", 6]
REFUTED = [["-k", 5, "-n", 3], ["-k", 17, "-n", 2], ["-k", 6, "-n", 3, "--rule", "pegs"]]


def write_and_check(
    game: list[object], options: list[object], file: Path, target: float | None
) -> bool:
    name = f"{' '.join(map(str, game))} {file.name}"
    report(f"solve {name}", measure([*CLEARMIND, "solve", *game, *options, file]))
    timing = measure([*CLEARMIND, "verify", file, *game, "--json"])
    if not timing.json["valid"]:
        raise SystemExit(f"{name}: {timing.json['reason']}")
    return report(f"verify {name}", timing, target)


def main() -> None:
    measure([*CLEARMIND, "solve", *REFUTED[-1]])  # Warm the compile cache.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = [
            write_and_check(LARGE, ["--out"], folder / file, 30) for file in ("s.json", "s.paths")
        ]
        met += [
            write_and_check(game, ["--refutation"], folder / "r.json", None) for game in REFUTED
        ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
