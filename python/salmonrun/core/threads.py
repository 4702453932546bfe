"""How a computation uses the cores that its caller can spare, without a change in its result."""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")
# A task that yields after each of its steps.
Steps = Generator[None, None, Result]

_threads: ContextVar[int] = ContextVar("threads", default=1)


@contextmanager
def allow_threads(count: int) -> Iterator[None]:
    token = _threads.set(count)
    try:
        yield
    finally:
        _threads.reset(token)


def run_side_by_side(tasks: Sequence[Steps[Result]], on_step: Callable[[], None]) -> list[Result]:
    """The results of independent tasks, whose steps take turns on the threads allowed.

    By taking turns, three tasks keep two cores busy to the end. Each task under way holds its
    memory, so fewer than two for each thread are.
    """
    threads = _threads.get()
    results: dict[int, Result] = {}
    waiting = deque(range(len(tasks)))
    running: dict[Future[None], int] = {}
    with ThreadPoolExecutor(threads) as pool:
        try:
            while waiting or running:
                while waiting and len(running) < 2 * threads - 1:
                    number = waiting.popleft()
                    running[pool.submit(next, tasks[number])] = number
                for step in wait(running, return_when=FIRST_COMPLETED).done:
                    number = running.pop(step)
                    try:
                        step.result()
                    except StopIteration as end:
                        results[number] = end.value
                    else:
                        waiting.appendleft(number)
                        on_step()
        finally:
            pool.shutdown(cancel_futures=True)
    return [results[number] for number in range(len(tasks))]
