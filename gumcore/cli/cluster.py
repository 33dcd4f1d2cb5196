"""The workers of a Dask cluster, as an executor. Left to itself, Dask would wait for ever."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

import gumcore
from gumcore.cli import console
from gumcore.errors import InputError, Place
from gumcore.shell import installing

_SECONDS_TO_CONNECT = 10
_SECONDS_WITHOUT_WORKERS = 60
_PLACE = Place("--scheduler")


def _version() -> str:
    return gumcore.__version__


@contextmanager
def workers_at(address: str | None) -> Iterator[dict[str, Any]]:
    """The options with which `evaluate` uses the cluster at an address; none without an address."""
    if address is None:
        yield {}
        return
    with _connected(address) as client:
        from distributed import KilledWorker

        threads = _threads_of(client)
        threading.Thread(target=_close_when_deserted, args=[client], daemon=True).start()
        try:
            yield {"executor": client.get_executor(pure=False), "threads": threads}
        except Exception as error:
            is_lost = isinstance(error, CancelledError | KilledWorker | OSError)
            if not is_lost and client.status == "running":
                raise
            fix = "Check its scheduler and its workers, and run it again."
            raise InputError("the cluster was lost during the run.", fix, _PLACE) from None


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        fix = f'Install the extra "cluster" with: {installing("distributed")}'
        raise InputError("a cluster needs Dask, which is not installed.", fix, _PLACE) from None
    # Dask logs a traceback for each task that is dropped, as those beyond an adaptive run are.
    logging.disable(logging.ERROR)
    try:
        return _in_time(lambda: Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False))
    except Exception as error:  # whatever else listens there fails in a way of its own
        cause = f"no scheduler answers there ({str(error) or 'the time ran out'})."
        raise InputError(
            cause, 'Give its address, such as "tcp://127.0.0.1:8786".', _PLACE
        ) from None


def _in_time(call: Callable[[], Any]) -> Any:
    """Call with a time limit. Dask's does not hold for a port that accepts and then is silent."""
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    return outcome.result(_SECONDS_TO_CONNECT + 2)


def _threads_of(client: Any) -> int:
    """The number of threads of all workers, each of which must have this version of gumcore."""
    fix = f"Start workers that each have gumcore {gumcore.__version__}."
    threads = sum(client.nthreads().values())
    if not threads:
        raise InputError("the cluster has no workers.", fix, _PLACE)
    with suppress(ImportError):
        if set(client.run(_version).values()) == {gumcore.__version__}:
            return int(threads)
    raise InputError("a worker lacks this version of gumcore.", fix, _PLACE)


def _close_when_deserted(client: Any) -> None:
    """Close the client once it has long had no worker. That cancels the tasks, and ends the run."""
    deserted = 0  # seconds
    with suppress(Exception):  # the run has ended, or will report the loss itself
        while deserted < _SECONDS_WITHOUT_WORKERS:
            time.sleep(1)
            deserted = 0 if client.nthreads() else deserted + 1
            if deserted == _SECONDS_WITHOUT_WORKERS // 10:
                console.note("The cluster has no workers left. Waiting a minute for new ones.")
        client.close()
