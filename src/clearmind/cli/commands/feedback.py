"""``clearmind feedback``."""

from typing import Annotated

import typer

from clearmind.cli.game_options import GameOptions, with_game_options
from clearmind.cli.options import Json
from clearmind.cli.output import print_json
from clearmind.rules.notation import parse_code


@with_game_options
def feedback(
    options: GameOptions,
    guess: Annotated[str, typer.Argument(metavar="GUESS")],
    secret: Annotated[str, typer.Argument(metavar="SECRET")],
    as_json: Json = False,
) -> None:
    """Print the feedback that a guess gets against a secret."""
    game = options.build()
    played, hidden = parse_code(game, guess), parse_code(game, secret)
    answer = game.feedback(played, hidden)
    if as_json:
        print_json(
            {"guess": game.format(played), "secret": game.format(hidden), "feedback": answer}
        )
    else:
        print(answer)
