"""The entry point: find the command, run it, and turn errors into exit statuses."""

import atexit
import gc
import os
import pkgutil
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from clearmind import __version__
from clearmind.cli import commands
from clearmind.rules.errors import ClearmindError, InputError


def main() -> None:
    """Run the command line."""
    _trim_start_up()
    sys.set_int_max_str_digits(0)  # kⁿ can have thousands of digits.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        build_app(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="clearmind")
    except InputError as error:
        _fail(str(error), 2)
    except ClearmindError as error:
        _fail(str(error), 1)
    except MemoryError:
        _fail("out of memory; try a smaller game or a lower --memory", 2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _fail(str(error), 2)


def build_app(wanted: str | None = None) -> typer.Typer:
    """The Typer application. Naming the `wanted` command saves loading the others."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [wanted] if wanted in names else names:
        app.command(name)(getattr(import_module(f"{commands.__name__}.{name}"), name))
    return app


def _trim_start_up() -> None:
    """Most runs take under a second, and these defaults would be a third of it."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Nothing here multiplies matrices.
    gc.set_threshold(200_000)  # Imports and strategy trees make many objects and little garbage.
    atexit.register(gc.freeze)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"clearmind {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Exact solver for Clear Mastermind, Wordle and classic Mastermind."""


def _fail(message: str, status: int) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    if "--json" in sys.argv:
        from clearmind.cli.output import print_json

        print_json({"error": message})
    sys.exit(status)
