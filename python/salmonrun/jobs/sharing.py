"""Work shared between this process and others, which join in once they have started.

A process takes a second or more to start. Nothing waits for that, so short work is never slower
for having more cores.
"""

import importlib
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Self, TypeVar

from salmonrun.core.errors import SalmonrunError
from salmonrun.runtime.collector import collect_rarely

Result = TypeVar("Result")

# Work that looks set to be over sooner starts no process.
_SECONDS_WORTH_A_START = 4.0
_SECONDS_BETWEEN_LOOKS = 0.1


class Workers:
    """The processes that help this one, when `cores` may be used in all."""

    def __init__(self, cores: int) -> None:
        context = multiprocessing.get_context("spawn")
        # A pool each, so that a call goes only to a process that is ready for it.
        self._pools = [ProcessPoolExecutor(1, context, _end_with_parent) for _ in range(cores - 1)]
        self._started: set[ProcessPoolExecutor] = set()
        self._under_way: set[threading.Event] = set()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            for pool in self._pools:
                # Before Python 3.14 there is no public way to stop a busy worker.
                for process in list((pool._processes or {}).values()):
                    process.kill()
                pool.shutdown(cancel_futures=True)

    def start(self, module: str, most: int) -> None:
        """Have some of them import a module ahead of its use."""
        for pool in self._pools[:most]:
            self._submit(pool, _import, module)

    def share(
        self, calls: Sequence[Callable[[], Result]], here: Callable[[int], Result], module: str
    ) -> Iterator[tuple[int, Result]]:
        """Each call's place and result, as they finish.

        A worker imports `module`, and then makes calls. This process calls `here` with a place.
        """
        waiting = deque(range(len(calls)))
        theirs: SimpleQueue[tuple[int, Future[Result]]] = SimpleQueue()
        is_over = threading.Event()
        began = time.monotonic()

        def is_worth_a_start() -> bool:
            """Where other work keeps the cores busy, a start takes longer and gains less."""
            each = (time.monotonic() - began) / max(len(calls) - len(waiting), 1)
            return each * len(waiting) > _SECONDS_WORTH_A_START * len(self._under_way)

        def feed(pool: ProcessPoolExecutor) -> None:
            while pool not in self._started and not is_worth_a_start():
                if is_over.wait(_SECONDS_BETWEEN_LOOKS):
                    return
            is_ready = not self._submit(pool, _import, module).exception()
            with suppress(IndexError):
                while is_ready and not is_over.is_set():
                    place = waiting.pop()
                    future = self._submit(pool, calls[place])
                    is_ready = not future.exception()
                    theirs.put((place, future))

        self._under_way.add(is_over)
        for pool in self._pools[: len(calls) - 1]:
            threading.Thread(target=feed, args=[pool], daemon=True).start()
        try:
            for _ in calls:
                place = None
                with suppress(IndexError):
                    place = waiting.popleft() if theirs.empty() else None
                yield _next_result(theirs) if place is None else (place, here(place))
        finally:
            is_over.set()
            self._under_way.remove(is_over)

    def _submit(
        self, pool: ProcessPoolExecutor, call: Callable[..., Result], *arguments: object
    ) -> Future[Result]:
        with self._lock:
            self._started.add(pool)
            try:
                return pool.submit(call, *arguments)
            except (RuntimeError, OSError) as error:  # It has died, or could not be started.
                failed: Future[Result] = Future()
                failed.set_exception(error)
                return failed


def _next_result(theirs: SimpleQueue[tuple[int, Future[Result]]]) -> tuple[int, Result]:
    while True:
        # On Windows a wait without an end does not wake for Ctrl+C.
        try:
            place, future = theirs.get(timeout=0.25)
        except Empty:
            continue
        if isinstance(future.exception(), BrokenProcessPool):
            raise SalmonrunError(
                "A worker process was ended, perhaps for want of memory. Try a lower --jobs; "
                "finished jobs are kept."
            ) from future.exception()
        return place, future.result()


def _import(module: str) -> None:
    importlib.import_module(module)


def _end_with_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_rarely()
    threading.Thread(target=wait, daemon=True).start()
