"""The feedback matrix, a block of guesses at a time."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from clearmind.search.jit import kernel
from clearmind.search.lists.kernels import vectors as v
from clearmind.search.lists.kernels.constants import BLOCK
from clearmind.search.lists.kernels.memory import advance, data_of


@kernel
def fill_labels(
    out: NDArray[Any],
    secrets: NDArray[Any],
    guesses: NDArray[Any],
    worths: NDArray[Any],
    scratch: NDArray[Any],
) -> None:
    """Set ``out[secret, guess]`` to the sum of the worths of its tiles.

    Shapes: `secrets` (secret, position); `guesses` (position, guess); `worths` (position, 3) for
    a yellow, a green, and a green whose letter recurs in the secret;
    `scratch` (3, position, BLOCK).
    """
    positions, width = guesses.shape
    letters, worth, open_at = data_of(guesses), data_of(worths), data_of(scratch)
    hidden = advance(open_at, positions * BLOCK)
    green_worth = advance(hidden, positions * BLOCK)
    zero, ones = v.splat(letters, 0), v.splat(letters, -1)
    for row in range(secrets.shape[0]):
        secret = advance(data_of(secrets), row * positions)
        for p in range(positions):
            copies = 0
            for q in range(positions):
                copies += secret[q] == secret[p]
            v.store(hidden, p * BLOCK, v.splat(letters, secret[p]))
            v.store(green_worth, p * BLOCK, v.splat(letters, worth[3 * p + 1 + (copies > 1)]))
        for column in range(0, width, BLOCK):
            label = zero
            for p in range(positions):
                green = v.equal(v.load(letters, p * width + column), v.load(hidden, p * BLOCK))
                v.store(open_at, p * BLOCK, v.without(ones, green))
                label = v.add(label, v.both(green, v.load(green_worth, p * BLOCK)))
            for p in range(positions):
                letter = v.load(letters, p * width + column)
                supply = taken = zero  # Unmatched copies: in the secret, and further left.
                for q in range(positions):
                    copy = v.equal(letter, v.load(hidden, q * BLOCK))
                    supply = v.subtract(supply, v.both(copy, v.load(open_at, q * BLOCK)))
                for q in range(p):
                    copy = v.equal(letter, v.load(letters, q * width + column))
                    taken = v.subtract(taken, v.both(copy, v.load(open_at, q * BLOCK)))
                yellow = v.without(v.load(open_at, p * BLOCK), v.at_least(taken, supply))
                label = v.add(label, v.both(yellow, v.splat(letters, worth[3 * p])))
            v.store(data_of(out), row * width + column, label)
