"""The whole tree of a breaker, built a round at a time over all candidates at once."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from clearmind.certificate.limits import MAX_EXPORT_LETTERS, MAX_EXPORT_SECRETS
from clearmind.certificate.strategy import Strategy
from clearmind.knowledge.state import Knowledge, describes
from clearmind.rules.errors import ContradictionError, InputError, TooLargeError
from clearmind.rules.feedback import Code, Feedback, History
from clearmind.rules.game import Game

if TYPE_CHECKING:
    from clearmind.knowledge.arrays import Codes, Parts

Rows = tuple[tuple[Code, Feedback], ...]
Breaker = Callable[[Game, History], Code]
Round = Callable[["Parts"], list[Code]]
"""A guess for each of the larger parts that the last round left."""

MAX_IDLE_ROUNDS = 100


def expand(game: Game, history: History, breaker: Breaker) -> Strategy:
    """The strategy that a deterministic breaker plays after `history`.

    Below the root, a last candidate is guessed without asking the breaker. Raises `TooLargeError`
    at once past the export limit, and `InputError` if the breaker stops making progress.
    """
    secrets = list_candidates(game, history)
    histories: list[Rows] = [tuple(history)]
    guesses = [game.check_code(breaker(game, histories[0]))]

    def play(parts: Parts) -> list[Code]:
        histories[:] = [
            (*histories[parent], (guesses[parent], feedback))
            for parent, feedback in zip(parts.parents, parts.feedbacks, strict=True)
        ]
        guesses[:] = [game.check_code(breaker(game, rows)) for rows in histories]
        return guesses

    return grow(game, secrets, guesses[0], play)


def list_candidates(game: Game, history: History) -> Codes:
    """The candidates, one per row, or `TooLargeError` at once past the export limit."""
    from clearmind.knowledge import arrays

    if not describes(game):
        _check_size(game, game.secret_count)
        secrets = arrays.as_array(game, list(game.candidates(history)))
        if not len(secrets):
            raise ContradictionError("no secret agrees with the history")
        return secrets
    knowledge = Knowledge.from_history(game, history)
    knowledge.example()
    _check_size(game, knowledge.count())
    return arrays.candidates(knowledge)


def _check_size(game: Game, secrets: int) -> None:
    limit = min(MAX_EXPORT_SECRETS, MAX_EXPORT_LETTERS // game.positions)
    if secrets > limit:
        raise TooLargeError(f"the strategy is too large to export: the limit is {limit:,} secrets")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A tree has no cycles, so scanning its millions of nodes for them is wasted time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def grow(game: Game, secrets: Codes, first: Code, play: Round) -> Strategy:
    """The tree that opens with `first` and asks `play` wherever two candidates or more are left."""
    from clearmind.knowledge import arrays

    root = Strategy(first)
    nodes, sizes = [root], [len(secrets)]
    idle = 0
    while nodes:
        parts = arrays.partition(game, secrets, sizes, [node.guess for node in nodes])
        for parent, feedback, secret in parts.singles:
            nodes[parent].branches[feedback] = Strategy(secret)
        idle = idle + 1 if parts.sizes == sizes else 0
        if idle > MAX_IDLE_ROUNDS + game.letters:
            raise InputError(f"the breaker learned nothing from {idle} guesses in a row")
        secrets, sizes = parts.secrets, parts.sizes
        guesses = play(parts) if sizes else []
        children = list(map(Strategy, guesses))
        for parent, feedback, child in zip(parts.parents, parts.feedbacks, children, strict=True):
            nodes[parent].branches[feedback] = child
        nodes = children
    return root
