"""Imports Great Expectations in a third of the usual time."""

import copy
import gc
import importlib.util
import re
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from salmonrun.runtime.deferring import deferred_imports, replaced

_UNUSED_BY_OUR_SUITES = ("scipy.stats", "altair", "requests", "jsonschema", "mistune")

# The expectations and the kinds of data source that the checks use, out of some eighty.
_USED = re.compile(
    r"expect_column_values_to_(not_be_null|be_unique|be_between|be_in_set)|"
    r"(pandas|invalid)_datasource"
)
_KINDS = {"expectations.core": "expect_*.py", "datasource.fluent": "*_datasource.py"}

_is_trimmed = ContextVar("is_trimmed", default=False)


def trim_import(is_wanted: bool) -> None:
    """Only in a process of our own. In a user's, all of Great Expectations must go on working."""
    _is_trimmed.set(is_wanted)


@cache
def great_expectations() -> Any:
    from pydantic.v1.fields import ModelField

    # The import makes a million lasting objects, which the collector would go over many times.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        with (
            deferred_imports(*_UNUSED_BY_OUR_SUITES, left_out=_unused_kinds()),
            replaced(ModelField, "__deepcopy__", _inherited_field),
        ):
            import great_expectations as gx
    finally:
        if was_collecting:
            gc.enable()
    return gx


def _unused_kinds() -> Iterator[str]:
    spec = importlib.util.find_spec("great_expectations") if _is_trimmed.get() else None
    for folder in (spec and spec.submodule_search_locations) or ():
        for package, pattern in _KINDS.items():
            for path in Path(folder, *package.split(".")).glob(pattern):
                if not _USED.fullmatch(path.stem):
                    yield f"great_expectations.{package}.{path.stem}"


def _inherited_field(field: Any, memo: dict[int, Any]) -> Any:
    """pydantic copies each field for each subclass. Its types, which never change, need no copy."""
    own = copy.copy(field)
    own.field_info = copy.copy(field.field_info)
    own.field_info.extra = dict(field.field_info.extra)
    own.class_validators = dict(field.class_validators)
    for name in ("sub_fields", "sub_fields_mapping", "key_field"):
        setattr(own, name, copy.deepcopy(getattr(field, name), memo))
    return own
