"""A Dask cluster as an ordinary executor, whose faults become messages."""

import hashlib
import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

from thqaoa_core.support.errors import InputError

WAIT_FOR_WORKERS_SECONDS = 20.0
_LOOK_SECONDS = 1.0
_KEPT = "What was finished is kept, and the same command goes on from there."


@cache
def release() -> str:
    """Tells any two states of the engine's code apart, which a version number does not."""
    root = Path(__file__).parents[1]
    paths = sorted(root.rglob("*.py"), key=lambda path: path.relative_to(root).parts)
    return hashlib.sha256("".join(path.read_text("utf-8") for path in paths).encode()).hexdigest()


def _guarded(ours: str) -> Callable[[bytes], Any]:
    # Nested, so that it travels by value and runs on a worker that has other code, or none.
    def run(task: bytes) -> Any:
        try:
            from thqaoa_core.support import cluster

            theirs = cluster.release()
        except (ImportError, AttributeError):
            theirs = None
        if theirs != ours:
            raise ImportError(name="thqaoa")
        return pickle.loads(task)()

    return run


class _Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._looked = self._staffed = time.monotonic()

    def submit(self, function: Any, /, *arguments: Any, **options: Any) -> Future[Any]:
        task = pickle.dumps(partial(function, *arguments, **options))
        return self._executor.submit(_guarded(release()), task)

    def check_health(self) -> None:
        """Dask would wait for ever for a scheduler or a worker."""
        if (now := time.monotonic()) - self._looked < _LOOK_SECONDS:
            return
        self._looked = now
        if self._client.status != "running":
            raise ConnectionError
        if self._client.nthreads():
            self._staffed = now
        elif now - self._staffed > WAIT_FOR_WORKERS_SECONDS:
            raise InputError(
                f"The cluster at {self._address} has had no workers for"
                f" {WAIT_FOR_WORKERS_SECONDS:g} s. Start one with: dask worker {self._address}."
                f" {_KEPT}"
            )


@contextmanager
def cluster_executor(address: str | None) -> Iterator[Executor | None]:
    """None without an address. Dask itself reruns the tasks of a worker that dies."""
    if not address:
        yield None
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Install it with: pip install ".[cluster]"'
        ) from None
    for name in ("distributed.client", "distributed.batched", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # They log each fault as a traceback.
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            yield _Cluster(client, address)
        except InputError:
            raise
        except ImportError:
            raise InputError(
                "A worker runs another release of thqaoa, or none. Install this one on every"
                " worker, and restart them."
            ) from None
        except KilledWorker:
            raise InputError(
                f"One task keeps killing its worker, perhaps for memory. {_KEPT}"
            ) from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(f"The scheduler at {address} was lost. {_KEPT}") from None
