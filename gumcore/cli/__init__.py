"""The command line: arguments go in, and a result and an exit status come out.

Each command has a module of its name. Start at `evaluate`, which is `gumcore eval`. `reports`
delivers a result, `console` has the streams and the progress bar, and `failures` the exit status.
Commands import the library only when they run, so that help is quick.
"""

import atexit
import gc
import os
from typing import Annotated

import typer

import gumcore
from gumcore.cli import console, failures
from gumcore.cli.audit import audit
from gumcore.cli.cmc import cmc
from gumcore.cli.compare import compare
from gumcore.cli.evaluate import evaluate
from gumcore.cli.examples import examples
from gumcore.cli.importing import import_
from gumcore.cli.serve import serve
from gumcore.cli.verify import verify

app = typer.Typer(
    cls=failures.Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("eval")(evaluate)
app.command()(compare)
app.command()(audit)
app.command()(cmc)
app.command("import")(import_)
app.command()(serve)
app.command()(examples)
app.command()(verify)


@app.command()
def schema(
    kind: Annotated[str, typer.Argument(metavar="[KIND]", help="budget or comparison.")] = "budget",
    as_json: console.JsonFlag = False,
) -> None:
    """Print the JSON Schema of a budget or comparison file, for editors."""
    console.print_json(gumcore.schema(kind))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gumcore {gumcore.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Measurement uncertainty by the GUM and by Monte Carlo, from a budget file."""


def main() -> None:
    console.prepare()
    # Imports make many lasting objects, and to search them for garbage takes a good part of a
    # short run: again and again as they are made, and once more at the exit.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)
    # Left alone, the idle threads of numpy's OpenBLAS spin for a tenth of a second once it loads.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")  # 2¹⁶ cycles
    # pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    run()


def run() -> None:
    """Carry out the command in `sys.argv`, and exit with its status."""
    try:
        app(prog_name="gumcore")
    except Exception as error:
        failures.leave(error)
