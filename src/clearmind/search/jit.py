"""How kernels are compiled and cached."""

from __future__ import annotations

import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

from clearmind.search.control import Control

F = TypeVar("F", bound=Callable[..., Any])

COMPILING = "Compiling the search kernels (first run only)"


def kernel(function: F) -> F:
    """A kernel that Python calls. It releases the GIL, and is cached on disk with its callees.

    Numba's own cache notices edits to one file only, so ours is keyed by every source file in
    the kernel's folder.
    """
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _cache_dir(Path(function.__code__.co_filename).parent)
    try:
        options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        try:
            return cast(F, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # No folder is writable: compile in every process.
            return cast(F, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = previous


def routine(function: F) -> F:
    """A kernel that only other kernels call. It must not allocate arrays.

    Without a Python wrapper it compiles sooner, and without reference counts it runs faster.
    """
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    dispatcher = numba.njit(error_model="numpy", **options)(function)
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, named: resolve(tuple(map(_widened, args)), named)
    return cast(F, dispatcher)


def _widened(kind: Any) -> Any:
    """One compiled version serves every signed integer, rather than one per width and literal."""
    return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind


@contextmanager
def compiling(control: Control) -> Iterator[None]:
    """Load kernels in this block: a compile is announced, and its time is not on the clock."""
    listener = _Announcer(control)
    start = time.monotonic()
    with event.install_listener("numba:compile", listener):
        yield
    if listener.seen:
        control.deadline += time.monotonic() - start


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, control: Control) -> None:
        self.control = control
        self.seen = False
        self.thread = threading.get_ident()

    def on_start(self, _: object) -> None:
        if not self.seen and threading.get_ident() == self.thread:
            self.seen = True
            self.control.report(COMPILING)

    def on_end(self, _: object) -> None:
        pass


@cache
def _cache_dir(folder: Path) -> str:
    digest = hashlib.sha256()
    for source in [Path(__file__), *sorted(folder.glob("*.py"))]:
        text = source.read_bytes()
        if b"search.jit" in text or source.name == "jit.py":
            digest.update(text)
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("clearmind")
    return os.path.join(root, f"{folder.name}-{digest.hexdigest()[:16]}")
