"""The feedback rules, short enough to check by eye."""

from collections.abc import Callable, Sequence

Code = tuple[int, ...]
"""One letter, 1..k, per position."""
Feedback = str
"""One tile per position (``BGYBB``), or the peg counts (``2b1w``)."""
History = Sequence[tuple[Code, Feedback]]
"""The guesses so far, each with its feedback."""
Rows = tuple[tuple[Code, Feedback], ...]
"""A history that is checked and hashable."""

GREENS = "GD"
"""The tiles that mean "right letter, right position"."""


def clear(guess: Code, secret: Code) -> Feedback:
    """Wordle's rule: a letter's yellows go to its leftmost unmatched copies."""
    unmatched: dict[int, int] = {}
    for played, hidden in zip(guess, secret, strict=True):
        if played != hidden:
            unmatched[hidden] = unmatched.get(hidden, 0) + 1
    tiles = ""
    for played, hidden in zip(guess, secret, strict=True):
        if played == hidden:
            tiles += "G"
        elif unmatched.get(played):
            unmatched[played] -= 1
            tiles += "Y"
        else:
            tiles += "B"
    return tiles


def two_greens(guess: Code, secret: Code) -> Feedback:
    """As `clear`, but a green whose letter occurs again in the secret is ``D``."""
    return "".join(
        "D" if tile == "G" and secret.count(letter) > 1 else tile
        for letter, tile in zip(guess, clear(guess, secret), strict=True)
    )


def hits(guess: Code, secret: Code) -> Feedback:
    """Green or black per position, with no yellow."""
    return "".join("G" if a == b else "B" for a, b in zip(guess, secret, strict=True))


def pegs(guess: Code, secret: Code) -> Feedback:
    """Classic Mastermind: only how many are green (black pegs) and yellow (white pegs)."""
    tiles = clear(guess, secret)
    return f"{tiles.count('G')}b{tiles.count('Y')}w"


RULES: dict[str, Callable[[Code, Code], Feedback]] = {
    "clear": clear,
    "two-greens": two_greens,
    "hits": hits,
    "pegs": pegs,
}
RULE_TILES = {"clear": "GYB", "two-greens": "GDYB", "hits": "GB"}
"""The tiles of each rule that has any."""
