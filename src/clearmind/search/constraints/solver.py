"""The worst-case optimum of a game that constraints describe."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from clearmind.certificate.limits import MAX_EXPORT_SECRETS
from clearmind.certificate.strategy import Strategy
from clearmind.knowledge.state import Knowledge, describes
from clearmind.knowledge.tree import expand
from clearmind.rules.errors import TooLargeError
from clearmind.rules.feedback import Code, History
from clearmind.rules.game import Game
from clearmind.search.constraints.export import Exporter
from clearmind.search.constraints.question import Bound, Question
from clearmind.search.constraints.reach import classes_needed, why_slow, why_unsearchable
from clearmind.search.control import Control
from clearmind.search.problem import Basis, Problem, Solution
from clearmind.theory import breakers, formula

if TYPE_CHECKING:
    from clearmind.search.constraints.deepening import Deepening

_FOUND = "search: a strategy was found"
_LEAF = "search: settled at the root, where guessing any candidate wins in time"
_ANY_CANDIDATE = "construction: guess any candidate (docs/constraints.md)"
_CONSTRUCTED = "construction: breakers.optimal (docs/theorem.md)"


class _Plan(NamedTuple):
    bound: Bound
    guess: Code
    build: Callable[[], Strategy]


def handles(problem: Problem) -> bool:
    """Whether `solve_constraints` is the solver for this problem."""
    game = problem.game
    return problem.objective == "worst" and describes(game) and not (game.hard or game.consistent)


def solve_constraints(problem: Problem, control: Control) -> Solution:
    """The optimum, or both bounds if the control stops the search or the state is out of reach.

    Raises `ContradictionError` if no candidate is left. Raises `TooLargeError` for a state that is
    out of reach, unless there is a time limit or the candidates are few.
    """
    question = Question.pose(problem)
    lower, cap = question.plain_lower(), problem.guesses_left
    guess = problem.first or question.knowledge.example()
    depth, engine, nodes = question.width, None, 0
    searching = lower.guesses < depth and (cap is None or lower.guesses <= cap)
    if searching and _within_reach(question, control) and (search := _start(question, control)):
        control.run(search.run, status=search.status)
        lower, depth, nodes = search.lower, search.upper, search.engine.nodes
        if depth < question.width:
            guess, engine = search.guess or guess, search.engine
    secrets = _count(question.knowledge)
    if cap is not None and lower.guesses > cap:
        why = Basis(lower.basis, "none: no strategy stays within the cap")
        return Solution(problem, None, secrets, None, lower.guesses, why, True, nodes=nodes)

    basis = _FOUND if engine else _LEAF if lower.guesses == depth else _ANY_CANDIDATE
    plan = _Plan(Bound(depth, basis), guess, Exporter(question, engine, guess, depth))
    if lower.guesses < depth and formula.covers(problem.game):
        plan = min(plan, _constructed(question), key=lambda plan: plan.bound.guesses)
    fits = cap is None or plan.bound.guesses <= cap
    return Solution(
        problem,
        plan.guess if fits else None,
        secrets,
        plan.bound.guesses if fits else None,
        lower.guesses,
        Basis(
            lower.basis, plan.bound.basis if fits else "none: no strategy within the cap was found"
        ),
        interrupted=control.interrupted,
        nodes=nodes,
        _build=plan.build if fits else None,
    )


def _start(question: Question, control: Control) -> Deepening | None:
    """The search, or None after Ctrl-C while its kernels load or compile."""
    try:
        from clearmind.search.constraints.deepening import Deepening

        return Deepening(question, classes_needed(question), control)
    except KeyboardInterrupt:
        control.interrupt()
        return None


def _within_reach(question: Question, control: Control) -> bool:
    """Whether to search. `TooLargeError` if not, unless bounds are a fair answer."""
    timed = control.deadline < float("inf")
    reason = why_unsearchable(question) or (None if timed else why_slow(question))
    if reason is None:
        return True
    if not timed:
        secrets = _count(question.knowledge) if question.problem.history else None
        if secrets is None or secrets > MAX_EXPORT_SECRETS:
            raise TooLargeError(f"too large to search: {reason}; a time limit gives bounds")
    return False


def _count(knowledge: Knowledge) -> int | None:
    try:
        return knowledge.count()
    except TooLargeError:
        return None


def _constructed(question: Question) -> _Plan:
    """The constructive breaker, for when the search has nothing as good."""
    problem = question.problem

    def breaker(game: Game, history: History) -> Code:
        fixed = problem.first if len(history) == len(problem.history) else None
        return fixed or breakers.optimal(game, history)

    game = problem.game
    depth = question.spent + max(breakers.guarantee(game, goal.history) for goal in question.goals)
    build = partial(expand, game, problem.history, breaker, within=depth)
    return _Plan(Bound(depth, _CONSTRUCTED), breaker(game, problem.history), build)
