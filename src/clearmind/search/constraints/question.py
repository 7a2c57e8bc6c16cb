"""A problem as the states that must be won, and the bounds that need no search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from clearmind.knowledge.limits import Limits, members, tally
from clearmind.knowledge.state import Knowledge
from clearmind.rules.errors import ContradictionError, TooLargeError
from clearmind.rules.feedback import Code, Feedback
from clearmind.search.problem import Problem
from clearmind.theory import formula

MAX_SPLIT_POSITIONS = 8
"""Open positions up to which the parts of a fixed first guess are listed."""

SEARCH = "search: every guess refuted"
GREEDY_MAKER = "theorem: Li and Zhu's greedy maker, from this state (docs/constraints.md)"
SEARCH_AND_GREEDY_MAKER = "search: every guess refuted, with Li and Zhu's greedy maker as a bound"


class Bound(NamedTuple):
    guesses: int
    basis: str


class Goal(NamedTuple):
    """A tightened state to be won, and the history that leads to it."""

    history: tuple[tuple[Code, Feedback], ...]
    knowledge: Knowledge
    columns: list[int]
    """How many letters each open position allows."""

    @property
    def width(self) -> int:
        """Guessing a candidate every time wins within this many guesses."""
        return max(self.columns, default=1)


@dataclass(frozen=True)
class Question:
    """The goals are the state itself, or its parts when the first guess is fixed."""

    problem: Problem
    knowledge: Knowledge
    goals: list[Goal]

    @classmethod
    def pose(cls, problem: Problem) -> Question:
        """Raises `ContradictionError` without a candidate, and `TooLargeError` for many goals."""
        game, history, first = problem.game, problem.history, problem.first
        knowledge = Knowledge.from_history(game, history)
        if not knowledge.feasible:
            raise ContradictionError("no secret agrees with the history")
        states = {history: knowledge}
        if first is not None:
            unsolved = len(_columns(knowledge.tighten().limits))
            if unsolved > MAX_SPLIT_POSITIONS:
                raise TooLargeError(
                    f"too large to search with a fixed first guess: {unsolved} positions are "
                    f"open, and the limit is {MAX_SPLIT_POSITIONS}"
                )
            parts = knowledge.split(first).items()
            states = {(*history, (first, f)): part for f, part in parts if not game.is_win(f)}
        goals = []
        for rows, state in states.items():
            tight = state.tighten()
            goals.append(Goal(rows, tight, _columns(tight.limits)))
        return cls(problem, knowledge, goals)

    @property
    def spent(self) -> int:
        """The guesses played before the goals."""
        return int(self.problem.first is not None)

    @property
    def width(self) -> int:
        """How many guesses suffice if every goal is played by guessing candidates."""
        return self.spent + max((goal.width for goal in self.goals), default=0)

    def plain_lower(self) -> Bound:
        """The best lower bound that needs no search."""
        problem, game = self.problem, self.problem.game
        bounds = [
            Bound(min(self.width, self.spent + 2), "search: one guess wins on one secret only")
        ]
        if problem.theorems and not problem.history and formula.covers(game):
            size = game.letters, game.positions
            bounds.insert(0, Bound(formula.fewest_guesses(*size), formula.lower_basis(*size)))
        if problem.theorems and game.rule == "hits":
            # The core is all open positions or, when letters may repeat, the widest one.
            pick = min if game.distinct else max
            core = max((pick(goal.columns, default=1) for goal in self.goals), default=0)
            bounds.append(Bound(self.spent + core, GREEDY_MAKER))
        return max(bounds, key=lambda bound: bound.guesses)


def _columns(letters: Sequence[Limits]) -> list[int]:
    allowed: Counter[int] = Counter()
    for limits, size in tally(letters).items():
        for position in members(limits.mask):
            allowed[position] += size
    return [size for size in allowed.values() if size > 1]
