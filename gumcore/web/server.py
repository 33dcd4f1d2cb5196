"""Starts the workbench on the loopback interface."""

import contextlib
import gc
import os
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

import uvicorn

import gumcore
from gumcore.errors import InputError, Place
from gumcore.report.budget.evaluation import at_a_glance
from gumcore.web.guard import Guard, Keys
from gumcore.web.routes import application

# A browser keeps unsaved edits by the port, so the same one is taken whenever it is free.
_USUAL_PORTS = range(8765, 8785)
_WARM_UP = "gumcore: 1\nmodel: y = x\ninputs: {x: {value: 1 mm, u: 1 nm}}"


class _Server(uvicorn.Server):
    def capture_signals(self) -> Any:
        """Leave Ctrl-C alone, to end it at once. The browser and the disk hold all the work."""
        return contextlib.nullcontext()


def serve(
    folder: Path, port: int | None, open_browser: bool, announce: Callable[[str], None]
) -> None:
    """Run the workbench on a folder until it is interrupted. `announce` is told its address."""
    try:
        os.chdir(folder)
    except OSError as error:
        cause = f"the folder cannot be opened ({error.strerror})."
        raise InputError(cause, "Give a folder that exists.", Place(str(folder))) from None
    listener, keys = _listener(port), Keys()
    port = listener.getsockname()[1]
    config = uvicorn.Config(
        Guard(application(), keys, port),
        log_level="warning",
        lifespan="off",
        ws="none",
        proxy_headers=False,
    )
    address = f"http://127.0.0.1:{port}/?token="
    announce(address + keys.token)
    if open_browser:
        threading.Thread(
            target=webbrowser.open, args=[address + keys.ticket()], daemon=True
        ).start()
    threading.Thread(target=_warm_up, daemon=True).start()
    _Server(config).run([listener])


def _listener(port: int | None) -> socket.socket:
    candidates = [*_USUAL_PORTS, 0] if port is None else [port]  # 0 is any that is free
    for candidate in candidates:
        try:
            return socket.create_server(("127.0.0.1", candidate))
        except OSError as error:
            reason = os.strerror(error.errno or 0)
    fix = "Give another port, or none."
    raise InputError(f"the port cannot be used ({reason}).", fix, Place("--port"))


def _warm_up() -> None:
    """Loads the kernel and the plotting library while the user looks for a file."""
    result = gumcore.evaluate(gumcore.loads(_WARM_UP), trials=1000, threads=1)
    gumcore.plots(result)
    at_a_glance(result)  # whose formulas load sympy
    # Or every few edits would wait while Python looks through all those libraries for garbage.
    gc.collect()
    gc.freeze()
