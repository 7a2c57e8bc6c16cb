"""The options that ``hint``, ``review`` and ``play`` share."""

from typing import Annotated, Literal

import typer

PlayerObjective = Annotated[
    Literal["worst", "average"] | None,
    typer.Option(
        "--objective", help="What to minimise [default: average on word lists, else worst]."
    ),
]
Budget = Annotated[
    float, typer.Option("--time-limit", metavar="S", help="Seconds to think about each move.")
]
