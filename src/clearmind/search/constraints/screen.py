"""Judge states and guesses without searching, and improve a guess by that judgement."""

from clearmind.search.constraints.bounds import outlasts
from clearmind.search.constraints.canonize import canonize
from clearmind.search.constraints.guesses import fits
from clearmind.search.constraints.layout import (
    EXHAUSTIVE,
    FILLER,
    GAVE_UP,
    HARDEST,
    LOST,
    OPEN,
    PROBE,
    WON,
    Record,
    Table,
    Work,
)
from clearmind.search.constraints.parts import begin_parts, next_part
from clearmind.search.constraints.table import find
from clearmind.search.constraints.tighten import copy_state
from clearmind.search.jit import routine

FAILS = 1e100
"""What a part adds to the cost of a guess when no strategy for it is in sight."""
REFUTED = 1e200
"""The cost of a guess, in an exhaustive search, that is proved to fail."""


@routine
def recall(table: Table, state: Record, depth: int, effort: int) -> int:
    """The table's verdict on a canonical state."""
    slot = find(table, state)
    if slot < 0:
        return OPEN
    note = table.notes[slot]
    if 0 < note.won <= depth:
        return WON
    if note.lost >= depth:
        return LOST
    return GAVE_UP if note.tried >= depth and note.effort >= effort else OPEN


@routine
def cost(work: Work, level: int, depth: int, effort: int, cutoff: float) -> float:
    """How much is left to prove if the frame's guess is to leave `depth` guesses or fewer.

    It is 0 when all parts are won, inexact from `cutoff` on, and meaningless once the search is
    stopped. The hardest part is kept.
    """
    run, frame, states = work.run, work.frames[level], work.states[level]
    exhaustive = effort == EXHAUSTIVE
    total = hardest = 0.0
    begin_parts(run, frame, states)
    while total < cutoff and not work.flag[0]:
        index = next_part(run, frame, states, depth)
        if index < 0:
            break
        part = states[index]
        if depth < 2:
            verdict = LOST
        elif outlasts(run, part, depth):
            verdict = LOST if run.theorems else GAVE_UP
            if exhaustive and not run.theorems:
                copy_state(part, states[HARDEST])
                return FAILS
        else:
            canonize(run, part, states[PROBE])
            verdict = recall(work.table, states[PROBE], depth, 1 if exhaustive else effort)
        if verdict == WON:
            continue
        if verdict == LOST and exhaustive:
            return REFUTED
        weight = _weight(run, part) * (1.0 if verdict == OPEN else FAILS)
        total += weight
        if weight > hardest:
            hardest = weight
            copy_state(part, states[HARDEST])
    return total


@routine
def _weight(run: Record, state: Record) -> float:
    """A rough measure of how hard a tightened state is."""
    weight = 1.0
    for position in range(run.positions):
        weight *= max(state.column[position], 1)
    return weight


@routine
def climb(work: Work, level: int, depth: int, effort: int, best: float, goal: float) -> float:
    """Change one letter, or swap two, while that lowers the guess's cost `best` towards `goal`."""
    run, frame = work.run, work.frames[level]
    guess, positions = frame.guess, run.positions
    choices = frame.letters + positions
    move = idle = 0
    while idle < positions * choices and best >= goal and not work.flag[0]:
        position, choice = move % positions, move // positions % choices
        move += 1
        idle += 1
        old, other = guess[position], position
        if choice < frame.letters:
            guess[position] = FILLER
            new = choice if fits(run, frame, choice, position, positions) else old
        else:
            other = min(choice - frame.letters, position)
            new = guess[other]
        guess[other], guess[position] = old, new
        if new != old:
            changed = cost(work, level, depth, effort, best)
            if changed < best:
                best, idle = changed, 0
            else:
                guess[other], guess[position] = new, old
    return best
