"""Reading codes, feedback and histories."""

from collections.abc import Sequence
from typing import NamedTuple

from clearmind.rules.errors import InputError
from clearmind.rules.feedback import Code, Feedback, History
from clearmind.rules.game import Game


class Reading(NamedTuple):
    """A history as read. A word outside the lists may add letters to the game's alphabet."""

    game: Game
    history: tuple[tuple[Code, Feedback], ...]
    notes: list[str]


def parse_code(game: Game, text: str) -> Code:
    """The code that `text` spells."""
    try:
        if game.alphabet is not None:
            letters = [game.alphabet.index(name) + 1 for name in text]
        else:
            letters = [int(name) for name in (text if game.letters <= 9 else text.split("-"))]
    except ValueError:
        raise InputError(f"{text!r} has a letter outside the alphabet") from None
    return game.check_code(letters)


def parse_feedback(game: Game, text: str) -> Feedback:
    """The feedback that `text` spells."""
    if game.rule == "pegs":
        return text.lower()
    if len(text) != game.positions or text.upper().strip("GYBD"):
        raise InputError(f"{text!r} is not feedback for {game.positions} positions")
    return text.upper()


def check_history(game: Game, history: History) -> tuple[tuple[Code, Feedback], ...]:
    """A history from Python, with every code and feedback checked."""
    return tuple((game.check_code(guess), parse_feedback(game, text)) for guess, text in history)


def read_history(game: Game, rows: Sequence[str]) -> Reading:
    """The history that command-line arguments such as ``1234:BYBG`` spell."""
    pairs = [row.rpartition(":") for row in rows]
    history = tuple((parse_code(game, a), parse_feedback(game, b)) for a, _, b in pairs)
    return Reading(game, history, [])
