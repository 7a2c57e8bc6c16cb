"""A candidate as a matching of letters to positions, which is repaired as pairs are struck out.

The greedy maker asks n questions a round, each about a graph that differs from the last by one
edge. One augmenting path answers each, where a library would match from scratch.
"""

from collections.abc import Iterable, Sequence
from random import Random

from clearmind.knowledge.limits import Limits, members
from clearmind.rules.feedback import Code
from clearmind.theory.board import first
from clearmind.theory.replay import contradiction


class Matching:
    """Letters at positions that their limits allow. It starts with each letter's least copies."""

    def __init__(self, limits: Sequence[Limits], positions: int, rng: Random | None = None) -> None:
        self._masks = [0, *(mask if most else 0 for mask, _, most in limits)]
        self._room = [0, *(most for _, _, most in limits)]
        self._holder = [0] * positions
        self._empty = (1 << positions) - 1
        self._rng = rng
        self._limits = limits
        for letter, (_, least, _) in enumerate(limits, 1):
            for _ in range(least):
                if not self._add([letter]):
                    raise contradiction()

    @property
    def code(self) -> Code:
        """The letter at each position."""
        return tuple(self._holder)

    def fill_widely(self) -> None:
        """Complete the code with as many different letters as possible, then the lowest letters.

        Copies of letters that fit together form a matroid, so taking them greedily gives the best
        frequency vector in that order. It stays the best for as long as a candidate has it.
        """
        letters = self._with_room()
        for letter in letters:
            if self._empty and not self._limits[letter - 1].least:
                self._add([letter])
        for letter in letters:
            while self._empty and self._add([letter]):
                pass
        if self._empty:
            raise contradiction()

    def fill_at_random(self) -> None:
        """Complete the code with letters drawn one at a time."""
        assert self._rng is not None
        letters = self._with_room()
        while self._empty and letters:
            index = self._rng.randrange(len(letters))
            if not self._add([letters[index]]):
                letters[index] = letters[-1]
                letters.pop()
        if self._empty:
            raise contradiction()

    def strike(self, letter: int, position: int, keep_counts: bool) -> bool:
        """Forbid the pair if the complete code can do without it, and say whether it could."""
        before = self._masks[letter]
        self._masks[letter] &= ~(1 << position)
        if self._holder[position] != letter:
            return True
        self._empty = 1 << position
        self._room[letter] += 1
        if self._add([letter] if keep_counts else self._with_room()):
            return True
        self._masks[letter], self._empty = before, 0
        self._room[letter] -= 1
        return False

    def _with_room(self) -> list[int]:
        return [letter for letter, room in enumerate(self._room) if room and self._masks[letter]]

    def _add(self, letters: Iterable[int]) -> bool:
        """Add a copy of one of these letters, moving others along a shortest path to make room."""
        displaced: dict[int, tuple[int, int] | None] = {}
        for letter in letters:
            if self._room[letter] > 0:
                displaced[letter] = None
                if self._masks[letter] & self._empty:
                    return self._shift(letter, displaced)
        queue, unseen = list(displaced), ~self._empty
        for letter in queue:
            reached = self._masks[letter] & unseen
            unseen ^= reached
            for position in members(reached):
                holder = self._holder[position]
                if holder not in displaced:
                    displaced[holder] = letter, position
                    if self._masks[holder] & self._empty:
                        return self._shift(holder, displaced)
                    queue.append(holder)
        return False

    def _shift(self, letter: int, displaced: dict[int, tuple[int, int] | None]) -> bool:
        choices = self._masks[letter] & self._empty
        position = self._rng.choice(list(members(choices))) if self._rng else first(choices)
        self._empty ^= 1 << position
        self._holder[position] = letter
        while step := displaced[letter]:
            letter, position = step
            self._holder[position] = letter
        self._room[letter] -= 1
        return True
