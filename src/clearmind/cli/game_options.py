"""The options that describe a game, declared once for every command."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from clearmind.rules.errors import InputError
from clearmind.rules.feedback import RULES
from clearmind.rules.game import Game


@dataclass(frozen=True)
class GameOptions:
    """The game as the command line gave it."""

    letters: Annotated[
        int | None, typer.Option("-k", "--letters", metavar="K", help="Number of letters.")
    ] = None
    positions: Annotated[
        int | None, typer.Option("-n", "--positions", metavar="N", help="Number of positions.")
    ] = None
    alphabet: Annotated[
        str | None, typer.Option("--alphabet", help="Names for the letters, such as ROYGBP.")
    ] = None
    answers: Annotated[
        Path | None, typer.Option("--answers", metavar="FILE", help="Word list of the secrets.")
    ] = None
    guesses: Annotated[
        Path | None, typer.Option("--guesses", metavar="FILE", help="More words to guess.")
    ] = None
    rule: Annotated[
        str, typer.Option("--rule", metavar="RULE", help=f"Feedback: {', '.join(RULES)}.")
    ] = "clear"
    distinct: Annotated[bool, typer.Option("--distinct", help="Secrets repeat no letter.")] = False
    distinct_guesses: Annotated[
        bool, typer.Option("--distinct-guesses", help="Guesses repeat no letter either.")
    ] = False
    hard: Annotated[bool, typer.Option("--hard", help="Wordle's hard mode.")] = False
    consistent: Annotated[
        bool, typer.Option("--consistent", help="Only candidates may be guessed.")
    ] = False

    @property
    def given(self) -> bool:
        """Whether any game option was given."""
        return self != GameOptions()

    def build(self) -> Game:
        """The game, or `InputError` naming what is missing or at odds."""
        modes: dict[str, Any] = {
            name: getattr(self, name)
            for name in ("rule", "distinct", "distinct_guesses", "hard", "consistent")
        }
        if self.answers is not None:
            guesses = self.guesses.read_text().split() if self.guesses else []
            return Game.from_words(self.answers.read_text().split(), guesses, **modes)
        letters = self.letters
        if letters is None and self.alphabet is not None:
            letters = len(self.alphabet)
        if letters is None or self.positions is None:
            raise InputError("name a game: -k and -n, --alphabet and -n, --answers, or --english")
        return Game(letters, self.positions, alphabet=self.alphabet, **modes)


def with_game_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace the command's first parameter, a `GameOptions`, by the options themselves."""
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]
    shared = list(inspect.signature(GameOptions).parameters.values())
    parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in shared + own]

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        options = GameOptions(**{f.name: values.pop(f.name) for f in fields(GameOptions)})
        command(options, **values)

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper
