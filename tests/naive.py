"""A solver with no pruning at all, which every search is held against."""

import math
from collections import defaultdict
from functools import cache


def partition(game, guess, secrets):
    parts = defaultdict(list)
    for secret in secrets:
        parts[game.feedback(guess, secret)].append(secret)
    return parts


def optimum(game, history=(), objective="worst", max_guesses=None, first=None):
    """The least worst case or total from here on; `math.inf` when the cap allows no strategy."""
    feedback = cache(game.feedback)

    @cache
    def best(secrets, legal, left):
        return min(cost(guess, secrets, legal, left) for guess in legal) if left > 0 else math.inf

    def cost(guess, secrets, legal, left, forced=False):
        parts = defaultdict(list)
        for secret in secrets:
            if secret != guess:
                parts[feedback(guess, secret)].append(secret)
        if not forced and [len(part) for part in parts.values()] == [len(secrets)]:
            return math.inf  # The guess tells nothing, and cannot make more guesses legal.
        rest = [
            best(tuple(part), allowed(legal, [(guess, answer)]), left - 1)
            for answer, part in parts.items()
        ]
        return 1 + max(rest, default=0) if objective == "worst" else len(secrets) + sum(rest)

    def allowed(guesses, rows):
        if not (game.hard or game.consistent):
            return guesses
        return tuple(guess for guess in guesses if game.why_illegal(guess, rows) is None)

    secrets = tuple(game.candidates(history))
    legal = allowed(tuple(game.all_guesses()), history)
    left = math.inf if max_guesses is None else max_guesses - len(history)
    if first is None:
        return best(secrets, legal, left)
    return cost(first, secrets, legal, left, forced=True) if left > 0 else math.inf


def random_history(game, rng, rounds):
    """An unfinished history of legal guesses, of at most `rounds` rounds."""
    secret = rng.choice(list(game.all_secrets()))
    history = []
    for _ in range(rounds):
        legal = [g for g in game.all_guesses() if game.why_illegal(g, history) is None]
        guess = rng.choice(legal)
        if guess != secret:
            history.append((guess, game.feedback(guess, secret)))
    return tuple(history)


def game_lengths(game, strategy, history=()):
    """How many guesses the strategy takes on each candidate, asserting that all are legal."""
    lengths = []
    for secret in game.candidates(history):
        node, rows = strategy, list(history)
        while True:
            assert game.why_illegal(node.guess, rows) is None
            rows.append((node.guess, game.feedback(node.guess, secret)))
            if node.guess == secret:
                break
            node = node.branches[rows[-1][1]]
        lengths.append(len(rows) - len(history))
    return lengths
