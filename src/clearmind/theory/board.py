"""The candidates in the terms of the proof in docs/theorem.md.

A position is *closed* when all candidates agree on it, and otherwise *open*. A letter is *live*
when some candidate holds it at an open position, and *required* when all do. Sets of positions
are bit masks.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from clearmind.knowledge import flow
from clearmind.knowledge.limits import Limits, members
from clearmind.knowledge.state import Knowledge
from clearmind.rules.feedback import Code
from clearmind.theory.replay import contradiction

_SMALL = 64
"""Up to this many letters and positions, the same open part recurs often enough to cache."""


class Probe(NamedTuple):
    """A guess, and what the proof says about it."""

    case: str
    """The case of the proof that plays it."""
    bound: int
    """This many probes, this one included, determine the secret."""
    guess: Code


class Board(NamedTuple):
    """What is settled, and exactly what the candidates may still hold at the open positions."""

    known: list[int]
    """The letter at each closed position, and 0 at each open one."""
    open: int
    live: dict[int, Limits]
    """Each live letter's open positions, and its least and most copies there."""

    @classmethod
    def of(cls, knowledge: Knowledge) -> Board:
        """The board of these constraints, or `ContradictionError` if no candidate is left."""
        positions = knowledge.game.positions
        letters = {
            letter: limits
            for letter, limits in enumerate(knowledge.limits, 1)
            if limits.most or limits.least
        }
        board = cls([0] * positions, (1 << positions) - 1, letters)._close()
        if not board.open and not board.live:
            return board
        tight = (_tighten if board._is_small else flow.tighten)(board._limits(), positions)
        if tight is None:
            raise contradiction()
        return board._replace(live=dict(zip(board.live, tight, strict=False)))._close()

    def _close(self) -> Board:
        """Close the positions that allow one letter only, and drop the letters that are done."""
        once = twice = 0
        for mask, _, _ in self.live.values():
            twice |= once & mask
            once |= mask
        closing = once & ~twice
        live = {}
        last = rest = None
        for letter, limits in self.live.items():
            if limits is not last:  # Unplayed letters share one object, and so do their results.
                mask, least, most = last = rest = limits
                if placed := mask & closing:
                    for position in members(placed):
                        self.known[position] = letter
                    copies = placed.bit_count()
                    rest = Limits(mask ^ placed, max(least - copies, 0), most - copies)
            assert rest is not None
            if rest.most < 0:
                raise contradiction()
            if rest.least or (rest.mask and rest.most):
                live[letter] = rest
        return Board(self.known, self.open ^ closing, live)

    @property
    def _is_small(self) -> bool:
        return len(self.live) + len(self.known) <= _SMALL

    def _limits(self) -> tuple[Limits, ...]:
        """The live letters without names, then one that stands in at every closed position."""
        closed = self.open ^ ((1 << len(self.known)) - 1)
        return (*self.live.values(), Limits(closed, closed.bit_count(), closed.bit_count()))

    def candidate(self) -> Code:
        """One of the candidates."""
        if not self.open:
            return tuple(self.known)
        code = (_example if self._is_small else flow.example)(self._limits(), len(self.known))
        assert code is not None
        names = [0, *self.live]
        return tuple([known or names[i] for known, i in zip(self.known, code, strict=True)])

    def width(self) -> int:
        """The most letters that one open position allows."""
        digits = [0] * len(self.live).bit_length()  # A binary counter per position, bit by bit.
        for carry, _, _ in self.live.values():
            digit = 0
            while carry:
                digits[digit], carry = digits[digit] ^ carry, digits[digit] & carry
                digit += 1
        widest, width = self.open, 0
        for plane in reversed(digits):
            width *= 2
            if widest & plane:
                widest, width = widest & plane, width + 1
        return width

    def zeros(self, letter: int) -> int:
        """The open positions where no candidate holds this live letter."""
        return self.open & ~self.live[letter].mask

    def optional(self) -> list[int]:
        """The live letters that are not required."""
        return [letter for letter, limits in self.live.items() if not limits.least]

    def allowed_at(self, position: int) -> int:
        """The first letter that an open position allows."""
        return next(letter for letter, limits in self.live.items() if limits.mask >> position & 1)

    def row(self, everywhere: int, exceptions: Mapping[int, int]) -> Code:
        """One letter at the open positions and the known ones elsewhere, with some exceptions."""
        return tuple(
            [exceptions.get(p) or known or everywhere for p, known in enumerate(self.known)]
        )


def first(positions: int) -> int:
    """The first of a non-empty set of positions."""
    return (positions & -positions).bit_length() - 1


def shared(sets: Iterable[int]) -> int:
    """The positions that are in two of the sets or more."""
    once = twice = 0
    for positions in sets:
        twice |= once & positions
        once |= positions
    return twice


_tighten = lru_cache(1 << 15)(flow.tighten)
_example = lru_cache(1 << 15)(flow.example)
