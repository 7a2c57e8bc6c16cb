"""Hold the formula for F(k,n) against search alone, and list how far the search gets."""

import argparse
import time

from clearmind import Game
from clearmind.search.solver import solve
from clearmind.theory.formula import fewest_guesses


def reach(n: int, most_letters: int, seconds: float) -> tuple[int, float]:
    """The largest k up to which every cell is settled in time, and the slowest of those cells."""
    slowest = 0.0
    for k in range(1, most_letters + 1):
        start = time.perf_counter()
        found = solve(Game(k, n), search=True, theorems=False, time_limit=seconds)
        if found.interrupted:
            raise KeyboardInterrupt
        if found.value is None or not found.lower <= fewest_guesses(k, n) <= found.value:
            raise SystemExit(f"F({k},{n}): the formula disagrees with {found}")
        if not found.optimal or not found.basis.upper.startswith("search"):
            return k - 1, slowest
        slowest = max(slowest, time.perf_counter() - start)
    return most_letters, slowest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--letters", type=int, default=60, help="the largest k")
    parser.add_argument("--positions", type=int, default=9, help="the largest n")
    parser.add_argument("--seconds", type=float, default=5, help="the time limit per cell")
    options = parser.parse_args()
    solve(Game(5, 3), search=True)  # Load the kernels.
    for n in range(1, options.positions + 1):
        k, slowest = reach(n, options.letters, options.seconds)
        print(f"n = {n}: they agree for k = 1..{k}; slowest cell {slowest:.2f} s", flush=True)


if __name__ == "__main__":
    main()
