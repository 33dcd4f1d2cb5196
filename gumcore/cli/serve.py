"""gumcore serve"""

import gc
import importlib.util
import sys
from pathlib import Path
from typing import Annotated

import typer

from gumcore.cli import console
from gumcore.errors import InputError
from gumcore.shell import installing


def serve(
    folder: Annotated[
        str, typer.Argument(metavar="[FOLDER]", help="The only one that it reads and writes.")
    ] = ".",
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="Default: 8765, or the next.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    as_json: console.JsonFlag = False,
) -> None:
    """Open a workbench in the browser, on the files of a folder."""
    if not all(map(importlib.util.find_spec, ("fastapi", "jinja2", "uvicorn"))):
        fix = f'Install the extra "web" with: {installing("fastapi", "jinja2", "uvicorn")}'
        raise InputError("the workbench needs FastAPI, Jinja and uvicorn.", fix)
    from gumcore.web import server

    def announce(address: str) -> None:
        if as_json:
            console.print_json({"url": address, "folder": str(Path.cwd())})
        else:
            print(f"The workbench for {Path.cwd()} is at\n\n    {address}\n\nCtrl-C stops it.")
        sys.stdout.flush()

    # Unlike the other commands, this one lives long enough for its garbage to matter.
    gc.freeze()
    gc.set_threshold(50_000)
    with console.compilation_notice():
        server.serve(Path(folder), port, not no_browser, announce)
