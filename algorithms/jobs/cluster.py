"""Spreads work over a Dask cluster, with results in order. Dask places each item, and retries it.

Items and outcomes travel as the pool's messages. Dask itself unpickles what its scheduler sends, so that must be
trusted.
"""

from __future__ import annotations

import asyncio
import concurrent.futures
import importlib
import operator
import queue
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from typing import Any

from distributed import Client, Future, KilledWorker
from toolz import compose

from ...engine.model.errors import InputError
from . import cluster_worker, messages
from .crew import POLL_SECONDS, Crew, IsCancelled, stop_if

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2
_COUNT_SECONDS = 2
_RETRIES = 2
# Which of these Dask raises for a task that it has dropped depends on its version.
_DROPPED = (asyncio.CancelledError, concurrent.futures.CancelledError)
_INSTALL = 'Install this same Slope Corridor on every worker, with pip install ".[cluster]", and restart them.'


def cluster_pairs(
    function: Callable[[Any, IsCancelled], Any],
    pairs: Iterable[tuple[Any, Any]],
    address: str,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
    give_up: Callable[[Any], Any],
) -> Generator[tuple[Any, Any], None, None]:
    """As the pool's `ordered_pairs`."""
    cluster = _Cluster(function, give_up, is_cancelled, log)
    cluster.start(address)
    try:
        yield from cluster.run(iter(pairs))
    finally:
        cluster.stop()


