"""Solving a problem on explicit lists, with bounds at any time."""

from __future__ import annotations

import math
from functools import partial

from clearmind.certificate.strategy import Strategy
from clearmind.search.control import Control
from clearmind.search.lists.contest import Contest
from clearmind.search.lists.engine import Engine, State, engine_for
from clearmind.search.lists.kernels.constants import INFINITE
from clearmind.search.lists.plans import Plan, greedy_plan, polish, to_strategy
from clearmind.search.lists.worker import Ranking, Worker
from clearmind.search.problem import Basis, Problem, Solution

_EXHAUSTIVE = "exhaustive search over candidate lists"
_PARTIAL = "unfinished search over candidate lists"
_FOUND = "strategy found by search"
_HEURISTIC = "heuristic strategy, not proved best"
_NONE = "none: no strategy within the cap was found"
_QUICK_CELLS = 2_000_000_000
"""A pass over this many cells of the matrix takes about a second."""


def solve_lists(problem: Problem, control: Control) -> Solution:
    """The optimum, or both bounds if `control` stops the search."""
    search = _Search(problem, control)
    return search.average() if problem.objective == "average" else search.worst()


class _Search:
    def __init__(self, problem: Problem, control: Control) -> None:
        self.problem, self.control = problem, control
        self.engine = engine = engine_for(problem.game, problem.history, control)
        self.start = engine.start(problem.guesses_left)
        self.first = None if problem.first is None else engine.column(problem.first)
        self.workers = [Worker(engine, problem.objective, control) for _ in range(control.jobs)]

    def average(self) -> Solution:
        """Prove the least total. With a deadline, first make sure of a good strategy."""
        contest = self._contest(self.start)
        plans = []
        if self.control.deadline < math.inf and contest.columns:
            self.control.run(partial(self._raise_bounds, contest))
            plans.append(self._greedy(contest))
            polishing = partial(polish, self.workers[0], plans[0])
            self.control.run(polishing, status=lambda: "improving a first strategy")
        contest.run(self.workers, self.control, partial(self._average_status, contest))
        if contest.leaders:
            best = contest.leaders[0]
            plans.insert(0, Plan(self.start, best.column, total=best.cost))
        elif not plans and not contest.finished:
            plans.append(self._greedy(contest))
        plan = min(plans, key=lambda plan: plan.total, default=None)
        if contest.lower >= INFINITE:
            return self._solution(None, None, 2 * self.engine.size - 1, refuted=True)
        if plan is None or plan.total >= INFINITE:
            return self._solution(None, None, contest.lower)
        return self._solution(plan, plan.total, contest.lower)

    def worst(self) -> Solution:
        """Start from a greedy strategy, and ask for one guess fewer until that is refuted."""
        cap = self.start.left
        greedy = self._greedy(None)
        plan, value = (greedy, greedy.depth) if greedy.depth <= cap else (None, cap + 1)
        lower = 1 + (self.engine.size > 1 or self.first not in (None, 0))
        while lower < value and self._plainly_short(lower):
            lower += 1
        while lower < value and not self.control.stopped:
            state = self.start._replace(left=min(value - 1, self.engine.size + 1))
            contest = self._contest(state)
            contest.run(self.workers, self.control, partial(self._worst_status, contest, lower))
            if contest.leaders:
                plan, value = Plan(state, contest.leaders[0].column), state.left
            elif contest.finished:
                lower = value
        return self._solution(plan, value if plan else None, lower, refuted=lower > cap)

    def _contest(self, state: State) -> Contest:
        worker, size = self.workers[0], self.engine.size
        worker.halt(False)
        worker.enter(state)
        if state.left < 1:
            return Contest(state, Ranking([], []))
        beta = INFINITE if self.problem.objective == "average" else 1
        if self.first is not None or size == 1:
            column = self.first or 0
            return Contest(state, Ranking([column], [worker.bound(column, 0)]), beta)
        return Contest(state, self.control.run(partial(worker.rank, beta))[0], beta)

    def _plainly_short(self, guesses: int) -> bool:
        """Whether the sizes of the parts alone show that this many guesses are too few."""
        return self._contest(self.start._replace(left=guesses)).lower > 0

    def _raise_bounds(self, contest: Contest) -> None:
        """Look one guess further behind every guess, if there are few enough of them."""
        if len(contest.columns) * self.engine.cells.size <= _QUICK_CELLS:
            for rank, column in enumerate(contest.columns):
                if self.control.stopped:
                    return
                contest.bounds[rank] = max(contest.bounds[rank], self.workers[0].bound(column))

    def _greedy(self, contest: Contest | None) -> Plan:
        column = contest.columns[0] if contest else self.first
        worker = Worker(self.engine, "average", self.control)
        return self.control.run(partial(greedy_plan, worker, self.start, column))[0]

    def _average_status(self, contest: Contest) -> str:
        best = "no total yet"
        for leader in contest.leaders[:1]:
            guess = self.problem.game.format(self.engine.code(leader.column))
            best = f"best total {leader.cost} ({guess})"
        return f"{best}, at least {contest.lower}; {self._progress(contest)}"

    def _worst_status(self, contest: Contest, lower: int) -> str:
        return f"at least {lower}; do {contest.state.left} suffice? {self._progress(contest)}"

    def _progress(self, contest: Contest) -> str:
        return f"{contest.settled:,} of {len(contest.columns):,} guesses, {self._nodes():,} nodes"

    def _nodes(self) -> int:
        return sum(worker.nodes for worker in self.workers)

    def _solution(
        self, plan: Plan | None, value: int | None, lower: int, refuted: bool = False
    ) -> Solution:
        proved = refuted or value == lower
        upper = _NONE if plan is None else _FOUND if proved else _HEURISTIC
        return Solution(
            self.problem,
            None if plan is None or plan.column is None else self.engine.code(plan.column),
            self.engine.size,
            value,
            lower,
            Basis(_EXHAUSTIVE if proved else _PARTIAL, upper),
            refuted=refuted,
            interrupted=self.control.interrupted,
            nodes=self._nodes(),
            _build=None if plan is None else partial(_export, self.engine, self.problem, plan),
        )


def _export(engine: Engine, problem: Problem, plan: Plan) -> Strategy:
    control = Control(jobs=1)
    return to_strategy(Worker(engine, problem.objective, control), plan)
