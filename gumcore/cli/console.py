"""What all commands share: the streams, Ctrl-C, and the progress bar."""

import io
import json
import os
import signal
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gumcore.progress import Progress, on_first_compilation

if TYPE_CHECKING:
    from gumcore.report.document import Document

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document, unrounded.")]

_SHOW_CURSOR = "\x1b[?25h"
_SECONDS_BEFORE_PROGRESS = 0.5


def prepare() -> None:
    """Set up the streams and Ctrl-C, before any command runs."""
    # A redirected stream on Windows has a code page with no ν or ″.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    signal.signal(signal.SIGINT, _interrupted)


def _interrupted(*_: object) -> None:
    """Leave at once. A KeyboardInterrupt would be lost if it arose while LLVM was compiling."""
    restore = _SHOW_CURSOR if os.isatty(2) and os.name != "nt" else ""
    os.write(2, f"{restore}\nInterrupted.\n".encode())
    os._exit(128 + signal.SIGINT)


def note(message: str) -> None:
    """Tell the user something on standard error, which leaves standard output to the result."""
    print(message, file=sys.stderr, flush=True)


def print_json(document: Any, warnings: Sequence[str] = ()) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))
    for warning in warnings:
        note(f"Warning: {warning}")


def print_document(document: "Document") -> None:
    from rich.console import Console

    from gumcore.report.formats.terminal import show

    class Screen(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich itself would exit with status 1

    show(document, Screen())


def compilation_notice() -> AbstractContextManager[Any]:
    message = "Compiling the Monte Carlo kernel. This takes some seconds, once after installing."
    return on_first_compilation(lambda: note(message))


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Says when the kernel is compiled, and shows a bar in a terminal once a run proves long."""
    started, show = None, None

    def update(done: int, expected: int) -> None:
        nonlocal started, show
        started = started or time.monotonic()
        if time.monotonic() - started > _SECONDS_BEFORE_PROGRESS and sys.stderr.isatty():
            show = show or stack.enter_context(_bar(label))
            show(done, expected)

    with ExitStack() as stack, compilation_notice():
        yield update


@contextmanager
def _bar(label: str) -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeRemainingColumn())
    bar = progress.Progress(
        "{task.description}", *columns, console=Console(stderr=True), transient=True
    )
    task = bar.add_task(label)
    with bar:
        yield lambda done, expected: bar.update(task, completed=done, total=expected)
