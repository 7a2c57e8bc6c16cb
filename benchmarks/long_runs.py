"""Wordle's two long proofs, and how ranking its openers scales on a Dask cluster.

python benchmarks/long_runs.py ANSWERS GUESSES [proofs] [cluster]
"""

import json
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from subprocess import PIPE

from timing import CLEARMIND, measure, report


def stopping(ranking):
    """The longest that Ctrl-C takes, at a few moments of the run."""
    waits = []
    for moment in (1, 3, 9):
        with subprocess.Popen(list(map(str, ranking)), stdout=PIPE, stderr=PIPE) as process:
            time.sleep(moment)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
            assert json.loads(process.communicate()[0])["interrupted"]
            waits.append(time.perf_counter() - start)
    print(f"Ctrl-C stops within {max(waits):.2f} s; target 2 s")
    return max(waits) <= 2


def proofs(lists, ranking):
    worst = measure([*CLEARMIND, "solve", *lists, "--json"])
    met = report(f"worst case = {worst.json['value']}", worst, 300) and worst.json["optimal"]
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "openers.db")
        best = measure([*ranking, "--store", store])
        met &= report("best five openers", best, 3600) and best.json["optimal"]
        print(
            *[f"{opener['guess']} {opener['value']}" for opener in best.json["openers"]], sep=", "
        )
        report("the same on one thread, with no store", measure([*ranking, "--jobs", 1]))
        report("the same again, from the store", measure([*ranking, "--store", store]))
        with closing(sqlite3.connect(store)) as database:
            seconds = sorted(row[0] for row in database.execute("SELECT seconds FROM pieces"))
    print(
        f"{len(seconds):,} pieces, {sum(seconds):.0f} s in all; "
        f"median {seconds[len(seconds) // 2]:.3f} s, longest {seconds[-1]:.2f} s"
    )
    return stopping(ranking) and met


def cluster(_, ranking):
    from distributed import LocalCluster

    seconds = []
    for workers in (1, 2):
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=workers, **options) as local:
            run = measure([*ranking, "--scheduler", local.scheduler_address])
        report(f"best five openers, {workers} Dask worker(s)", run)
        seconds.append(run.seconds)
    print(f"speed-up from one worker to two: {seconds[0] / seconds[1]:.2f}x")
    return True


def main():
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    lists = ["--answers", sys.argv[1], "--guesses", sys.argv[2]]
    ranking = [*CLEARMIND, "openers", *lists, "--objective", "average", "--top", 5, "--json"]
    measure([*CLEARMIND, "solve", "-k", 2, "-n", 2, "--objective", "average"])  # Compile.
    parts = [
        part for part in (proofs, cluster) if part.__name__ in sys.argv[3:] or not sys.argv[3:]
    ]
    verdicts = [part(lists, ranking) for part in parts]
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
