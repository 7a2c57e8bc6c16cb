"""Strategies as the search holds them, and how they become trees."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from clearmind.certificate.strategy import Strategy
from clearmind.rules.feedback import Feedback
from clearmind.search.lists.contest import Contest
from clearmind.search.lists.engine import State
from clearmind.search.lists.kernels.constants import INFINITE
from clearmind.search.lists.worker import Ranking, Worker

_SHORTLIST = 40
"""How many of the guesses with the most parts a greedy choice looks at."""


@dataclass
class Plan:
    """A state and how to go on from it.

    With no `column`, play is optimal from here on; the moves are looked up only for export.
    """

    state: State
    column: int | None = None
    branches: dict[Feedback, Plan] = field(default_factory=dict)
    total: int = 0
    """The guesses over all candidates; `INFINITE` if the plan breaks the cap."""
    depth: int = 0
    """The longest game of a greedy plan."""

    def walk(self) -> Iterator[Plan]:
        """This plan and those below it, parents first."""
        pending = [self]
        while pending:
            yield (plan := pending.pop())
            pending.extend(plan.branches.values())

    def add_up(self) -> None:
        """Work out `total` and `depth` from the branches."""
        total = len(self.state.rows) + sum(plan.total for plan in self.branches.values())
        self.total = min(total, INFINITE) if self.state.left > 0 else INFINITE
        self.depth = 1 + max((plan.depth for plan in self.branches.values()), default=0)


def greedy_plan(worker: Worker, state: State, column: int | None = None) -> Plan:
    """Play the guess that looks best in every state, after `column` if given. No search."""
    root = Plan(state, column)
    plans = []
    for plan in root.walk():
        if plan.column is None:
            plan.column = shortlist(worker, plan.state, _SHORTLIST)[0]
        parts = worker.engine.split(plan.state, plan.column)
        plan.branches = {feedback: Plan(part) for feedback, part in parts.items()}
        plans.append(plan)
    for plan in reversed(plans):
        plan.add_up()
    return root


def shortlist(worker: Worker, state: State, count: int) -> list[int]:
    """Columns of legal guesses that look good, best first, whatever the cap."""
    if len(state.rows) <= 2:
        return list(state.rows.tolist())
    worker.enter(state._replace(left=len(state.rows)))
    return worker.rank(enough=count).columns


def polish(worker: Worker, root: Plan) -> None:
    """Replace the plans below the root by optimal ones, smallest first, until stopped."""
    plans = list(root.walk())
    for plan in sorted(plans[1:], key=lambda plan: len(plan.state.rows)):
        plan.add_up()
        if len(plan.state.rows) > 2 and not worker.halted:
            best = worker.value(plan.state, plan.total)
            if best < plan.total and not worker.halted:
                plan.column, plan.branches, plan.total = None, {}, best
    root.add_up()


def to_strategy(worker: Worker, root: Plan) -> Strategy:
    """The whole tree. The worker's objective is what the unspelled plans are optimal for."""
    engine = worker.engine
    top = Strategy(())
    pending = [(root, top)]
    while pending:
        plan, node = pending.pop()
        column = _best_column(worker, plan.state) if plan.column is None else plan.column
        node.guess = engine.code(column)
        branches = plan.branches or {
            feedback: Plan(part) for feedback, part in engine.split(plan.state, column).items()
        }
        node.branches = {feedback: Strategy(()) for feedback in branches}
        pending.extend(zip(branches.values(), node.branches.values(), strict=True))
    return top


def _best_column(worker: Worker, state: State) -> int:
    """The first guess in the ranking that is optimal in a state known to meet its cap."""
    if len(state.rows) <= 2:
        return int(state.rows[0])
    value = worker.value(state)
    worker.enter(state)
    # The full ranking is long, and an optimal guess is usually near its top.
    for enough in (_SHORTLIST, INFINITE):
        columns = worker.rank(value + 1, enough).columns
        contest = Contest(state, Ranking(columns, [value] * len(columns)), value + 1)
        contest.work(worker)
        if contest.leaders:
            return contest.leaders[0].column
    raise AssertionError("no guess achieves a value that the search proved")
