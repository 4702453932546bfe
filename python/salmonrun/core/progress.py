"""How a long computation says how far it is, without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def report_progress(share_done: float) -> None:
    """Tell the listener, if there is one, that this share of the work is done."""
    if listener := _listener.get():
        listener(share_done)


@contextmanager
def listen_to_progress(listener: Callable[[float], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
