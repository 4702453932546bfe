"""Ways to spare a library work that we never have it use."""

import importlib
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any


class _StandIn(ModuleType):
    """Imports the real module when something of it is asked for."""

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


class _Hollow(ModuleType):
    """Gives each class that is asked of it a namesake, which nothing is an instance of."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)

        def refuse(*_: Any, **__: Any) -> None:
            raise ImportError(f"{self.__name__} was left out of this process, to start it sooner.")

        return type(name, (), {"__init__": refuse, "__init_subclass__": refuse})


@contextmanager
def deferred_imports(*names: str, left_out: Iterable[str] = ()) -> Iterator[None]:
    """Only the code imported in this block holds a stand-in. Later imports get the real module.

    `left_out` is for modules whose classes a package lists, and that this process will never use.
    """
    wanted = [*map(_StandIn, names), *map(_Hollow, left_out)]
    stand_ins = {it.__name__: it for it in wanted if it.__name__ not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for name, stand_in in stand_ins.items():
            if sys.modules.get(name) is stand_in:
                del sys.modules[name]
            package, _, own = name.rpartition(".")
            if package in sys.modules and vars(sys.modules[package]).get(own) is stand_in:
                delattr(sys.modules[package], own)


@contextmanager
def replaced(owner: type, name: str, substitute: Any) -> Iterator[None]:
    own = vars(owner).get(name)
    setattr(owner, name, substitute)
    try:
        yield
    finally:
        if own is None:
            delattr(owner, name)
        else:
            setattr(owner, name, own)


def import_in_turn() -> None:
    """Two threads that import SciPy at once can each be handed a module that is half made."""
    machinery: Any = importlib.import_module("importlib._bootstrap")
    find_and_load, turn = machinery._find_and_load, threading.RLock()

    def in_turn(*arguments: Any) -> Any:
        with turn:
            return find_and_load(*arguments)

    machinery._find_and_load = in_turn
