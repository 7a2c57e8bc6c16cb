"""The search: can the breaker always win from a state within so many guesses?"""

import math

import numpy as np
from numpy.typing import NDArray

from clearmind.search.constraints.bounds import outlasts, shrink_to_core
from clearmind.search.constraints.canonize import LETTERS_SHIFT, canonize, pack, reorder
from clearmind.search.constraints.guesses import list_letters, next_guess, opening_guess, shake
from clearmind.search.constraints.layout import (
    EXHAUSTIVE,
    FILLER,
    GAVE_UP,
    HARDEST,
    LOST,
    OPEN,
    SELF,
    STOPPED,
    WON,
    Record,
    Records,
    Table,
    Work,
)
from clearmind.search.constraints.parts import begin_parts, next_part
from clearmind.search.constraints.screen import FAILS, REFUTED, climb, cost, recall
from clearmind.search.constraints.table import claim, find
from clearmind.search.constraints.tighten import tighten
from clearmind.search.jit import kernel, routine

_GLANCE = 2
"""The effort spent on finding a strategy before every guess is tried."""


@routine
def _settle(work: Work, level: int, source: Record, depth: int, effort: int) -> int:
    """The verdict on a feasible state. `WON` and `LOST` are proofs, at any effort."""
    run, frame, states = work.run, work.frames[level], work.states[level]
    state, exhaustive = states[SELF], effort == EXHAUSTIVE

    # Step 1. Bounds. A sub-state is never harder, so refuting one refutes the state.
    tighten(source)
    if source.width <= depth:
        return WON
    if depth < 2:
        return LOST
    shrunk = outlasts(run, source, depth)
    if shrunk:
        if run.theorems or not exhaustive:
            return LOST if run.theorems else GAVE_UP
        shrink_to_core(run, source, depth)
        if not tighten(source):
            return GAVE_UP

    # Step 2. The table, and a quick look for a strategy before the long way round.
    canonize(run, source, state)
    verdict = recall(work.table, state, depth, effort)
    if verdict == OPEN and exhaustive and not shrunk:
        verdict = _settle(work, level, source, depth, min(effort, _GLANCE))
        verdict = OPEN if verdict == GAVE_UP else verdict
    if verdict != OPEN:
        return GAVE_UP if shrunk and verdict == WON else verdict

    # Step 3. Guesses, until one wins in every part. The hardest part is the likeliest to fail.
    run.nodes += 1
    list_letters(run, frame, state)
    tries = 0
    while verdict != WON:
        left = _propose(work, level, depth - 1, effort, tries)
        if work.flag[0] or run.room <= 0:
            return STOPPED
        tries += 1
        if left < 0:
            break
        if left >= (REFUTED if exhaustive else FAILS):
            continue
        verdict = _settle(work, level + 1, states[HARDEST], depth - 1, effort) if left else WON
        if left and verdict == WON:
            begin_parts(run, frame, states)
            while verdict == WON:
                index = next_part(run, frame, states, depth - 1)
                if index < 0:
                    break
                verdict = _settle(work, level + 1, states[index], depth - 1, effort)
        if verdict == STOPPED or (verdict == GAVE_UP and exhaustive):
            return verdict

    # Step 4. Remember.
    _store(work, level, depth, effort, verdict == WON)
    if verdict == WON:
        return GAVE_UP if shrunk else WON
    return LOST if exhaustive else GAVE_UP


@routine
def _propose(work: Work, level: int, depth: int, effort: int, tries: int) -> float:
    """Put the next guess to try in the frame, and return its `cost`; negative if there is none."""
    run, frame, state = work.run, work.frames[level], work.states[level, SELF]
    if effort == EXHAUSTIVE:
        if not next_guess(run, frame, state, tries > 0):
            return -1.0
        return cost(work, level, depth, effort, math.inf)
    if tries > effort:
        return -1.0
    if tries == 0:
        opening_guess(run, frame, state)
    elif tries % 2 == 0:
        shake(run, frame)
    left = cost(work, level, depth, effort, math.inf)
    if tries > 0 or left >= FAILS:
        climb(work, level, depth, effort, left, 1.0 if tries else FAILS)
        left = cost(work, level, depth, effort, math.inf)
    return left


@routine
def _store(work: Work, level: int, depth: int, effort: int, won: bool) -> None:
    state = work.states[level, SELF]
    slot = find(work.table, state)
    if slot < 0:
        slot = claim(work.table, state)
        work.run.room -= 1
    note = work.table.notes[slot]
    if won:
        if 0 < note.won <= depth:
            return  # The guess told nothing, and the search below it met this state again.
        note.won = depth
        for position in range(work.run.positions):
            note.guess[position] = work.frames[level].guess[position]
    elif effort == EXHAUSTIVE:
        note.lost = depth
    else:
        note.tried, note.effort = depth, effort


@kernel
def decide(
    runs: Records,
    notes: Records,
    keys: NDArray[np.int64],
    frames: Records,
    states: Records,
    flag: NDArray[np.int64],
    rows: NDArray[np.int64],
    depth: int,
    effort: int,
    guess: NDArray[np.int64],
) -> int:
    """The verdict on the state whose `rows` are (letters, mask, least, most).

    After `WON`, `guess` holds a row and a letter of that row per position, with -1 for a filler.
    Its first entry is -2 when any candidate will do. The last level is scratch.
    """
    work = Work(runs[0], Table(notes, keys), frames, states, flag)
    source = states[len(states) - 1, SELF]
    source.rows, source.open = len(rows), (1 << work.run.positions) - 1
    for row in range(len(rows)):
        source.letters[row], source.mask[row], source.placed[row] = rows[row, 0], rows[row, 1], 0
        source.least[row], source.most[row] = rows[row, 2], rows[row, 3]
    verdict = _settle(work, 0, source, depth, effort)
    if verdict == WON:
        if source.width <= depth:
            guess[0, 0] = -2
        else:
            _translate(work, source, guess)
    return verdict


@routine
def _translate(work: Work, source: Record, guess: NDArray[np.int64]) -> None:
    """Write the winning guess of the canonical state at level 0 in the terms of its source."""
    run, frame, state = work.run, work.frames[0], work.states[0, SELF]
    note = work.table.notes[find(work.table, state)]
    list_letters(run, frame, state)
    for position in range(run.positions):
        letter = np.int64(note.guess[state.rank[position]])
        guess[position, 0] = -1
        if letter == FILLER:
            continue
        wanted = state.key[frame.row[letter]] & (1 << LETTERS_SHIFT) - 1
        nth = 0
        for earlier in range(letter):
            nth += frame.row[earlier] == frame.row[letter]
        for row in range(source.rows):
            if reorder(state, pack(run, source, row)) == wanted:
                if 0 <= nth < source.letters[row]:
                    guess[position, 0], guess[position, 1] = row, nth
                nth -= source.letters[row]
