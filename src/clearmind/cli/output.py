"""What commands print: results on stdout, notes and progress on stderr."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 10.0


def print_json(result: Mapping[str, Any]) -> None:
    """Print one JSON object."""
    print(json.dumps(result))


def note(message: str) -> None:
    """Tell the user something that is not part of the result."""
    print(f"note: {message}", file=sys.stderr)


@contextmanager
def progress_display() -> Iterator[Callable[[str], None]]:
    """A callback that shows progress: a spinner on a terminal, an occasional line elsewhere.

    Quick runs show nothing, except that a compile is always announced.
    """
    start = time.monotonic()
    next_line = start + _QUIET_SECONDS
    status = None

    def show(message: str) -> None:
        nonlocal status, next_line
        now = time.monotonic()
        if message.startswith("Compiling"):
            print(message, file=sys.stderr, flush=True)
        elif now < next_line:
            return
        elif sys.stderr.isatty():
            from rich.console import Console
            from rich.text import Text

            status = status or stack.enter_context(Console(stderr=True).status(""))
            status.update(Text(f"{now - start:.0f} s  {message}"))
            next_line = now + 0.1
        else:
            print(f"[{now - start:.0f} s] {message}", file=sys.stderr, flush=True)
            next_line = now + _LOG_SECONDS

    with ExitStack() as stack:
        yield show
