"""Imports dbt in two thirds of the usual time.

As each of dbt's 330 classes is defined, mashumaro writes and compiles its serialisers. A build uses
few of them, so here each is made when it is first asked for. dbt-core caps mashumaro's version.
"""

import importlib
from collections.abc import Callable
from functools import partial
from typing import Any


def import_dbt() -> None:
    """For a process of our own, as the change to mashumaro stays."""
    mixins: Any = importlib.import_module("mashumaro.mixins.dict")
    mixins.compile_mixin_packer = partial(_put_off, "to", mixins.compile_mixin_packer)
    mixins.compile_mixin_unpacker = partial(_put_off, "from", mixins.compile_mixin_unpacker)
    importlib.import_module("dbt.cli.main")


def _put_off(direction: str, make: Callable[..., None], owner: type, **options: Any) -> None:
    public = f"{direction}_{options.get('format_name', 'dict')}"
    for name in (public, f"__mashumaro_{public}__"):
        setattr(owner, name, _Unmade(owner, name, partial(make, owner, **options)))


class _Unmade:
    """Stands in a class for a method, until `make` has put the method there."""

    def __init__(self, owner: type, name: str, make: Callable[[], None]) -> None:
        self._owner, self._name, self._make = owner, name, make

    def __get__(self, instance: object, kind: type | None = None) -> Any:
        self._make()
        return vars(self._owner)[self._name].__get__(instance, kind)
