"""``clearmind solve``."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from clearmind.cli.game_options import GameOptions, with_game_options
from clearmind.cli.options import (
    HistoryRows,
    Jobs,
    Json,
    MaxGuesses,
    Memory,
    NoTheorems,
    ObjectiveName,
    Search,
    TimeLimit,
)
from clearmind.cli.output import note, print_json, progress_display
from clearmind.rules.errors import InputError
from clearmind.rules.feedback import History
from clearmind.rules.files import check_writable
from clearmind.rules.game import Game
from clearmind.rules.notation import parse_code, read_history

if TYPE_CHECKING:
    from clearmind.search.problem import Solution


@with_game_options
def solve(
    options: GameOptions,
    rows: HistoryRows = None,
    objective: ObjectiveName = "worst",
    first: Annotated[
        str | None, typer.Option("--first", metavar="GUESS", help="Fix the next guess.")
    ] = None,
    max_guesses: MaxGuesses = None,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    memory: Memory = None,
    search: Search = False,
    no_theorems: NoTheorems = False,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write the strategy here.")
    ] = None,
    format: Annotated[
        Literal["json", "paths", "dot", "html"] | None,
        typer.Option("--format", help="The strategy's format [default: from the suffix of --out]."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Find the optimum and a strategy that reaches it."""
    from clearmind.cli.solution_text import describe_solution
    from clearmind.search import solver

    game, history, notes = read_history(options.build(), rows or [])
    for message in notes:
        note(message)
    if format and out is None and as_json:
        raise InputError("--json and --format both print to stdout; add --out FILE")
    if out is not None:
        check_writable(out)
    if out or format:
        _check_export(game, history)

    with progress_display() as progress:
        solution = solver.solve(
            game,
            history,
            objective=objective,
            first=None if first is None else parse_code(game, first),
            max_guesses=max_guesses,
            time_limit=time_limit,
            jobs=jobs,
            memory=memory,
            search=search,
            theorems=not no_theorems,
            progress=progress,
        )

    if as_json:
        print_json(solution.to_json())
    else:
        print(describe_solution(solution), file=sys.stderr if format and not out else sys.stdout)
    if out or format:
        _export(solution, out, format)
    raise typer.Exit(130 if solution.interrupted else 1 if solution.refuted else 0)


def _check_export(game: Game, history: History) -> None:
    from clearmind.certificate.export import check_exportable

    check_exportable(game, history)


def _export(solution: "Solution", out: Path | None, format: str | None) -> None:
    from clearmind.certificate.export import save_strategy, write_strategy

    game, history = solution.problem.game, solution.problem.history
    sys.stdout.flush()
    if solution.value is None:
        note("there is no strategy to write")
    elif out is not None:
        save_strategy(out, solution.strategy(), game, history, format)
    else:
        write_strategy(sys.stdout.buffer, solution.strategy(), game, history, format or "json")
