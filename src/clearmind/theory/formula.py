"""F(k,n) in closed form. The proof is in docs/theorem.md."""

from clearmind.rules.errors import InputError
from clearmind.rules.game import Game


def fewest_guesses(k: int, n: int) -> int:
    """F(k,n): the fewest guesses that always suffice with k letters and n positions."""
    for name, size in (("letters (k)", k), ("positions (n)", n)):
        if isinstance(size, bool) or not hasattr(size, "__index__") or size < 1:
            raise InputError(f"{name} must be a whole number of at least 1, not {size!r}")
    k, n = int(k), int(n)  # NumPy's integers overflow.
    if k <= n:
        return k
    return k // n + n - 1 + is_exceptional(k, n)


def is_exceptional(k: int, n: int) -> bool:
    """Whether F(k,n) is one more than Li and Zhu's lower bound."""
    return k > n and n in (2, 3) and k % n == n - 1


def covers(game: Game) -> bool:
    """Whether this is plain Clear Mastermind, the game whose optimum is F(k,n)."""
    restricted = game.distinct or game.hard or game.consistent or game.answers is not None
    return game.rule == "clear" and not restricted


def lower_basis(k: int, n: int) -> str:
    """The theorem behind "no strategy does better than F(k,n)"."""
    if is_exceptional(k, n):
        return "theorem: the formula for F(k,n), exceptional case (docs/theorem.md)"
    return "theorem: the formula for F(k,n), by Li and Zhu's greedy maker"


def upper_basis(k: int, n: int) -> str:
    """The construction behind "F(k,n) guesses suffice"."""
    if k <= n:
        return "construction: column by column (docs/theorem.md)"
    return "construction: the staircase strategy (docs/theorem.md)"
