"""How much work runs at once, and the kernels that searches wait for."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from starlette.exceptions import HTTPException

from clearmind.rules.game import Game
from clearmind.search.solver import solve
from clearmind.web import limits

_RETRY = {"Retry-After": "1"}


class Capacity:
    """Work past the caps is refused, not queued, so that every request keeps to its budget."""

    def __init__(self) -> None:
        self.ready = threading.Event()
        """Set once the kernels are loaded."""
        self._searches = threading.Semaphore(limits.MAX_SEARCHES)
        self._others = threading.Semaphore(limits.MAX_OTHER_WORK)

    def warm_up(self) -> None:
        """Load the kernels, which the first run on a machine has to compile."""
        try:
            solve(Game(4, 3), search=True, theorems=False, jobs=1, memory=limits.SEARCH_MEMORY)
            for positions in (3, 6):  # Feedback of one byte, and of two.
                solve(Game(2, positions), objective="average", jobs=1, memory=limits.SEARCH_MEMORY)
        finally:
            self.ready.set()

    @contextmanager
    def work(self, *, search: bool = False, slow: bool = False) -> Iterator[None]:
        """Hold a place. Work that is `slow` counts as a search, but needs no kernels."""
        if search and not self.ready.is_set():
            raise HTTPException(503, "the search kernels are still loading; try again", _RETRY)
        places, busy = self._others, f"{limits.MAX_OTHER_WORK} requests"
        if search or slow:
            places, busy = self._searches, f"{limits.MAX_SEARCHES} searches"
        if not places.acquire(blocking=False):
            raise HTTPException(429, f"{busy} are running, which is the limit; try again", _RETRY)
        try:
            yield
        finally:
            places.release()
