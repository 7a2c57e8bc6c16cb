"""Breakers: functions from a game and a history to the next guess."""

from clearmind.rules.feedback import Code, History
from clearmind.rules.game import Game

__all__ = ["constant_rows"]


def constant_rows(game: Game, history: History) -> Code:
    """Li and Zhu's bound (1): play 11…1, 22…2, and so on, and win within k guesses."""
    found = {p: guess[p] for guess, tiles in history for p, t in enumerate(tiles) if t == "G"}
    letter = len(history) + 1
    if letter < game.letters:
        return (letter,) * game.positions
    return tuple(found.get(p, game.letters) for p in range(game.positions))