class _Cluster(Crew):
    """A thread makes every call that waits for the network, so that a cancel is always prompt."""

    def start(self, address: str) -> None:
        self._address = address
        self._connected: concurrent.futures.Future[Client] = concurrent.futures.Future()
        self._is_stopped = threading.Event()
        self._finished: queue.Queue[Future | None] = queue.Queue()
        self._replies: queue.Queue[tuple[str, Any] | BaseException] = queue.Queue()
        # The threads of each worker, as last counted.
        self._threads: list[int] = []
        self._said = {"", cluster_worker.libraries()}
        self._was_empty: bool | None = None
        self._sent: dict[str, tuple[int, Any, Future]] = {}
        # Dask blames all that a dead worker held. These wait to be tried alone, which shows the culprit.
        self._suspects: deque[tuple[int, Any]] = deque()
        self._lone: int | None = None
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        while not concurrent.futures.wait([self._connected], POLL_SECONDS).done:
            if self._is_cancelled():
                self._is_stopped.set()
                stop_if(self._is_cancelled)
        if error := self._connected.exception():
            raise InputError(_cannot_connect(address, error)) from error
        self._client = self._connected.result()
        self._describe()

    def stop(self) -> None:
        """The scheduler drops the tasks of a client that has left."""
        self._is_stopped.set()
        self._finished.put(None)
        self._thread.join(_CLOSE_SECONDS)
        if self._thread.is_alive():
            _close(self._client)

    def _size(self) -> int:
        # A cluster that grows on demand starts its workers only once it has tasks.
        return max(len(self._threads), 1)

    def _has_room(self, waiting: int) -> bool:
        return not self._suspects and self._lone is None and super()._has_room(waiting)

    def _hand_out(self, number: int, item: Any) -> None:
        work = operator.methodcaller("work", cluster_worker.CODE, messages.encode((self._function, item)))
        # By name, so that nothing of this package is pickled, and the scheduler has no need of it.
        task, key = compose(work, importlib.import_module), f"slopecorridor-{uuid.uuid4().hex}"
        try:
            future = self._client.submit(task, cluster_worker.INSTALLED_AS, key=key, retries=_RETRIES)
        except Exception as error:  # A closed client raises no narrower type.
            raise self._lost() from error
        self._sent[key] = number, item, future
        future.add_done_callback(self._finished.put)

    def _collect(self) -> None:
        self._describe()
        if self._suspects and not self._sent:
            self._lone, item = self._suspects.popleft()
            self._hand_out(self._lone, item)
        try:
            reply = self._replies.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return
        if isinstance(reply, BaseException):
            raise self._lost() from reply
        key, outcome = reply
        number, item, _ = self._sent.pop(key)
        was_alone, self._lone = number == self._lone, None
        if isinstance(outcome, KilledWorker) and was_alone:
            self._done[number] = self._give_up(item)
        elif isinstance(outcome, KilledWorker):
            self._suspects.append((number, item))
        elif isinstance(outcome, _DROPPED):
            raise self._lost() from outcome
        elif isinstance(outcome, BaseException):
            raise InputError(f"A worker of the cluster cannot run a job ({outcome!r}). {_INSTALL}") from outcome
        else:
            self._take(number, item, *outcome)

    def _take(self, number: int, item: Any, machine: str, code: str, libraries: str, reply: bytes) -> None:
        if code != cluster_worker.CODE:
            raise InputError(
                f"The worker on {machine} has another version of Slope Corridor, which could give other factors: "
                f"its code is {code}, and that here is {cluster_worker.CODE}. {_INSTALL}"
            )
        if libraries not in self._said:
            self._said.add(libraries)
            self._log(
                f"The worker on {machine} has {libraries}, and QGIS has {cluster_worker.libraries()}. "
                "Its factors may differ slightly from those of a run here."
            )
        state, self._done[number] = messages.decode(reply)
        if state == messages.FAILED:
            self._do_here(number, item)

    def _describe(self) -> None:
        threads = self._threads
        if self._was_empty == (not threads):
            return
        self._was_empty = not threads
        if threads:
            self._log(f"Working in {len(threads):,} processes of the cluster at {self._address}.")
        else:
            self._log(f"The cluster at {self._address} has no workers. Waiting for one; cancel to give up.")
        if max(threads, default=0) > 1:
            self._log("A worker uses one core, whatever its threads. Start them with --nworkers=-1 --nthreads=1.")

    def _lost(self) -> InputError:
        return InputError(
            f"The Dask scheduler at {self._address} stopped answering, or was restarted. Run again once it is up."
        )

    def _serve(self) -> None:
        client = None
        try:
            client = Client(self._address, timeout=_CONNECT_SECONDS, set_as_default=False, name="slopecorridor")
            self._threads = list(client.nthreads().values())
            self._connected.set_result(client)
            counted = time.monotonic()
            while not self._is_stopped.is_set():
                self._fetch(client)
                if time.monotonic() - counted > _COUNT_SECONDS:
                    self._threads, counted = list(client.nthreads().values()), time.monotonic()
        except (Exception, *_DROPPED) as error:
            if self._connected.done():
                self._replies.put(error)
            else:
                self._connected.set_exception(error)
        if client:
            _close(client)

    def _fetch(self, client: Client) -> None:
        """All that have finished, in one exchange."""
        try:
            waiting = [self._finished.get(timeout=_COUNT_SECONDS)]
        except queue.Empty:
            return
        waiting += [self._finished.get() for _ in range(self._finished.qsize())]
        futures = [future for future in waiting if future is not None]
        if self._is_stopped.is_set():
            return
        try:
            outcomes = client.gather(futures)
        except (Exception, *_DROPPED):
            outcomes = [_outcome(future) for future in futures]
        for future, outcome in zip(futures, outcomes):
            self._replies.put((future.key, outcome))


def _outcome(future: Future) -> Any:
    try:
        return future.result()
    except (Exception, *_DROPPED) as error:
        if future.status != "error":
            raise
        return error


def _close(client: Client) -> None:
    # The run's own outcome matters more than a tidy farewell.
    with suppress(Exception, *_DROPPED):
        client.close(timeout=_CLOSE_SECONDS)


def _cannot_connect(address: str, error: BaseException) -> str:
    cause = error.__cause__ or error
    return (
        f"No Dask scheduler answers at {address} ({str(cause) or type(cause).__name__}). Check the address, that "
        "the scheduler is running with the same version of Dask, and for tls:// the certificates in Dask's "
        "configuration. Leave it blank to work on this computer."
    )
