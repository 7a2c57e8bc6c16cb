"""Finding the best guesses of one state, a guess per thread."""

from __future__ import annotations

import threading
from bisect import insort
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from clearmind.search.control import Control
from clearmind.search.lists.engine import State
from clearmind.search.lists.kernels.constants import INFINITE
from clearmind.search.lists.worker import Ranking, Worker


class Leader(NamedTuple):
    """A guess whose cost is known. Of equal costs the earlier rank is better."""

    cost: int
    rank: int
    column: int


class Contest:
    """The `top` cheapest of the ranked guesses, among those that cost less than `beta`.

    A guess is searched only as far as it could displace a leader. Ties go by rank and not by who
    finished first, so the leaders do not depend on the number of threads.
    """

    def __init__(self, state: State, ranking: Ranking, beta: int = INFINITE, top: int = 1) -> None:
        self.state, self.columns, self.top = state, ranking.columns, top
        self.bounds = list(ranking.bounds)
        """Per rank, the best lower bound proved."""
        self.leaders: list[Leader] = []
        self.settled = 0
        """How many guesses need no more work."""
        self._beta = beta
        self._next = 0
        self._open: dict[int, list[Worker]] = {}
        self._lock = threading.Lock()

    @property
    def finished(self) -> bool:
        """Whether the leaders are proved best."""
        return self.settled == len(self.columns)

    @property
    def lower(self) -> int:
        """No guess costs less, unless every guess costs `beta` or more."""
        return min([self._beta, *self.bounds])

    def run(
        self, workers: Sequence[Worker], control: Control, status: Callable[[], str] | None = None
    ) -> None:
        """Search until finished or stopped, a thread per worker."""
        engine = workers[0].engine
        alive = np.ones(engine.width, engine.lane)
        control.run(*[partial(self.work, worker, alive) for worker in workers], status=status)

    def work(self, worker: Worker, alive: np.ndarray | None = None) -> None:
        """Search on the calling thread until no guess is left or the worker is stopped."""
        alive = worker.enter(self.state, alive)
        while (piece := self._take(worker)) is not None:
            rank, beta = piece
            column = self.columns[rank]
            cost = worker.cost(column, beta) if alive[column] else INFINITE
            self._finish(worker, rank, beta, cost)

    def _beta_for(self, rank: int) -> int:
        if len(self.leaders) < self.top:
            return self._beta
        last = self.leaders[-1]
        return last.cost + (rank < last.rank)

    def _take(self, worker: Worker) -> tuple[int, int] | None:
        """The next rank for this worker, with the cost that it has to beat."""
        with self._lock:
            worker.halt(False)
            if worker.halted:
                return None
            # Until there are leaders to beat, a second guess would be searched in full for nothing.
            while self._next < len(self.columns) and (
                len(self.leaders) == self.top or len(self.leaders) + len(self._open) < self.top
            ):
                rank, self._next = self._next, self._next + 1
                if self.bounds[rank] < self._beta_for(rank):
                    self._open[rank] = []
                    break
                self.settled += 1
            if not self._open:
                return None
            rank = min(self._open, key=lambda open_rank: len(self._open[open_rank]))
            self._open[rank].append(worker)
            return rank, self._beta_for(rank)

    def _finish(self, worker: Worker, rank: int, beta: int, cost: int) -> None:
        with self._lock:
            self.bounds[rank] = max(self.bounds[rank], cost)
            if rank not in self._open:
                return
            self._open[rank].remove(worker)
            if cost < beta and not worker.halted:
                insort(self.leaders, Leader(cost, rank, self.columns[rank]))
                del self.leaders[self.top :]
                self._close(rank)
            for beaten in [r for r in self._open if self.bounds[r] >= self._beta_for(r)]:
                self._close(beaten)

    def _close(self, rank: int) -> None:
        self.settled += 1
        for worker in self._open.pop(rank):
            worker.halt()
