"""`review`: what each move of a game cost against the best one, and how lucky its feedback was."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

from clearmind.coach import DEFAULT_TIME_LIMIT
from clearmind.coach.advisor import Advisor, Plan, default_objective
from clearmind.coach.candidates import Survey, part_sizes, survey
from clearmind.coach.contradiction import admit_off_list
from clearmind.rules.errors import InputError
from clearmind.rules.feedback import Code, Feedback, History
from clearmind.rules.game import Game
from clearmind.rules.notation import check_history
from clearmind.search.control import Control
from clearmind.search.problem import Objective
from clearmind.search.solver import pose


@dataclass(frozen=True)
class Move:
    """One round. None stands for a figure that is out of reach in the time, or in that game."""

    guess: str
    feedback: Feedback
    before: int | None
    """The candidates before the guess."""
    after: int | None
    best: str | None
    """The best guess found; the one played if nothing beats it."""
    value: int | None
    """What the best strategy found achieves with the guess played, as in `Solution`."""
    best_value: int | None
    cost: float | None
    """The guesses lost against `best`: on average, or in the worst case, by the objective."""
    proved: bool
    """Whether both values are proved best, and so the cost is exact."""
    luck: float | None
    """The share of candidates whose feedback would have left more, ties counting half."""


@dataclass(frozen=True)
class Review:
    """Every move of a game, graded."""

    objective: Objective
    moves: tuple[Move, ...]
    won: bool
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        """The object that ``review --json`` prints."""
        return asdict(self)


def review(
    game: Game,
    history: History,
    *,
    objective: Objective | None = None,
    max_guesses: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    jobs: int | None = None,
    memory: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Review:
    """Grade a game, finished or not, spending at most `time_limit` seconds on each move.

    The objective and the errors are those of `hint`.
    """
    Control(time_limit, jobs, memory)  # Checks them, also where no search follows.
    objective = objective or default_objective(game)
    rows = check_history(game, history)
    if not rows:
        raise InputError("there is no move to review; give the rounds, such as salet:BBBYB")
    pose(game, rows[:-1], objective, max_guesses=max_guesses)
    game, notes = admit_off_list(game, rows)
    game = _with_guesses(game, rows)
    moves = []
    before = survey(game, (), time_limit / 8)
    for index, (guess, feedback) in enumerate(rows):
        deadline = time.monotonic() + 0.85 * time_limit
        after = survey(game, rows[: index + 1], min(time_limit / 4, 5))
        advisor = Advisor(
            game, rows[:index], before, objective, max_guesses, jobs, memory, progress
        )
        move = _grade(advisor, guess, feedback, deadline, notes)
        moves.append(replace(move, after=1 if game.is_win(feedback) else after.count))
        before = after
    return Review(objective, tuple(moves), game.is_win(rows[-1][1]), tuple(notes))


def _with_guesses(game: Game, history: History) -> Game:
    """A word that was played was evidently accepted, even if it is in neither list."""
    played = [guess for guess, _ in history if game.why_illegal(guess)]
    return replace(game, guesses=(*game.guesses, *played)) if game.guesses and played else game


def _grade(
    advisor: Advisor, guess: Code, feedback: Feedback, deadline: float, notes: list[str]
) -> Move:
    game = advisor.game
    played = None
    if not game.why_illegal(guess, advisor.history):
        played = advisor.plan((time.monotonic() + deadline) / 2, guess)
    best = advisor.plan(deadline)
    if played and played.refuted and not best.refuted:
        notes.append(
            f"row {len(advisor.history) + 1}: after {game.format(guess)}, no strategy is sure to "
            f"win by guess {advisor.max_guesses}"
        )
    if played and played.value is not None and played.value <= (best.value or played.value):
        best = replace(played, lower=best.lower)
    return Move(
        game.format(guess),
        feedback,
        advisor.survey.count,
        None,
        None if best.guess is None else game.format(best.guess),
        played.value if played else None,
        best.value,
        _cost(advisor, played, best),
        played is not None and best.optimal and played.value in (played.lower, best.lower),
        _luck(game, advisor.survey, guess, feedback),
    )


def _cost(advisor: Advisor, played: Plan | None, best: Plan) -> float | None:
    if played is None or played.value is None or best.value is None:
        return None
    if not (played.searched or played.total or played.value == best.lower):
        return None  # The value is only a ceiling, so a difference would mean nothing.
    if advisor.objective == "worst":
        return played.value - best.value
    return (played.value - best.value) / (advisor.survey.count or 1)


def _luck(game: Game, candidates: Survey, guess: Code, feedback: Feedback) -> float | None:
    sizes = part_sizes(game, guess, candidates.codes)
    sample = len(candidates.codes)
    if not candidates.complete and (sample < 50 or 2 * len(sizes) > sample):
        return None
    left = {answer: 0 if game.is_win(answer) else size for answer, size in sizes.items()}
    got = left.get(feedback, 0)
    worse = sum(size for answer, size in sizes.items() if left[answer] > got)
    equal = sum(size for answer, size in sizes.items() if left[answer] == got)
    return (worse + equal / 2) / sample
