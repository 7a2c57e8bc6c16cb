"""Keeping finished pieces, so that a run can resume."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from clearmind.rules.feedback import Code, History
from clearmind.rules.game import Game
from clearmind.search.problem import Problem
from clearmind.search.runs.answer import Answer
from clearmind.search.runs.database import Database, GameKey, Record

if TYPE_CHECKING:
    from clearmind.search.lists.pieces import Outcome, Piece, Runner, Task


class Store:
    """Pieces by game and question. A lower bound is only ever handed back as a lower bound."""

    def __init__(self, path: Path) -> None:
        self._database = Database(path)
        self._reused: set[tuple[GameKey, str]] = set()
        self._added: set[tuple[GameKey, str]] = set()

    def close(self) -> None:
        """Let go of the file."""
        self._database.close()

    @property
    def reused(self) -> int:
        """How many pieces this run did not have to search."""
        return len(self._reused - self._added)

    def around(
        self, runners: Sequence[Runner], problem: Problem, code: Callable[[int], Code]
    ) -> list[Runner]:
        """Runners that look here first, and keep here what they prove."""
        game = self._database.game(_describe(problem.game))

        def question(piece: Piece) -> str:
            state, guess = piece.state, None if piece.column is None else code(piece.column)
            # Even a wasted guess leaves enough to try every candidate, so such a cap is none.
            left = state.left if state.left <= len(state.rows) else None
            return _question(problem.game, problem.objective, state.history, left, guess)

        return [_StoredRunner(runner, self, game, question) for runner in runners]

    def answer(self, problem: Problem, search: Callable[[], Answer]) -> Answer:
        """The answer of a search that is all one piece."""
        game = self._database.game(_describe(problem.game))
        kind = "depth" if problem.theorems else "depth without theorems"
        question = _question(
            problem.game, kind, problem.history, problem.guesses_left, problem.first
        )
        if (known := self.known(game, question, None)) is not None:
            return Answer.from_text(known.details)
        start = time.monotonic()
        answer = search()
        if answer.finished:
            seconds = time.monotonic() - start
            self.keep(game, question, Record(answer.lower, True, answer.to_text(), seconds))
        return answer

    def known(self, game: GameKey, question: str, beta: int | None) -> Record | None:
        """The record of a piece, if it is exact or reaches `beta`."""
        record = self._database.get(game, question)
        if record is None or not (record.exact or (beta is not None and record.lower >= beta)):
            return None
        self._reused.add((game, question))
        return record

    def keep(self, game: GameKey, question: str, record: Record) -> None:
        """Commit a finished piece."""
        self._added.add((game, question))
        self._database.put(game, question, record)


class _StoredRunner:
    def __init__(
        self, inner: Runner, store: Store, game: GameKey, question: Callable[[Piece], str]
    ) -> None:
        self._inner, self._store, self._game, self._question = inner, store, game, question
        self.helps = inner.helps

    @property
    def batch(self) -> int:
        return self._inner.batch

    @property
    def nodes(self) -> int:
        return self._inner.nodes

    def halt(self, halted: bool = True) -> None:
        self._inner.halt(halted)

    def attempt(self, tasks: Sequence[Task]) -> list[Outcome]:
        from clearmind.search.lists.pieces import Outcome

        questions = [self._question(task.piece) for task in tasks]
        outcomes, missing = {}, []
        for index, task in enumerate(tasks):
            if known := self._store.known(self._game, questions[index], task.beta):
                outcomes[index] = Outcome(known.lower, known.exact)
            else:
                missing.append(index)
        fresh = self._inner.attempt([tasks[index] for index in missing]) if missing else []
        for index, outcome in zip(missing, fresh, strict=True):
            outcomes[index] = outcome
            if outcome.exact or outcome.lower >= tasks[index].beta:
                record = Record(outcome.lower, outcome.exact, seconds=outcome.seconds)
                self._store.keep(self._game, questions[index], record)
        return [outcomes[index] for index in range(len(tasks))]


def _describe(game: Game) -> str:
    names = "letters positions rule alphabet distinct distinct_guesses hard consistent"
    description = {name: getattr(game, name) for name in names.split()}
    for name, codes in [("answers", game.answers), ("guesses", game.guesses)]:
        description[name] = None if codes is None else " ".join(map(game.format, codes))
    return json.dumps(description)


def _question(game: Game, kind: str, history: History, left: int | None, guess: Code | None) -> str:
    rows = [f"{game.format(played)}:{feedback}" for played, feedback in history]
    return json.dumps([kind, rows, left, None if guess is None else game.format(guess)])
