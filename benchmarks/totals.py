"""Optimal Clear Mastermind totals, whole process.

python benchmarks/totals.py [K,N ...]
"""

import sys
import tempfile

from timing import CLEARMIND, measure, report

TARGETS = [(10, 4), (6, 5)]
MEMORY = 16_384

sizes = [tuple(map(int, size.split(","))) for size in sys.argv[1:]] or TARGETS
command = [*CLEARMIND, "solve", "--objective", "average", "--memory", MEMORY, "--json"]
with tempfile.TemporaryDirectory() as cache:
    cold = measure([*command, "-k", 2, "-n", 2], env={"NUMBA_CACHE_DIR": cache})
met = report("first run, which compiles", cold, 30)
for n in (2, 6):  # Warm the cache for both sizes of cell.
    measure([*command, "-k", 2, "-n", n])
for k, n in sizes:
    run = measure([*command, "-k", k, "-n", n])
    name = f"({k},{n}) = {run.json['value']}, first {run.json['guess']}"
    met &= report(name, run, 600 if (k, n) in TARGETS else None) and run.json["optimal"]
sys.exit(not met)
