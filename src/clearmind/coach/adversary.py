"""The maker that never commits to a secret."""

import math
import time
from functools import lru_cache

from clearmind.coach.advisor import Advisor
from clearmind.coach.candidates import MAX_SCANNED, Survey, is_listable, partition
from clearmind.knowledge.state import describes
from clearmind.rules.errors import ContradictionError, TooLargeError
from clearmind.rules.feedback import Code, Feedback, History
from clearmind.rules.game import Game
from clearmind.theory import makers

MAX_SOLVED = 300
"""Where some feedback keeps more candidates than this, the one that keeps the most is given."""
_PATIENCE_SECONDS = 10.0


def check_playable(game: Game) -> None:
    """Raise `TooLargeError` unless `adversary` plays this game."""
    if not (describes(game) or is_listable(game)):
        raise TooLargeError(
            f"under {game.rule} the adversary lists every secret, and the limit is "
            f"{MAX_SCANNED:,}; play against a secret instead"
        )


def adversary(game: Game, history: History, guess: Code) -> Feedback:
    """Li and Zhu's maker on all codes, and otherwise the feedback that is hardest to finish from.

    Hardest means the most guesses in the worst case, and then the most candidates. It concedes
    only when the guess is the last candidate.
    """
    check_playable(game)
    if describes(game):
        return makers.greedy(game, history, guess)
    return _hardest(game, tuple(history), guess)


@lru_cache(maxsize=256)
def _hardest(game: Game, history: tuple[tuple[Code, Feedback], ...], guess: Code) -> Feedback:
    candidates = list(game.candidates(history))
    if not candidates:
        raise ContradictionError("no secret agrees with the history")
    parts = partition(game, guess, candidates)
    order = sorted(parts, key=lambda feedback: (-len(parts[feedback]), feedback))
    if not order:
        return game.feedback(guess, guess)
    if len(order) == 1 or len(parts[order[0]]) > MAX_SOLVED:
        return order[0]
    deadline = time.monotonic() + _PATIENCE_SECONDS
    hardest, needed = order[0], 0
    for feedback in order:
        part = tuple(parts[feedback])
        if len(part) <= needed:
            break  # Guessing m candidates one by one takes m guesses, and the rest are no larger.
        rows = (*history, (guess, feedback))
        advisor = Advisor(game, rows, Survey(len(part), part), "worst")
        if needed and (advisor.greedy(None, math.inf).value or math.inf) <= needed:
            continue
        lower = advisor.plan(deadline).lower
        if lower > needed:
            hardest, needed = feedback, lower
    return hardest
