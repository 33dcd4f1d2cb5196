"""The workers of a Dask cluster, as an executor."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import gumcore
from gumcore.errors import InputError, Place

_SECONDS_TO_CONNECT = 10


def _version() -> str:
    return gumcore.__version__


@contextmanager
def workers_at(address: str | None) -> Iterator[dict[str, Any]]:
    """The options with which `evaluate` uses them; none without an address."""
    if address is None:
        yield {}
        return
    place = Place("--scheduler")
    try:
        from distributed import Client
    except ImportError:
        fix = 'Install it with "python -m pip install distributed" (the extra "cluster").'
        raise InputError("a cluster needs Dask, which is not installed.", fix, place) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        fix = 'Give its address, such as "tcp://127.0.0.1:8786".'
        raise InputError(f"the scheduler cannot be reached ({error}).", fix, place) from None
    with client:
        try:
            versions = set(client.run(_version).values())
        except ImportError:
            versions = set()
        if versions != {gumcore.__version__}:
            fix = f"Start workers that each have gumcore {gumcore.__version__}."
            raise InputError("the cluster has no workers, or one lacks this gumcore.", fix, place)
        yield {
            "executor": client.get_executor(pure=False),
            "threads": sum(client.nthreads().values()),
        }
